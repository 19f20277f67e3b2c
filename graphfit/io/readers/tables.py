"""Rows of cells from CSV, TSV or columns set apart by spaces, and the header above them.

``csv`` splits the rows. Its ``Sniffer`` wants as many delimiters on nearly every line, which
titles, comments and rows of several lengths defeat. So each delimiter is tried, and the one that
gives a known header counts.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from graphfit.errors import InputError
from graphfit.io.text.limits import LIMITS, require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import folded, plain_number
from graphfit.models.wording import counted

SPACES = " "
DELIMITERS = ("\t", ";", ",", "|", SPACES)

# More than a title and its notes take. Each delimiter splits this many, so it is not the whole
# file.
_ROWS_SEARCHED = 50
_HINT = re.compile(r'\A\s*"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
# NetworkX writes tuples as nodes, and a dictionary after an edge.
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\([^()]*\)(?!\S)|\{.*|\S+)')


class Row(NamedTuple):
    """The trimmed cells of a row that is not empty, and the line on which it starts."""

    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        """Does the row start with a comment sign?"""
        return self.cells[0].startswith(("#", "%", "//"))


@dataclass(frozen=True)
class Table:
    """The rows below a header, each as long as the header."""

    header: list[str]
    rows: Iterator[Row]
    delimiter: str


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows of a text, without empty ones or Excel's line ``sep=;``."""
    stream = io.StringIO(_HINT.sub("", text) if "sep=" in text[:20].lower() else text)
    if delimiter == SPACES:
        for number, line in enumerate(stream, 1):
            if cells := [quoted or bare for quoted, bare in _WORD.findall(line.strip())]:
                yield Row(number, cells)
        return
    # One cell may hold a whole polygon. The limit is global, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), LIMITS["bytes"]))
    lines = (_trimmed(line, delimiter) for line in stream)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            if any(trimmed := [cell.strip() for cell in cells]):
                yield Row(start, trimmed)
            start = reader.line_num + 1
    except csv.Error as error:
        cause = "is not closed; is the file cut off?"
        if "end of data" not in str(error):
            cause = 'has text after its closing quote; write a quote inside a cell as ""'
        raise InputError(f"line {start}: a quoted cell {cause}") from None


def _trimmed(line: str, delimiter: str) -> str:
    """A line without the spaces after closing quotes, which a strict CSV reader refuses."""
    if '" ' not in line:
        return line
    mark = re.escape(delimiter)
    return re.sub(rf'((?:^|{mark}) *+"(?:[^"]|"")*+") +(?={mark}|$)', r"\1", line)


def first_rows(text: str, delimiter: str) -> list[Row]:
    """The rows in which a header is looked for, as far as they can be split this way."""
    rows: list[Row] = []
    with suppress(InputError):
        for row in islice(split_rows(text, delimiter), _ROWS_SEARCHED):
            rows.append(row)  # One by one, to keep those before an error.
    return rows


def column(header: Sequence[str], *names: str) -> int | None:
    """The position of the first of ``names`` in a header, whatever its case and spaces."""
    cells = [folded(cell) for cell in header]
    for name in names:
        if cells.count(folded(name)) > 1 and header.count(name) != 1:
            raise InputError(f"the header has two columns named {shown(name)}")
        if folded(name) in cells:
            return header.index(name) if name in header else cells.index(folded(name))
    return None


def find_table(text: str, is_header: Callable[[list[str]], bool]) -> Table | None:
    """The table under the first row that passes for a header, with whichever delimiter."""
    require_within(text.count("\n"), "lines in a table")
    found = []
    for delimiter in DELIMITERS:
        head = first_rows(text, delimiter)
        for position, row in enumerate(head):
            cells = [row.cells[0].lstrip("#% "), *row.cells[1:]]
            cells = cells[1:] if delimiter == SPACES and not cells[0] else cells
            below = next((r.cells for r in head[position + 1 :] if not r.is_comment), cells)
            # A comment or a sentence may have the right words in it, but not the right length.
            prose = (delimiter == SPACES or row.is_comment) and len(cells) != len(below)
            if cells and not prose and is_header(cells):
                found.append((row.line, position, cells, delimiter))
                break
    if not found:
        return None
    # A title may have the right word too, so a real delimiter and more columns count first.
    line, position, header, delimiter = min(
        found, key=lambda f: (len(f[2]) == 1, f[3] == SPACES, f[0])
    )
    rows = split_rows(text, delimiter)
    if skipped := [row for row in islice(rows, position) if not row.is_comment]:
        note(
            f"skipped {counted(len(skipped), 'line')} above the header on line {line}, "
            f"starting with {shown(delimiter.join(filter(None, skipped[0].cells)))}"
        )
    next(rows)
    last_line = 0 if text.endswith("\n") else text.count("\n") + 1
    return Table(header, _body(rows, header, last_line), delimiter)


def _body(rows: Iterator[Row], header: list[str], last_line: int) -> Iterator[Row]:
    width = max(position for position, cell in enumerate(header, 1) if cell)
    for row in rows:
        line, cells = row
        if row.is_comment and (cells[0] in ("#", "%") or not any(cells[1:])):
            note(f"line {line} was skipped as a comment")
        elif _is_total(cells):
            note(f"line {line} was skipped as a row of totals")
        elif cells == header:
            note(f"line {line} repeats the header, and was skipped")
        elif any(cells[len(header) :]):
            raise InputError(
                f"line {line}: there are {len(cells)} cells under a header of {len(header)}; "
                "put a cell that holds the delimiter in double quotes"
            )
        elif len(cells) < width and line == last_line:
            raise InputError(f"line {line}: the last row lacks cells; is the file cut off?")
        else:
            yield Row(line, (cells + [""] * len(header))[: len(header)])


def _is_total(cells: list[str]) -> bool:
    """A spreadsheet's last row: the word, an empty cell, and then nothing but sums."""
    if len(cells) < 3 or cells[1] or cells[0].casefold() not in ("total", "grand total"):
        return False
    return any(cells[2:]) and all(plain_number(cell) for cell in cells[2:] if cell)


def require_plain_marks(row: Row, cells: Sequence[str], delimiter: str) -> None:
    """Refuse a number such as 1,234 where the comma may mark decimals or thousands."""
    for cell in cells:
        if delimiter == "," and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", cell):
            raise InputError(
                f"line {row.line}: the comma in {shown(cell)} may mark decimals or thousands; "
                "write the number with a decimal point and no grouping"
            )
