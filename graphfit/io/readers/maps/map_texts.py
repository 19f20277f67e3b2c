"""The features in a text file: GeoJSON, TopoJSON, KML, WKT, or a table of corners."""

import re
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Corner, Shape
from graphfit.io.readers.maps.features import Feature, Layer, layer_of
from graphfit.io.readers.maps.layers import require_no_layer
from graphfit.io.readers.maps.names import needs_spelling
from graphfit.io.readers.maps.shapes import WKT_START, nest_rings, polygon_of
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
from graphfit.io.text.json import parse_json
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import held_notes, listed, note, shown
from graphfit.io.text.values import after_closing, coordinate, plain_number
from graphfit.models.wording import counted

_WKT_COLUMNS = ("wkt", "geometry", "geom", "the geom", "wkt geom", "shape", "polygon")
# A node table has more spellings (``values.LONGITUDES``), which only tables of places use.
_LONGITUDE_COLUMNS = ("lon", "longitude", "lng", "long")
_LATITUDE_COLUMNS = ("lat", "latitude")


def parse_map_text(text: str, name_field: str, layer: str | None = None) -> Layer:
    """The features of a text in whichever of the formats it is."""
    start = re.sub(r"\A(?:[\s\x1e]|//[^\n]*+)*+", "", text)
    if re.match(r"\[\s*\(", start):
        return layer_of(
            parse_json(re.sub(r",(?=\s*\])", "", text.translate({40: "[", 41: "]"}))), layer
        )
    if re.match(r"\{|\[(?!.*\]\s*,?\n\s*\[\s*[-\d])|\[\s*[\[{]", start):
        # Keeping the spelling of every coordinate would take longer than all other reading.
        found = layer_of(_json_values(text, spelling=False), layer)
        if needs_spelling(found.features, name_field):
            with held_notes():
                return layer_of(_json_values(text, spelling=True), layer)
        return found
    if start.startswith("<"):
        from graphfit.io.readers.maps.kml import kml_layer

        return kml_layer(text, layer)
    require_no_layer(layer)
    if WKT_START.search(text):
        table = find_table(text, lambda cells: _wkt_column(cells) is not None)
        return _wkt_lines(text) if table is None else _wkt_table(table)
    table = find_table(text, lambda cells: _axis_columns(cells) is not None)
    return _corner_lines(text) if table is None else _corner_table(table, name_field)


def _json_values(text: str, *, spelling: bool) -> Any:
    """The JSON value, or the list of them in a file with one feature on each line."""
    lines = text.replace("\x1e", "").split("\n")
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if len(filled) < 2 or not all(line[0] == "{" and line[-1] == "}" for _, line in filled[:2]):
        return parse_json(text.replace("\x1e", " "), spelling=spelling)
    values = []
    for number, line in filled:
        try:
            values.append(parse_json(line, spelling=spelling))
        except InputError as error:
            raise InputError(f"line {number}, {str(error).removeprefix('line 1, ')}") from None
    return values


def _wkt_column(cells: list[str]) -> int | None:
    is_data = any("(" in cell for cell in cells)
    return None if is_data else column(cells, *_WKT_COLUMNS)


def _wkt_table(table: Table) -> Layer:
    position, layer = _wkt_column(table.header) or 0, Layer()
    for line, cells in table.rows:
        properties = dict(zip(table.header, cells, strict=True))
        del properties[table.header[position]]
        layer.features.append(Feature(cells[position] or None, f"line {line}", properties))
        if (start := WKT_START.match(cells[position])) and start["srid"]:
            layer = layer.declaring(f"EPSG:{start['srid']}")
    return layer


def _wkt_lines(text: str) -> Layer:
    """Geometries one after another, each perhaps with a name before or after it on its line."""
    text = re.sub(r"(?m)^[ \t]*#.*", "", text)
    layer, end, line = Layer(), 0, 1
    start = WKT_START.search(text)
    while start:
        above, _, before = text[end : start.start()].rpartition("\n")
        if above.strip() and end:
            raise InputError(f"line {line + 1}: expected WKT, not {shown(above.strip())}")
        if above.strip():
            note(f"skipped the heading {shown(above.strip())}")
        line += text.count("\n", end, start.start())
        place, end = f"line {line}", _wkt_end(text, start)
        geometry, following = text[start.start() : end], WKT_START.search(text, end)
        line += geometry.count("\n")
        after = ""
        if following is None or text.find("\n", end, following.start()) >= 0:
            line_end = text.find("\n", end)
            after = text[end : len(text) if line_end < 0 else line_end]
            end += len(after)
        before, after = (side.strip(' \t,;:|="') for side in (before, after))
        if (before and after) or after.startswith(("(", ")")):
            raise InputError(f"line {line}: {shown(after)} is not expected after the geometry")
        name = before or after
        layer.features.append(Feature(geometry, place, {"name": name} if name else {}))
        if start["srid"]:
            layer = layer.declaring(f"EPSG:{start['srid']}")
        start = following
    if text[end:].strip():
        raise InputError(f"line {line + 1}: {shown(text[end:].strip())} is not WKT; is it cut off?")
    return layer


def _wkt_end(text: str, start: re.Match[str]) -> int:
    if not start[0].endswith("("):
        return start.end()
    return after_closing(text, start.end() - 1, "()") or len(text)


def _axis_columns(cells: list[str]) -> tuple[int, int] | None:
    for across, up in (
        (("x", "easting"), ("y", "northing")),
        (_LONGITUDE_COLUMNS, _LATITUDE_COLUMNS),
    ):
        x, y = column(cells, *across), column(cells, *up)
        if x is not None and y is not None:
            return x, y
    return None


def _corner_table(table: Table, name_field: str) -> Layer:
    x, y = _axis_columns(table.header) or (0, 1)
    name_column = column(table.header, name_field, "region", "polygon")
    groups: dict[str, list[Row]] = {}
    for row in table.rows:
        cells = [row.cells[x], row.cells[y]]
        require_plain_marks(row, cells, table.delimiter)
        name = "" if name_column is None else row.cells[name_column]
        groups.setdefault(name, []).append(Row(row.line, cells))
    geographic = column(table.header, *_LONGITUDE_COLUMNS) == x or None
    if len(groups) > 1 and all(len(rows) == 1 for rows in groups.values()):
        groups = {"": [rows[0] for rows in groups.values()]}  # These name the corners.
    if list(groups) == [""]:
        return Layer(_ring_features(groups[""]), geographic)
    features = [
        Feature(_nested(_rings(rows)), f"line {rows[0].line}", {name_field: name})
        for name, rows in groups.items()
    ]
    return Layer(features, geographic)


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
                f"{listed(row.cells)}; a header with x and y can name the columns"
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
    """A ring ends where it returns to its first corner."""
    require_within(len(rows), "corners")
    rings: list[list[Corner]] = []
    is_closed = True
    for line, cells in rows:
        with blaming(f"line {line}"):
            corner = coordinate(cells[0]), coordinate(cells[1])
        if rings and corner == rings[-1][-1]:
            continue
        if is_closed:
            rings.append([])
        ring = rings[-1]
        ring.append(corner)
        is_closed = len(ring) > 3 and corner == ring[0]
    return [polygon_of([np.array(ring)]) for ring in rings]


def _nested(rings: list[Shape]) -> Shape:
    """Rings that are not valid, or cross, stay in one polygon for mending to sort out."""
    with suppress(InputError):
        if shapely.is_valid(rings).all():
            return nest_rings(rings)
    return shapely.Polygon(rings[0].exterior, [ring.exterior for ring in rings[1:]])
