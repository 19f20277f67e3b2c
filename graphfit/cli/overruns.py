"""Saying where the time went, when a command has passed its time limit."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from graphfit.cli.terminal import say
from graphfit.models.run import Deadline

# Loading libraries and writing a small picture take this long, and need no excuse.
_SLACK = 2.0
# A step below this share of the whole explains nothing.
_LEAST_SHARE = 0.1


class Steps:
    """The deadline of a command, and the seconds that each of its steps took."""

    def __init__(self, time_limit: float) -> None:
        self.deadline, self._limit = Deadline(time_limit), time_limit
        self._late = self.deadline.shifted(_SLACK + time_limit / 10)
        self._seconds: dict[str, float] = defaultdict(float)

    @contextmanager
    def timed(self, name: str) -> Iterator[None]:
        """Count the time inside toward a step, such as ``reading``."""
        start = self.deadline.elapsed
        yield
        self._seconds[name] += self.deadline.elapsed - start

    def note_overrun(self) -> None:
        """Name the long steps, if the limit was clearly passed."""
        if self._late.expired:
            total = self.deadline.elapsed
            long = (f"{k} {v:.1f} s" for k, v in self._seconds.items() if v > _LEAST_SHARE * total)
            say(
                f"note: this took {total:.0f} s, past the time limit of {self._limit:g} s, as a "
                f"step that the answer needs is always finished: {', '.join(long) or 'starting'}",
                err=True,
            )
