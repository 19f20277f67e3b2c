"""Closing strips by joining the corners and sides around them.

Two corners of one region are never joined. So no side shrinks to a point, and neither does a
border, however short it is.
"""

import math
from collections import defaultdict

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.gaps import Strips
from graphfit.geometry.maps.linework import Linework, Shapes, as_complex, polygonal
from graphfit.geometry.maps.mending.rings import valid_shape


class _Nodes:
    """The distinct corners of a map, and the two that each side joins."""

    def __init__(self, work: Linework) -> None:
        places, first = np.unique(as_complex(work.sides[:, 0]), return_inverse=True)
        last = np.searchsorted(places, as_complex(work.sides[:, 1]))
        self.of_side: Indices = np.stack([first, last], axis=1)
        self.places: Floats = np.stack([places.real, places.imag], axis=1)


def snapped(work: Linework, strips: Strips, reach: Floats) -> Shapes:
    """The regions with these strips closed, all valid. One may be empty, and some may overlap.

    Corners within reach of each other become one. Each remaining corner is then inserted into the
    nearest side across its strip, so that both regions run through the very same points.
    """
    if not len(reach):
        return work.shapes
    nodes = _Nodes(work)
    head, places = _join_corners(work, nodes, strips, reach)
    ends = head[nodes.of_side]
    side, node, along = _corners_on_sides(work, strips, reach, ends, places)

    moved = (places[ends[:, 0]] != work.sides[:, 0]).any(axis=1)
    changed = np.union1d(work.owner[moved], work.owner[side])
    kept = np.flatnonzero(np.isin(work.owner, changed))
    side, node = np.append(kept, side), np.append(ends[kept, 0], node)
    order = np.lexsort((np.append(np.zeros(len(kept)), along), side))
    rings, ring = np.unique(work.ring[side[order]], return_inverse=True)
    parts, part = np.unique(work.part_of_ring[rings], return_inverse=True)
    shapes = work.shapes.copy()
    if len(changed):
        polygons = shapely.polygons(
            shapely.linearrings(places[node[order]], indices=ring), indices=part
        )
        cuts = np.searchsorted(work.owner_of_part[parts], changed[1:])
        for number, own in zip(changed.tolist(), np.split(polygons, cuts), strict=True):
            shape = polygonal(own)
            shapes[number] = shape if shape.is_valid else valid_shape(shape)
    return shapes


def _join_corners(
    work: Linework, nodes: _Nodes, strips: Strips, reach: Floats
) -> tuple[Indices, Floats]:
    """The node that stands for each node, and where the nodes lie then. The nearest join first."""
    first = nodes.of_side[strips.own][:, [0, 0, 1, 1]].ravel()
    second = nodes.of_side[strips.other][:, [0, 1, 0, 1]].ravel()
    apart, reach = np.hypot(*(nodes.places[first] - nodes.places[second]).T), np.repeat(reach, 4)
    near = np.flatnonzero((first < second) & (apart <= reach))
    near = near[np.unique(first[near] * len(nodes.places) + second[near], return_index=True)[1]]
    near = near[np.argsort(apart[near], kind="stable")]

    involved = np.isin(nodes.of_side[:, 0], [first[near], second[near]], kind="table")
    owners: dict[int, set[int]] = defaultdict(set)
    for node, owner in np.stack([nodes.of_side[involved, 0], work.owner[involved]], 1).tolist():
        owners[node].add(owner)
    # The corner that most regions agree on stays where it is.
    rank = {node: (-len(regions), min(regions)) for node, regions in owners.items()}
    members, group = {node: [node] for node in owners}, {node: node for node in owners}
    allowed: dict[int, float] = defaultdict(float)
    pairs = zip(first[near].tolist(), second[near].tolist(), reach[near].tolist(), strict=True)
    for a, b, distance in pairs:
        a, b = sorted((group[a], group[b]), key=rank.__getitem__)
        if owners[a].isdisjoint(owners[b]):
            owners[a] |= owners[b]
            group.update(dict.fromkeys(members[b], a))
            members[a] += members.pop(b)
            allowed[a] = max(allowed[a], allowed[b], distance)

    head, places = np.arange(len(nodes.places)), nodes.places.copy()
    head[list(group)] = list(group.values())
    for node, joined in members.items():
        if len(joined) > 2:
            spots = nodes.places[joined].tolist()
            if max(math.dist(spots[0], spot) for spot in spots) > allowed[node]:
                places[node] = np.mean(spots, axis=0)
    return head, places


def _corners_on_sides(
    work: Linework, strips: Strips, reach: Floats, ends: Indices, places: Floats
) -> tuple[Indices, Indices, Floats]:
    """Sides, the nodes to add to them, and how far along. A node joins a region once at most."""
    side, node = np.repeat(strips.own, 2), ends[strips.other].ravel()
    start = places[ends[side, 0]]
    step, offset = places[ends[side, 1]] - start, places[node] - start
    along = (step * offset).sum(axis=1) / np.maximum((step * step).sum(axis=1), 1e-300)
    apart = np.hypot(*(offset - along[:, None] * step).T)
    keys = node * len(work.shapes) + work.owner[side]
    is_new = ~np.isin(keys, ends[:, 0] * len(work.shapes) + work.owner)
    near = np.flatnonzero(is_new & (along > 0) & (along < 1) & (apart <= np.repeat(reach, 2)))
    near = near[np.argsort(apart[near], kind="stable")]
    near = near[np.unique(keys[near], return_index=True)[1]]
    return side[near], node[near], along[near]
