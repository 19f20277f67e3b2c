"""The fewest bends for one embedding, as an integer model for CP-SAT.

It has the equations of ``flow_network`` for vertices and faces, and the two rules that a flow
cannot express: no dart leans both ways, and a cap counts all bends of an edge. ``turns`` are right
turns, so the left turns of a dart are the ``turns`` of its reverse. The known solution is the hint.
"""

from typing import Any, NamedTuple

import numpy as np

from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines import cpsat
from graphfit.solvers.engines.export import Families
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Solution


class Outcome(NamedTuple):
    """The best solution known, if any, and the proven least number of bends."""

    solution: Solution | None
    bound: int


def solve_integer_model(network: BendNetwork, known: Outcome, run: Run, work: float) -> Outcome:
    """Improve on ``known`` from both sides, until they meet or the work or the time is spent."""
    try:
        model = BendModel(network, known, run)
    except OutOfTimeError:
        return known
    answer = cpsat.solve(model.model, run, work=work, linearization_level=2)
    if not answer.values:
        return known
    found = model.solution(answer.values)
    best = found if known.solution is None or found.bends < known.solution.bends else known.solution
    return Outcome(best, max(known.bound, answer.bound))


class BendModel:
    """Angles, turns and leans by dart. Raises ``OutOfTimeError`` while it is built."""

    def __init__(self, network: BendNetwork, known: Outcome, run: Run) -> None:
        run.deadline.check()
        self.network, self.plane = network, network.planarised.plane
        self.model = cpsat.new_model()
        self.families = Families(self.model)
        most = network.dart_cap
        self.most = most = most if known.solution is None else min(most, known.solution.bends)
        new, may_lean = self.model.new_int_var, self._may_lean()
        self.angle = [new(0, 4, "") if real else new(1, 1, "") for real in network.is_real]
        self.turns = [new(0, most, "") for _ in may_lean]
        self.right = [new(0, int(may), "") for may in may_lean]
        self.left = [new(0, int(may), "") for may in may_lean]
        self.rows: list[list[Any]] = [self.angle, self.turns, self.right, self.left]
        for family in (self._full_circles, self._closed_faces, self._leans, self._caps):
            run.deadline.check()
            family()
            self.families.close(family.__name__.strip("_"))
        self.model.minimize(sum(self.turns))
        for row, values in zip(self.rows, known.solution or (), strict=False):
            run.deadline.check()
            for variable, value in zip(row, values.tolist(), strict=True):
                self.model.add_hint(variable, value)

    def solution(self, values: list[int]) -> Solution:
        """The shape that an answer's values stand for."""
        return Solution(*(np.array([values[v.index] for v in row]) for row in self.rows))

    def _may_lean(self) -> list[bool]:
        return [bool(may) for may in self.network.may_lean]

    def _full_circles(self) -> None:
        for darts in self.plane.rotations:
            self.model.add(sum(self.angle[dart] for dart in darts) == 4)

    def _closed_faces(self) -> None:
        for number, darts in enumerate(self.plane.faces):
            turning = sum(2 - self.angle[d] + self.turns[d ^ 1] - self.turns[d] for d in darts)
            self.model.add(turning == (-4 if number == self.plane.outer_face else 4))

    def _leans(self) -> None:
        """Each angle of zero has a bend of its own, which turns away from it."""
        for dart, following in enumerate(self.plane.after):
            self.model.add(self.angle[dart] + self.right[dart] + self.left[following] >= 1)
            self.model.add(self.right[dart] + self.left[following] <= 1)
            self.model.add(self.right[dart] + self.left[dart] <= 1)
            self.model.add(self.right[dart] + self.left[dart ^ 1] <= self.turns[dart])

    def _caps(self) -> None:
        if self.network.rules.max_bends is not None:
            for chain in self.network.planarised.chains:
                bends = sum(self.turns[dart] + self.turns[dart ^ 1] for dart in chain)
                self.model.add(bends <= self.network.dart_cap)
