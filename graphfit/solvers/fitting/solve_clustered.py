"""Fitting a clustered graph: diagnose, then try each method that suits, then spread the drawing.

The order is: the constructions whose conditions hold; the door model, which can only refute; the
blow-up of the cluster graph, straightened; and on small instances, orientations and then grids. The
first valid sketch wins, unless balancing is asked for and then succeeds in time.

A stage that may run long gets a share of the time that is left, so that those after it have a turn.
With bends, a refutation of straight edges becomes the bound, and the blow-up is the answer if
nothing straight is found.
"""

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from dataclasses import asdict, replace
from functools import cached_property, partial

from graphfit.geometry.plane_graphs.kuratowski import planar_links
from graphfit.models.drawing import Drawing
from graphfit.models.formal import ClauseModel
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.balancing.balanced import fit_balanced
from graphfit.solvers.fitting.bounds.conflicts import Conflict
from graphfit.solvers.fitting.clusters.construct.cluster_graph import (
    blown_up,
    cluster_graph_problem,
)
from graphfit.solvers.fitting.clusters.construct.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination
from graphfit.solvers.fitting.clusters.improve.gathering import gathered
from graphfit.solvers.fitting.clusters.improve.spreading import SPREADING_STEPS, Restraints, spread
from graphfit.solvers.fitting.clusters.improve.straightening import straightened
from graphfit.solvers.fitting.clusters.small.grid_search import GridSearch
from graphfit.solvers.fitting.clusters.small.orientation_sat import METHOD as ORIENTATIONS
from graphfit.solvers.fitting.clusters.small.orientation_sat import (
    OrientationSearch,
    suits_orientations,
)
from graphfit.solvers.fitting.clusters.with_bends import bent_sketch, on_single_parts
from graphfit.solvers.fitting.door_model.decide import decide
from graphfit.solvers.fitting.door_model.refinement import Refinement
from graphfit.solvers.fitting.door_model.refutation import refute
from graphfit.solvers.fitting.one_per_region.one_cycle import sparse_fitting
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.pacing import OUT_OF_TIME, before_finishing
from graphfit.solvers.fitting.rooms import NoRoomError

# The door model's short turn before orientations. More would delay them where it never ends.
_FIRST_DOOR_ROUNDS = 100
# The grid tests all pairs of edges at each move, so large graphs get it only on request.
_MOST_GRID_VERTICES = {"auto": 40, "sat": 300, "ilp": 300}


def fit_clusters(problem: FitProblem, options: Options, run: Run) -> Result:
    """Fit a graph that has several vertices in some region."""
    try:
        fitter = _Fitter(problem, options, run)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, "diagnosis")
    result = fitter.result()
    if result.status == "unknown" and problem.bends:
        result = _part_by_part(problem, options, run) or result
    details = result.details | {"diagnosis": asdict(fitter.diagnosis)}
    return replace(result, details=details, notes=fitter.notes + result.notes)


def _part_by_part(problem: FitProblem, options: Options, run: Run) -> Result | None:
    """A cluster may have to be shared among its region's parts, which the methods cannot do."""
    if all(len(problem.area_of(node).polygons) == 1 for node in problem.graph.nodes):
        return None
    try:
        # Only problems with bends come here, and the time limit must not cost their drawing.
        single = on_single_parts(problem, run.unlimited().deadline)
        found = _Fitter(single, options, run).result()
    except NoRoomError as error:
        return outcomes.undecided(problem, str(error), options.solver)
    # Only the drawing carries over: a proof would be about this one choice of parts.
    return outcomes.fitted(problem, found.drawing, found.solver) if found.drawing else None


class _Fitter:
    def __init__(self, problem: FitProblem, options: Options, run: Run) -> None:
        self._problem, self._options, self._run = problem, options, run
        self._clusters = Clusters(problem)
        self._restraints = Restraints.of(self._clusters)
        # With bends a drawing is promised, and the construction needs the diagnosis.
        promised = problem.bends and planar_links(self._clusters.edges)
        self._examination = Examination(self._clusters, run.unlimited() if promised else run)
        self.diagnosis = self._examination.diagnosis()
        self.notes: list[str] = []
        self._bent: Sketch | None = None
        self._refuted: Result | None = None
        self._grid: GridSearch | None = None

    def result(self) -> Result:
        if self._examination.obstruction:
            return self._examination.obstruction
        reason, found = OUT_OF_TIME, None
        with suppress(OutOfTimeError):
            attempts = ((self._restrained(s), method) for method, s in self._straight_attempts())
            found = next(((sketch, method) for sketch, method in attempts if sketch), None)
            reason = self._reason()
        if self._problem.balance:
            balanced = fit_balanced(self._clusters, self._examination, self._run)
            if isinstance(balanced, Result):
                return balanced
            self.notes.append(f"nothing was balanced: {balanced}")
        if found:
            return self._finished(*found)
        if self._problem.bends and self._bent is None:
            self._bent = self._fewest_bends(self._cluster_graph_sketch)
        if self._problem.bends and (bent := self._restrained(self._bent)):
            return self._finished(bent, "blow-up with bends")
        if self._refuted and not self._problem.bends:
            return self._refuted
        return self._undecided(reason)

    def _straight_attempts(self) -> Iterator[tuple[str, Sketch | None]]:
        """The methods in turn, the quick and certain ones first."""
        options, theorems = self._options, self.diagnosis.theorems
        if options.bend_method != "fewest":
            yield f"{options.bend_method}-bend construction", self._cluster_graph_sketch
            return
        constructing = options.solver in ("auto", "construct")
        name = next((t for t in ("lemma 3", "theorem 3", "lemma 4") if theorems[t] is None), None)
        if constructing and name != "lemma 4" and self._perimeter:
            yield name or "perimeter", self._perimeter.sketch(self._perimeter.even_placements(), {})
        if constructing and theorems["lemma 4"] is None:
            contracted = sparse_fitting(cluster_graph_problem(self._clusters), self._run)
            yield "lemma 4", self._blown_up(contracted)
        if self._problem.bends:
            # This drawing is made and cached first, so that the time limit cannot cost it.
            _ = self._cluster_graph_sketch
        orienting = options.solver == "auto" and suits_orientations(self._problem)
        # Doors that can only just be missed refine for ever, so at first they get a short turn.
        doors_decided = self._refute_by_doors(_FIRST_DOOR_ROUNDS if orienting else None)
        if self._refuted:
            return
        if constructing and (sketch := self._cluster_graph_sketch):
            self._bent = sketch
            if not sketch.bends:
                yield "blow-up", sketch
            self._bent = self._fewest_bends(sketch)
            if self._bent and not self._bent.bends:
                yield "straightening", self._bent
        if orienting:
            yield ORIENTATIONS, self._oriented()
            if not (self._refuted or doors_decided):
                self._refute_by_doors(None)
        most = _MOST_GRID_VERTICES.get(options.solver, 0)
        if not self._refuted and len(self._clusters.nodes) <= most:
            self._grid = GridSearch(self._clusters, options.engine, self._run.share(0.8))
            yield f"grid, {options.engine}", self._grid.run()

    def _oriented(self) -> Sketch | None:
        """A fitting by the orientation model. A refutation is kept instead."""
        search = OrientationSearch(self._clusters, self._run.seed)
        with suppress(OutOfTimeError):
            if sketch := search.run(self._run.share(0.7)):
                return sketch
        if search.is_refuted:
            self._refuted = search.refutation(
                self._run, shrink=self._options.shrink, bends_help=self._bent is not None
            )
        return None

    @cached_property
    def _perimeter(self) -> Perimeter | None:
        arrangement = self._examination.arrangement
        if arrangement is None or self._problem.pins:
            return None
        perimeter = Perimeter(self._clusters, arrangement, self._run)
        return perimeter if perimeter.applies else None

    @cached_property
    def _cluster_graph_sketch(self) -> Sketch | None:
        """The blow-up of the cluster graph's fitting, with bends where that needs them."""
        return bent_sketch(self._clusters, self._examination, self._options, self._run)

    def _blown_up(self, contracted: Drawing | None) -> Sketch | None:
        if contracted is None:
            return None
        return blown_up(self._clusters, contracted, self._examination.arrange, self._run)

    def _fewest_bends(self, sketch: Sketch | None) -> Sketch | None:
        if (sketch := self._restrained(sketch)) is None:
            return None
        run = self._run.share(0.6)
        roomy = spread(sketch, self._restraints, run, steps=SPREADING_STEPS // 3)
        fewer = straightened(roomy, len(self._clusters.nodes), self._restraints, run)
        return fewer if self._keeps_areas(fewer) else sketch

    def _refute_by_doors(self, most_rounds: int | None) -> bool:
        """The doors alone are necessary conditions. Were they decided, one way or the other?"""
        clusters, run = self._clusters, self._run.share(0.4)
        ends = {v for edges in clusters.bundles.values() for e in edges for v in clusters.edges[e]}
        with suppress(OutOfTimeError):
            model = DoorModel(
                self._problem.restricted_to(clusters.nodes[v] for v in ends), run.deadline
            )
            passable = decide(Refinement(model), self._options.engine, run, most_rounds)
            if passable is False:
                refutation = refute(
                    model, run, shrink=self._options.shrink and not self._problem.bends
                )
                self._refuted = replace(
                    outcomes.refuted(self._problem, refutation, self._options.engine), model=model
                )
            return passable is not None
        return False

    def _conflicts(self) -> list[Conflict]:
        """The refutation as a bound on bends, unless it needs a node on none of its edges."""
        if self._refuted is None:
            return []
        conflict = Conflict.of(self._refuted)
        return [conflict] if conflict.stands_alone(self._problem) else []

    def _restrained(self, sketch: Sketch | None) -> Sketch | None:
        """The sketch if it keeps the pins, with its vertices drawn into their areas if they go."""
        pins, number = self._problem.pins, self._clusters.number
        if sketch is None or any(
            sketch.points[number[node]].tolist() != [float(x), float(y)]
            for node, (x, y) in pins.items()
        ):
            return None
        sketch = gathered(sketch, self._restraints, self._run.share(0.3))
        return sketch if sketch and self._keeps_areas(sketch) else None

    def _keeps_areas(self, sketch: Sketch) -> bool:
        """Asks the areas themselves, since the rooms that steer the points are rounded."""
        points, number = sketch.points, self._clusters.number
        within = self._problem.within.items()
        return all(area.holds(tuple(points[number[node]].tolist())) for node, area in within)

    def _finished(self, sketch: Sketch, method: str) -> Result:
        run = before_finishing(self._problem, self._run)
        roomy = spread(sketch, self._restraints, run, steps=SPREADING_STEPS)
        drawing = (roomy if self._keeps_areas(roomy) else sketch).drawing(self._clusters)
        result = outcomes.fitted(self._problem, drawing, method, self._conflicts())
        return self._with_grid_model(result)

    def _with_grid_model(self, result: Result) -> Result:
        if self._grid is None:
            return result
        return replace(result, model=ClauseModel(partial(copy, self._grid.cnf)))

    def _reason(self) -> str:
        if self._grid:
            verb = "ruled out" if self._grid.exhausted else "searched"
            return f"only grids of positions were {verb}"
        most = _MOST_GRID_VERTICES["sat"]
        if self._options.solver in ("sat", "ilp") and len(self._clusters.nodes) > most:
            return f"a grid takes at most {most} vertices"
        return OUT_OF_TIME if self._run.deadline.expired else "no construction gave a fitting"

    def _undecided(self, reason: str) -> Result:
        problem, clusters, solver = self._problem, self._clusters, self._options.solver
        if self._bent:
            points, paths = self._bent.points, self._bent.paths
            faulty = [len(path) > 2 for path in paths]
        elif self._grid and self._grid.attempt is not None:
            points = self._grid.attempt
            attempt = Sketch.straight(clusters, points)
            faulty = attempt.faults(points, attempt.segments).tolist()
        else:
            return outcomes.undecided(problem, reason, solver)
        positions = {
            node: (x, y) for node, (x, y) in zip(clusters.nodes, points.tolist(), strict=False)
        }
        resisting = [edge for edge, bad in zip(problem.graph.edges, faulty, strict=False) if bad]
        result = outcomes.undecided(problem, reason, solver, positions, resisting)
        return self._with_grid_model(result)
