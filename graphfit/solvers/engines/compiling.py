"""Numba's decorators, with the options that the annealer needs and with types kept."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    options = {"error_model": "numpy", "no_cfunc_wrapper": True, "nogil": True}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable, so every process compiles for itself.
        return cast(_Function, numba.njit(**options)(function))


def inner(function: _Function) -> _Function:
    """Compile a function that only compiled code calls. It needs no wrapper, which saves time."""
    options = {"error_model": "numpy", "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))
