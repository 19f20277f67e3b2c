"""The outline of a convex or rectilinear region, measured along its length.

Constructions put a cluster's vertices just inside the outline, each near its door. ``inset`` gives
such points, and the other members find where an L, a T or a Z can be cut.
"""

import numpy as np
import shapely
from numpy.typing import ArrayLike

from graphfit.geometry.areas import Area, Corner, sides_of
from graphfit.geometry.contacts import Floats
from graphfit.geometry.predicates import orientation


class MeasuredBorder:
    """A region's outer ring without its straight corners. A position is a distance along it."""

    def __init__(self, area: Area) -> None:
        ring = area.parts[0][0]
        turns = [orientation(ring[i - 1], c, ring[(i + 1) % len(ring)]) for i, c in enumerate(ring)]
        self.corners: list[Corner] = [c for c, turn in zip(ring, turns, strict=True) if turn]
        self.reflex: list[Corner] = [c for c, turn in zip(ring, turns, strict=True) if turn < 0]
        self.is_simple = len(area.parts) == len(area.parts[0]) == 1
        self.is_rectilinear = all(a[0] == b[0] or a[1] == b[1] for a, b in sides_of(self.corners))
        self._closed = np.array([*self.corners, self.corners[0]])
        self._marks = np.append(0, np.cumsum(np.hypot(*np.diff(self._closed, axis=0).T)))
        self.length = float(self._marks[-1])

    @property
    def is_convex(self) -> bool:
        """Is the region one convex polygon?"""
        return self.is_simple and not self.reflex

    @property
    def is_letter(self) -> bool:
        """Is the region rectilinear with one or two reflex corners, like an L, a T or a Z?"""
        return self.is_simple and self.is_rectilinear and len(self.reflex) in (1, 2)

    @property
    def diagonal(self) -> tuple[Corner, Corner] | None:
        """For an L: its reflex corner and the one opposite, the leftmost first."""
        if not self.is_letter or len(self.reflex) > 1:
            return None
        opposite = self.corners[self.corners.index(self.reflex[0]) - 3]
        return min(self.reflex[0], opposite), max(self.reflex[0], opposite)

    @property
    def facing(self) -> list[Corner]:
        """The convex corners across from the reflex ones, where a cut from those can end."""
        found: list[Corner] = []
        count = len(self.corners)
        for corner in self.reflex:
            index = self.corners.index(corner)
            before, after = self.corners[index - 1], self.corners[(index + 1) % count]
            for other in (self.corners[index - 3], self.corners[(index + 3) % count]):
                in_cone = orientation(before, corner, other) > 0 < orientation(corner, after, other)
                found += [other] if in_cone and other not in (*self.reflex, *found) else []
        return found

    @property
    def corner_positions(self) -> Floats:
        """The position of each corner."""
        return self._marks[:-1]

    def left_of(self, start: Corner, end: Corner) -> list[Corner]:
        """The corners of the piece to the left of a cut between two corners."""
        first = self.corners.index(end)
        turned = self.corners[first:] + self.corners[:first]
        return turned[: turned.index(start) + 1]

    def positions(self, points: ArrayLike) -> Floats:
        """The positions of points of the outline."""
        line = shapely.LineString(self._closed)
        distances: Floats = shapely.line_locate_point(line, shapely.points(points))
        return distances % self.length

    def inset(self, positions: ArrayLike, depth: float, skew: float = 0.0) -> Floats:
        """Points inside the outline, which approach these positions as ``depth`` goes to 0.

        In a convex region they are in strictly convex position. In a rectilinear one they lie on
        a parallel outline, which ``skew`` brings closer to the upright sides than to the others.
        """
        outline = self._closed
        if self.reflex:
            ways = np.sign(np.diff(outline, axis=0))
            inward = (ways + np.roll(ways, 1, axis=0))[:, ::-1] * (skew - 1, 1)
            narrowest = min(np.diff(np.unique(values)).min() for values in outline.T)
            outline = outline + np.vstack([inward, inward[:1]]) * depth * narrowest
        along = np.asarray(positions) % self.length
        points = np.column_stack([np.interp(along, self._marks, values) for values in outline.T])
        if self.reflex:
            return points
        # As when a sphere's central projection is redrawn in parallel, straight sides bulge.
        centre = outline[:-1].mean(axis=0)
        radii = (((points - centre) / np.ptp(outline, axis=0)) ** 2).sum(axis=1, keepdims=True)
        bulged: Floats = centre + (points - centre) * (1 - depth) / np.sqrt(
            1 + 8 * depth**2 * radii
        )
        return bulged
