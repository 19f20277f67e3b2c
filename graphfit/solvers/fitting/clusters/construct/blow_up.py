"""Blowing a point of a valid drawing up into a cluster, as in the proof of Lemma 4.

A cluster is drawn with its outgoing edges as rays toward their far ends. Shrunk enough around the
point that stood for it, that drawing fits wherever the point did.

Vertices that still lie on one point form a *supernode*. Seen from a small enough cluster, the far
ends of its edges are as good as infinitely far, so the rays become true edges that cross nothing.
The size is found by halving.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np
import shapely

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.core.clustered_graph import runs_of
from graphfit.solvers.fitting.clusters.core.discs import Disc
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.core.tutte import TriangulatedDisc

# A double has 53 bits, so a cluster that is halved more often cannot be told from a point.
_MOST_HALVINGS = 48
# Rays are added so that none are further apart. Near a half turn their weights grow without bound.
_WIDEST_GAP = math.pi / 2


@dataclass(frozen=True, eq=False)
class Supernode:
    """Points of a sketch that lie on top of each other for now. The first will not move.

    A supernode with a ``shape`` is scaled as that is; any other is drawn from its edges, and from
    ``exits``: each outgoing segment as a member and a far point, counter-clockwise.
    """

    members: Sequence[int]
    edges: Sequence[Pair] = ()
    exits: Sequence[Pair] = ()
    shape: Floats | None = None
    rooms: Mapping[int, Area] = field(default_factory=dict)
    """Members that must stay in an area, which holds the point."""


def expanded(sketch: Sketch, supernodes: Sequence[Supernode], run: Run) -> Sketch | None:
    """The sketch with its supernodes blown up, or None if that fails."""
    waiting = [supernode for supernode in supernodes if len(supernode.members) > 1]
    leader, points = _leaders(sketch, waiting), sketch.points
    while waiting:
        run.report(f"drawing {len(waiting)} clusters")
        # One whose edges to a single point would enclose part of it must wait for that point.
        ready = [supernode for supernode in waiting if supernode.shape is not None]
        ready = ready or [
            supernode for supernode in waiting if _fans(supernode, leader) is not None
        ]
        shapes = []
        for supernode in ready:
            run.deadline.check()
            shape = (
                supernode.shape
                if supernode.shape is not None
                else _ray_drawing(supernode, leader, points)
            )
            if shape is None:
                return None
            shapes.append(shape)
        done = set(ready)
        waiting = [supernode for supernode in waiting if supernode not in done]
        segments = merged_segments(sketch, waiting)
        grown = _scaled(sketch, points, segments, ready, shapes, run) if ready else None
        if grown is None:
            return None
        leader, points = _leaders(sketch, waiting), grown
    return replace(sketch, points=points)


def merged_segments(sketch: Sketch, supernodes: Sequence[Supernode]) -> Indices:
    """The sketch's segments while each of these supernodes counts as one point."""
    segments = np.unique(np.sort(_leaders(sketch, supernodes)[sketch.segments], axis=1), axis=0)
    proper = segments[:, 0] != segments[:, 1]
    merged: Indices = segments[proper | ~np.isin(segments[:, 0], segments[proper])]
    return merged


def _leaders(sketch: Sketch, supernodes: Sequence[Supernode]) -> Indices:
    leader = np.arange(len(sketch.points))
    for supernode in supernodes:
        leader[supernode.members] = supernode.members[0]
    return leader


def _fans(supernode: Supernode, leader: Indices) -> list[tuple[int, list[int]]] | None:
    """The members that lead to each far point in turn; None if one of them comes twice."""
    fans = [
        (far, runs_of(member for member, _ in group))
        for far, group in groupby(supernode.exits, lambda exit: int(leader[exit[1]]))
    ]
    if len(fans) > 1 and fans[0][0] == fans[-1][0]:
        far, last = fans.pop()
        fans[0] = far, runs_of(last + fans[0][1])
    return fans if all(len(set(members)) == len(members) for _, members in fans) else None


def _ray_drawing(supernode: Supernode, leader: Indices, points: Floats) -> Floats | None:
    fans = _fans(supernode, leader) or []
    offsets = [points[far] - points[supernode.members[0]] for far, _ in fans]
    bearings = [math.atan2(y, x) for x, y in offsets] or [0.0]
    rim: list[tuple[float, list[int | None]]] = []
    for number, bearing in enumerate(bearings):
        members = fans[number][1] if fans else []
        rim.append((bearing, [x for member in members for x in (None, member)][1:] or [None]))
        gap = (bearings[(number + 1) % len(bearings)] - bearing) % math.tau or math.tau
        steps = max(2, math.ceil(gap / _WIDEST_GAP))
        rim += [(bearing + gap * step / steps, [None]) for step in range(1, steps)]
    angles, counts = np.array([angle for angle, _ in rim]), [len(spokes) for _, spokes in rim]
    # Mean value weights, which make the pulls cancel.
    halves = np.tan((np.roll(angles, -1) - angles) % math.tau / 2)
    pulls = np.repeat((halves + np.roll(halves, 1)) / counts, counts)
    directions = np.repeat(np.column_stack([np.cos(angles), np.sin(angles)]), counts, axis=0)

    disc = Disc(
        supernode.members, supernode.edges, [spoke for _, spokes in rim for spoke in spokes]
    )
    # Without a lining, opposite pulls would meet in one vertex, and spread nothing.
    mesh = TriangulatedDisc(disc.rim.stop, disc.faces, lined=lambda face: max(face) in disc.rim)
    drawn = mesh.with_rays(disc.rim, directions, pulls)
    return None if drawn is None else drawn[: len(supernode.members)]


def _scaled(
    sketch: Sketch,
    points: Floats,
    segments: Indices,
    supernodes: Sequence[Supernode],
    shapes: Sequence[Floats],
    run: Run,
) -> Floats | None:
    """Start each supernode at its region's size, and halve those whose segments are at fault."""
    offsets, supernode_of = np.zeros_like(points), np.full(len(points), -1)
    for number, (supernode, shape) in enumerate(zip(supernodes, shapes, strict=True)):
        size = math.sqrt(sketch.borders.shapes[sketch.region[supernode.members[0]]].area)
        offsets[supernode.members] = shape * size / 2 / np.abs(shape).max()
        supernode_of[supernode.members] = number
        confined, rooms = list(supernode.rooms), [room.shape for room in supernode.rooms.values()]
        for _ in range(_MOST_HALVINGS if confined else 0):
            if shapely.contains_xy(rooms, *(points[confined] + offsets[confined]).T).all():
                break
            offsets[supernode.members] /= 2
    suspects = None
    for _ in range(_MOST_HALVINGS):
        run.deadline.check()
        faulty = sketch.faults(points + offsets, segments, suspects)
        if not faulty.any():
            return points + offsets
        shrinking = np.isin(supernode_of, supernode_of[segments[faulty]]) & (supernode_of >= 0)
        offsets[shrinking] /= 2
        suspects = faulty | shrinking[segments].any(axis=1)
    return None
