"""A drawing of edges and frames, without coordinates, in which edges can be taken out and put in.

Where that leaves it in several components, each has faces of its own, as if on a sphere of its own.
So no edge is needed to hold it together, and a component can return in any face.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import NamedTuple

from graphfit.solvers.orthogonal.groups.islands import Grouped

NONE = CROSSING = -1


class Route(NamedTuple):
    """The corner that an edge leaves, the darts that it crosses, and the corner that it enters.

    A node without edges has the corner ``NONE``.
    """

    start: int
    crossed: list[int]
    goal: int


class FramedPlanarisation:
    """Darts are as in ``PlaneGraph``. Each is a piece of a directed edge, or of a directed frame.

    Edge ``e`` has the directions ``2 * e`` and ``2 * e + 1``. Frames follow from ``first_frame``
    on, as loops at vertices of their own, and their even direction has the inside on its left. The
    ``tail`` of a dart that leaves a crossing is ``CROSSING``.

    Attributes
    ----------
    directed_edge
        What each dart is a piece of.
    node, first
        The tail of each directed edge, and its first dart, or ``NONE`` if it is not drawn.
    leaving, edges_through
        The directed edges out of each node, and out of each group.
    frames_crossed
        For each directed edge, the directed frames that it must cross from left to right, in order.
    crossed
        How often each edge is crossed by others.
    outer_rank
        Which of the faces outside all frames is the outer one, from the longest on.
    """

    def __init__(self, graph: Grouped) -> None:
        self.graph, self.first_frame = graph, 2 * len(graph.edges)
        self.node = [end for edge in graph.edges for end in edge]
        self.leaving: list[list[int]] = [[] for _ in graph.home]
        self.frames_crossed: list[list[int]] = []
        self.edges_through: list[list[int]] = [[] for _ in graph.parent]
        for edge, (u, v) in enumerate(graph.edges):
            left, _, entered = graph.groups_passed(edge)
            frames_crossed = [self.frame(group) for group in left] + [
                self.frame(g) + 1 for g in entered
            ]
            self.frames_crossed += frames_crossed, [frame ^ 1 for frame in reversed(frames_crossed)]
            for group in left + entered:
                self.edges_through[group].append(2 * edge + (group not in left))
            if u != v:
                self.leaving[u].append(2 * edge)
                self.leaving[v].append(2 * edge + 1)
        self.tail, self.after, self.before = list[int](), list[int](), list[int]()
        self.directed_edge, self.face_of, self.spare = list[int](), list[int](), list[int]()
        self.first = [NONE] * (self.first_frame + 2 * len(graph.parent))
        self.crossed = [0] * len(graph.edges)
        self.faces: dict[int, list[int]] = {}
        self.next_face = self.crossings = self.outer_rank = 0

    def copy(self) -> "FramedPlanarisation":
        """A copy that changes by itself."""
        other = copy(self)
        for name in (
            "tail",
            "after",
            "before",
            "directed_edge",
            "face_of",
            "spare",
            "first",
            "crossed",
        ):
            setattr(other, name, getattr(self, name)[:])
        other.faces = self.faces.copy()
        return other

    def frame(self, group: int) -> int:
        """The directed frame counterclockwise around a group."""
        return self.first_frame + 2 * group

    def chain(self, directed_edge: int) -> list[int]:
        """The darts along a directed edge or frame."""
        tail, after, darts = self.tail, self.after, [self.first[directed_edge]]
        while tail[darts[-1] ^ 1] == CROSSING:
            darts.append(after[after[darts[-1] ^ 1]])
        return darts

    def corners(self, node: int) -> list[int]:
        """The darts at a node."""
        return [
            dart
            for directed_edge in self.leaving[node]
            if (dart := self.first[directed_edge]) != NONE
        ]

    def draw_at_once(self, around: Sequence[list[int]], exits: Sequence[list[int]]) -> None:
        """Draw the first edges, given in counterclockwise order out of each node and each frame."""
        inward: dict[tuple[int, int], tuple[int, int]] = {}
        for directed_edge in (
            directed_edge
            for directed_edges in around
            for directed_edge in directed_edges
            if not directed_edge & 1
        ):
            dart = self.first[directed_edge] = self._new_piece(directed_edge)
            for frame in self.frames_crossed[directed_edge]:
                behind, dart = dart ^ 1, self._new_piece(directed_edge)
                inward[frame & ~1, directed_edge ^ (frame & 1)] = (
                    (dart, behind) if frame & 1 else (behind, dart)
                )
            self.first[directed_edge + 1] = dart ^ 1
        for node, directed_edges in enumerate(around):
            self._surround(node, [self.first[directed_edge] for directed_edge in directed_edges])
        for group, directed_edges in enumerate(exits):
            frame = self.frame(group)
            dart = self.first[frame] = self._new_piece(frame)
            for directed_edge in directed_edges:
                behind, dart = dart ^ 1, self._new_piece(frame)
                inner, outer = inward[frame, directed_edge]
                self._surround(CROSSING, [outer, dart, inner, behind])
            self.first[frame + 1] = dart ^ 1
            self._surround(len(around) + group, self.first[frame : frame + 2])
        self.retrace(range(len(self.tail)))

    def draw(self, directed_edge: int, route: Route) -> None:
        """Draw an edge along a route that meets no face twice."""
        corner, crossed, goal = route
        vertex, touched = self.node[directed_edge], list[int]()
        for dart in crossed:
            onward = self._split(dart)
            self._count(directed_edge, dart, 1)
            corner, goal = (onward ^ 1 if d == dart ^ 1 else d for d in (corner, goal))
            touched += self._connect(directed_edge, vertex, corner, CROSSING, onward)
            corner, vertex = dart ^ 1, CROSSING
        touched += self._connect(directed_edge, vertex, corner, self.node[directed_edge ^ 1], goal)
        self.first[directed_edge], self.first[directed_edge ^ 1] = touched[0], touched[-1]
        self.retrace(touched)

    def erase(self, edges: Iterable[int]) -> None:
        """Take these edges out."""
        touched, dead = list[int](), set[int]()
        for edge in edges:
            darts = self.chain(2 * edge)
            self.first[2 * edge] = self.first[2 * edge + 1] = NONE
            crossed = [self.after[dart] for dart in darts[1:]]
            for dart in darts:
                touched += self.before[dart], self.before[dart ^ 1]
                self._unlink(dart)
                self._unlink(dart ^ 1)
            for back in crossed:
                onward = self.after[back]
                self._count(2 * edge, back, -1)
                self._replace(onward ^ 1, back)
                darts.append(onward)
                touched += back, back ^ 1
            for dart in darts:
                dead.add(dart >> 1)
                self.spare.append(dart & ~1)
                self.faces.pop(self.face_of[dart], None)
                self.faces.pop(self.face_of[dart ^ 1], None)
        self.retrace([dart for dart in touched if dart >> 1 not in dead])

    def retrace(self, darts: Iterable[int]) -> None:
        """Find the faces of these darts anew."""
        faces, face_of, before, fresh = self.faces, self.face_of, self.before, self.next_face
        for dart in darts:
            if face_of[dart] >= fresh:
                continue
            number, walk = self.next_face, []
            while (old := face_of[dart]) < fresh:
                if old in faces:
                    del faces[old]
                face_of[dart] = number
                walk.append(dart)
                dart = before[dart ^ 1]
            faces[number] = walk
            self.next_face += 1

    def _count(self, directed_edge: int, dart: int, change: int) -> None:
        if self.directed_edge[dart] < self.first_frame:
            self.crossings += change
            self.crossed[directed_edge >> 1] += change
            self.crossed[self.directed_edge[dart] >> 1] += change

    def _new_piece(self, directed_edge: int) -> int:
        if self.spare:
            dart = self.spare.pop()
        else:
            dart = len(self.tail)
            for column in (self.tail, self.after, self.before, self.directed_edge, self.face_of):
                column += (0, 0)
        self.directed_edge[dart], self.directed_edge[dart ^ 1] = directed_edge, directed_edge ^ 1
        self.face_of[dart] = self.face_of[dart ^ 1] = NONE
        return dart

    def _surround(self, vertex: int, darts: list[int]) -> None:
        for corner, dart in zip([NONE, *darts], darts, strict=False):
            self._link(dart, vertex, corner)

    def _link(self, dart: int, vertex: int, corner: int) -> None:
        previous, following = (dart, dart) if corner == NONE else (corner, self.after[corner])
        self.tail[dart], self.before[dart], self.after[dart] = vertex, previous, following
        self.after[previous] = self.before[following] = dart

    def _unlink(self, dart: int) -> None:
        previous, following = self.before[dart], self.after[dart]
        self.after[previous], self.before[following] = following, previous

    def _replace(self, old: int, new: int) -> None:
        self._link(new, self.tail[old], old)
        self._unlink(old)
        if self.first[self.directed_edge[old]] == old:
            self.first[self.directed_edge[old]] = new

    def _connect(
        self, directed_edge: int, u: int, u_corner: int, v: int, v_corner: int
    ) -> list[int]:
        dart = self._new_piece(directed_edge)
        self._link(dart, u, u_corner)
        self._link(dart ^ 1, v, v_corner)
        return [dart, dart ^ 1]

    def _split(self, dart: int) -> int:
        """End a dart at a new crossing, and give the dart that leads on from there."""
        onward = self._new_piece(self.directed_edge[dart])
        self._replace(dart ^ 1, onward ^ 1)
        self._surround(CROSSING, [dart ^ 1, onward])
        return onward
