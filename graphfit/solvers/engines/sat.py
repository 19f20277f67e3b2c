"""PySAT's Glucose, made to respect a deadline and Ctrl-C."""

from collections.abc import Iterable, Sequence
from functools import partial
from types import TracebackType
from typing import Any, Self

from pysat.solvers import Glucose42

from graphfit.models.formal import Clause
from graphfit.models.run import Deadline
from graphfit.solvers.engines import proof_file
from graphfit.solvers.engines.worker import Worker

# Work is sliced by counts, not by the clock, so that a run does not depend on the machine's speed.
_PROPAGATIONS_PER_SLICE = 1_000_000


class SatEngine:
    """An incremental SAT solver. Use it in a ``with`` block, which frees its memory."""

    _new_solver: Any = Glucose42

    def __init__(self, clauses: Iterable[Clause] = (), *, with_proof: bool = False) -> None:
        is_traced = with_proof and proof_file.IS_SUPPORTED
        self._solver = self._new_solver(with_proof=with_proof and not is_traced)
        self._proof = proof_file.ProofFile(self._solver) if is_traced else None
        self._worker, self._was_left = Worker(self._solver.interrupt), False
        for clause in clauses:
            self.add(clause)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._worker.close(self._release)

    def _release(self) -> None:
        self._solver.delete()
        if self._proof:
            self._proof.close()

    def _idle(self, deadline: Deadline | None = None) -> Any:
        """The solver, once a search that was left at its deadline has ended."""
        if self._was_left:
            self._worker.wait(deadline)
            self._solver.clear_interrupt()
            self._was_left = False
        return self._solver

    def add(self, clause: Clause) -> None:
        """Add a clause for good."""
        self._idle().add_clause(clause)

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
        self._idle().set_phases(literals)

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
        # Only with expect_interrupt does PySAT let other threads run.
        search = partial(self._solver.solve_limited, assumptions, expect_interrupt=True)
        for _ in range(slices):
            deadline.check()
            self._idle(deadline).prop_budget(_PROPAGATIONS_PER_SLICE)
            self._was_left = True
            answer = self._worker.run(search, deadline)
            self._was_left = False
            if answer is not None:
                return bool(answer)
        return None

    def propagations(self) -> int:
        """The work done so far, which is about that of replaying its proof."""
        return int(self._idle().accum_stats()["propagations"])

    def model(self) -> list[int]:
        """The last model: the true literal of each variable that the solver has seen, in order."""
        return list(self._idle().get_model() or ())

    def core(self) -> list[int]:
        """The assumptions that the last refutation needed."""
        return list(self._idle().get_core() or ())

    def proof(self) -> list[list[int]]:
        """The learnt clauses of the last refutation, for ``checks.rup``."""
        solver = self._idle()
        lines = self._proof.lines() if self._proof else solver.get_proof()
        return [list(map(int, line.split()[:-1])) for line in lines if not line.startswith("d")]
