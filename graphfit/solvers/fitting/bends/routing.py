"""Adding an edge to a drawing in exact arithmetic: find a corridor, then cut its corners.

``corridors`` gives a valid path with a bend in every trapezoid. Shortcuts are taken only where an
exact test allows them, so the path stays valid. It assumes one vertex per region. This is the
router behind the promise that a drawing with bends is always found; the compiled
``local_search.kernels.linking`` is tried first, for its speed and its fewer bends, but may fail.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.predicates import Point, Segment, bearing, intersection, plainest
from graphfit.solvers.fitting.bends.corridors import End, Waypoint, corridor
from graphfit.solvers.fitting.rooms import Rooms

Path = Sequence[Point]


def route(
    rooms: Rooms,
    points: Mapping[int, Point] | Sequence[Point],
    paths: Mapping[int, Path],
    edge: int,
    *,
    door: Sequence[DoorPiece] = (),
    after: Mapping[int, int] | None = None,
) -> list[Point] | None:
    """A path for an edge that meets none of ``paths``. Its bends are doubles where those serve.

    There is always one, unless ``after`` rules it out: for an end, that names the edge which is to
    come just before this one, counter-clockwise. ``door`` may name the pieces to cross.
    """
    u, v = rooms.edges[edge]
    source, target = (_end(rooms, w, points[w], paths, (after or {}).get(w)) for w in (u, v))
    sight = _Sight(source, target, door or rooms.door(u, v))
    if sight.sees(source.point, target.point, crossing=True, surely=bool(door)):
        return [source.point, target.point]
    halves = corridor(source, target, door or rooms.door(u, v), variant=edge)
    if halves is None:
        return None
    way = [lambda: source.point, *halves[0], *halves[1], lambda: target.point]
    return _without_loops(_taut(way, 1 + len(halves[0]), sight))


def _end(rooms: Rooms, vertex: int, at: Point, paths: Mapping[int, Path], after: int | None) -> End:
    area = rooms.area(vertex)
    numbers = np.flatnonzero(area.part_of_side == rooms.parts[vertex])
    sides = [((ax, ay), (bx, by)) for (ax, ay), (bx, by) in area.sides[numbers].tolist()]
    border = SegmentIndex(area.sides[numbers])
    spokes = {
        edge: _inside(paths[edge][:: 1 if rooms.edges[edge][0] == vertex else -1], sides, border)
        for edge in rooms.edges_at[vertex]
        if edge in paths
    }
    obstacles = [segment for spoke in spokes.values() for segment in pairwise(spoke)]
    return End(at, sides, int(numbers[0]), obstacles, None if after is None else spokes[after][1])


def _inside(path: Path, sides: Sequence[Segment], border: SegmentIndex) -> Path:
    """A path from a vertex as far as the one point where it meets the border."""
    steps = list(pairwise(path))
    hits = ((n, intersection(*steps[n], *sides[side])) for n, side in border.contacts(steps))
    step, (x, y) = next((step, shared[0]) for step, shared in hits if shared)
    return [*path[: step + 1], (plainest(x), plainest(y))]


class _Sight:
    """Which segments an edge may use."""

    def __init__(self, source: End, target: End, door: Sequence[DoorPiece]) -> None:
        self._ends = source, target
        self._segments = [*source.sides, *target.sides, *source.obstacles, *target.obstacles]
        self._index = SegmentIndex(self._segments)
        self._door = {
            (p.left_side - source.first_side, p.right_side - target.first_side + len(source.sides))
            for p in door
        }

    def sees(self, start: Point, end: Point, *, crossing: bool, surely: bool = False) -> bool:
        """Does the segment meet nothing; or if ``crossing``, just the door, between two corners?

        ``surely`` also rules out missing something by no more than the rounding of doubles.
        """
        if start == end:
            return False
        met: list[int] = []
        at_vertex = [(p,) for p in (start, end) if any(p == vertex.point for vertex in self._ends)]
        for _, number in self._index.contacts([(start, end)]):
            shared = intersection(start, end, *self._segments[number])
            if shared not in at_vertex and (shared or surely):
                met.append(number)
                if len(met) > 2 * crossing or len(shared) != 1 or shared[0] in (start, end):
                    return False
        if crossing and tuple(met) not in self._door:
            return False
        source, target = self._ends
        return _leaves_in_turn(source, start, end) and _leaves_in_turn(target, end, start)


def _leaves_in_turn(vertex: End, start: Point, toward: Point) -> bool:
    """Is no obstacle at the vertex between ``after`` and a segment that starts there?"""
    first = vertex.after
    if first is None or start != vertex.point:
        return True
    mark = bearing(start, first)
    others = (end for origin, end in vertex.obstacles if origin == start and end != first)
    turn = (bearing(start, toward) - mark) % 4
    return all((bearing(start, other) - mark) % 4 > turn for other in others)


def _taut(way: Sequence[Waypoint], beyond: int, sight: _Sight) -> list[Point]:
    """Go as far along the way as can be seen, again and again. The door lies before ``beyond``."""
    point = cache(lambda place: way[place]())
    path, place, last = [point(0)], 0, len(way) - 1

    def sees(start: Point, first: int, end: Point, second: int, surely: bool) -> bool:
        return sight.sees(start, end, crossing=first < beyond <= second, surely=surely)

    while place < last:
        # Only where the way itself is that narrow may a short cut graze a corner.
        roomy = sees(path[-1], place, point(place + 1), place + 1, True)
        # Sight along the way is not monotone, so this bisection finds a far point, if not the
        # farthest.
        reach, stride = place + 1, 1 << (last - place).bit_length()
        while stride := stride // 2:
            trial = min(reach + stride, last)
            if trial > reach and sees(path[-1], place, point(trial), trial, roomy):
                reach = trial
        bend = point(reach)
        rounded = float(bend[0]), float(bend[1])
        if (
            reach < last
            and sees(path[-1], place, rounded, reach, False)
            and sees(rounded, reach, point(reach + 1), reach + 1, False)
        ):
            bend = rounded
        path.append(bend)
        place = reach
    return path


def _without_loops(path: list[Point]) -> list[Point]:
    """Where cutting corners made the path meet itself, leave out what lies between."""
    step = 0
    while step < len(path) - 2:
        for later in range(len(path) - 2, step, -1):
            shared = intersection(*path[step : step + 2], *path[later : later + 2])
            if len(shared) > (later == step + 1):
                x, y = (min if path[step] < path[step + 1] else max)(shared)
                joined = [*path[: step + 1], (plainest(x), plainest(y)), *path[later + 1 :]]
                path = [p for p, q in pairwise([*joined, None]) if p is not None and p != q]
                break
        else:
            step += 1
    return path
