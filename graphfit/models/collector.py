"""Pausing Python's garbage collector while many objects are made."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager

# Small problems gain nothing, and a survey of thousands of them must free its garbage as it goes.
_LARGEST_WITH_COLLECTOR = 400


@contextmanager
def collector_paused(size: float = math.inf) -> Iterator[None]:
    """With many edges or regions, Python's search for cycles takes a quarter of the time.

    A parser gives no ``size``: what it makes stays in use, and the search would double its time.
    """
    pausing = size > _LARGEST_WITH_COLLECTOR and gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
