"""Matrices with names along both sides, such as trips from each origin to each destination."""

import re
from collections.abc import Mapping

from graphfit.errors import InputError
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.readers.graphs.matrices.adjacency import Entry, halved
from graphfit.io.readers.graphs.matrices.weights import ID_FIELD
from graphfit.io.readers.graphs.tables.headers import END_COLUMNS, end_names
from graphfit.io.readers.graphs.tables.trips import ends_in
from graphfit.io.readers.tables import DELIMITERS, Row, first_rows, require_plain_marks, split_rows
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import finite_number, plain_number
from graphfit.models.numerals import numbers_of
from graphfit.models.wording import counted

_BLANKS = ("", "-", "\u2013", "\u2014", ".", "x", "na", "n/a", "nan", "null", "false")
_ZEROS = {"0", "0.0", "0,0", "0.00", "0,00", *_BLANKS, *map(str.upper, _BLANKS), "False", "NaN"}
_TOTALS = ("total", "totals", "grand total", "sum", "all")
# A title, its notes and a line that names the two sides stand above the header at most.
_MOST_ABOVE = 8
# Fewer rows than the search for a header yields, and enough to know a diagonal.
_SQUARE_SEEN = 30
# The cell above the names of the rows.
_CORNER = re.compile(r"(?:(?:origin|from|source|destination|home)\b.*|o\W?d|name|id|zone)?", re.I)
_BOTH_SIDES = re.compile(r"(?:(?:origin|from|source)s?\W+(?:dest|to|target)\w*|o\W?d)?", re.I)


def matrix_draft(text: str, *, both_ways: bool) -> Draft | None:
    """An edge from its row to its column for each number but 0; None if this is no such matrix."""
    for delimiter in DELIMITERS:
        head = [row for row in first_rows(text, delimiter) if not row.is_comment]
        for start, row in enumerate(head[:_MOST_ABOVE]):
            below = head[start + 1 :]
            columns = _columns(row.cells, below) or _other_columns(row.cells, below)
            if columns or _lacks_row_names(row.cells, below):
                if start:
                    note(f"skipped {counted(start, 'line')} above the header on line {row.line}")
                rows = [r for r in split_rows(text, delimiter) if r.line > row.line]
                if not columns:
                    columns = row.cells
                    rows = _named_in_turn(columns, rows)
                return _draft(columns, rows, delimiter, both_ways=both_ways)
    return None


def _columns(cells: list[str], below: list[Row]) -> list[str] | None:
    """The names of the columns, if the rows below have the same names and then only numbers."""
    if len(below) < 2:
        return None
    # R leaves out the cell in the corner.
    is_short = all(len(row.cells) == len(cells) + 1 for row in below)
    columns = cells if is_short else cells[1:]
    named = {_plain(name) for name in columns if name}
    rows = {_plain(row.cells[0]) for row in below}
    if len(named) < 2 or 2 * len(named & rows) <= min(len(named), len(rows)):
        return None
    values = [cell for row in below for cell in row.cells[1:]]
    is_numeric = 4 * sum(_is_value(cell) for cell in values) >= 3 * len(values) > 0
    # In a list of numbered edges the first row looks the same, but it starts with a node.
    starts_edge = plain_number(cells[0]) if is_short else plain_number(cells[0]) or cells[0] in rows
    # So does an edge such as "s 1 5", whose end and weight pass for the names of two columns.
    starts_edge = starts_edge or (
        len(cells) == 3 and plain_number(cells[2]) and not _CORNER.fullmatch(cells[0])
    )
    is_wide = max(len(row.cells) for row in below) > len(named) and len(named & rows) > 1
    return columns if is_numeric and is_wide and not starts_edge else None


def _other_columns(cells: list[str], below: list[Row]) -> list[str] | None:
    """Those of a matrix whose origins are not its destinations. Only its corner gives it away."""
    names = [*cells[1:], *(row.cells[0] for row in below)]
    is_matrix = (
        bool(below and cells[2:] and _BOTH_SIDES.fullmatch(cells[0]))
        and all(name and not plain_number(name) for name in names)
        and all(len(r.cells) == len(cells) and all(map(_is_value, r.cells[1:])) for r in below)
        and end_names(cells, END_COLUMNS) is None
        and ends_in(cells) is None
    )
    if is_matrix:
        note("the table was read as a matrix, with edges from its rows to its columns")
    return cells[1:] if is_matrix else None


def _lacks_row_names(cells: list[str], below: list[Row]) -> bool:
    """Is this a square of numbers with an empty diagonal, under the names of its columns?"""
    return (
        len(cells) >= len(below) >= min(len(cells), _SQUARE_SEEN) > 2
        and all(cell and not plain_number(cell) for cell in cells)
        and all(len(r.cells) == len(cells) and all(map(_is_value, r.cells)) for r in below)
        and not any(_weight(row.cells[n], row.line, {}) for n, row in enumerate(below))
        and end_names(cells, [*END_COLUMNS, ("u", "v")]) is None
    )


def _named_in_turn(names: list[str], rows: list[Row]) -> list[Row]:
    rows = [row for row in rows if not row.is_comment]
    if len(rows) != len(names):
        raise InputError(f"the matrix has {len(rows):,} rows for {len(names):,} columns")
    note("the matrix's rows have no names, and took those of the columns")
    return [Row(line, [name, *cells]) for name, (line, cells) in zip(names, rows, strict=True)]


def _is_value(cell: str) -> bool:
    return cell.casefold() in (*_BLANKS, "true") or plain_number(cell) is not None


def _plain(name: str) -> str:
    """R turns the heading "New York" into New.York, and 501 into X501."""
    return re.sub(r"^X(?=\d)|[\W_]+", "", name_key(name)).casefold()


def _draft(columns: list[str], rows: list[Row], delimiter: str, *, both_ways: bool) -> Draft:
    rows = [row for row in rows if not row.is_comment and row.cells[-len(columns) :] != columns]
    # pandas gives the name of the index a row of its own.
    if rows[1:] and not any(rows[0].cells[1:]) and _CORNER.fullmatch(rows[0].cells[0]):
        rows = rows if rows[0].cells[0] in columns else rows[1:]
    while not columns[-1]:
        columns = columns[:-1]
    width = len(columns)
    if rows[-1].cells[0].casefold() in _TOTALS:
        note(f"line {rows.pop().line} was skipped as a row of totals")
    if columns[-1].casefold() in _TOTALS:
        note(f"the column {shown(columns[-1])} was skipped as totals")
        columns = columns[:-1]
    filled = (cell not in _ZEROS for row in rows for cell in row.cells[1 : len(columns) + 1])
    require_within(sum(filled) - len(rows), "edges")
    draft = Draft()
    for line, cells in rows:
        if not cells[0]:
            raise InputError(f"line {line}: the matrix's row has no name")
        draft.declare(cells[0], {}, f"line {line}")
    spelled = {_plain(row.cells[0]): row.cells[0] for row in rows}
    targets = [name if name in draft.nodes else spelled.get(_plain(name), name) for name in columns]
    if "" in targets or len(set(targets)) < len(targets):
        raise InputError("a column of the matrix has no name, or that of another")
    for target in targets:
        draft.mention(target)
    nodes, entries = list(draft.nodes), list[Entry]()
    number = {node: index for index, node in enumerate(nodes)}
    if any(set(nodes) == {str(n + first) for n in range(len(nodes))} for first in (0, 1)):
        draft.attributes[ID_FIELD] = ""  # On a map, these may be the numbers of its rows.
    texts = set(filter(plain_number, {cell for row in rows for cell in row.cells[1:]}))
    numbers = numbers_of(texts) or {}
    for source, row in enumerate(rows):
        if any(row.cells[width + 1 :]) or (len(row.cells) <= width and row is rows[-1]):
            raise InputError(
                f"line {row.line}: there are {len(row.cells) - 1} values for {width} columns"
            )
        require_plain_marks(row, () if numbers else row.cells[1:], delimiter)
        for target, cell in zip(targets, row.cells[1:], strict=False):
            if cell in _ZEROS or not (weight := _weight(cell, row.line, numbers)):
                continue
            if number[target] == source:
                draft.nodes[target]["diagonal"] = weight
            else:
                entries.append((source, number[target], {"weight": weight}))
        require_within(len(entries), "edges")
    if any(draft.nodes.values()):
        note("the matrix's diagonal was read as the node attribute 'diagonal', and not as loops")
    kept = None if both_ways else halved(entries)
    draft.directed = kept is None
    for source, other, attributes in entries if kept is None else kept:
        draft.connect(nodes[source], nodes[other], attributes)
    return draft


def _weight(cell: str, line: int, numbers: Mapping[str, float]) -> float:
    if cell in numbers:
        return float(numbers[cell])
    if cell.casefold() in (*_BLANKS, "true"):
        return float(cell.casefold() == "true")
    return finite_number(cell, f"entry on line {line},")
