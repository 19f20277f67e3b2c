"""Matrices with names along both sides, such as trips from each origin to each destination."""

import re

from graphfit.errors import InputError
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.readers.graphs.matrices.adjacency import Entry, halved
from graphfit.io.readers.tables import DELIMITERS, Row, first_rows, require_plain_marks, split_rows
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import finite_number, plain_number
from graphfit.models.wording import counted

_BLANKS = ("", "-", "\u2013", "\u2014", ".", "x", "na", "n/a", "nan", "null", "false")
_TOTALS = ("total", "totals", "grand total", "sum", "all")
# A title, its notes and a line that names the two sides stand above the header at most.
_MOST_ABOVE = 8


def matrix_draft(text: str, *, both_ways: bool) -> Draft | None:
    """An edge from its row to its column for each number but 0; None if this is no such matrix."""
    for delimiter in DELIMITERS:
        head = [row for row in first_rows(text, delimiter) if not row.is_comment]
        for start, row in enumerate(head[:_MOST_ABOVE]):
            if columns := _columns(row.cells, head[start + 1 :]):
                if start:
                    note(f"skipped {counted(start, 'line')} above the header on line {row.line}")
                rows = [r for r in split_rows(text, delimiter) if r.line > row.line]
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
    starts_edge = starts_edge or (len(cells) == 3 and cells[0] and plain_number(cells[2]))
    is_wide = max(len(row.cells) for row in below) > len(named) and len(named & rows) > 1
    return columns if is_numeric and is_wide and not starts_edge else None


def _is_value(cell: str) -> bool:
    return cell.casefold() in (*_BLANKS, "true") or plain_number(cell) is not None


def _plain(name: str) -> str:
    """R turns the heading "New York" into New.York, and 501 into X501."""
    return re.sub(r"^X(?=\d)|[\W_]+", "", name_key(name)).casefold()


def _draft(columns: list[str], rows: list[Row], delimiter: str, *, both_ways: bool) -> Draft:
    rows = [row for row in rows if not row.is_comment and row.cells[-len(columns) :] != columns]
    while not columns[-1]:
        columns = columns[:-1]
    width = len(columns)
    if rows[-1].cells[0].casefold() in _TOTALS:
        note(f"line {rows.pop().line} was skipped as a row of totals")
    if columns[-1].casefold() in _TOTALS:
        note(f"the column {shown(columns[-1])} was skipped as totals")
        columns = columns[:-1]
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
    for source, row in enumerate(rows):
        if any(row.cells[width + 1 :]) or (len(row.cells) <= width and row is rows[-1]):
            raise InputError(
                f"line {row.line}: there are {len(row.cells) - 1} values for {width} columns"
            )
        require_plain_marks(row, row.cells[1:], delimiter)
        for target, cell in zip(targets, row.cells[1:], strict=False):
            if not (weight := _weight(cell, row.line)):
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


def _weight(cell: str, line: int) -> float:
    if cell.casefold() in (*_BLANKS, "true"):
        return float(cell.casefold() == "true")
    return finite_number(cell, f"entry on line {line},")
