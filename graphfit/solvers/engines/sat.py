"""PySAT's Glucose, made to respect a deadline and Ctrl-C."""

from collections.abc import Iterable, Sequence
from types import TracebackType

from pysat.solvers import Glucose42

from graphfit.models.formal import Clause
from graphfit.models.run import Deadline

# Work is sliced by counts, not by the clock, so that a run does not depend on the machine's speed.
_PROPAGATIONS_PER_SLICE = 1_000_000


class SatEngine:
    """An incremental SAT solver. Use it in a ``with`` block, which frees its memory."""

    def __init__(self, clauses: Iterable[Clause] = (), *, with_proof: bool = False) -> None:
        self._solver = Glucose42(with_proof=with_proof)
        for clause in clauses:
            self.add(clause)

    def __enter__(self) -> "SatEngine":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._solver.delete()

    def add(self, clause: Clause) -> None:
        """Add a clause for good."""
        self._solver.add_clause(clause)

    def add_all(self, clauses: Iterable[Clause], deadline: Deadline) -> int:
        """Add many clauses, and count them. Raises ``OutOfTimeError`` at the deadline."""
        count = 0
        for count, clause in enumerate(clauses, start=1):
            if count % 4096 == 1:
                deadline.check()
            self.add(clause)
        return count

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these values first."""
        self._solver.set_phases(literals)

    def solve(self, deadline: Deadline, assumptions: Sequence[int] = ()) -> bool:
        """Is there a model? Raises ``OutOfTimeError`` at the deadline."""
        while True:
            answer = self.attempt(deadline, assumptions, slices=1)
            if answer is not None:
                return answer

    def attempt(
        self, deadline: Deadline, assumptions: Sequence[int] = (), *, slices: int
    ) -> bool | None:
        """Like ``solve``, but gives None after ``slices`` million propagations."""
        for _ in range(slices):
            deadline.check()
            self._solver.prop_budget(_PROPAGATIONS_PER_SLICE)
            # Without expect_interrupt, PySAT takes over Ctrl-C and jumps out of the solver.
            answer = self._solver.solve_limited(assumptions, expect_interrupt=True)
            if answer is not None:
                return bool(answer)
        return None

    def propagations(self) -> int:
        """The work done so far, which is about that of replaying its proof."""
        return int(self._solver.accum_stats()["propagations"])

    def model(self) -> list[int]:
        """The last model: the true literal of each variable that the solver has seen, in order."""
        return list(self._solver.get_model() or ())

    def core(self) -> list[int]:
        """The assumptions that the last refutation needed."""
        return list(self._solver.get_core() or ())

    def proof(self) -> list[list[int]]:
        """The learnt clauses of the last refutation, for ``checks.rup``."""
        lines = self._solver.get_proof()
        return [list(map(int, line.split()[:-1])) for line in lines if not line.startswith("d")]
