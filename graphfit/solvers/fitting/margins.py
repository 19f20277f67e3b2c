"""A margin as areas that the vertices are confined to, so that every method and proof serves."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cache
from numbers import Real
from typing import cast

import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.linework import polygons_in
from graphfit.geometry.predicates import Point
from graphfit.geometry.shrinking import largest_circle, shrunk
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import listed

# These proofs use only which regions border on each other, and in what order.
TOPOLOGICAL_PROOFS = ("no-door", "no-part", "non-planar", "enclosed", "door-order")
# The share of a pin's own margin that its cluster keeps. Shrinking may go a little deeper.
_BELOW_A_PIN = 0.8


def with_margin(problem: FitProblem, margin: float) -> tuple[FitProblem, list[str]]:
    """The problem with this margin in place of its own, and notes on who cannot keep it.

    Each part of a region is shrunk by its own circle. A pin or an area that lies within the margin
    goes before it. A cluster may have to surround its pin, so the margin gives way for all of that.
    """
    if isinstance(margin, bool) or not isinstance(margin, Real) or not 0 <= margin < 1:
        raise InputError(f"the margin must be a number from 0 to below 1, not {margin!r}")
    if not (margin or problem.margin):
        return problem, []
    margin, given = float(margin), problem.fences
    if not margin:
        return replace(problem, within=given, margin=0.0, given_within={}), []

    @cache
    def core(region: int, share: float) -> Area:
        parts = problem.map.areas[region].polygons
        return _area([_shrunk_for(part, part, share) for part in parts])

    within, homes = dict(given), problem.region_of
    pinned = [n for n, pin in problem.pins.items() if not core(homes[n], margin).holds(pin)]
    shares: dict[int, float] = {}
    for node in pinned:
        share = _BELOW_A_PIN * _margin_at(problem.area_of(node), problem.pins[node])
        shares[homes[node]] = min(share, shares.get(homes[node], margin))
    free = {node: region for node, region in homes.items() if node not in problem.pins}
    narrowed = [problem.map.names[r] for r in sorted(shares.keys() & free.values())]
    confined: list[Hashable] = []
    for node, region in free.items():
        own = core(region, shares.get(region, margin))
        if node not in given:
            within[node] = own
        elif common := _common(own, given[node]):
            within[node] = common
        else:
            confined.append(node)
            within[node] = _deep_in(problem.area_of(node), given[node], margin)
    notes = [
        f"{words}: {listed([repr(node) for node in nodes])}"
        for words, nodes in (
            ("a pin that lies within the margin is kept", pinned),
            ("a cluster with such a pin has a margin that leaves room for it", narrowed),
            ("an area that lies within the margin is kept, and sets its own margin", confined),
        )
        if nodes
    ]
    return replace(problem, within=within, margin=margin, given_within=given), notes


def stating_margin(result: Result) -> Result:
    """The result with a message that names the margin, unless that plays no part."""
    margin = cast(FitProblem, result.problem).margin
    is_refuted = result.status == "infeasible"
    if not margin or (is_refuted and (result.certificate or {})["kind"] in TOPOLOGICAL_PROOFS):
        return result
    notes = [
        "the proof is about the areas that this margin leaves, not about the map without it"
    ] * is_refuted
    message = f"with a margin of {margin:g}, {result.message}"
    return replace(result, message=message, notes=result.notes + notes)


def _shrunk_for(part: Shape, room: Shape, margin: float) -> Shape:
    """A part, shrunk by the circle of a room in it. One too thin for doubles stays whole."""
    centre, radius = largest_circle(room)
    inner = shrunk(part, margin * radius, centre)
    return inner if inner.area else part


def _margin_at(region: Area, pin: Point) -> float:
    part = region.polygons[region.part_holding(pin) or 0]
    return float(part.boundary.distance(shapely.Point(*map(float, pin))) / largest_circle(part)[1])


def _area(shapes: list[Shape]) -> Area:
    return Area(shapely.MultiPolygon([p for shape in shapes for p in polygons_in(shape)]))


def _common(one: Area, other: Area) -> Area | None:
    """Rounding must not dent what two convex areas share, since that would change the method."""
    if other.shape.covers(one.shape):
        return one
    pieces = [piece for piece in polygons_in(one.shape & other.shape) if piece.area]
    if one.is_convex and other.is_convex:
        pieces = [piece.convex_hull for piece in pieces]
    return _area(pieces) if pieces else None


def _deep_in(region: Area, fence: Area, margin: float) -> Area:
    """The fence, kept from the region's border by the circle of its own largest piece there."""
    rooms = [(p, room) for p in region.polygons for room in polygons_in(p & fence.shape)]
    if not (rooms := [(part, room) for part, room in rooms if room.area]):
        return fence
    part, room = max(rooms, key=lambda pair: pair[1].area)
    return _common(_area([_shrunk_for(part, room, margin)]), fence) or fence
