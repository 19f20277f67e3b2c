"""Sharing a time limit and an effort among the stages and components of one drawing."""

from collections.abc import Iterator, Sequence

from graphfit.models.run import Deadline, OutOfTimeError, Run

# The steps that every drawing needs may overrun a little, so that a short limit still gives one.
_GRACE_SECONDS = 0.5
# A patient schedule finishes a first drawing, unless its crossings would make it this late.
_PATIENT_SECONDS = 60
# On a larger graph even the steps without any search would overrun a limit by many seconds.
_MOST_EDGES_FOR_PATIENCE = 20_000
# Estimates of what follows the searches. A crossing counts as an edge. If they are too low, the
# limit is overrun; if too high, the searches stop earlier than they must.
_FINISHING_SECONDS_PER_EDGE = 1.5e-4
_CHECKING_SECONDS_PER_EDGE = 4e-5
# Many small components together get the effort of one graph of this size, and not each its own.
_EDGES_AT_FULL_EFFORT = 1_000


def require_time_to_finish(crossings: int, limit: Deadline) -> None:
    """Raise ``OutOfTimeError`` if a drawing with this many crossings would end after ``limit``."""
    if limit.remaining <= _FINISHING_SECONDS_PER_EDGE * crossings:
        raise OutOfTimeError


class Schedule:
    """Searches stop early enough to finish the drawing; at ``limit`` the drawing is given up.

    If ``patient``, a graph that is not huge is only given up while its crossings are chosen, by
    ``crossings_limit``.
    """

    def __init__(self, run: Run, edges: int, *, patient: bool = False) -> None:
        self._is_patient = patient = patient and edges <= _MOST_EDGES_FOR_PATIENCE
        self.limit = run.deadline.after(None) if patient else run.deadline.shifted(_GRACE_SECONDS)
        self.crossings_limit = run.deadline.shifted(_PATIENT_SECONDS if patient else _GRACE_SECONDS)
        self.run = run
        self._edges, self._cut_short = edges, False
        self.reserve(edges)

    def reserve(self, edges: int) -> None:
        """Leave time to finish this many more edges."""
        self.run = self.run.sparing(_FINISHING_SECONDS_PER_EDGE * edges)

    def require_time_to_check(self) -> None:
        """Raise ``OutOfTimeError`` rather than start a last step that would end far too late."""
        self.limit.check()
        if self.limit.remaining + _GRACE_SECONDS < _CHECKING_SECONDS_PER_EDGE * self._edges:
            raise OutOfTimeError

    def turns(
        self, sizes: Sequence[int], effort: float, fraction: float
    ) -> Iterator[tuple[float, Run]]:
        """An effort and a run for each component, within a ``fraction`` of the time left.

        A component may take twice its part of the time, since most finish early.
        """
        stage, total = self.run.share(fraction), sum(sizes)
        waiting = total
        for size in sizes:
            run = stage.share(min(1.0, 2 * size / waiting))
            yield effort * min(1.0, max(size, _EDGES_AT_FULL_EFFORT) / total), run
            self._cut_short |= run.deadline.expired
            waiting -= size

    def cut_short(self) -> None:
        """Record that a search gave up for want of time, though some was kept in reserve."""
        self._cut_short = True

    def notes(self) -> list[str]:
        """What the user should know about the time limit."""
        is_late = self.crossings_limit.remaining < _PATIENT_SECONDS - 2 * _GRACE_SECONDS
        if is_late and self._is_patient:
            return ["the time limit was overrun to finish a first drawing; more time may help"]
        return ["the time limit cut the search short; more time may help"] * self._cut_short
