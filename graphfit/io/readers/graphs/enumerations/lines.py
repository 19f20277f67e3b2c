"""A stream with a graph on each line."""

import io
from collections.abc import Callable, Iterator
from functools import partial

from graphfit.errors import blaming
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.text.limits import LIMITS, require_within


def graph_lines(stream: io.BufferedReader, parse: Callable[[bytes], Draft]) -> Iterator[FileGraph]:
    """A line is parsed only when its graph is wanted, so a bad one costs only itself."""

    def draft(number: int, line: bytes) -> Draft:
        with blaming(f"line {number}"):
            return parse(line)

    for number, whole in enumerate(iter(partial(stream.readline, LIMITS["bytes"] + 1), b""), 1):
        require_within(len(whole), "bytes")
        # Neither format has < in a graph, but nauty's header may begin any line of joined files.
        line = whole.rpartition(b"6<<")[2] if whole.lstrip().startswith(b">>") else whole
        if (line := line.strip(b" \t\r\n\x1a")) and not line.startswith((b">A ", b">Z ")):
            yield FileGraph(None, partial(draft, number, line))
