"""A planarisation in which edges and whole vertices can be taken out and put back."""

import random
from collections.abc import Iterable, Sequence

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph


class Planarisation:
    """A 2-connected graph drawn with crossings, which are the vertices from ``size`` on.

    Edges are made of pieces, each a pair of darts as in ``PlaneGraph``. ``end[2 * e]`` and
    ``end[2 * e + 1]`` are the darts by which edge ``e`` leaves its two ends.
    """

    def __init__(
        self, edges: Sequence[Pair], drawn: Sequence[int], plane: PlaneGraph, rng: random.Random
    ) -> None:
        """Start from ``plane``, an embedding of the connected, spanning edges ``drawn``."""
        self.size, self.edges, self.rng = plane.size, edges, rng
        self.tail, self.after, self.before = plane.tail[:], plane.after[:], plane.before[:]
        # The dart of the graph that each dart is a piece of.
        self.owner = [2 * edge + side for edge in drawn for side in (0, 1)]
        self.end = [-1] * (2 * len(edges))
        for dart, whole in enumerate(self.owner):
            self.end[whole] = dart
        self.face_of, self.faces = plane.face_of[:], dict(enumerate(plane.faces))
        self.next_face, self.spare, self.crossings, self.work = len(self.faces), list[int](), 0, 0
        self.leaving: list[list[int]] = [[] for _ in range(plane.size)]
        for whole in range(len(self.end)):
            self.leaving[edges[whole >> 1][whole & 1]].append(whole)

    def chain(self, whole: int) -> list[int]:
        """The darts along a dart of the graph."""
        darts = [self.end[whole]]
        while self.tail[darts[-1] ^ 1] >= self.size:
            darts.append(self.after[self.after[darts[-1] ^ 1]])
        return darts

    def insert(self, whole: int, face: int | None = None) -> None:
        """Draw an edge with the fewest crossings. If its tail has no edges, it is in ``face``."""
        source, target = self.edges[whole >> 1][whole & 1], self.edges[whole >> 1][~whole & 1]
        starts = {face: -1} if face is not None else self._corners(source)
        goals = self._corners(target)
        first, crossed, last = self._route(list(starts), goals)
        corner, goal, vertex, touched = starts[first], goals[last], source, list[int]()
        for dart in crossed:
            onward = self._split(dart)
            corner, goal = (onward ^ 1 if d == dart ^ 1 else d for d in (corner, goal))
            touched += self._connect(whole, vertex, corner, self.size, onward)
            corner, vertex = dart ^ 1, self.size
        touched += self._connect(whole, vertex, corner, target, goal)
        self.end[whole], self.end[whole ^ 1] = touched[0], touched[-1]
        self._retrace(touched)

    def reinsert_edge(self, edge: int) -> None:
        """Take an edge out and draw it again, with no more crossings than before."""
        self._remove([2 * edge])
        self.insert(2 * edge + self.rng.getrandbits(1))

    def reinsert_vertex(self, vertex: int) -> None:
        """Move a vertex to a face from which its edges cross least."""
        wholes = self.leaving[vertex][:]
        self._remove(wholes)
        self.rng.shuffle(wholes)
        totals = dict.fromkeys(self.faces, 0)
        for whole in wholes:
            for face, distance in self._distances(self.edges[whole >> 1][~whole & 1]).items():
                totals[face] += distance
        least = min(totals.values())
        self.insert(wholes[0], self.rng.choice([f for f, sum_ in totals.items() if sum_ == least]))
        for whole in wholes[1:]:
            self.insert(whole)

    def _corners(self, vertex: int) -> dict[int, int]:
        darts = [self.end[whole] for whole in self.leaving[vertex]]
        return {self.face_of[dart]: dart for dart in darts if dart >= 0}

    def _distances(self, vertex: int) -> dict[int, int]:
        faces, face_of = self.faces, self.face_of
        distance = dict.fromkeys(self._corners(vertex), 0)
        queue = list(distance)
        for face in queue:
            further = distance[face] + 1
            for dart in faces[face]:
                if (other := face_of[dart ^ 1]) not in distance:
                    distance[other] = further
                    queue.append(other)
        self.work += len(queue)
        return distance

    def _route(self, queue: list[int], goals: dict[int, int]) -> tuple[int, list[int], int]:
        """A shortest walk through the faces: its first face, the darts crossed, its last face."""
        faces, face_of, random = self.faces, self.face_of, self.rng.random
        self.rng.shuffle(queue)
        entry = dict.fromkeys(queue, -1)
        for last in queue:
            if last in goals:
                break
            for dart in faces[last] if random() < 0.5 else reversed(faces[last]):
                if (other := face_of[dart ^ 1]) not in entry:
                    entry[other] = dart
                    queue.append(other)
        self.work += len(queue) + 20
        face, crossed = last, []
        while entry[face] >= 0:
            crossed.append(entry[face])
            face = face_of[entry[face]]
        return face, crossed[::-1], last

    def _new_piece(self, whole: int) -> int:
        if self.spare:
            dart = self.spare.pop()
        else:
            dart = len(self.tail)
            for column in (self.tail, self.after, self.before, self.owner, self.face_of):
                column += (0, 0)
        self.owner[dart], self.owner[dart ^ 1] = whole, whole ^ 1
        self.face_of[dart] = self.face_of[dart ^ 1] = -1
        return dart

    def _link(self, dart: int, vertex: int, corner: int) -> None:
        previous, following = (dart, dart) if corner < 0 else (corner, self.after[corner])
        self.tail[dart], self.before[dart], self.after[dart] = vertex, previous, following
        self.after[previous] = self.before[following] = dart

    def _unlink(self, dart: int) -> None:
        previous, following = self.before[dart], self.after[dart]
        self.after[previous], self.before[following] = following, previous

    def _replace(self, old: int, new: int) -> None:
        self._link(new, self.tail[old], old)
        self._unlink(old)
        if self.end[self.owner[old]] == old:
            self.end[self.owner[old]] = new

    def _connect(self, whole: int, u: int, u_corner: int, v: int, v_corner: int) -> Pair:
        dart = self._new_piece(whole)
        self._link(dart, u, u_corner)
        self._link(dart ^ 1, v, v_corner)
        return dart, dart ^ 1

    def _split(self, dart: int) -> int:
        """End a dart at a new crossing, and give the dart that leads on from there."""
        onward = self._new_piece(self.owner[dart])
        self._replace(dart ^ 1, onward ^ 1)
        self._link(dart ^ 1, self.size, -1)
        self._link(onward, self.size, dart ^ 1)
        self.crossings += 1
        return onward

    def _remove(self, wholes: Iterable[int]) -> None:
        touched, dead = list[int](), set[int]()
        for whole in wholes:
            darts = self.chain(whole)
            self.end[whole] = self.end[whole ^ 1] = -1
            crossed = [self.after[dart] for dart in darts[1:]]
            for dart in darts:
                touched += self.before[dart], self.before[dart ^ 1]
                self._unlink(dart)
                self._unlink(dart ^ 1)
            for back in crossed:
                onward = self.after[back]
                self._replace(onward ^ 1, back)
                darts.append(onward)
                touched += back, back ^ 1
                self.faces.pop(self.face_of[back], None)
                self.crossings -= 1
            for dart in darts:
                dead.add(dart >> 1)
                self.spare.append(dart & ~1)
                self.faces.pop(self.face_of[dart], None)
                self.faces.pop(self.face_of[dart ^ 1], None)
        self._retrace([dart for dart in touched if dart >> 1 not in dead])

    def _retrace(self, darts: list[int]) -> None:
        faces, face_of, before, fresh = self.faces, self.face_of, self.before, self.next_face
        for dart in darts:
            number, walk = self.next_face, []
            while face_of[dart] < fresh:
                faces.pop(face_of[dart], None)
                face_of[dart] = number
                walk.append(dart)
                dart = before[dart ^ 1]
            if walk:
                faces[number] = walk
                self.next_face += 1
                self.work += len(walk) // 4
