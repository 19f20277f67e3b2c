"""Deciding the door model of a whole problem, or of the places where a search got stuck."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import networkx as nx

from graphfit.geometry.cells import Spot, point_of
from graphfit.geometry.maps.doors import straight_door
from graphfit.geometry.predicates import Point
from graphfit.models.formal import Cnf, FormalModel, LinearProgram
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.exact.choosers import IlpChooser, SatChooser
from graphfit.solvers.fitting.exact.refinement import Refinement

Edge = tuple[Hashable, Hashable]

MOST_ROUNDS = 3000
# In corners times straight doors, each of which costs a clipping step in fractions.
_BRIEF_EFFORT = 30_000


def decide(
    refinement: Refinement, engine: Engine, run: Run, most_rounds: int | None = None
) -> bool | None:
    """Does the door model have a solution? False is always SAT's exact verdict."""
    model = refinement.model
    if engine == "ilp" and refinement.decide(IlpChooser(model, run), run, most_rounds):
        return True
    with SatEngine() as sat:
        return refinement.decide(SatChooser(model, sat), run, most_rounds)


def positions_of(model: DoorModel, spots: Mapping[int, Spot]) -> dict[Hashable, Point]:
    """The spots as points, by node."""
    return {model.nodes[vertex]: point_of(spot) for vertex, spot in spots.items()}


def centred_positions(refinement: Refinement, run: Run) -> dict[Hashable, Point]:
    """A solution of the model, moved away from borders."""
    if not refinement.spots:
        return {}
    from graphfit.solvers.fitting.exact.centring import centred  # SciPy is slow to import.

    run.report("moving vertices away from borders")
    return positions_of(refinement.model, centred(refinement.model, refinement.spots, run.deadline))


def refuted_around(
    problem: FitProblem, resisting: Sequence[Edge], engine: Engine, run: Run, *, briefly: bool
) -> DoorModel | None:
    """An unsatisfiable door model near one of the edges that some positions break, if any is found.

    Every conflict holds such an edge. Unless ``briefly``, all that could matter is tried.
    """
    straight: nx.Graph[Hashable] = nx.empty_graph(problem.graph.nodes)
    straight.add_edges_from(e for e in problem.graph.edges if straight_door(problem.door(*e)))
    suspects = [edge for edge in resisting if straight.has_edge(*edge)]
    effort = 0
    with suppress(OutOfTimeError):
        for nodes in dict.fromkeys(_neighbourhoods(problem, straight, suspects)):
            own = straight.subgraph(nodes).degree
            cost = sum(len(problem.area_of(node).sides) * (1 + own[node]) for node in nodes)
            if briefly and effort + cost > _BRIEF_EFFORT:
                continue
            effort += cost
            run.report(f"looking for a proof among {len(nodes):,} regions")
            model = DoorModel(problem.restricted_to(nodes), run.deadline)
            if decide(Refinement(model), engine, run, MOST_ROUNDS) is False:
                return model
    return None


def _neighbourhoods(
    problem: FitProblem, straight: "nx.Graph[Hashable]", edges: Sequence[Edge]
) -> Iterator[frozenset[Hashable]]:
    """Ever more of what straight doors join to these edges, and what decides its regions' parts."""
    for radius in (1, 3, None):
        covered: set[Hashable] = set()
        for edge in edges:
            if radius is None and edge[0] in covered:
                continue
            nodes = set().union(
                *(nx.single_source_shortest_path_length(straight, end, radius) for end in edge)
            )
            covered |= nodes
            split = (node for node in nodes if len(problem.area_of(node).polygons) > 1)
            yield frozenset(nodes.union(*[problem.neighbours[node] for node in split]))


class DeferredDoorModel(FormalModel):
    """The door model of a problem that was answered without it. It is made if it is asked for."""

    def __init__(self, problem: FitProblem) -> None:
        self._problem = problem

    @cached_property
    def _model(self) -> DoorModel:
        model = DoorModel(self._problem)
        if None not in model.domains:
            decide(Refinement(model), "sat", Run(), MOST_ROUNDS)
        return model

    def cnf(self) -> Cnf:
        """The model as clauses."""
        return self._model.cnf()

    def linear_program(self) -> LinearProgram:
        """The model as an integer program."""
        return self._model.linear_program()
