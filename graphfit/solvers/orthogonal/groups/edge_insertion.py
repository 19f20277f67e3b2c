"""Edge insertion with frames: routes that cross few edges, and only their own frames.

A route is a shortest path in the dual graph, found leg by leg. The frames that an edge must cross
are known, in order. Each leg is a breadth-first search in which frames are walls, and its costs at
the next frame are the seeds of the next leg.

The next frame or the last node may lie in another component of what is drawn so far. That component
can go in any face, so a lookahead adds what its other missing edges would cost from each.
"""

import random
from collections.abc import Callable, Container, Sequence
from typing import TypeAlias

from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.groups.framed_planarisation import NONE, FramedPlanarisation, Route

# The crossings that it takes to reach each face. One of another component is missing, and is free.
Costs: TypeAlias = dict[int, int]

# Each edge of the lookahead costs a search of its own. With fewer, faces are chosen more blindly.
_MOST_NODES_AHEAD = 8
_MOST_EDGES_AHEAD = 12


class EdgeInserter:
    """``work`` counts the faces visited, so that a search does not depend on the machine."""

    def __init__(self, rng: random.Random) -> None:
        self.rng, self.work = rng, 0

    def insert_all(
        self,
        drawing: FramedPlanarisation,
        edges: Sequence[int],
        soon: Deadline,
        tick: Callable[[], object],
    ) -> None:
        """Draw edges in this order, but grow from what is there. Hurry once ``soon`` is past.

        ``tick`` is called for each edge, and may raise.
        """
        waiting = list(edges)
        while waiting:
            put_off, stuck = [], True
            for edge in waiting:
                tick()
                directed_edge = 2 * edge + self.rng.getrandbits(1)
                directed_edge ^= not drawing.corners(drawing.node[directed_edge])
                if drawing.corners(drawing.node[directed_edge]) or (stuck and edge == waiting[-1]):
                    drawing.draw(
                        directed_edge, self._route(drawing, directed_edge, hurried=soon.expired)
                    )
                    stuck = False
                else:
                    put_off.append(edge)
            waiting = put_off[::-1]

    def region(self, drawing: FramedPlanarisation, dart: int) -> Costs:
        """The faces that can be reached from a dart's without crossing a frame."""
        return self._search_faces(drawing, {drawing.face_of[dart]: 0}, {}, ())

    def _route(self, drawing: FramedPlanarisation, directed_edge: int, *, hurried: bool) -> Route:
        """The cheapest route. If ``hurried``, each leg ends at the nearest face that will do."""
        face_of, frames = drawing.face_of, drawing.frames_crossed[directed_edge]
        starts = self._by_face(drawing, drawing.corners(drawing.node[directed_edge]))
        seeds = dict.fromkeys(starts, 0)
        legs = []
        for frame in (*frames, NONE):
            darts = (
                drawing.corners(drawing.node[directed_edge ^ 1])
                if frame == NONE
                else drawing.chain(frame)
            )
            self.rng.shuffle(darts)
            entry: dict[int, int] = {}
            is_last = frame == NONE or hurried
            costs = self._search_faces(
                drawing, seeds, entry, {face_of[d] for d in darts if is_last}
            )
            host_face = NONE
            if reached := [dart for dart in darts if face_of[dart] in costs]:
                darts = sorted(reached, key=lambda dart: -costs[face_of[dart]])
            elif costs:
                # The leg ends in another component, which goes where its edges cost least.
                lookahead = {} if hurried else self._lookahead(drawing, directed_edge, frame)
                host_face = self._cheapest(costs, lookahead)
            exits = {face_of[dart ^ 1]: dart for dart in darts}
            seeds = {face: costs.get(face_of[dart], 0) for face, dart in exits.items()}
            legs.append((entry, bool(reached), host_face, exits))

        goal = dart = darts[-1] if darts else NONE
        crossed, face = list[int](), NONE
        for place, (entry, is_joined, host_face, exits) in enumerate(reversed(legs)):
            if place:
                dart = exits[face]
                crossed.append(dart)
            face = face_of[dart] if is_joined else host_face
            while face in entry:
                crossed.append(entry[face])
                face = face_of[entry[face]]
        return Route(starts.get(face, NONE), crossed[::-1], goal)

    def _by_face(self, drawing: FramedPlanarisation, darts: list[int]) -> dict[int, int]:
        self.rng.shuffle(darts)
        return {drawing.face_of[dart]: dart for dart in darts}

    def _cheapest(self, costs: Costs, lookahead: Costs) -> int:
        totals = {face: cost + lookahead.get(face, 0) for face, cost in costs.items()}
        least = min(totals.values())
        return self.rng.choice([face for face, total in totals.items() if total == least])

    def _lookahead(self, drawing: FramedPlanarisation, directed_edge: int, frame: int) -> Costs:
        """What the other missing edges of a frame or the last node would cost from each face."""
        if frame == NONE:
            return self._lookahead_of_tree(drawing, directed_edge)
        lookahead: Costs = {}
        through = drawing.edges_through[(frame - drawing.first_frame) >> 1]
        others = (other ^ (frame & 1) for other in through)
        missing = [e for e in others if e != directed_edge and drawing.first[e] == NONE]
        for other in missing[:_MOST_EDGES_AHEAD]:
            frames = drawing.frames_crossed[other]
            seeds = self._at_node(drawing, drawing.node[other])
            _add(lookahead, self._through(drawing, seeds, frames[: frames.index(frame)]))
        return lookahead

    def _lookahead_of_tree(self, drawing: FramedPlanarisation, directed_edge: int) -> Costs:
        """Nodes that are not yet drawn pass on the costs of their own edges."""
        root = drawing.node[directed_edge ^ 1]
        lookahead: dict[int, Costs] = {root: {}}
        nodes, arriving = [root], list[int]()
        for node in nodes:
            for other in drawing.leaving[node]:
                far = drawing.node[other ^ 1]
                if drawing.first[other] != NONE or other == directed_edge ^ 1 or far in lookahead:
                    continue
                if drawing.corners(far):
                    arriving.append(other ^ 1)
                elif len(nodes) < _MOST_NODES_AHEAD:
                    arriving.append(other ^ 1)
                    nodes.append(far)
                    lookahead[far] = {}
        for other in reversed(arriving[:_MOST_EDGES_AHEAD]):
            far = drawing.node[other]
            seeds = lookahead[far] if far in lookahead else self._at_node(drawing, far)
            _add(
                lookahead[drawing.node[other ^ 1]],
                self._through(drawing, seeds, drawing.frames_crossed[other]),
            )
        return lookahead[root]

    def _at_node(self, drawing: FramedPlanarisation, node: int) -> Costs:
        return {drawing.face_of[dart]: 0 for dart in drawing.corners(node)}

    def _through(self, drawing: FramedPlanarisation, seeds: Costs, frames: Sequence[int]) -> Costs:
        face_of, costs = drawing.face_of, self._search_faces(drawing, seeds, {}, ())
        for frame in frames:
            seeds = {}
            for dart in drawing.chain(frame):
                cost, beyond = costs.get(face_of[dart], 0), face_of[dart ^ 1]
                seeds[beyond] = min(cost, seeds.get(beyond, cost))
            costs = self._search_faces(drawing, seeds, {}, ())
        return costs

    def _search_faces(
        self,
        drawing: FramedPlanarisation,
        seeds: Costs,
        entry: dict[int, int],
        goals: Container[int],
    ) -> Costs:
        """Search breadth first up to the frames, or to a goal. Note the dart into each face."""
        faces, face_of = drawing.faces, drawing.face_of
        directed_edge, walls = drawing.directed_edge, drawing.first_frame
        waiting = sorted(seeds, key=seeds.__getitem__, reverse=True)
        costs: Costs = {}
        level, cost = list[int](), 0
        while waiting or level:
            cost = cost if level else seeds[waiting[-1]]
            while waiting and seeds[waiting[-1]] == cost:
                if (face := waiting.pop()) not in costs:
                    costs[face] = cost
                    level.append(face)
            if goals:
                if any(face in goals for face in level):
                    break
                self.rng.shuffle(level)
            cost, onward = cost + 1, []
            for face in level:
                for dart in faces[face]:
                    if (other := face_of[dart ^ 1]) not in costs and directed_edge[dart] < walls:
                        costs[other], entry[other] = cost, dart
                        onward.append(other)
            level = onward
        self.work += len(costs) + 8
        return costs


def _add(total: Costs, costs: Costs) -> None:
    for face, cost in costs.items():
        total[face] = total.get(face, 0) + cost
