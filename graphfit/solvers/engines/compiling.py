"""Numba's decorators, with the options that graphfit needs and with types kept."""

import inspect
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from graphfit.models.run import Run

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Neither a test for division by zero nor a C wrapper is needed, and both slow the compiler.
_COMMON = {"error_model": "numpy", "no_cfunc_wrapper": True}
_uncached: list[str] = []


def compiled(function: _Function, **options: Any) -> _Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    kernel = numba.njit(nogil=True, **_COMMON, **options)(function)
    try:
        from graphfit.solvers.engines.kernel_cache import KernelCache

        kernel._cache = KernelCache(function)
    except (RuntimeError, OSError, ImportError, AttributeError, TypeError):
        # No folder is writable, or Numba's private classes have changed: every process compiles.
        _uncached.append(function.__name__)
    return cast(_Function, kernel)


def inner(function: _Function, **options: Any) -> _Function:
    """Compile a function that only compiled code calls. It needs no wrapper, which saves time."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, **_COMMON, **options)(function))


def bare(function: _Function) -> _Function:
    """``compiled`` without counting references, for a function that makes no array."""
    return compiled(function, _nrt=False)


def bare_inner(function: _Function) -> _Function:
    """``inner`` without counting references, for a function that makes no array."""
    return inner(function, _nrt=False)


def register_plain(*modules: ModuleType) -> None:
    """Let ``bare`` code call the functions of these modules, which Python runs as they are."""
    for module in modules:
        for function in vars(module).values():
            if inspect.isfunction(function) and function.__module__ == module.__name__:
                register_jitable(_nrt=False, **_COMMON)(function)


@contextmanager
def compiling(what: str, run: Run) -> Iterator[None]:
    """Around the first calls: if they compile, say so and keep that out of the time limit."""
    started, told = run.deadline.elapsed, False

    class Teller(event.Listener):  # type: ignore[misc]
        def on_start(self, _event: object) -> None:
            nonlocal told
            if not told:
                told = True
                run.report(f"compiling {what}")
                # Python prints this level to stderr unless a program has set up its own logging.
                logging.getLogger("graphfit").warning(_note(what))

        def on_end(self, _event: object) -> None:
            pass

    with event.install_listener("numba:compile", Teller()):
        yield
    if told:
        run.deadline.excuse(run.deadline.elapsed - started)


def _note(what: str) -> str:
    later = (
        "no cache can be written, so every run does this unless NUMBA_CACHE_DIR names a writable "
        "folder"
        if _uncached
        else "later runs skip this"
    )
    return f"note: compiling {what}, which takes some seconds outside the time limit; {later}"
