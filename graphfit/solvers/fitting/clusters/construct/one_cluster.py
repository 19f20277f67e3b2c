"""The three ways in which the perimeter construction draws one cluster, at a given depth."""

from collections.abc import Sequence
from typing import TypeAlias

import networkx as nx
import numpy as np

from graphfit.geometry.areas import sides_of
from graphfit.geometry.cells import kernel_point
from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.solvers.fitting.clusters.construct.blow_up import Supernode
from graphfit.solvers.fitting.clusters.construct.corner_assignment import Outline, Placement
from graphfit.solvers.fitting.clusters.construct.cutting import across_diagonal, by_cuts, in_kernel
from graphfit.solvers.fitting.clusters.core.clustered_graph import Arrangement, Clusters
from graphfit.solvers.fitting.clusters.core.discs import Disc
from graphfit.solvers.fitting.clusters.core.tutte import TriangulatedDisc

Drawn: TypeAlias = tuple[Floats, Supernode | None] | None
"""The members' points, and those among them that are still to be blown up."""

# Corners that hold the convex curve open. On a round region, more would only enlarge the system.
_MOST_FREE_POINTS = 16
# A longer stretch of outer cycle without anchors would gather in one spot, and spreading would not
# open it again. A shorter one looks better if it is left to find its own place.
_MOST_LOOSE_VERTICES = 60
# Shares of the depth. A strong bulge gives chords room, but may leave a piece that is not convex.
_BULGES = (0.5, 0.05, 0.005)


class PointLayout:
    """A cluster that cannot line its doors starts as a point that sees them all.

    Its neighbours, close behind their doors, are then in sight as well.
    """

    def __init__(self, clusters: Clusters, arrangement: Arrangement, region: int) -> None:
        around = arrangement.around(region)
        exits = [(clusters.end_in(region, edge), clusters.far_end(region, edge)) for edge in around]
        self._supernode = Supernode(clusters.members[region], clusters.inner[region], exits)
        self._point = kernel_point(MeasuredBorder(clusters.map.areas[region]).corners)

    def draw(self, depth: float) -> Drawn:
        """The point, if the region has one."""
        return self._point and (np.array([self._point], dtype=float), self._supernode)


class ConvexLayout:
    """A cluster inside a convex curve, on which lie its anchored vertices and some free points."""

    def __init__(self, clusters: Clusters, region: int, anchors: dict[int, float]) -> None:
        self._border = MeasuredBorder(clusters.map.areas[region])
        self._members = clusters.members[region]
        corners, length = self._border.corner_positions, self._border.length
        corners = corners[:: len(corners) // _MOST_FREE_POINTS + 1]
        marks: list[tuple[float, int | None]] = [(p, vertex) for vertex, p in anchors.items()]
        marks += [(position, None) for position in corners.tolist()]
        marks.sort(key=lambda mark: mark[0])
        self._positions, self._spokes = [], []
        for (position, vertex), (following, other) in sides_of(marks):
            self._positions.append(position)
            self._spokes.append(vertex)
            if vertex is not None and other is not None:
                self._positions.append(position + (following - position) % length / 2)
                self._spokes.append(None)
        self._disc = Disc(self._members, clusters.inner[region], self._spokes)
        self._mesh = TriangulatedDisc(self._disc.rim.stop, self._disc.faces)
        self._lining: dict[int, float] = {}
        graph = clusters.graphs[region]
        if len(graph) > _MOST_LOOSE_VERTICES and anchors and nx.is_biconnected(graph):
            self._lining = self._around({self._disc.local[v]: p for v, p in anchors.items()})

    def _around(self, anchors: dict[int, float]) -> dict[int, float]:
        """Positions for all of the outer cycle, if a long stretch of that has no anchor."""
        cycle, length = self._disc.outline(), self._border.length
        held = [index for index, vertex in enumerate(cycle) if vertex in anchors]
        steps = np.diff([*held, held[0] + len(cycle)])
        if steps.max() <= _MOST_LOOSE_VERTICES:
            return {}
        first = anchors[cycle[held[0]]]
        ahead = [(anchors[cycle[index]] - first) % length for index in held]
        positions = first + np.interp(range(len(cycle)), [0, *steps.cumsum()], [*ahead, length])
        return dict(zip(cycle[held[0] :] + cycle[: held[0]], positions % length, strict=True))

    def draw(self, depth: float) -> Drawn:
        """The drawing, with the outermost vertices this deep inside the region."""
        if self._lining:
            inner = [face for face in self._disc.faces if max(face) not in self._disc.rim]
            curve = self._border.inset(list(self._lining.values()), depth)
            mesh = TriangulatedDisc(len(self._members), inner)
            if (points := mesh.inside(dict(zip(self._lining, curve, strict=True)))) is not None:
                return points[: len(self._members)], None
        curve = self._border.inset(self._positions, depth)
        fixed = dict(zip(self._disc.rim, curve, strict=True))
        fixed |= {
            self._disc.local[v]: p
            for v, p in zip(self._spokes, curve, strict=True)
            if v is not None
        }
        points = self._mesh.inside(fixed)
        return None if points is None else (points[: len(self._members)], None)


class LetterLayout:
    """A cluster whose outer cycle follows an L, a T or a Z."""

    def __init__(
        self,
        outline: Outline,
        anchors: dict[int, float],
        placements: list[Placement],
        cut: Sequence[int],
    ) -> None:
        self._outline, self._anchors, self._cut = outline, anchors, cut
        self._positions = outline.positions(anchors, placements)
        # Two corners that meet get different skews, so an edge between them misses that point.
        # Multiples of the golden ratio stay far apart modulo 1.
        self._skew = outline.region * 0.618034 % 1 / 4

    def draw(self, depth: float) -> Drawn:
        """The drawing, with the outermost vertices this deep inside the region."""
        boundary = self._outline.border.inset(self._positions, depth, self._skew)
        for bulge in _BULGES if self._outline.has_chord else (0,):
            points = by_cuts(self._outline, self._bulged(boundary, bulge), self._cut)
            if points is not None:
                return points, None
        if self._cut:
            return None
        if self._outline.has_chord:
            boundary = self._bulged(boundary, _BULGES[0])
        return in_kernel(self._outline, boundary) or across_diagonal(self._outline, self._anchors)

    def _bulged(self, boundary: Floats, bulge: float) -> Floats:
        """The boundary with its sides curved outward, so that no chord lies along one."""
        border = self._outline.border
        marks = np.append(border.corner_positions, border.length)
        along = np.interp(np.mod(self._positions, border.length), marks, range(len(marks))) % 1
        outward = border.inset(self._positions, 0) - boundary
        bulged: Floats = boundary + outward * (4 * bulge * along * (1 - along))[:, None]
        return bulged
