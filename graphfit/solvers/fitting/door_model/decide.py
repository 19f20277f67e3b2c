"""Deciding the door model, and reading positions off its solution."""

from collections.abc import Hashable, Mapping
from functools import cached_property

from graphfit.geometry.cells import Spot, point_of
from graphfit.geometry.predicates import Point
from graphfit.models.formal import Cnf, FormalModel, LinearProgram
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.door_model.backends import IlpChooser, SatChooser
from graphfit.solvers.fitting.door_model.centring import centred
from graphfit.solvers.fitting.door_model.refinement import Refinement

# For solves that are optional and so must end, even where near-fittings only touch.
MOST_ROUNDS = 3000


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
    run.report("moving vertices away from borders")
    return positions_of(refinement.model, centred(refinement.model, refinement.spots, run.deadline))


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
