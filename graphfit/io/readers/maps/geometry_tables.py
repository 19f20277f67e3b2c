"""Tables with a geometry in one cell of each row, as databases export them."""

import re
from itertools import islice

from graphfit.errors import InputError, blaming
from graphfit.io.readers.maps.features import GEOMETRY_FIELDS, Feature, Layer
from graphfit.io.readers.maps.shapes import HEX_WKB, WKT_START, has_wkt, is_geometry_text, srid_in
from graphfit.io.readers.tables import (
    DELIMITERS,
    SPACES,
    Table,
    column,
    find_table,
    first_rows,
    split_rows,
)
from graphfit.io.text.limits import LIMITS, require_within

# psql draws a rule under the header, and counts the rows under the last.
_DECORATION = re.compile(r"(?m)^(?:-{3,}[-+]*|\(\d+ rows?\))[ \t]*$")
_NULLS = ("", "\\N", "NULL", "NA")
# A geometry stands within so many letters of the start, unless the table has none.
_HEAD = 100_000


def geometry_layer(text: str) -> Layer | None:
    """The features of a table with WKT, WKB in hexadecimal or GeoJSON in a column; else None."""
    is_wkt, head = has_wkt(text), text[:_HEAD]
    if not is_wkt and re.search(r"list\((?:list\()?c\(-?\d", head):
        raise InputError("the geometries are R's own lists; write them with sf::st_write")
    if not (is_wkt or HEX_WKB.search(head) or '"coordinates"' in head):
        return None
    if WKT_START.match(
        head.lstrip()
    ):  # No header is above it, and one polygon may be all the text.
        return None
    text = _DECORATION.sub("", text)
    table = find_table(text, lambda cells: _named_column(cells) is not None)
    table = table or _table_by_content(text, is_wkt=is_wkt)
    if table is None:
        return None
    rows, layer = list(islice(table.rows, LIMITS["regions"] + 1)), Layer()
    require_within(len(rows), "regions")
    filled = {i for row in rows for i, cell in enumerate(row.cells) if is_geometry_text(cell)}
    position = _named_column(table.header)
    if position is None or (filled and position not in filled):
        position = min(filled, default=0)
    for line, cells in rows:
        properties = dict(zip(table.header, cells, strict=True))
        del properties[table.header[position]]
        properties = {name: "" if cell == "\\N" else cell for name, cell in properties.items()}
        geometry = None if cells[position] in _NULLS else cells[position]
        layer.features.append(Feature(geometry, f"line {line}", properties))
        with blaming(f"line {line}"):
            srid = srid_in(cells[position])
        if srid and layer.crs not in (None, f"EPSG:{srid}"):
            raise InputError(f"line {line}: the SRID is {srid}, and above it is {layer.crs}")
        if srid and layer.crs is None:
            layer = layer.declaring(f"EPSG:{srid}")
    return layer


def _named_column(cells: list[str]) -> int | None:
    is_data = any("(" in cell or is_geometry_text(cell) for cell in cells)
    return None if is_data else column(cells, *GEOMETRY_FIELDS)


def _table_by_content(text: str, *, is_wkt: bool) -> Table | None:
    """The header is the row above the first geometry, whatever it calls that column."""
    for delimiter in DELIMITERS:
        rows = first_rows(text, delimiter)
        first = next((n for n, r in enumerate(rows) if any(map(_is_whole, r.cells))), None)
        # WKT with at most a name beside it is read line by line.
        if first is None or (is_wkt and (delimiter == SPACES or len(rows[first].cells) < 3)):
            continue
        cells = rows[first].cells
        if len(cells) == 1 and delimiter != SPACES:
            continue
        if first and len(header := rows[first - 1].cells) == len(cells):
            return find_table(text, header.__eq__)
        if not is_wkt:
            return _without_header(text, delimiter, cells)
    return None


def _is_whole(cell: str) -> bool:
    return is_geometry_text(cell) and cell.count("(") == cell.count(")")


def _without_header(text: str, delimiter: str, first: list[str]) -> Table:
    """As ``COPY`` writes it. A single other column holds names."""
    header = [f"column {number}" for number in range(1, len(first) + 1)]
    if len(first) == 2:
        header[is_geometry_text(first[0])] = "name"
    rows = [row for row in split_rows(text, delimiter) if not row.is_comment]
    for line, cells in rows:
        if len(cells) != len(header):
            raise InputError(f"line {line}: expected {len(header)} cells, not {len(cells)}")
    return Table(header, iter(rows), delimiter)
