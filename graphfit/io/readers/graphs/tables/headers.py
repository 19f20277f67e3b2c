"""Telling the header or heading of an edge table from its first edge."""

import re
from collections.abc import Iterator, Sequence

from graphfit.io.readers.tables import Row
from graphfit.io.text.messages import listed, note, option
from graphfit.io.text.values import folded, plain_number

PARENT_COLUMNS = [
    (parent, child)
    for parent in ("parent", "parent id")
    for child in ("child", "child id", "id", "node", "name")
]
FOCAL_COLUMNS = [("focal", "neighbor"), ("focal", "neighbour")]
"""Those of spatial weights, as libpysal lists them."""
END_COLUMNS = [
    *(
        (f"{source}{suffix}", f"{target}{suffix}")
        for source, target in (("source", "target"), ("from", "to"), ("start", "end"))
        for suffix in ("", " id", " node", " node id", " name")
    ),
    *(
        (f"{stem}{first}", f"{stem}{second}")
        for stem in ("node", "vertex", "id", "region")
        for first, second in ("12", "ab")
    ),
    *((source, "destination") for source in ("source", "origin")),
    *(("src", target) for target in ("dst", "dest", "tgt", "trg")),
    ("tail", "head"),
    *FOCAL_COLUMNS,
    *PARENT_COLUMNS,
]


def are_nodes(pair: tuple[str, str], rows: Iterator[Row]) -> bool:
    """Is a row such as ``node1 node2`` or ``start end`` an edge, and not the header?

    It is an edge if one of the two words, or a sibling such as ``node3``, is an end in another row,
    or if rows of its length stand above it. A usual header in the first row is always a header.
    """
    names = {folded(name) for name in pair}
    usual = pair in (("source", "target"), ("from", "to")) or pair in PARENT_COLUMNS
    siblings = re.compile(rf"{re.escape(folded(pair[0])[:-1])}(?:\d+|[a-z])")
    numbered = pair[0][:-1] == pair[1][:-1] and len(pair[0]) > 1
    earlier: list[list[str]] = []
    found = False
    for row in rows:
        cells = [folded(cell) for cell in row.cells if cell]
        if names.issubset(cells):
            if not found and (not is_edge(row.cells) or (usual and not earlier)):
                return False
            if not found and not usual and any(len(above) == len(cells) for above in earlier):
                return True
            found = True
        elif not row.is_comment and len(cells) > 1:
            recurs = any(c in names or (numbered and siblings.fullmatch(c)) for c in cells[:2])
            if recurs and is_edge(row.cells):
                return True
            if not found:
                earlier.append(cells)
    return False


def end_names(cells: list[str], pairs: Sequence[tuple[str, str]]) -> tuple[str, str] | None:
    present = {folded(cell) for cell in cells}
    return next((p for p in pairs if folded(p[0]) in present and folded(p[1]) in present), None)


def is_edge(cells: list[str]) -> bool:
    """Two names, followed at most by a weight and a time, or by a dictionary."""
    extras = cells[2:]
    return len(extras) <= 2 and all(cell.startswith("{") or plain_number(cell) for cell in extras)


def without_heading(rows: list[Row], delimited: bool) -> list[Row]:
    """The rows without a first one that cannot be an edge; a doubtful one stays, with a note."""
    if len(rows) < 2:
        return rows
    (line, first), rest = rows[0], rows[1:]
    names = {name for row in rest for name in row.cells[:2]}
    stranger = names.isdisjoint(first[:2])
    words_over_numbers = not any(map(plain_number, first)) and (
        (all(map(plain_number, names)) and not first[-1].startswith("{"))
        or (not is_edge(first) and all(len(r.cells) > 2 and is_edge(r.cells) for r in rest))
    )
    is_prose = " " in first[0] if len(first) == 1 else not delimited and not is_edge(first)
    if stranger and (words_over_numbers or is_prose):
        note(f"line {line} was skipped as a heading: {listed(first)}")
        return without_heading(rest, delimited) if len(first) == 1 < len(rest[0].cells) else rest
    if first == [str(len(names)), str(len(rest))]:
        if first[0] not in names:
            note(f"line {line} was skipped, because it gives the numbers of nodes and edges")
            return rest
        note(f"line {line} was read as an edge; if it counts the nodes and edges, remove it")
    if stranger and delimited and len(first) > 1:
        note(
            f"line {line} was read as an edge between {listed(first[:2])}; if it is a header, "
            f"name its two columns with {option('columns')}"
        )
    return rows
