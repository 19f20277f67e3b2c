"""Lemma 3 and Theorem 3: the ends of outgoing edges line their doors, and the rest lies inside.

The two ends of an edge get places that face each other across its door, in the order that the
diagnosis found. Each cluster is then drawn at some depth inside its region. As the depth shrinks,
the outgoing edges become short steps across their doors, which cross nothing. So the depth is
halved in each region that still has a fault.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import networkx as nx
import numpy as np

from graphfit.geometry.areas import Corner
from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.geometry.maps.stretches import stretches
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.construct.blow_up import Supernode, expanded, merged_segments
from graphfit.solvers.fitting.clusters.construct.corner_assignment import (
    Outline,
    Placement,
    Slot,
    rising_picks,
)
from graphfit.solvers.fitting.clusters.construct.one_cluster import (
    ConvexLayout,
    LetterLayout,
    PointLayout,
)
from graphfit.solvers.fitting.clusters.core.clustered_graph import (
    Arrangement,
    Clusters,
    Door,
    runs_of,
)
from graphfit.solvers.fitting.clusters.core.discs import Faces
from graphfit.solvers.fitting.clusters.core.sketch import Sketch

# A deep start leaves vertices room, and each try halves it. After the last, a fault is not for want
# of closeness.
_FIRST_DEPTH = 0.16
_MOST_TRIES = 24


class Perimeter:
    """The construction for one arrangement, on regions without holes or further parts."""

    def __init__(
        self,
        clusters: Clusters,
        arrangement: Arrangement,
        run: Run,
        embeddings: Mapping[int, Faces] | None = None,
    ) -> None:
        """``embeddings`` are for some of the L, T and Z shapes; the others take any."""
        self._clusters, self._arrangement, self._run = clusters, arrangement, run
        self._borders = {
            region: MeasuredBorder(clusters.map.areas[region]) for region in clusters.members
        }
        self.routes = {d: stretches(clusters.map, *d)[0].corners for d in clusters.bundles}
        self.outlines: dict[int, Outline] = {}
        self._as_points = {region for region in clusters.members if not self._can_line(region)}
        for region, border in self._borders.items():
            run.deadline.check()
            if border.reflex and region not in self._as_points:
                faces = (embeddings or {}).get(region)
                self.outlines[region] = Outline(clusters, arrangement, region, self.routes, faces)

    @property
    def applies(self) -> bool:
        """Does each door have a side that can line it?"""
        plain = all(border.is_convex or border.is_letter for border in self._borders.values())
        return plain and not any(self._as_points.issuperset(door) for door in self.routes)

    def even_placements(self) -> dict[Slot, Placement]:
        """A vertex for each reflex corner and those facing them, as far as the edges go round."""
        placements: dict[Slot, Placement] = {}
        for outline in self.outlines.values():
            placements |= outline.wall_placements() or {}
        for door, route in self.routes.items():
            edges, sides = self._arrangement.orders[door], [r for r in door if r in self.outlines]
            wishes: dict[Slot, int] = {}
            for place in (*range(1, len(route) - 1), 0, len(route) - 1):
                for region in sides:
                    border, corner = self._borders[region], route[place]
                    if place in (0, len(route) - 1):
                        corner = self.outlines[region].corner_beyond(corner)
                    if (
                        corner in (*border.reflex, *border.facing)
                        and (region, corner) not in placements
                    ):
                        wishes.setdefault((region, corner), place)
            places = sorted(list(dict.fromkeys(wishes.values()))[: len(edges)])
            marks = list(accumulate(map(math.dist, route, route[1:]), initial=0))
            picks = rising_picks([marks[place] / marks[-1] for place in places], len(edges))
            taken: dict[int, Corner] = {}
            for (region, corner), place in wishes.items():
                # An edge can have both its ends at corners only if those meet.
                if place in places and taken.setdefault(place, corner) == corner:
                    pick = picks[places.index(place)]
                    vertex = self._clusters.end_in(region, edges[pick])
                    placements[region, corner] = Placement(
                        vertex, corner, door, place, 2 * pick + 1
                    )
        return placements

    def sketch(
        self, placements: Mapping[Slot, Placement], cuts: Mapping[int, Sequence[int]]
    ) -> Sketch | None:
        """The drawing with these vertices at corners and these paths across L-shapes.

        Vertices move closer to their doors until every edge passes.
        """
        clusters = self._clusters
        anchors = self._anchors(placements)
        layouts: dict[int, ConvexLayout | PointLayout | LetterLayout] = {}
        for region in clusters.members:
            self._run.deadline.check()
            if region in self._as_points:
                layouts[region] = PointLayout(clusters, self._arrangement, region)
            elif region in self.outlines:
                own = [placement for slot, placement in placements.items() if slot[0] == region]
                layouts[region] = LetterLayout(
                    self.outlines[region], anchors[region], own, cuts.get(region, ())
                )
            else:
                layouts[region] = ConvexLayout(clusters, region, anchors[region])
        sketch = Sketch.straight(clusters, np.zeros((len(clusters.nodes), 2)))
        depths, redo = dict.fromkeys(layouts, _FIRST_DEPTH), list(layouts)
        supernodes: dict[int, Supernode | None] = {}
        for _ in range(_MOST_TRIES):
            for region in redo:
                self._run.deadline.check()
                drawn = layouts[region].draw(depths[region])
                if drawn is None and region not in cuts:
                    layouts[region] = PointLayout(clusters, self._arrangement, region)
                    drawn = layouts[region].draw(depths[region])
                if drawn is None:
                    return None
                sketch.points[clusters.members[region]], supernodes[region] = drawn
                depths[region] /= 2
            pending = [supernode for supernode in supernodes.values() if supernode]
            segments = merged_segments(sketch, pending)
            suspects = np.asarray(np.isin(sketch.region[segments], redo).any(axis=1))
            redo = np.unique(
                sketch.region[segments[sketch.faults(sketch.points, segments, suspects)]]
            ).tolist()
            if not redo:
                return expanded(sketch, pending, self._run)
        return None

    def _can_line(self, region: int) -> bool:
        """Can each end of an outgoing edge be given a place by one door?"""
        clusters, arrangement, border = self._clusters, self._arrangement, self._borders[region]
        doors = (arrangement.through(region, other) for other in arrangement.rings[region])
        runs = [v for edges in doors for v in runs_of(clusters.end_in(region, e) for e in edges)]
        if not border.is_letter:
            return border.is_convex and len(set(runs)) == len(runs)
        graph, matched = clusters.graphs[region], len(set(runs)) == len(clusters.outgoing[region])
        return matched and len(graph) > 3 and nx.is_biconnected(graph)

    def _anchors(self, placements: Mapping[Slot, Placement]) -> dict[int, dict[int, float]]:
        """For each region, the positions on its outline of the ends of its outgoing edges."""
        passing: dict[tuple[Door | None, int], int] = defaultdict(int)
        for placement in placements.values():
            passing[placement.door, placement.place] = max(
                passing[placement.door, placement.place], placement.gaps.start
            )
        points: dict[int, dict[int, Floats]] = {region: {} for region in self._borders}
        for door, route in self.routes.items():
            edges = self._arrangement.orders[door]
            breaks = [len(edges)]
            for place in reversed(range(1, len(route) - 1)):
                breaks.append(passing.get((door, place), breaks[-1]))
            breaks = [0, *reversed(breaks)]
            for (start, end), (first, stop) in zip(pairwise(route), pairwise(breaks), strict=True):
                for region in door:
                    ends = dict.fromkeys(
                        self._clusters.end_in(region, e) for e in edges[first:stop]
                    )
                    marks = np.linspace(start, end, 2 * len(ends) + 1)[1::2]
                    points[region] |= zip(ends, marks, strict=True)
        return {
            region: dict(
                zip(
                    at,
                    self._borders[region].positions(np.reshape([*at.values()], (-1, 2))).tolist(),
                    strict=True,
                )
            )
            for region, at in points.items()
        }
