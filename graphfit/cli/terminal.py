"""Writing to the terminal: answers on stdout, progress and notes on stderr."""

import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

# A name from a file must not be able to steer the terminal.
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
# Most small solves are over by then, and a line that only flashes would be noise.
_QUIET_SECONDS = 0.5


def say(text: str, *, err: bool = False) -> None:
    """Print a line, with what the terminal cannot show written as escapes."""
    stream = sys.stderr if err else sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    text = _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text)
    # Rich stands in for a stream to keep its line below the text, and Click would go around it.
    proxy = stream if hasattr(stream, "rich_proxied_file") else None
    try:
        click.echo(text.encode(encoding, "backslashreplace").decode(encoding), proxy, err=err)
    except BrokenPipeError:
        # A reader such as `head` has seen enough. The files must still be written.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def show_warning(message: Warning | str, *_where: Any, **_more: Any) -> None:
    """Stands in for ``warnings.showwarning``, whose source lines mean nothing to a user."""
    say(f"note: {message}", err=True)


@contextmanager
def progress_line() -> Iterator[Callable[[str], None] | None]:
    """A callback that shows its text beside a spinner, or None if stderr is no terminal.

    The line appears after a moment, so that a quick command does not wait for Rich to load.
    """
    if not sys.stderr.isatty():
        yield None
        return
    line = _ProgressLine()
    timer = threading.Timer(_QUIET_SECONDS, line.appear)
    timer.start()
    with line:
        try:
            yield line.report
        finally:
            timer.cancel()
            timer.join()


class _ProgressLine(ExitStack):
    """Holds the latest text, which Rich reads whenever it redraws the line."""

    _text = "starting"

    def report(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return _CONTROL.sub(" ", self._text)

    def appear(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        text = TextColumn("{task.fields[line]}", markup=False)
        columns = SpinnerColumn(), TimeElapsedColumn(), text
        console, is_shared = Console(stderr=True), sys.stdout.isatty()
        display = Progress(*columns, console=console, transient=True, redirect_stdout=is_shared)
        display.add_task("", line=self)
        self.enter_context(display)
