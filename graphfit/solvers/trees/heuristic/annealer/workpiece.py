"""A drawing in the making, in the arrays that the compiled annealer works on."""

import copy

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.grids import Integers, Mask
from graphfit.models.run import Deadline
from graphfit.solvers.trees.heuristic.annealer.cells import Cells, enter_all
from graphfit.solvers.trees.heuristic.annealer.costs import BEND, CORNER, KIND, NODE, CostWeights
from graphfit.solvers.trees.heuristic.annealer.moves import (
    BLOCKED_AT,
    FIRST_CHILD,
    GOAL_X,
    GOAL_Y,
    NEXT_SIBLING,
    REMOVED,
    ROLE,
    SEEN,
    SETTLED,
    SIZE,
    STATE,
    UP,
    WAITING,
    MoveSettings,
    sweep,
)

# This limits the random numbers that are drawn ahead.
_VISITS_PER_CALL = 8192
# A thin polygon fills little of its bounding box, which could have far more cells than vertices.
_CELLS_PER_VERTEX = 16


class Workpiece:
    """Vertices, each joined by a segment to the one above it. A root is above itself.

    A vertex is a node of the tree, a bend, or a corner of the polygon, which is joined to the next
    corner. The polygon lies in the positive quadrant, close to the origin.

    Attributes
    ----------
    xy, links, traits
        A row per vertex. ``moves`` names the columns.
    vertex_of
        The vertex of each node of the tree, or -1 while it has none.
    """

    def __init__(self, shape: Shape, nodes: int) -> None:
        self.xy: Floats = np.zeros((0, 2))
        self.links: Integers = np.zeros((0, SEEN + 1), dtype=np.int64)
        self.traits: Floats = np.zeros((0, BLOCKED_AT + 1))
        self.vertex_of: Integers = np.full(nodes, -1, dtype=np.int64)
        self.confine(shape)

    @property
    def up(self) -> Integers:
        """The vertex above each vertex."""
        return self.links[:, UP]

    @property
    def state(self) -> Integers:
        """Whether each vertex is settled, loose, waiting or removed."""
        return self.links[:, STATE]

    @property
    def movable(self) -> Mask:
        """Which vertices are nodes or bends?"""
        return np.asarray((self.links[:, ROLE] != CORNER) & (self.state != REMOVED))

    @property
    def bends(self) -> Mask:
        """Which vertices are bends?"""
        return np.asarray((self.links[:, ROLE] == BEND) & (self.state != REMOVED))

    def confine(self, shape: Shape) -> None:
        """Take this polygon as the border. All that is drawn must lie inside it."""
        self.shape = shape
        self.state[self.links[:, ROLE] == CORNER] = REMOVED
        for ring in shapely.get_rings(shape):
            corners = shapely.get_coordinates(ring)[:-1]
            self.add(corners, len(self.xy) + np.roll(np.arange(len(corners)), -1), CORNER)
        self.compact()

    def add(self, xy: Floats, up: Integers, role: int, state: int = SETTLED) -> Integers:
        """Append vertices and return their numbers."""
        links = np.zeros((len(xy), self.links.shape[1]), dtype=np.int64)
        links[:, UP], links[:, ROLE], links[:, STATE] = up, role, state
        traits = np.zeros((len(xy), self.traits.shape[1]))
        traits[:, SIZE] = role == NODE
        self.xy = np.concatenate([self.xy, xy])
        self.links = np.concatenate([self.links, links])
        self.traits = np.concatenate([self.traits, traits])
        return np.arange(len(self.xy) - len(xy), len(self.xy))

    def split(self, segments: Integers, shares: Floats, role: int) -> Integers:
        """Put a new vertex on each of these segments, that share of the way up."""
        low, top = self.xy[segments], self.xy[self.up[segments]]
        added = self.add(low + shares[:, None] * (top - low), self.up[segments], role)
        self.up[segments] = added
        return added

    def bend(self, segment: int, places: Floats) -> None:
        """Lead a segment through these places on its way up."""
        if len(places):
            onward = np.arange(1, len(places)) + len(self.xy)
            first = self.add(places, np.append(onward, self.up[segment]), BEND)[0]
            self.up[segment] = first

    def aim(self, vertices: Integers, goals: Floats) -> None:
        """Set the points that these vertices are pulled to."""
        self.traits[vertices, GOAL_X], self.traits[vertices, GOAL_Y] = goals.T

    def copy(self) -> "Workpiece":
        """A workpiece that later moves in this one leave alone."""
        twin = copy.copy(self)
        twin.xy, twin.links, twin.traits = self.xy.copy(), self.links.copy(), self.traits.copy()
        twin.vertex_of = self.vertex_of.copy()
        return twin

    def bends_above(self, vertex: int) -> list[int]:
        """The bends of the edge that leads up from a vertex, in that order."""
        bends = []
        while self.links[vertex := int(self.links[vertex, UP]), ROLE] == BEND:
            bends.append(vertex)
        return bends

    def compact(self) -> None:
        """Forget the vertices that were removed, and number the others afresh."""
        kept = self.state != REMOVED
        number = np.append(np.cumsum(kept) - 1, -1)
        self.xy, self.links, self.traits = self.xy[kept], self.links[kept], self.traits[kept]
        self.up[:] = number[self.up]
        self.vertex_of = number[self.vertex_of]

    def anneal(
        self,
        weights: CostWeights,
        settings: MoveSettings,
        random: np.random.Generator,
        deadline: Deadline,
        *,
        sweeps: int = 1,
        moves: int = 4,
        only: Mask | None = None,
    ) -> float:
        """Give all nodes and bends, or ``only`` some, a few moves each; return the change in cost.

        Raises ``OutOfTimeError`` at the deadline, and leaves the workpiece whole.
        """
        cells = self._cells(settings.unit)
        found = np.empty(cells.columns * cells.rows, dtype=np.int64)
        ends = np.empty(len(self.xy), dtype=np.int64)
        near = np.empty((len(self.xy), KIND + 1))
        chosen = np.flatnonzero(self.movable if only is None else only)
        # Neighbours are visited together, which keeps them in the processor's cache.
        strips = (self.xy[chosen, 0] / (4 * cells.size)).astype(np.int64)
        order = np.tile(chosen[np.lexsort((self.xy[chosen, 1], strips))], sweeps)
        self._link_children()
        self.links[:, SEEN] = -1
        lists = self._lists(cells, found)
        done, total = 0, 0.0
        while done < len(order):
            deadline.check()
            batch = order[done : done + _VISITS_PER_CALL]
            randoms = random.random((len(batch), moves + 1, 4))
            visited, change = sweep(
                *(
                    weights,
                    settings,
                    cells,
                    self.xy,
                    self.links,
                    self.traits,
                    lists,
                    batch,
                    randoms,
                ),
                *(found, ends, near, done),
            )
            done, total = done + visited, total + change
            if not visited:
                lists = self._lists(cells, found)
        return total

    def _cells(self, unit: float) -> Cells:
        _, _, width, height = self.shape.bounds
        smallest = (width * height / (_CELLS_PER_VERTEX * len(self.xy))) ** 0.5
        # Long edges, as around a hub, would each be listed in a great many small cells.
        size = max(unit, smallest, np.abs(self.xy - self.xy[self.up]).mean() / 2)
        return Cells(float(size), int(width / size) + 1, int(height / size) + 1)

    def _lists(self, cells: Cells, found: Integers) -> Integers:
        """The cells' lists of segments, with room for any one move and for many usual ones."""
        drawn = np.flatnonzero(self.state < WAITING)
        spans = np.abs(self.xy[drawn] - self.xy[self.up[drawn]]).sum() / cells.size
        degree = np.bincount(self.up).max() + 3
        entries = 3 * int(spans) + 8 * len(self.xy) + 4 * degree * (cells.columns + cells.rows)
        lists = np.empty((len(found) + entries, 2), dtype=np.int64)
        lists[: len(found)] = 0
        lists[-1, 0] = len(found)
        enter_all(cells, self.xy, self.up.copy(), drawn, lists, found)
        return lists

    def _link_children(self) -> None:
        children = np.flatnonzero(self.movable & (self.up != np.arange(len(self.xy))))
        children = children[np.argsort(self.up[children], kind="stable")]
        parents = self.up[children]
        first = np.diff(parents, prepend=-1) != 0
        self.links[:, [FIRST_CHILD, NEXT_SIBLING]] = -1
        self.links[parents[first], FIRST_CHILD] = children[first]
        self.links[children[:-1], NEXT_SIBLING] = np.where(first[1:], -1, children[1:])
