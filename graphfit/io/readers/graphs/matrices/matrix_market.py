"""Matrix Market files: a square matrix as a graph, and any other as a bipartite one."""

import io
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.matrices.adjacency import Entry, halved
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import finite_number, whole_number
from graphfit.models.wording import counted

_BANNER = re.compile(r"(?im)^[ \t]*+%++[ \t]*+matrixmarket\b(.*)")
_KINDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "integer", "double", "complex", "pattern", "unsigned-integer"),
    ("general", "symmetric", "skew-symmetric", "hermitian"),
)
_Rows = Iterator[tuple[int, list[str]]]


class _Matrix(NamedTuple):
    """What the banner and the line of sizes say. ``length`` is the number of entries listed."""

    is_array: bool
    field: str
    symmetry: str
    rows: int
    columns: int
    length: int


def parse_matrix_market(text: str, *, both_ways: bool = False) -> Draft:
    """An edge from row to column for each entry. ``both_ways`` gives a symmetric pair two."""
    numbered = enumerate(map(str.split, io.StringIO(text)), start=1)
    lines = ((line, words) for line, words in numbered if words and words[0][0] not in "%#")
    matrix = _header(text, lines)
    entries, draft = _entries(matrix, lines), Draft()
    if matrix.rows != matrix.columns:
        note("the matrix is not square, so its rows r1, r2 ... are joined to columns c1, c2 ...")
        for side, (letter, size) in enumerate((("r", matrix.rows), ("c", matrix.columns))):
            draft.nodes |= {f"{letter}{k}": {"bipartite": side} for k in range(1, size + 1)}
        draft.edges = [(f"r{row}", f"c{column}", value) for row, column, value in entries]
        return draft
    draft.nodes = {str(number): {} for number in range(1, matrix.rows + 1)}
    entries = _without_full_diagonal(entries, draft)
    if matrix.symmetry == "general":
        half = None if both_ways else halved(entries)
        entries, draft.directed = (entries, True) if half is None else (half, False)
    else:
        entries = _one_triangle(entries, matrix.symmetry)
        draft.directed = matrix.symmetry == "skew-symmetric"
        if both_ways:
            entries += [(j, i, _mirrored(v, matrix.symmetry)) for i, j, v in entries if i != j]
    for row, column, value in entries:
        draft.connect(str(row), str(column), value)
    return draft


def _header(text: str, lines: _Rows) -> _Matrix:
    banner = _BANNER.search(text)
    kind = banner[1].lower().split() if banner else ["matrix", "coordinate", "pattern", "general"]
    if len(kind) != len(_KINDS):
        raise InputError(
            "expected four words after %%MatrixMarket, such as matrix coordinate real general, "
            f"not {shown(' '.join(kind))}"
        )
    for word, known in zip(kind, _KINDS, strict=True):
        if word not in known:
            raise InputError(f"the banner says {shown(word)} in place of {' or '.join(known)}")
    if not banner:
        note("the banner %%MatrixMarket is missing, so the matrix was read as coordinate general")
    is_array, field, symmetry = kind[1] == "array", kind[2], kind[3]
    line, words = next(lines, (0, []))
    if not words:
        raise InputError("the file ends before the matrix's size; is it cut off?")
    with blaming(f"line {line}"):
        if len(words) != (2 if is_array else 3):
            wanted = "rows and columns" if is_array else "rows, columns and entries"
            raise InputError(f"expected the numbers of {wanted}, not {listed(words)}")
        rows, columns, *count = (whole_number(word, "size") for word in words)
        require_within(rows if rows == columns else rows + columns, "nodes")
        if symmetry != "general" and rows != columns:
            raise InputError(f"a {symmetry} matrix must be square, not {rows} by {columns}")
        if not is_array:
            require_within(count[0] - min(rows, columns), "edges")
            return _Matrix(False, field, symmetry, rows, columns, count[0])
    if field == "pattern":
        raise InputError("an array lists values, so it cannot be a pattern")
    triangle = rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2
    listed_count = rows * columns if symmetry == "general" else triangle
    return _Matrix(True, field, symmetry, rows, columns, listed_count)


def _entries(matrix: _Matrix, lines: _Rows) -> list[Entry]:
    entries: list[Entry] = []
    places, seen = _array_places(matrix), 0
    for seen, (line, words) in enumerate(lines, start=1):
        try:
            if seen > matrix.length:
                raise InputError(f"there are more entries than the {matrix.length:,} declared")
            row, column = next(places) if matrix.is_array else _place(matrix, words)
            value = _value(matrix.field, words if matrix.is_array else words[2:])
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        if value.get("weight") != 0:
            entries.append((row, column, value))
            require_within(len(entries) - min(matrix.rows, matrix.columns), "edges")
    if seen < matrix.length:
        raise InputError(f"the file has {seen:,} of its {matrix.length:,} entries; is it cut off?")
    if not matrix.is_array and (zeros := seen - len(entries)):
        note(f"an entry of zero is no edge, which leaves out {counted(zeros, 'entry', 'entries')}")
    return entries


def _array_places(matrix: _Matrix) -> Iterator[tuple[int, int]]:
    """Column after column; with a symmetry, only the lower triangle."""
    for column in range(1, matrix.columns + 1):
        first = {"general": 1, "skew-symmetric": column + 1}.get(matrix.symmetry, column)
        yield from ((row, column) for row in range(first, matrix.rows + 1))


def _place(matrix: _Matrix, words: list[str]) -> tuple[int, int]:
    if len(words) < 2:
        raise InputError(f"expected a row and a column, not {listed(words)}; is the file cut off?")
    row, column = whole_number(words[0], "row"), whole_number(words[1], "column")
    if not (1 <= row <= matrix.rows and 1 <= column <= matrix.columns):
        raise InputError(
            f"the entry ({row}, {column}) is outside the matrix, which runs from (1, 1) to "
            f"({matrix.rows}, {matrix.columns})"
        )
    return row, column


def _value(field: str, words: list[str]) -> Attributes:
    """Some collections list weights in a file that they call a pattern."""
    if field == "pattern" and not words:
        return {}
    if len(words) != (wanted := 2 if field == "complex" else 1):
        raise InputError(f"expected {counted(wanted, 'value')} for an entry, not {len(words)}")
    # Fortran writes an exponent with D.
    real, *rest = (finite_number(re.sub(r"(?<=[\d.])[dD]", "e", word), "value") for word in words)
    if not rest:
        return {"weight": real}
    return {"weight": math.hypot(real, rest[0]), "real": real, "imaginary": rest[0]}


def _mirrored(value: Attributes, symmetry: str) -> Attributes:
    """The entry across the diagonal."""
    negated = {
        "hermitian": ("imaginary",),
        "skew-symmetric": ("real", "imaginary") if "real" in value else ("weight",),
    }.get(symmetry, ())
    return {name: -number if name in negated else number for name, number in value.items()}


def _one_triangle(entries: list[Entry], symmetry: str) -> list[Entry]:
    """Some programs list both triangles under a banner that promises one."""
    lower = {(row, column): value for row, column, value in entries if row > column}
    for row, column, value in entries:
        if (column, row) in lower and _mirrored(lower[column, row], symmetry) != value:
            raise InputError(
                f"the matrix is to be {symmetry}, but the entries ({row}, {column}) and "
                f"({column}, {row}) disagree"
            )
    kept = [entry for entry in entries if (entry[1], entry[0]) not in lower]
    if repeats := len(entries) - len(kept):
        note(f"both triangles list {counted(repeats, 'edge')}; each was read once")
    return kept


def _without_full_diagonal(entries: list[Entry], draft: Draft) -> list[Entry]:
    """A system of equations has an entry at each place of the diagonal, and means no loops."""
    diagonal = [entry for entry in entries if entry[0] == entry[1]]
    if not 0 < len(diagonal) == len({entry[0] for entry in diagonal}) == len(draft.nodes):
        return entries
    for row, _, value in diagonal:
        names = {name: "diagonal" if name == "weight" else f"diagonal_{name}" for name in value}
        draft.nodes[str(row)] = {names[name]: value[name] for name in value} or {"diagonal": 1.0}
    note("the diagonal is full, so it was read as the nodes' attribute 'diagonal', not as loops")
    return [entry for entry in entries if entry[0] != entry[1]]
