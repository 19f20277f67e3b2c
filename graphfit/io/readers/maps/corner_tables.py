"""Tables of coordinates: a corner or a rectangle in each row."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Corner, Shape
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.maps.corner_columns import (
    LONGITUDE_COLUMNS,
    ORDER_COLUMNS,
    RING_COLUMNS,
    axis_columns,
    grouping_column,
    name_column,
    require_corners,
    require_no_ends,
    without_units,
)
from graphfit.io.readers.maps.features import Feature, Layer, tile_layer
from graphfit.io.readers.maps.rectangles import Sides, Tile, sides_in
from graphfit.io.readers.maps.shapes import nest_rings, polygon_of
from graphfit.io.readers.maps.sizes import require_few_rows
from graphfit.io.readers.tables import (
    DELIMITERS,
    Row,
    Table,
    column,
    find_table,
    first_rows,
    require_plain_marks,
    split_rows,
)
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import coordinate, plain_number
from graphfit.models.collector import collector_paused
from graphfit.models.numerals import is_missing
from graphfit.models.wording import counted

# Nearly all coordinates are written so, and need no closer look.
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]+)?")


def corner_layer(text: str, name_field: str, fields: Collection[str]) -> Layer:
    """The polygons of a table with or without a header. ``fields`` will choose among them."""
    require_few_rows(text, "corners")
    table = find_table(text, _is_header)
    if table is None:
        return _corner_lines(text)
    table = replace(table, header=without_units(table.header))
    if (sides := sides_in(table.header)) and not axis_columns(table.header):
        require_few_rows(text, "regions")
    with collector_paused(text.count("\n")):
        rows = list(table.rows)
    if sides and not _repeats_sizes(table.header, rows, sides, name_field):
        return _rectangle_table(table, rows, sides)
    return _corner_table(table, rows, name_field, fields)


def _is_header(cells: list[str]) -> bool:
    return bool(sides_in(plain := without_units(cells)) or axis_columns(plain))


def _rectangle_table(table: Table, rows: list[Row], sides: Sides) -> Layer:
    require_within(len(rows), "regions")
    positions, tiles = [table.header.index(field) for field in sides.fields], []
    if rows[1:] and rows[-1].cells[0].casefold() in ("total", "grand total", "sum"):
        note(f"line {rows.pop().line} was skipped as a row of totals")
    for row in rows:
        require_plain_marks(row, [row.cells[position] for position in positions], table.delimiter)
        record = {name: cell for name, cell in zip(table.header, row.cells, strict=True) if name}
        # R and pandas write the names of rows under an empty heading.
        key = None if table.header[0] or row.cells[0].isdecimal() else row.cells[0]
        tiles.append(Tile(record, f"line {row.line}", key))
    return tile_layer(tiles)


def _repeats_sizes(header: list[str], rows: list[Row], sides: Sides, name_field: str) -> bool:
    """Are the rows corners after all, each with the size or the bounds of its whole polygon?"""
    name = name_column(header, rows, name_field)
    if name is None or axis_columns(header) is None:
        return False
    sizes = [header.index(field) for field in sides.fields[2:]]
    counts = Counter(tuple(row.cells[i] for i in (name, *sizes)) for row in rows)
    return min(counts.values(), default=0) >= 3


def _corner_table(table: Table, rows: list[Row], name_field: str, fields: Collection[str]) -> Layer:
    header, (x, y) = table.header, axis_columns(table.header) or (0, 1)
    named_by = name_column(header, rows, name_field)
    if named_by is None and name_field == "name":
        named_by = grouping_column(header, rows, (x, y))
    # Rooms of one name on two floors must stay apart until a floor is chosen.
    parting = [i for field in fields if (i := column(header, field)) is not None]
    groups: dict[tuple[str, ...], list[Row]] = {}
    spellings: dict[str, str] = {}
    for row in rows:
        if "," in row.cells[x] or "," in row.cells[y]:
            require_plain_marks(row, [row.cells[x], row.cells[y]], table.delimiter)
        name = (
            ""
            if named_by is None
            else spellings.setdefault(name_key(row.cells[named_by]), row.cells[named_by])
        )
        groups.setdefault((name, *(row.cells[i] for i in parting)), []).append(row)
    require_within(len(groups) * (len(groups) < len(rows)), "regions")
    geographic = column(header, *LONGITUDE_COLUMNS) == x or None
    # Names that never repeat are those of the corners.
    if list(groups) == [("",)] or 1 < len(groups) == len(rows):
        corners = [Row(line, [cells[x], cells[y]]) for line, cells in _in_order(header, rows)]
        outlines = _ring_features(corners)
        require_corners(header, (x, y), [feature.geometry for feature in outlines])
        return Layer(outlines, geographic)
    if 2 * sum(len(own) < 3 for own in groups.values()) > len(groups):
        raise InputError(
            "most names have under three rows, so these seem to be places, not corners"
        )
    ring_columns = [i for name in RING_COLUMNS if (i := column(header, name)) is not None]
    features = []
    for (name, *_), own in groups.items():
        pieces: dict[tuple[str, ...], list[Row]] = {}
        for row in own:
            pieces.setdefault(tuple(row.cells[i] for i in ring_columns), []).append(row)
        rings = [
            ring
            for piece in (pieces.values() if 3 * len(pieces) <= len(own) else [own])
            for ring in _rings([Row(n, [c[x], c[y]]) for n, c in _in_order(header, piece)])
        ]
        shared = {
            field: own[0].cells[i]
            for i, field in enumerate(header)
            if field
            and (i in parting or i not in (x, y, named_by, *ring_columns))
            and all(row.cells[i] == own[0].cells[i] for row in own)
        }
        named = {} if named_by is None else {name_field: name}
        features.append(Feature(_nested(rings), f"line {own[0].line}", shared | named))
    return Layer(features, geographic)


def _in_order(header: list[str], rows: list[Row]) -> list[Row]:
    """Merging a table with another shuffles its rows, which is why R numbers them."""
    if (position := column(header, *ORDER_COLUMNS)) is None:
        return rows
    numbers = [plain_number(row.cells[position]) for row in rows]
    if None in numbers or len(set(numbers)) < len(rows):
        return rows
    return sorted(rows, key=lambda row: float(plain_number(row.cells[position]) or 0))


def _corner_lines(text: str) -> Layer:
    if re.fullmatch(r"(?:\s*+[^\s,]++,[^\s,]++){3,}+\s*", text) and "\n" not in text.strip():
        text = "\n".join(text.split())  # All on one line, as in SVG.
    text = re.sub(r"(?m)[()\[\]]|[,;][ \t]*$", " ", text)

    def is_numbers(row: Row) -> bool:
        return len(row.cells) > 1 and all(map(plain_number, row.cells[-2:]))

    # Spaces come before commas, which may mark decimals, as in "1,5 2,5".
    order = sorted(DELIMITERS, key=lambda delimiter: delimiter == ",")
    delimiter = max(order, key=lambda d: sum(map(is_numbers, first_rows(text, d))))
    rows = [row for row in split_rows(text, delimiter) if not row.is_comment]
    for row in rows[:1]:
        require_no_ends(row.cells)
    heading = next((number for number, row in enumerate(rows) if is_numbers(row)), None)
    if heading is None:
        found = f", not {shown(delimiter.join(rows[0].cells))}" if rows else ""
        raise InputError(f"expected GeoJSON, WKT or a corner 'x y' on each line{found}")
    # A first corner with a slip in it is not a heading.
    while heading and len(rows[heading - 1].cells) == len(rows[heading].cells):
        if not any(map(plain_number, rows[heading - 1].cells)):
            break
        heading -= 1
    if heading:
        note(f"skipped {counted(heading, 'line')} above the first corner: {listed(rows[0].cells)}")
    rows = rows[heading:]
    width = len(rows[0].cells)
    for row in rows:
        require_plain_marks(row, row.cells, delimiter)
        if len(row.cells) != width or width > 3:
            raise InputError(
                f"line {row.line}: expected {'x y z' if width == 3 else 'x y'}, not "
                f"{listed(row.cells)}; a header such as x,y or x0,y0,x1,y1 can name the columns"
            )
    return Layer(_ring_features(rows if width == 2 else _two_of_three(rows)))


def _two_of_three(rows: list[Row]) -> list[Row]:
    firsts = [row.cells[0] for row in rows]
    counting = firsts in ([str(n + start) for n in range(len(rows))] for start in (0, 1))
    if counting or (len(set(firsts)) == len(firsts) and not any(map(plain_number, firsts))):
        note("the first of the three columns was read as the names of the corners")
        return [Row(line, cells[1:]) for line, cells in rows]
    note("the three columns were read as x, y and z; a header can say otherwise")
    return [Row(line, cells[:2]) for line, cells in rows]


def _ring_features(rows: list[Row]) -> list[Feature]:
    rings = _rings(rows)
    if len(rings) > 1:
        note(f"the corners close {len(rings)} rings; one inside another was read as a hole")
    breaks = [
        0,
        *(i for i in range(1, len(rows)) if rows[i].line > rows[i - 1].line + 1),
        len(rows),
    ]
    if len(breaks) - 1 > len(rings) and all(end - start > 2 for start, end in pairwise(breaks)):
        note("empty lines do not end a ring; to end one, repeat its first corner")
    parts = rings if len(rings) == 1 else shapely.get_parts(_nested(rings))
    return [Feature(part, f"polygon {number}") for number, part in enumerate(parts, 1)]


def _rings(rows: list[Row]) -> list[Shape]:
    """A ring ends where it returns to its first corner, or at a row of ``NA`` as R has it."""
    require_within(len(rows), "corners")
    rings: list[list[Corner]] = []
    is_closed = True
    for line, cells in rows:
        if _PLAIN.fullmatch(cells[0]) and _PLAIN.fullmatch(cells[1]):
            corner = float(cells[0]), float(cells[1])
        elif cells[0] and cells[0] == cells[1] and is_missing(cells[0]):
            is_closed = True
            continue
        else:
            with blaming(f"line {line}"):
                corner = coordinate(cells[0]), coordinate(cells[1])
        if rings and corner == rings[-1][-1]:
            continue
        if is_closed:
            rings.append([])
        ring = rings[-1]
        ring.append(corner)
        is_closed = len(ring) > 3 and corner == ring[0]
    if not rings:
        raise InputError("there is no corner")
    return [polygon_of([np.array(ring)]) for ring in rings]


def _nested(rings: list[Shape]) -> Shape:
    """Rings that are not valid, or cross, stay in one polygon for mending to sort out."""
    if len(rings) == 1:
        return rings[0]
    with suppress(InputError):
        if shapely.is_valid(rings).all():
            return nest_rings(rings)
    return shapely.Polygon(rings[0].exterior, [ring.exterior for ring in rings[1:]])
