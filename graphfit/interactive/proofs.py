"""The steps of a proof, as shapes on the map.

A still picture paints the same steps in its own way, in ``plot/maps/conflicts``: it must show a
whole case at once, where the page shows what one step changes.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import TypeAlias

from graphfit.explaining.steps import Path, Polygon, Position, Step
from graphfit.geometry.maps.map import Map
from graphfit.interactive.scene import WebPen, WebScene, flat
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.overlays import DOOR

_Mark: TypeAlias = tuple[tuple[Path, ...], WebPen]

_BLANK = WebPen(style.BORDER, "#ffffff")
_OPEN = WebPen(fill="#cdeccf")
_LEFT = WebPen(fill="#3aa862")
_RULED_OUT = WebPen(fill="#cfd4db")
_LOST = WebPen(fill="#f7b0a6")
_BORDER = WebPen(style.BORDER)
_SUBJECT = WebPen(style.INK, width=1.6)
_NO_ROOM = WebPen(style.ALERT, width=3)
_NEEDED = WebPen(fill="#ffe014")
_IN_SIGHT = WebPen(fill="#7fb2f059")
_SIGHT_LINE = WebPen("#8a6500", width=1.2, dashes=(5, 3))
_DOOR = WebPen(DOOR.colour, width=4)
_EDGE = WebPen(style.ALERT, width=2)
_DOT = WebPen("#ffffff", style.INK, 5.5)
_MEANINGS = {
    _LEFT: "where the vertex can still lie",
    _LOST: "ruled out in this step",
    _RULED_OUT: "ruled out before",
    _NEEDED: "where it would have to be",
    _IN_SIGHT: "in sight through the door",
    _DOOR: "door",
    _SIGHT_LINE: "line of sight",
    _EDGE: "edge at fault",
}
# A picture that holds still is easier to follow, as long as its regions are large enough.
_MOST_REGIONS_IN_ONE_VIEW = 12


def add_steps(scene: WebScene, result: Result, steps: Sequence[Step]) -> None:
    """Steps share their shapes, since most stay from one step to the next."""
    graph = result.problem.graph
    regions: Map | None = getattr(result.problem, "map", None)
    conflict = [regions.number(name) for name in result.conflict] if regions else []
    numbers: dict[_Mark, int] = {}
    supposed: list[str] = []
    has_rooms = any(step.rooms for step in steps)
    holds_still = len(conflict) <= _MOST_REGIONS_IN_ONE_VIEW
    for step in steps:
        if step.kind == "suppose":
            supposed[step.depth - 1 :] = [step.gist]
        standing = supposed[: step.depth - (step.kind == "suppose")]
        marks = _marks(step, regions, conflict, has_rooms=has_rooms) if regions else ()
        scene.steps.append(
            {
                "text": step.text,
                "context": f"Supposing that {'; and that '.join(standing)}:" if standing else "",
                "view": (holds_still and steps[0].box) or step.box,
                "shapes": [numbers.setdefault(mark, len(numbers)) for mark in marks if mark[0]],
                "dots": [(*at, graph.label(node)) for node, at in _dots(step).items()],
                "regions": [regions.number(name) for name in step.regions] if regions else [],
            }
        )
    scene.step_shapes = [scene.shape(list(map(flat, paths)), pen) for paths, pen in numbers]
    used = {pen for _, pen in numbers}
    scene.step_legend = [(text, scene.pen(pen)) for pen, text in _MEANINGS.items() if pen in used]


def _marks(step: Step, regions: Map, conflict: list[int], *, has_rooms: bool) -> Iterator[_Mark]:
    def outline(region: int) -> tuple[Path, ...]:
        return tuple((*ring, ring[0]) for part in regions.areas[region].parts for ring in part)

    for region in conflict:
        yield outline(region), _OPEN if has_rooms else _BLANK
    # Where vertices share a region, the one that the sentence is about comes last and shows.
    rank = {node: place for place, node in enumerate(step.nodes)}
    rooms = sorted(step.rooms, key=lambda room: rank.get(room.node, -1))
    for room in rooms:
        yield _rings(room.ruled_out), _RULED_OUT
        yield _rings(room.left), _LEFT if room.node in rank else _OPEN
        yield _rings(room.lost), _LOST
    for polygon in step.in_sight:
        yield polygon, _IN_SIGHT
    yield _rings(step.needed), _NEEDED
    for region in conflict:
        yield outline(region), _BORDER
    for name in step.regions:
        yield outline(regions.number(name)), _SUBJECT
    if step.kind == "contradiction" or step.needed:
        for room in (room for room in rooms if room.node in step.nodes[-1:]):
            yield outline(regions.number(room.region)), _NO_ROOM
    yield step.sight_lines, _SIGHT_LINE
    yield from ((door.paths, _DOOR) for door in step.doors)
    yield from ((edge.paths, _EDGE) for edge in step.edges)
    yield from ((((point,),), _DOT) for point in _dots(step).values())


def _dots(step: Step) -> dict[Hashable, Position]:
    """The ends of the edges at fault, and the pins."""
    dots: dict[Hashable, Position] = {}
    for source, target, paths in step.edges:
        if paths:
            dots |= {source: paths[0][0], target: paths[-1][-1]}
    return dots | {room.node: room.pin for room in step.rooms if room.pin}


def _rings(polygons: Sequence[Polygon]) -> tuple[Path, ...]:
    return tuple(ring for polygon in polygons for ring in polygon)
