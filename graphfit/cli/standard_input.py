"""``-`` in place of an input file."""

import io
import os
import sys
from typing import cast

import click

from graphfit.errors import blaming
from graphfit.io.text.streams import FilePath, StandardInput

_SOURCE = "graphfit.standard_input"


def source_of(argument: str) -> FilePath:
    """A path as it is, and standard input for ``-``."""
    if argument != "-":
        return argument
    context = click.get_current_context()
    if _SOURCE not in context.meta:
        from tempfile import TemporaryDirectory

        if sys.stdin is None:
            raise click.UsageError("- is standard input, which is closed")
        stream = sys.stdin.buffer
        if not isinstance(stream, io.BufferedReader):  # A stand-in, as Click's runner has.
            stream = io.BufferedReader(io.BytesIO(stream.read()))
        folder = context.with_resource(TemporaryDirectory(prefix="graphfit-"))
        context.meta[_SOURCE] = StandardInput(stream, folder)
    return cast(StandardInput, context.meta[_SOURCE])


def sources_of(*arguments: str | None, whole: bool = True) -> list[FilePath]:
    """The inputs that are given. With ``whole``, wait here for the end of standard input.

    That wait is another program's time, and so comes before the time limit starts.
    """
    if arguments.count("-") > 1:
        raise click.UsageError("- is standard input, which can stand for only one file")
    if whole and "-" in arguments:
        with blaming(source_of("-")):
            os.fspath(source_of("-"))
    return [source_of(argument) for argument in arguments if argument is not None]
