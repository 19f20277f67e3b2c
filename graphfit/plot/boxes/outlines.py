"""The outlines of boxes and the heads of arrows, as polygons."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from graphfit.models.diagrams.contents import RING_GAP, TRIM, point_diameter, slant
from graphfit.models.diagrams.looks import Arrow, NodeLook, Outline
from graphfit.plot.base.text_runs import Rectangle

Spot: TypeAlias = tuple[float, float]

# In points, and small enough that the heads of parallel edges, 10 apart, do not touch.
ARROW_LENGTH = 7.0
_CORNER_RADIUS = 6
# The most by which a polygon departs from its curve, in points.
_TOLERANCE = 0.05
# Most drawings have few distinct boxes, so their rings and the ways into them are cached.
_REMEMBERED = 4096


class Head(NamedTuple):
    """An arrowhead: its polygon, whether that is filled, and how much of the line it replaces."""

    points: list[Spot]
    filled: bool
    length: float


def outline(look: NodeLook, box: Rectangle) -> list[Spot]:
    """The ring of a box, given as centre, width and height. It runs counterclockwise.

    It touches all four sides of the box, except that a ``point`` stays small. A circle in a box
    that is not square is a bar with round ends.
    """
    x, y = box[:2]
    return [(x + dx, y + dy) for dx, dy in _ring(*_form(look, box))]


def _form(look: NodeLook, box: Rectangle) -> tuple[Outline, float, float]:
    """An outline with half its width and half its height."""
    a, b = box[2] / 2, box[3] / 2
    if look.outline == "point":
        a = b = min(a, b, point_diameter(look) / 2)
    return look.outline, a, b


@lru_cache(_REMEMBERED)
def _ring(kind: Outline, a: float, b: float) -> list[Spot]:
    lean, trim = min(slant(2 * b), a / 2), _trim(a, b)
    ring: list[Spot]
    match kind:
        case "rounded":
            ring = _rounded(a, b, min(_CORNER_RADIUS, a, b))
        case "circle" | "doublecircle":
            ring = _rounded(a, b, min(a, b))
        case "ellipse" | "point":
            ring = _arc(0, 0, a, b, 0, 4)[:-1]
        case "diamond":
            ring = [(a, 0), (0, b), (-a, 0), (0, -b)]
        case "triangle":
            ring = [(a, -b), (0, b), (-a, -b)]
        case "hexagon":
            ring = _with_opposites([(a - lean, -b), (a, 0), (a - lean, b)])
        case "octagon":
            ring = _with_opposites([(a - trim, -b), (a, trim - b), (a, b - trim), (a - trim, b)])
        case "parallelogram":
            ring = _with_opposites([(a - lean, -b), (a, b)])
        case "trapezium":
            ring = [(a, -b), (a - lean, b), (lean - a, b), (-a, -b)]
        case "cylinder":
            ring = _with_opposites(_arc(0, b - trim * 2 / 3, a, trim * 2 / 3, 0, 2))
        case "note":
            ring = [(a, -b), (a, b - trim), (a - trim, b), (-a, b), (-a, -b)]
        case "folder":
            tab, low = min(24, a) - a, b - trim * 2 / 3
            ring = [(a, -b), (a, low), (tab, low), (tab - trim / 2, b), (-a, b), (-a, -b)]
        case _:
            ring = [(a, -b), (a, b), (-a, b), (-a, -b)]
    return ring


def _trim(a: float, b: float) -> float:
    """The size of a lid, tab or fold. It shrinks to fit a small box with these half sides."""
    return min(TRIM, a / 2, b / 1.5)


def inner_lines(look: NodeLook, box: Rectangle) -> list[list[Spot]]:
    """The polylines inside an outline: a second ring, the rim of a lid, or a fold."""
    x, y, width, height = box
    a, b = width / 2, height / 2
    trim = _trim(a, b)
    match look.outline:
        case "doublecircle" if min(a, b) > RING_GAP:
            ring = outline(look, (x, y, width - 2 * RING_GAP, height - 2 * RING_GAP))
            return [[*ring, ring[0]]]
        case "cylinder":
            return [_arc(x, y + b - trim * 2 / 3, a, trim * 2 / 3, 2, 4)]
        case "note":
            return [[(x + a, y + b - trim), (x + a - trim, y + b - trim), (x + a - trim, y + b)]]
    return []


def reaching(points: list[Spot], look: NodeLook, box: Rectangle) -> list[Spot]:
    """A polyline that ends on the border of ``box``, carried on to the outline within.

    It goes straight on. Where that would miss, as beside a ``point``, it turns to the centre.
    """
    if look.outline in ("box", "plain") or len(points) < 2 or points[-1] == points[-2]:
        return points
    (x0, y0), (x1, y1), (x, y) = points[-2], points[-1], box[:2]
    length = math.hypot(x1 - x0, y1 - y0)
    way = (x1 - x0) / length, (y1 - y0) / length
    is_straight, (dx, dy) = _way_in(_form(look, box), (x1 - x, y1 - y), way)
    return [*(points[:-1] if is_straight else points), (x1 + dx, y1 + dy)]


@lru_cache(_REMEMBERED)
def _way_in(form: tuple[Outline, float, float], end: Spot, way: Spot) -> tuple[bool, Spot]:
    """Whether a line that comes to ``end`` can go straight on, and its step to the outline."""
    ring = _ring(*form)
    hit = _first_hit(end, way, ring)
    x, y = hit or _first_hit(end, (-end[0], -end[1]), ring) or end
    return hit is not None, (round(x - end[0], 10), round(y - end[1], 10))


def chord(ring: list[Spot], y: float) -> tuple[float, float]:
    """The least and greatest x of a ring at a height that it reaches."""
    xs = [
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in pairwise([*ring, ring[0]])
        if y0 != y1 and min(y0, y1) <= y <= max(y0, y1)
    ]
    return min(xs), max(xs)


def arrowhead(kind: Arrow, before: Spot, tip: Spot, length: float = ARROW_LENGTH) -> Head | None:
    """The head at the end of a line that comes from ``before``."""
    if kind == "none" or before == tip:
        return None
    shape, covered = _HEADS[kind]
    (x, y), scale = tip, length / math.dist(before, tip)
    dx, dy = (x - before[0]) * scale, (y - before[1]) * scale
    corners = [(x + dx * a - dy * b, y + dy * a + dx * b) for a, b in shape]
    return Head(corners, kind not in ("empty", "odiamond", "odot"), covered * length)


def head_depth(kind: Arrow) -> float:
    """How far a head reaches back from its tip, in lengths of a head."""
    return 0 if kind == "none" else -min(x for x, _ in _HEADS[kind][0])


def _first_hit(start: Spot, way: Spot, ring: list[Spot]) -> Spot | None:
    (x, y), (dx, dy) = start, way
    sides = [dx * (py - y) - dy * (px - x) for px, py in ring]
    hits = [
        (x0 + (x1 - x0) * s0 / (s0 - s1), y0 + (y1 - y0) * s0 / (s0 - s1))
        for ((x0, y0), s0), ((x1, y1), s1) in pairwise(
            zip([*ring, ring[0]], [*sides, sides[0]], strict=True)
        )
        if s0 * s1 <= 0 and s0 != s1
    ]
    if not hits:
        return None
    hit = min(hits, key=lambda spot: dx * spot[0] + dy * spot[1])
    return hit[0] if dx else x, hit[1] if dy else y


def _arc(x: float, y: float, a: float, b: float, start: int, stop: int) -> list[Spot]:
    """Part of an ellipse, between two multiples of a quarter turn."""
    # A chord over the angle t departs from a circle of radius r by about r t² / 8.
    steps = min(24, max(2, math.ceil(math.pi / 2 * math.sqrt(max(a, b) / 8 / _TOLERANCE))))
    angles = (math.pi / 2 * i / steps for i in range(start * steps, stop * steps + 1))
    return [(x + a * round(math.cos(t), 12), y + b * round(math.sin(t), 12)) for t in angles]


def _rounded(a: float, b: float, radius: float) -> list[Spot]:
    right = _arc(a - radius, b - radius, radius, radius, 0, 1)
    left = _arc(radius - a, b - radius, radius, radius, 1, 2)
    return list(dict.fromkeys(_with_opposites(right + left)))


def _with_opposites(half: list[Spot]) -> list[Spot]:
    return half + [(-x, -y) for x, y in half]


def _mirrored(*half: Spot) -> list[Spot]:
    return [*half, *((x, -y) for x, y in reversed(half) if y)]


# In lengths of a head. The proportions are a matter of looks, and no check depends on them.
_TRIANGLE = _mirrored((0, 0), (-1, 0.37))
_DIAMOND = _mirrored((0, 0), (-0.65, 0.36), (-1.3, 0))
_DISC = [(x / 10, y / 10) for x, y in _arc(-3.5, 0, 3.5, 3.5, 0, 4)[:-1]]
# With the tip at the origin, pointing right; and how far before the tip the line stops. It runs a
# little way into a filled head, so that no gap shows, but not into a hollow one.
_HEADS: dict[Arrow, tuple[list[Spot], float]] = {
    "normal": (_TRIANGLE, 0.9),
    "empty": (_mirrored((0, 0), (-1.05, 0.48)), 1.05),
    "vee": (_mirrored((0, 0), (-1, 0.42), (-0.6, 0)), 0.5),
    "diamond": (_DIAMOND, 1.1),
    "odiamond": (_DIAMOND, 1.3),
    "dot": (_DISC, 0.6),
    "odot": (_DISC, 0.7),
    "box": (_mirrored((0, 0.32), (-0.64, 0.32)), 0.6),
    "tee": (_mirrored((-0.25, 0.5), (-0.42, 0.5)), 0),
    "crow": ([(-1.15, 0), (0, 0.62), (-1.15, 0), (0, -0.62)], 0),
}
