"""The exceptions and the warning that graphfit raises."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager


class GraphfitError(Exception):
    """The base of every error that graphfit raises on purpose.

    Examples
    --------
    >>> issubclass(InputError, GraphfitError) and issubclass(CheckError, GraphfitError)
    True
    """


class InputError(GraphfitError, ValueError):
    """Bad input. The message names the file if there is one, the place and the cause.

    Examples
    --------
    >>> import graphfit
    >>> try:
    ...     graphfit.fit_map(graphfit.wheel_map(), pins={"nave": (1, 1)})
    ... except InputError as error:
    ...     print(error)
    cannot place node 'nave': the graph has no such node
    """


class NothingToWriteError(InputError):
    """The format needs something that this result lacks, such as a drawing."""


class CheckError(GraphfitError):
    """A solver's answer failed the independent check. This is a bug in graphfit.

    A solve raises it in place of returning a wrong result. ``check`` does not: it returns a report.

    Examples
    --------
    >>> import graphfit
    >>> try:
    ...     print(graphfit.fit_map(graphfit.wheel_map()).status)
    ... except CheckError as error:
    ...     print("worth a bug report:", error)
    feasible
    """


class InputNote(UserWarning):
    """Something in the input was skipped or interpreted, and the user should know.

    Examples
    --------
    >>> import graphfit, shapely
    >>> overlapping = [shapely.box(0, 0, 1.01, 1), shapely.box(1, 0, 2, 1)]
    >>> with warnings.catch_warnings(record=True, action="always") as notes:
    ...     result = graphfit.fit_map(overlapping)
    >>> notes[0].category is InputNote
    True
    """


def give_note(message: str) -> None:
    """Warn with an ``InputNote`` that points at the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("graphfit.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputNote, stacklevel=level)


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Put ``source``, usually a path, in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{source}: "):
            raise
        raise type(error)(f"{source}: {error}") from None
