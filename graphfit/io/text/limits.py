"""The largest input that is read. Past a limit, reading stops at once."""

from graphfit.errors import InputError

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


def require_within(count: int, things: str) -> None:
    """Refuse a ``count`` above the limit on ``things``, which is a key of ``LIMITS``."""
    if count > LIMITS[things]:
        raise InputError(f"there are more than {LIMITS[things]:,} {things}, which is the limit")
