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
from graphfit.geometry.shrinking import largest_circle, shrunk
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import listed

# These proofs use only which regions border on each other, and in what order.
TOPOLOGICAL_PROOFS = ("no-door", "no-part", "non-planar", "enclosed", "door-order")


def with_margin(problem: FitProblem, margin: float) -> tuple[FitProblem, list[str]]:
    """The problem with this margin in place of its own, and notes on who cannot keep it.

    Each part of a region is shrunk by its own circle. A pin or an area that lies within the margin
    goes before it.
    """
    if isinstance(margin, bool) or not isinstance(margin, Real) or not 0 <= margin < 1:
        raise InputError(f"the margin must be a number from 0 to below 1, not {margin!r}")
    if not (margin or problem.margin):
        return problem, []
    margin, given = float(margin), problem.fences
    if not margin:
        return replace(problem, within=given, margin=0.0, given_within={}), []

    @cache
    def core(region: int) -> Area:
        parts = problem.map.areas[region].polygons
        return _area([_shrunk_for(part, part, margin) for part in parts])

    within = dict(given)
    pinned: list[Hashable] = []
    confined: list[Hashable] = []
    for node, region in problem.region_of.items():
        if node in problem.pins:
            pinned += [node] * (not core(region).holds(problem.pins[node]))
        elif node not in given:
            within[node] = core(region)
        elif common := _common(core(region), given[node]):
            within[node] = common
        else:
            confined.append(node)
            within[node] = _deep_in(problem.area_of(node), given[node], margin)
    notes = [
        f"{words}: {listed([repr(node) for node in nodes])}"
        for words, nodes in (
            ("a pin that lies within the margin is kept", pinned),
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
    notes = ["the proof is about this margin, and says nothing of a smaller one"] * is_refuted
    message = f"with a margin of {margin:g}, {result.message}"
    return replace(result, message=message, notes=result.notes + notes)


def _shrunk_for(part: Shape, room: Shape, margin: float) -> Shape:
    """A part, shrunk by the circle of a room in it. One too thin for doubles stays whole."""
    centre, radius = largest_circle(room)
    inner = shrunk(part, margin * radius, centre)
    return inner if inner.area else part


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
