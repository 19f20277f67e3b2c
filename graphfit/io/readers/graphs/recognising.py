"""Telling a file's format from its ending and its start."""

import re

from graphfit.errors import InputError
from graphfit.io.readers.graphs.foreign import require_known
from graphfit.io.readers.graphs.graph_formats import GRAPH_FORMATS, SYNONYMS, GraphFormat
from graphfit.io.text.messages import shown

# Enough for a licence in comments above the first statement, and little beside parsing the file.
_HEAD = 20_000
# As nauty and plantri write it: no byte-order mark, no Markdown fence, and lines that end in LF.
_PLAIN_ENUMERATION = rb">>planar_code|(?!```)(?:>>\w+<<|>A .*|\d+ [a-\xff,]++|[:&])?[?-~]*+\r?\n"


def graph_format(text: str, ending: str, given: str | None) -> GraphFormat:
    """The format that is given; else that of a sure start, of the ending, or of a likely start."""
    formats, head = GRAPH_FORMATS.values(), text[:_HEAD]
    if given is not None:
        name = SYNONYMS.get(str(given).lower(), str(given).lower())
        if name not in GRAPH_FORMATS:
            raise InputError(
                f"{shown(given)} is not a graph format; use {', '.join(GRAPH_FORMATS)}"
            )
        return GRAPH_FORMATS[name]

    def starts(pattern: str) -> bool:
        return bool(re.match(pattern, head, re.I | re.S))

    if sure := next((f for f in formats if starts(f.sure_start)), None):
        return sure
    by_ending = next(
        (f for f in formats if ending in f.endings and re.search(f.sign, head, re.I | re.M)), None
    )
    found = by_ending or next((f for f in formats if starts(f.likely_start)), None)
    if not (by_ending and by_ending.is_xml):
        require_known(head, ending, GRAPH_FORMATS, is_claimed=found is not None)
    return found or GRAPH_FORMATS["edgelist"]


def streamed_format(head: bytes, ending: str, given: str | None) -> GraphFormat | None:
    """The format of a file that can be read graph by graph, as its first bytes show."""
    is_plain = re.match(_PLAIN_ENUMERATION, head)
    if not (is_plain or given or ending in GRAPH_FORMATS["planar_code"].endings):
        return None
    kind = graph_format(head.decode("latin_1"), ending, given)
    return kind if kind.stream and (is_plain or kind.name == "planar_code") else None
