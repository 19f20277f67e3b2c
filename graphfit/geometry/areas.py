"""A valid polygon or multipolygon, with exact answers about what lies inside it."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.predicates import ExactPoint, Point, Segment, exact, on_segment, orientation

Corner: TypeAlias = tuple[float, float]
Ring: TypeAlias = tuple[Corner, ...]
Part: TypeAlias = tuple[Ring, ...]
Shape: TypeAlias = Any
"""A Shapely geometry; Shapely ships no types."""

# Products of three coordinates must neither overflow nor vanish in doubles.
LARGEST_COORDINATE = 1e100
SMALLEST_EXTENT = 1e-100


class Area:
    """The open set inside a Shapely polygon or multipolygon.

    Parameters
    ----------
    shape
        A valid polygon or multipolygon. Heights and repeated corners are dropped.
    keep_order
        Keep the polygons in their given order, instead of putting the largest first.

    Attributes
    ----------
    shape
        The Shapely geometry.
    parts
        The polygons. Each is its outer ring and then its holes, not closed, and directed so that
        the inside is on the left.

    Raises
    ------
    InputError
        If the shape is empty or invalid, or its coordinates are too large or too close together.

    Examples
    --------
    >>> from shapely import box
    >>> area = Area(box(0, 0, 2, 1))
    >>> area.is_convex, area.holds((1, 0.5)), area.holds((1, 1))
    (True, True, False)
    """

    def __init__(self, shape: Shape, *, keep_order: bool = False) -> None:
        _require_valid(shape)
        self.shape: Shape = shapely.orient_polygons(_plain(shape, keep_order))

    @classmethod
    def of_plain(cls, shapes: Sequence[object]) -> "list[Area | None]":
        """An area for each of ``shapes`` that is one valid, tidy ring, and None for the rest.

        Each call of Shapely has a cost, so many regions are made far sooner together.
        """
        given = np.array([s if type(s) is shapely.Polygon else None for s in shapes], dtype=object)
        is_plain = (shapely.get_num_interior_rings(given) == 0) & ~shapely.is_empty(given)
        is_plain &= shapely.get_coordinate_dimension(given) == 2
        corners, owner = shapely.get_coordinates(given, return_index=True)
        is_odd = ~(np.abs(corners) <= LARGEST_COORDINATE) | ((corners == 0) & np.signbit(corners))
        is_plain[owner[is_odd.any(axis=1)]] = False
        corners, owner = corners[is_plain[owner]], owner[is_plain[owner]]
        is_tiny = np.abs(np.diff(corners, axis=0)).max(axis=1) < SMALLEST_EXTENT
        is_plain[owner[1:][is_tiny & (owner[1:] == owner[:-1])]] = False
        is_plain[is_plain] = shapely.is_valid(given[is_plain])

        areas: list[Area | None] = [None] * len(given)
        polygons = shapely.orient_polygons(given[is_plain])
        corners, counts = shapely.get_coordinates(polygons), shapely.get_num_coordinates(polygons)
        sides, spans = (
            np.stack([corners[:-1], corners[1:]], 1),
            pairwise(accumulate(counts.tolist(), initial=0)),
        )
        for number, polygon, (start, stop) in zip(
            np.flatnonzero(is_plain), polygons, spans, strict=True
        ):
            area = areas[number] = cls.__new__(cls)
            area.shape, area.polygons = polygon, [polygon]
            area.rings, area.sides = [[corners[start:stop]]], sides[start : stop - 1]
        return areas

    @cached_property
    def polygons(self) -> list[Shape]:
        """A Shapely polygon for each of ``parts``."""
        return _polygons(self.shape)

    @cached_property
    def rings(self) -> list[list[Floats]]:
        """The rings of ``parts`` as arrays, closed."""
        return [
            [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
            if shapely.get_num_interior_rings(polygon)
            else [shapely.get_coordinates(polygon)]
            for polygon in self.polygons
        ]

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The corners of every ring of every polygon."""
        return tuple(
            tuple(tuple(zip(*ring[:-1].T.tolist(), strict=True)) for ring in part)
            for part in self.rings
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Area) and sorted(self.parts) == sorted(other.parts)

    def __repr__(self) -> str:
        return f"<Area with {len(self.sides):,} sides>"

    def __hash__(self) -> int:
        return hash(frozenset(self.parts))

    @cached_property
    def sides(self) -> Floats:
        """Every side of every ring, in ring order, as an array of shape (n, 2, 2)."""
        rings = (ring for part in self.rings for ring in part)
        return np.concatenate([np.hstack([r[:-1], r[1:]]) for r in rings]).reshape(-1, 2, 2)

    @cached_property
    def part_of_side(self) -> Indices:
        """The part that each of ``sides`` belongs to."""
        return np.arange(len(self.rings)).repeat([sum(map(len, p)) - len(p) for p in self.rings])

    @cached_property
    def is_convex(self) -> bool:
        """Is this a single convex polygon?"""
        if len(self.rings) > 1 or len(self.rings[0]) > 1:
            return False
        ring = self.rings[0][0][:-1].tolist()
        return all(orientation(ring[i - 2], ring[i - 1], ring[i]) >= 0 for i in range(len(ring)))

    @cached_property
    def hull(self) -> list[Point]:
        """The corners of the convex hull, counter-clockwise."""
        return convex_hull(corner for part in self.parts for corner in part[0])

    def side(self, number: int) -> tuple[Corner, Corner]:
        """The side with this ``number`` in ``sides``, in the floats that exact predicates take."""
        (ax, ay), (bx, by) = self.sides[number].tolist()
        return (ax, ay), (bx, by)

    def part_holding(self, point: Point) -> int | None:
        """The part that has ``point`` strictly inside, if any.

        A ray to the right crosses an odd number of that part's sides. Doubles only pick the sides
        that reach the ray's level, and exact tests decide.
        """
        signs = np.sign(self.sides[:, :, 1] - float(point[1]))
        odd_parts: set[int] = set()
        for number in (signs[:, 0] * signs[:, 1] <= 0).nonzero()[0].tolist():
            a, b = self.side(number)
            if on_segment(point, a, b):
                return None
            crosses_level = (a[1] > point[1]) != (b[1] > point[1])
            if crosses_level and (orientation(a, b, point) > 0) == (b[1] > a[1]):
                odd_parts ^= {int(self.part_of_side[number])}
        return min(odd_parts, default=None)

    def holds(self, point: Point) -> bool:
        """Is ``point`` strictly inside?"""
        return self.part_holding(point) is not None

    def to_json(self) -> dict[str, Any]:
        """This area as a GeoJSON geometry."""
        parts = [[ring.tolist() for ring in part] for part in self.rings]
        if len(parts) == 1:
            return {"type": "Polygon", "coordinates": parts[0]}
        return {"type": "MultiPolygon", "coordinates": parts}

    @classmethod
    def from_json(cls, geometry: dict[str, Any]) -> "Area":
        """The inverse of ``to_json``, from a GeoJSON ``geometry``.

        Certificates number the parts, and rounding could sort those of equal area differently.
        """
        try:
            return cls(shapely.geometry.shape(geometry), keep_order=True)
        except shapely.errors.ShapelyError as error:
            raise InputError(f"not a polygon: {error}") from None


def sides_of(ring: Sequence[Any]) -> list[tuple[Any, Any]]:
    """The consecutive pairs of a ring that is not closed."""
    return list(zip(ring, (*ring[1:], *ring[:1]), strict=True))


def twice_signed_area(ring: Sequence[ExactPoint]) -> Fraction:
    """Twice the area of a ring, positive if it runs counter-clockwise."""
    return sum((a[0] * b[1] - a[1] * b[0] for a, b in sides_of(ring)), Fraction(0))


def clip_left(ring: Sequence[ExactPoint], a: Point, b: Point) -> list[ExactPoint]:
    """The piece of a ring left of the line from ``a`` to ``b``.

    Where a ring falls into several pieces they stay joined along the line, which leaves the
    signed area right.
    """
    (ax, ay), (bx, by) = exact(a), exact(b)
    dx, dy = bx - ax, by - ay
    offset = dx * ay - dy * ax
    heights = [dx * y - dy * x - offset for x, y in ring]
    kept = []
    for (p, above_p), (q, above_q) in sides_of(list(zip(ring, heights, strict=True))):
        if above_p >= 0:
            kept.append(p)
        if above_p > 0 > above_q or above_p < 0 < above_q:
            along = above_p / (above_p - above_q)
            kept.append((p[0] + along * (q[0] - p[0]), p[1] + along * (q[1] - p[1])))
    return kept


def clip_left_of_all(ring: list[ExactPoint], lines: Iterable[Segment]) -> list[ExactPoint]:
    """``clip_left`` by each line in turn."""
    for a, b in lines:
        ring = clip_left(ring, a, b)
    return ring


def convex_hull(points: Iterable[Point]) -> list[Point]:
    """The corners of the convex hull, counter-clockwise. Shapely's hull cannot take fractions.

    This is Andrew's monotone chain: one pass for the lower hull, and one back for the upper.
    """
    ordered = sorted(set(points))
    hull: list[Point] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[Point] = []
        for point in sweep:
            while len(chain) > 1 and orientation(chain[-2], chain[-1], point) <= 0:
                chain.pop()
            chain.append(point)
        hull += chain[:-1]
    return hull


def _require_valid(shape: Shape) -> None:
    if not isinstance(shape, shapely.Polygon | shapely.MultiPolygon):
        raise InputError(f"expected a polygon or multipolygon, not {type(shape).__name__}")
    if shape.is_empty:
        raise InputError("the polygon is empty")
    corners = shapely.get_coordinates(shape)
    usable = (np.abs(corners) <= LARGEST_COORDINATE).all(axis=1)
    if not usable.all():
        x, y = corners[~usable][0]
        raise InputError(
            f"the corner ({x:g}, {y:g}) is not a finite number below {LARGEST_COORDINATE:g}"
        )
    if 0 < np.ptp(corners, axis=0).max() < SMALLEST_EXTENT:
        raise InputError(f"the polygon is less than {SMALLEST_EXTENT:g} across; scale it up")
    if not shape.is_valid:
        reason = re.sub(r"\[(\S+) ([^\s\]]+).*\]", r" at (\1, \2)", shapely.is_valid_reason(shape))
        raise InputError(f"the polygon is not valid: {reason[0].lower()}{reason[1:]}")


def _polygons(shape: Shape) -> list[Shape]:
    return [shape] if isinstance(shape, shapely.Polygon) else list(shapely.get_parts(shape))


def _plain(shape: Shape, keep_order: bool) -> Shape:
    """The shape in two dimensions, largest part first, with no repeated corner and no -0."""
    polygons = [part for part in _polygons(shape) if not part.is_empty]
    if len(polygons) > 1:
        by_size = sorted(polygons, key=lambda polygon: -polygon.area)
        shape = shapely.multipolygons(polygons if keep_order else by_size)
    else:
        shape = polygons[0]
    shape = shapely.force_2d(shape)
    corners = shapely.get_coordinates(shape)
    if np.signbit(corners[corners == 0]).any():
        shape = shapely.transform(shape, lambda points: points + 0.0)
    has_holes = shapely.get_num_interior_rings(polygons).any()
    # GEOS crashes on an empty hole.
    is_hollow = has_holes and shapely.is_empty(shapely.get_rings(polygons)).any()
    if is_hollow or (corners[1:] == corners[:-1]).all(axis=1).any():
        polygons = list(map(_without_repeats, _polygons(shape)))
        shape = shapely.multipolygons(polygons) if len(polygons) > 1 else polygons[0]
    return shape


def _without_repeats(polygon: Shape) -> Shape:
    # Shapely's own function compares squared distances, which can underflow to zero.
    rings = (shapely.get_coordinates(r) for r in shapely.get_rings(polygon) if not r.is_empty)
    outer, *holes = (r[np.append(True, (r[1:] != r[:-1]).any(axis=1))] for r in rings)
    return shapely.Polygon(outer, holes)
