"""What every solve is given besides its problem: a deadline, a seed and a progress callback."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import TypeAlias

from graphfit.errors import InputError

Progress: TypeAlias = Callable[[str], None]

DEFAULT_TIME_LIMIT = 60.0


class OutOfTimeError(Exception):
    """Unwinds a search at its deadline. Solvers catch it; callers never see it."""


class _Clock:
    """The time that counts toward a limit. All deadlines of one solve read the same clock."""

    def __init__(self) -> None:
        self.excused = 0.0

    def now(self) -> float:
        return time.monotonic() - self.excused


class Deadline:
    """The moment at which a solve must stop. ``None`` seconds means never.

    A stage gets its own deadline from that of its solve, by ``share``, ``shifted`` or ``after``.
    """

    def __init__(self, seconds: float | None = None, _clock: _Clock | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"the time limit must be a number of seconds, not {seconds!r}")
        self._clock, self._start = _clock or _Clock(), time.monotonic()
        self._end = math.inf if seconds is None else self._clock.now() + seconds

    @classmethod
    def of(cls, limit: "TimeLimit") -> "Deadline":
        """The deadline for an argument ``time_limit``. It counts ``elapsed`` from now."""
        return limit.shifted(0) if isinstance(limit, Deadline) else cls(limit)

    @property
    def elapsed(self) -> float:
        """Seconds since this deadline was set, excused ones included."""
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        """Seconds left, infinite without a limit."""
        return max(0.0, self._end - self._clock.now())

    @property
    def expired(self) -> bool:
        """Has the time run out?"""
        return self._clock.now() >= self._end

    def check(self) -> None:
        """Raise ``OutOfTimeError`` if the time has run out."""
        if self.expired:
            raise OutOfTimeError

    def after(self, seconds: float | None) -> "Deadline":
        """A deadline this long from now, or never, on the same clock."""
        return Deadline(seconds, self._clock)

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline for one stage, which leaves time for those after it."""
        return self.after(self.remaining * fraction)

    def shifted(self, seconds: float) -> "Deadline":
        """A deadline with this much more time left, or less."""
        return self.after(max(0.0, self.remaining + seconds))

    def excuse(self, seconds: float) -> None:
        """Do not count these past seconds toward the limit: the clock is set back by them."""
        self._clock.excused += seconds


TimeLimit: TypeAlias = float | Deadline | None
"""Seconds, or None for no limit. A caller that has a deadline passes that on."""


@dataclass(frozen=True)
class Run:
    """The circumstances of one solve."""

    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.seed, Integral) or not 0 <= self.seed < 2**31:
            raise InputError(f"the seed must be an integer from 0 to 2147483647, not {self.seed!r}")
        object.__setattr__(self, "seed", int(self.seed))

    def report(self, text: str) -> None:
        """Tell the user, in a few words, what the solver is doing."""
        if self.progress:
            self.progress(text)

    def until(self, deadline: Deadline) -> "Run":
        """The same run with another deadline."""
        return Run(deadline, self.seed, self.progress)

    def sparing(self, seconds: float) -> "Run":
        """The same run, ending early enough to leave this long for what follows."""
        return self.until(self.deadline.shifted(-seconds))

    def share(self, fraction: float) -> "Run":
        """The same run with only a share of the remaining time."""
        return self.until(self.deadline.share(fraction))

    def unlimited(self) -> "Run":
        """The same run with no deadline, for work that must be finished whatever it takes."""
        return self.until(self.deadline.after(None))
