"""Where a vertex must lie, exactly, and areas in doubles that stand in for that.

Two slanted sides meet in a point that doubles may not carry. So what is refuted is an area that
provably covers the true one, and a drawing counts only if it is in the true one.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import shapely

from graphfit.generators.maps import Rectangle
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.cells import Cell, point_of
from graphfit.geometry.maps.triangulation import triangulate
from graphfit.geometry.predicates import Point, on_segment

# Tried in turn until the cover is proven. Sharp corners need the wider margins, but a wider one
# leaves more cases undecided.
_MARGINS_IN_ULPS = (2**6, 2**16, 2**26)


@dataclass(frozen=True)
class Confinement:
    """The points strictly in a region and in all of ``inside``, and clear of ``outside``."""

    region: Area
    inside: Sequence[Area] = ()
    outside: Sequence[Area] = ()

    @property
    def is_empty(self) -> bool:
        """Is there no such point?"""
        return not self._cells

    def holds(self, point: Point) -> bool:
        """Is this such a point?"""
        return all(area.holds(point) for area in (self.region, *self.inside)) and not any(
            area.holds(point)
            or any(on_segment(point, *area.side(s)) for s in range(len(area.sides)))
            for area in self.outside
        )

    def cover(self) -> Area:
        """An area that has all the points. In the region it has no others, but for rounding.

        Shapely proposes the area, and exact arithmetic confirms that no cell is left outside it.
        """
        if box := self._box:
            return Area(shapely.box(*box))
        if len(self.inside) == 1 and not self.outside:
            return self.inside[0]
        for margin in (0, *_MARGINS_IN_ULPS):
            area = self._rounded(margin)
            if area and not _without(self._cells, area):
                return area
        return self.region

    def core(self) -> Area | None:
        """Nearly all the points, with a margin for rounding; None if they are just slivers."""
        return self._rounded(-_MARGINS_IN_ULPS[1])

    def sample(self) -> Point:
        """One of the points, in fractions if need be."""
        return point_of(self._cells[0].centre())

    @cached_property
    def _box(self) -> Rectangle | None:
        """The points as a rectangle, if there are any and only rectangles bound them."""
        boxes = [box for area in (self.region, *self.inside) if (box := as_rectangle(area))]
        if self.outside or len(boxes) <= len(self.inside):
            return None
        (x0, y0), (x1, y1) = (
            [pick(box[k] for box in boxes) for k in sides]
            for pick, sides in ((max, (0, 1)), (min, (2, 3)))
        )
        return (x0, y0, x1, y1) if x0 < x1 and y0 < y1 else None

    @cached_property
    def _cells(self) -> list[Cell]:
        cells = list(_convex_pieces(self.region))
        for area in self.inside:
            overlaps = (_overlap(cell, piece) for cell in cells for piece in _convex_pieces(area))
            cells = [cell for cell in overlaps if cell]
        for area in self.outside:
            cells = _without(cells, area)
        return cells

    def _rounded(self, margin: int) -> Area | None:
        """Shapely's overlay, grown by some ulps. The solver itself keeps to the region."""
        bounds = self.region.shape.bounds
        shape = shapely.box(*bounds)
        for area in self.inside:
            shape = polygonal(shape & area.shape)
        for area in self.outside:
            shape = polygonal(shape - area.shape)
        if margin:
            shape = shape.buffer(margin * math.ulp(max(map(abs, bounds))), join_style="mitre")
        if not self.outside and all(area.is_convex for area in self.inside):
            shape = shape.convex_hull
        usable = shape.area and shape.is_valid
        return (
            Area(shape) if usable and shape.relate_pattern(self.region.shape, "T********") else None
        )


def as_rectangle(area: Area) -> Rectangle | None:
    """The area's bounds, if it fills them."""
    x0, y0, x1, y1 = area.shape.bounds
    fills = area.is_convex and set(area.hull) == {(x0, y0), (x1, y0), (x1, y1), (x0, y1)}
    return (x0, y0, x1, y1) if fills else None


def polygonal(shape: Shape) -> Shape:
    """The result of an overlay without its lines and points."""
    if isinstance(shape, shapely.Polygon | shapely.MultiPolygon):
        return shape
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon([part for part in parts if part.area])


@lru_cache(maxsize=64)
def _convex_pieces(area: Area) -> tuple[Cell, ...]:
    if area.is_convex:
        return (Cell.of(area.hull),)
    return tuple(Cell.of(t) for part in range(len(area.parts)) for t in triangulate(area, part))


def _overlap(cell: Cell, other: Cell) -> Cell | None:
    for line in other.lines:
        if (rest := cell.cut(line)) is None:
            return None
        cell = rest
    return cell


def _without(cells: Iterable[Cell], area: Area) -> list[Cell]:
    """What is left outside the area, but for the lines that it is cut along."""
    for piece in _convex_pieces(area):
        cells = [rest for cell in cells for rest in _beside(cell, piece)]
    return list(cells)


def _beside(cell: Cell, piece: Cell) -> Iterator[Cell]:
    if _overlap(cell, piece) is None:
        yield cell
        return
    for a, b, c in piece.lines:
        if beyond := cell.cut((-a, -b, -c)):
            yield beyond
        cell = cell.cut((a, b, c)) or cell
