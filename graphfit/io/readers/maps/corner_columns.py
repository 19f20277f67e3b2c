"""What the columns of a table of corners mean, by their headings and their content."""

import re
from collections.abc import Collection, Iterable
from itertools import groupby

import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Shape
from graphfit.io.readers.tables import Row, column
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import coordinate, folded, plain_number

# A node table has more spellings (``values.LONGITUDES``), which only tables of places use.
LONGITUDE_COLUMNS = ("lon", "longitude", "lng", "long")
_LATITUDE_COLUMNS = ("lat", "latitude")
# As ggplot2, sf, sfheaders, terra, QGIS and Tableau write them; the likeliest first.
_ID_COLUMNS = (
    *("id", "fid", "sfg id", "multipolygon id", "polygon id", "shape id", "L3", "L2", "geom"),
    "group",
)
RING_COLUMNS = (
    *("group", "subgroup", "piece", "part", "ring", "hole", "L1", "L2", "polygon id"),
    *("sub polygon id", "linestring id", "vertex part", "vertex part ring"),
)
ORDER_COLUMNS = ("order", "point order", "vertex index")
_HEIGHTS = ("z", "m", "height", "elevation", "alt", "altitude", "ele")
_SIZES = re.compile(r"w|width|dx|dy|breadth|r|radius|diameter|size")
_ENDS = ("source", "target"), ("from", "to"), ("origin", "destination"), ("focal", "neighbor")
_UNIT = re.compile(r"(?<=\w) *[(\[][^()\[\]]{1,12}[)\]]$")


def without_units(header: Iterable[str]) -> list[str]:
    """Headings such as ``Width (m)`` without their brackets."""
    return [_UNIT.sub("", cell) for cell in header]


def axis_columns(cells: list[str]) -> tuple[int, int] | None:
    """The positions of the two coordinates, if the header names them."""
    for across, up in (
        (("x", "easting", "point x", "x coord"), ("y", "northing", "point y", "y coord")),
        (LONGITUDE_COLUMNS, _LATITUDE_COLUMNS),
    ):
        x, y = column(cells, *across), column(cells, *up)
        if x is not None and y is not None:
            return x, y
    return None


def name_column(header: list[str], rows: list[Row], name_field: str) -> int | None:
    """The column that tells regions apart. An id may just as well number the corners."""
    if (named := column(header, name_field, "region", "polygon")) is not None:
        return named
    for name in _ID_COLUMNS if name_field == "name" else ():
        position = column(header, name)
        if position is not None and 3 * len({row.cells[position] for row in rows}) <= len(rows):
            return position
    return None


def grouping_column(header: list[str], rows: list[Row], axes: tuple[int, int]) -> int | None:
    """A column of any name, such as ``county``, whose runs of one value are polygons.

    The sides of one outline may be named too, so the runs must be closed, or no ring together.
    """
    if len(header) == len(axes):
        return None
    try:
        corners = [[coordinate(row.cells[i]) for i in axes] for row in rows]
    except InputError:  # Reading the corners will name the line.
        return None
    found = []
    for position, heading in enumerate(header):
        if position in axes or not heading or folded(heading) in _HEIGHTS:
            continue
        values = [row.cells[position] for row in rows]
        runs = [[*run] for _, run in groupby(range(len(rows)), values.__getitem__)]
        if len(runs) == len(set(values)) > 1 and min(map(len, runs)) > 2:
            are_closed = all(corners[run[0]] == corners[run[-1]] for run in runs)
            if are_closed or not shapely.Polygon(corners).is_valid:
                is_ring = column([heading], *RING_COLUMNS) is not None
                found.append((is_ring, plain_number(values[0]) is not None, -len(runs), position))
    if not found:
        return None
    note(f"the column {shown(header[min(found)[-1]])} was read as the names of the regions")
    return min(found)[-1]


def require_corners(header: list[str], used: Collection[int], shapes: list[Shape]) -> None:
    """Refuse a table of places or of sizes, whose rows are not the corners of one polygon."""
    known = {*map(folded, (*ORDER_COLUMNS, *RING_COLUMNS, *_HEIGHTS)), "id", "fid", ""}
    others = [h for i, h in enumerate(header) if i not in used and folded(h) not in known]
    if sizes := [heading for heading in others if _SIZES.fullmatch(folded(heading))]:
        raise InputError(
            f"the rows have a size, {shown(sizes[0])}, so they are no corners; rectangles need "
            "the columns x,y,width,height or x0,y0,x1,y1"
        )
    if others and not shapely.is_valid(shapes).all():
        raise InputError(
            "the rows seem to be places, since in their order they are no outline; if they are "
            f"corners, name each one's region in a column 'name', or remove {listed(others)}"
        )
    if others:
        note(f"the rows were read as the corners of one outline, without {listed(others)}")


def require_no_ends(cells: list[str]) -> None:
    """Refuse the header of an edge table."""
    if any({*map(folded, cells)}.issuperset(pair) for pair in _ENDS):
        raise InputError("this is a graph, not a map; are the arguments in the right order?")
