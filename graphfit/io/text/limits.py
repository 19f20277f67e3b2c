"""The largest input that is read. Past a limit, reading stops at once."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from itertools import islice
from typing import Any, TypeVar, cast

from graphfit.errors import InputError
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline

_Task = TypeVar("_Task", bound=Callable[..., Any])

# These keep a mistaken or damaged file from filling the memory. Nesting stays well below Python's
# limit on recursion, which the standard JSON parser is subject to.
LIMITS = {
    "bytes": 500_000_000,
    "levels of nesting": 200,
    "levels of nesting in a JSON tree": 500_000,
    "cells in a label": 10_000,
    "lines in a table": 6_000_000,
    "XML elements": 20_000_000,
    "nodes": 2_000_000,
    "edges": 5_000_000,
    "regions": 500_000,
    "corners": 5_000_000,
    "variables": 10_000_000,
    "clauses": 10_000_000,
}

# A drawing that comes this many seconds late is still worth more than a refusal.
_GRACE = 10.0
# Less than any task takes to read, draw and check one: lone nodes, the cheapest, take 35e-6.
_SECONDS_EACH = {"nodes": 25e-6, "edges": 25e-6}
# So few of anything are read in a moment, and the time may have gone to waiting for a pipe.
_FEW = 1000

_deadline: ContextVar[Deadline | None] = ContextVar("reading_deadline", default=None)


@contextmanager
def reading_until(deadline: Deadline) -> Iterator[None]:
    """Have ``require_within`` also refuse an input that is far too large for the time limit."""
    outer = _deadline.set(deadline.shifted(_GRACE))
    try:
        yield
    finally:
        _deadline.reset(outer)


def reads_in_time(task: _Task) -> _Task:
    """Hold all that a function reads to its argument ``time_limit``, by ``reading_until``."""

    @wraps(task)
    def limited(*arguments: Any, **options: Any) -> Any:
        time_limit = options.get("time_limit", DEFAULT_TIME_LIMIT)
        with reading_until(Deadline.of(time_limit)):
            return task(*arguments, **options)

    return cast(_Task, limited)


def require_few(text: str, marks: Mapping[str, str]) -> None:
    """Count things by the pattern that marks each, in a fraction of the time that parsing takes."""
    for things, mark in marks.items():
        require_within(count_matches(mark, text, LIMITS[things] + 1), things)


def count_matches(pattern: str | re.Pattern[str], text: str, most: int) -> int:
    """How often a pattern occurs, counting no further than ``most``."""
    return sum(1 for _ in islice(re.finditer(pattern, text), most))


def require_within(count: int, things: str) -> None:
    """Refuse a ``count`` above the limit on ``things``, which is a key of ``LIMITS``."""
    if count > LIMITS[things]:
        raise InputError(f"there are more than {LIMITS[things]:,} {things}, which is the limit")
    deadline = _deadline.get() if count > _FEW and things != "bytes" else None
    if deadline and count * _SECONDS_EACH.get(things, 0) >= deadline.remaining:
        raise InputError(
            f"with {count:,} {things} or more, this takes far longer than the time limit; "
            "allow more with --time-limit (time_limit= in Python), or inf for no limit"
        )
