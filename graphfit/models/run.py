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


class Deadline:
    """The moment at which a solve must stop. ``None`` seconds means never."""

    def __init__(self, seconds: float | None = None, *, within: "Deadline | None" = None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"the time limit must be a number of seconds, not {seconds!r}")
        self._start, self._within = time.monotonic(), within
        self._end = math.inf if seconds is None else self._start + seconds

    @property
    def elapsed(self) -> float:
        """Seconds since the solve began."""
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        """Seconds left, infinite without a limit."""
        return max(0.0, self._end - time.monotonic())

    @property
    def expired(self) -> bool:
        """Has the time run out?"""
        return time.monotonic() >= self._end

    def check(self) -> None:
        """Raise ``OutOfTimeError`` if the time has run out."""
        if self.expired:
            raise OutOfTimeError

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline for one stage, which leaves time for those after it."""
        return Deadline(self.remaining * fraction, within=self)

    def postpone(self, seconds: float) -> None:
        """Give this much more time, also to the deadlines that this one is a stage of."""
        deadline: Deadline | None = self
        while deadline:
            deadline._end += seconds
            deadline = deadline._within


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

    def sparing(self, seconds: float) -> "Run":
        """The same run, ending early enough to leave this long for what follows."""
        earlier = Deadline(max(0.0, self.deadline.remaining - seconds), within=self.deadline)
        return Run(earlier, self.seed, self.progress)

    def share(self, fraction: float) -> "Run":
        """The same run with only a share of the remaining time."""
        return Run(self.deadline.share(fraction), self.seed, self.progress)

    def unlimited(self) -> "Run":
        """The same run with no deadline, for work that must be finished whatever it takes."""
        return Run(Deadline(within=self.deadline), self.seed, self.progress)
