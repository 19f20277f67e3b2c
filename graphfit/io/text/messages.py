"""The wording that all readers share, and the notes that they give."""

import reprlib
import traceback
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice

from graphfit.errors import InputError, blaming, give_note

STRICT = "--strict (strict=True in Python)"
DISSOLVE = "--dissolve (dissolve=True in Python)"
DIRECTED = "--directed (directed=True in Python)"

# Enough to recognise the values, and few and short enough for a message of a line or two.
_LISTED = 6
_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 70
_BRIEF.maxlevel = 3

_held_notes: ContextVar[list[str] | None] = ContextVar("held_notes", default=None)


@contextmanager
def held_notes() -> Iterator[list[str]]:
    """Collect this thread's notes in a list, and do not warn of them."""
    held: list[str] = []
    outer = _held_notes.set(held)
    try:
        yield held
    finally:
        _held_notes.reset(outer)


@contextmanager
def reading(source: object) -> Iterator[None]:
    """Name ``source`` in errors and notes. Notes wait for the end, so a failure is one message."""
    with held_notes() as held, blaming(source):
        try:
            yield
        except MemoryError as error:
            traceback.clear_frames(error.__traceback__)  # Even the message needs some memory.
            raise InputError("there is not enough memory to read it") from None
    for message in dict.fromkeys(held):
        note(message if message.startswith(f"{source}: ") else f"{source}: {message}")


def note(message: str) -> None:
    """Tell the user that something was skipped or interpreted."""
    held = _held_notes.get()
    if held is not None:
        held.append(message)
        return
    give_note(message)


def option(keyword: str, value: object = None, *, flag: str = "", typed: str = "") -> str:
    """An option as both the command and Python spell it. ``typed`` is the command's ``value``.

    >>> option("name_field", "NAME")
    "--name-field NAME (name_field='NAME' in Python)"
    """
    flag = flag or f"--{keyword.replace('_', '-')}"
    if value is None:
        return f"{flag} ({keyword}= in Python)"
    return f"{flag} {typed or value} ({keyword}={value!r} in Python)"


def shown(value: object) -> str:
    """A value from the input, short enough for a message."""
    return _BRIEF.repr(value)


def listed(values: Collection[object]) -> str:
    """The first few values, and how many more there are.

    Unlike ``models.wording.listed``, it takes any values, and words only those that it shows.
    """
    more = f" and {len(values) - _LISTED:,} more" if len(values) > _LISTED else ""
    return ", ".join(map(shown, islice(values, _LISTED))) + more


def error_at(text: str, offset: int, cause: str) -> InputError:
    """An error that names the line and column of ``offset`` in ``text``."""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(f"line {line}, column {column}: {cause}")


def cut_off(text: str, inside: str) -> InputError:
    """The error for a text that ends too early."""
    return error_at(text, len(text.rstrip()), f"the file ends inside {inside}; is it cut off?")
