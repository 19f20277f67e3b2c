"""PySAT's MiniSat, for formulas on which Glucose would overrun a budget of work."""

from collections.abc import Sequence

from pysat.solvers import Minisat22

from graphfit.solvers.engines.sat import SatEngine

# Short, since the caller looks at its deadline, and counts its effort, only between tries.
_PROPAGATIONS_PER_TRY = 100_000


class PromptSatEngine(SatEngine):
    """Stops as soon as its budget is spent, where Glucose waits for a restart. Has no proofs."""

    _new_solver = Minisat22

    def briefly(self, assumptions: Sequence[int]) -> bool | None:
        """Is there a model? None if a hundred thousand propagations do not tell."""
        self._solver.prop_budget(_PROPAGATIONS_PER_TRY)
        answer = self._solver.solve_limited(assumptions, expect_interrupt=True)
        return None if answer is None else bool(answer)
