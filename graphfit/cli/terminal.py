"""Writing to the terminal: answers on stdout, progress and notes on stderr."""

import logging
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

# A name from a file must not be able to steer the terminal.
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str, *, err: bool = False) -> None:
    """Print a line, with what the terminal cannot show written as escapes."""
    stream = sys.stderr if err else sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    text = _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text)
    try:
        click.echo(text.encode(encoding, "backslashreplace").decode(encoding), err=err)
    except BrokenPipeError:
        # A reader such as `head` has seen enough. The files must still be written.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def show_warning(message: Warning | str, *_where: Any, **_more: Any) -> None:
    """Stands in for ``warnings.showwarning``, whose source lines mean nothing to a user."""
    say(f"note: {message}", err=True)


class _NoteHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        show_warning(record.getMessage())


@contextmanager
def showing_log() -> Iterator[None]:
    """Print graphfit's log as notes. It tells of the machine, where warnings tell of the input."""
    logger, handler = logging.getLogger("graphfit"), _NoteHandler()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def progress_line() -> Iterator[Callable[[str], None] | None]:
    """A callback that shows its text beside a spinner, or None if stderr is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as display:
        task = display.add_task("starting")
        yield lambda text: display.update(task, description=_CONTROL.sub(" ", text))
