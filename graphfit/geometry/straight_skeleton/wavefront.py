"""The border of a polygon as it shrinks, which traces the straight skeleton.

Edge events, split events and any pile-up of them are handled alike: all that meets at the event's
point is cut there, and the loose ends are joined again in the order of their angles. Points and
directions are complex numbers.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.contacts import Floats, Indices

Complexes: TypeAlias = NDArray[np.complex128]

# A sine or a speed below this is rounding: dividing by it would give an event that is not there.
_PARALLEL = 1e-12
# An edge has the number of the vertex that it leaves. ``side`` is the side that it came from.
# ``collapse`` is the time of its edge event. ``split`` is when a reflex vertex runs into the edge
# from ``target`` to ``target_end``.
_FIELDS: dict[str, Any] = {
    "origin": complex,
    "velocity": complex,
    "birth": float,
    "node": np.intp,
    "side": np.intp,
    "before": np.intp,
    "after": np.intp,
    "alive": bool,
    "reflex": bool,
    "collapse": float,
    "split": float,
    "target": np.intp,
    "target_end": np.intp,
}


class TangledError(Exception):
    """The tolerance joined some of a group of near events and not the others."""


class Wavefront:
    """Shrinks rings that have the inside on their left. Points within ``tolerance`` are one.

    Attributes
    ----------
    nodes, heights
        The corners and then the events, and their times.
    arcs
        A start node, an end node, and the sides whose faces lie to the left and to the right.
    """

    def __init__(self, rings: Sequence[Complexes], tolerance: float) -> None:
        corners = np.concatenate(rings)
        self.nodes: list[complex] = corners.tolist()
        self.heights = [0.0] * len(corners)
        self.arcs: list[tuple[int, int, int, int]] = []
        self._tolerance, self._now, self._count = tolerance, 0.0, 0
        along = np.concatenate([np.roll(ring, -1) - ring for ring in rings])
        self._directions = along / np.abs(along)
        self._offsets = (corners * self._directions.conj()).imag
        # The corners and all events make fewer vertices than this, unless the front is tangled.
        self._v = {name: np.zeros(6 * len(corners), kind) for name, kind in _FIELDS.items()}
        for ring in rings:
            numbers = range(self._count, self._count + len(ring))
            for number in numbers:
                before = numbers[number - numbers.start - 1]
                self._create(number, before, number, zipping=False)
                self._join(before, number)

    def shrink(self, tick: Callable[[], None]) -> None:
        """Run until nothing is left, calling ``tick`` between events.

        Each round takes the earliest event. A split whose target has changed since it was timed is
        timed anew. An event looks at the whole front once, so the time is about quadratic.
        """
        v = self._v
        for vertex in range(self._count):
            tick()
            self._time_collapse(vertex)
            self._time_split(vertex)
        while v["alive"].any():
            tick()
            edge, vertex = int(v["collapse"].argmin()), int(v["split"].argmin())
            target = v["target"][vertex]
            if v["collapse"][edge] == v["split"][vertex] == math.inf:
                raise TangledError
            if v["collapse"][edge] <= v["split"][vertex]:
                self._now = max(self._now, v["collapse"][edge])
                ends = [edge, int(v["after"][edge])]
                self._event(min(ends, key=lambda end: abs(v["velocity"][end])), ends, [])
            elif v["alive"][target] and v["after"][target] == v["target_end"][vertex]:
                self._now = max(self._now, v["split"][vertex])
                self._event(vertex, [vertex], [int(target)])
            else:
                self._time_split(vertex)

    def _at(self, vertices: Any) -> Any:
        v = self._v
        return v["origin"][vertices] + v["velocity"][vertices] * (self._now - v["birth"][vertices])

    def _create(self, node: int, side_before: int, side: int, *, zipping: bool) -> int:
        v, vertex = self._v, self._count
        if vertex == len(v["alive"]):
            raise TangledError
        self._count += 1
        first, second = complex(self._directions[side_before]), complex(self._directions[side])
        if not zipping and first + second == 0:
            raise TangledError
        v["velocity"][vertex] = 0 if zipping else 2j / (first + second).conjugate()
        v["reflex"][vertex] = not zipping and (second / first).imag < -_PARALLEL
        v["origin"][vertex], v["birth"][vertex] = self.nodes[node], self._now
        v["node"][vertex], v["side"][vertex], v["alive"][vertex] = node, side, True
        if not vertex:
            v["collapse"][:] = v["split"][:] = math.inf
        return vertex

    def _join(self, first: int, second: int) -> None:
        self._v["after"][first], self._v["before"][second] = second, first

    def _time_collapse(self, edge: int) -> None:
        v = self._v
        end, turn = v["after"][edge], self._directions[v["side"][edge]].conjugate()
        length = ((self._at(end) - self._at(edge)) * turn).real
        rate = ((v["velocity"][edge] - v["velocity"][end]) * turn).real
        v["collapse"][edge] = self._now + max(length, 0) / rate if rate > _PARALLEL else math.inf

    def _split_times(self, vertices: Any, edges: Any) -> Floats:
        """When reflex vertices would run into edges, if nothing else happened first."""
        v, tolerance = self._v, self._tolerance
        ends, sides = v["after"][edges], v["side"][edges]
        turn = self._directions[sides].conj()
        place, velocity = self._at(vertices) * turn, v["velocity"][vertices] * turn
        gap, closing = place.imag - self._offsets[sides] - self._now, 1 - velocity.imag
        wait = np.maximum(gap, 0) / np.maximum(closing, _PARALLEL)
        hit = place.real + wait * velocity.real
        low = ((self._at(edges) + wait * v["velocity"][edges]) * turn).real
        high = ((self._at(ends) + wait * v["velocity"][ends]) * turn).real
        hits = (closing > _PARALLEL) & (gap > -tolerance)
        hits &= (low - tolerance <= hit) & (hit <= high + tolerance)
        # What has just parted at one node is not colliding there.
        node = v["node"][vertices]
        hits &= (edges != vertices) & (ends != vertices)
        hits &= (gap > tolerance) | ((v["node"][edges] != node) & (v["node"][ends] != node))
        return np.where(hits, self._now + wait, math.inf)

    def _time_split(self, vertex: int) -> None:
        if self._v["reflex"][vertex]:
            edges = np.flatnonzero(self._v["alive"])
            times = self._split_times(vertex, edges)
            self._schedule_splits(vertex, edges[times.argmin()], times.min())

    def _schedule_splits(self, vertices: Any, edge: Any, times: Any) -> None:
        v = self._v
        v["split"][vertices], v["target"][vertices] = times, edge
        v["target_end"][vertices] = v["after"][edge]

    def _event(self, centre: int, meeting: list[int], struck: list[int]) -> None:
        """Resolve the event at ``centre``, and close up the sides that it lays on each other."""
        v, first_new = self._v, self._count
        zippers = self._reconnect(complex(self._at(centre)), meeting, struck)
        while zippers:
            zipper = zippers.pop()
            if v["alive"][zipper]:
                neighbours = int(v["before"][zipper]), int(v["after"][zipper])
                nearer = min(neighbours, key=lambda end: abs(self._at(end) - self._at(zipper)))
                zippers += self._reconnect(complex(self._at(nearer)), [zipper, nearer], [])
        created = [vertex for vertex in range(first_new, self._count) if v["alive"][vertex]]
        reflex = np.flatnonzero(v["reflex"])
        for edge in sorted({*created, *v["before"][created].tolist()}):
            self._time_collapse(edge)
            times = self._split_times(reflex, edge)
            sooner = times < v["split"][reflex]
            self._schedule_splits(reflex[sooner], edge, times[sooner])
        for vertex in created:
            self._time_split(vertex)

    def _reconnect(self, point: complex, meeting: list[int], struck: list[int]) -> list[int]:
        """Cut the front at a point and join it anew. Returns the new vertices of zero angle."""
        v, node = self._v, len(self.nodes)
        self.nodes.append(point)
        self.heights.append(self._now)
        alive = np.flatnonzero(v["alive"])
        dying = {*meeting, *alive[np.abs(self._at(alive) - point) <= self._tolerance].tolist()}
        cut = {*struck, *self._edges_through(point, alive)}
        cut = {edge for edge in cut if edge not in dying and v["after"][edge] not in dying}
        arriving = [int(edge) for edge in sorted(cut)]
        leaving = [(int(v["side"][edge]), int(v["after"][edge])) for edge in arriving]
        for vertex in sorted(dying):
            before, after, side = (int(v[name][vertex]) for name in ("before", "after", "side"))
            self.arcs.append((int(v["node"][vertex]), node, int(v["side"][before]), side))
            v["alive"][vertex] = v["reflex"][vertex] = False
            v["collapse"][vertex] = v["split"][vertex] = math.inf
            arriving += [] if before in dying else [before]
            leaving += [] if after in dying else [(side, after)]

        # Where two sides fall on each other, a vertex of zero angle would be infinitely fast. It
        # stands still instead, and ``_event`` zips the sides together from there.
        zippers, slack = [], 100 * self._tolerance
        for side, after in leaving:
            # The inside runs counter-clockwise from a leaving edge to the next arriving one.
            rays = -self._directions[v["side"][arriving]] / self._directions[side]
            angles = [(cmath.phase(ray) + slack) % math.tau for ray in rays.tolist()]
            before = arriving.pop(angles.index(min(angles)))
            zipping = min(angles) < 2 * slack
            vertex = self._create(node, v["side"][before], side, zipping=zipping)
            self._join(before, vertex)
            self._join(vertex, after)
            zippers += [vertex] if zipping else []
        return zippers

    def _edges_through(self, point: complex, edges: Indices) -> list[int]:
        v = self._v
        turn = self._directions[v["side"][edges]].conj()
        close = np.abs((point * turn).imag - self._offsets[v["side"][edges]] - self._now)
        edges, turn = edges[close <= self._tolerance], turn[close <= self._tolerance]
        past_start = ((point - self._at(edges)) * turn).real > 0
        before_end = ((self._at(v["after"][edges]) - point) * turn).real > 0
        return list(edges[past_start & before_end].tolist())
