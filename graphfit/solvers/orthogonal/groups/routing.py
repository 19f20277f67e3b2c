"""Putting edges into a sheet along routes that cross few edges, and only their own frames."""

import random
from collections.abc import Callable, Container, Sequence
from typing import TypeAlias

from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.groups.sheet import NONE, FramedPlanarisation, Route

# The crossings that it takes to reach each face. A face of another piece is missing, and is free.
Costs: TypeAlias = dict[int, int]

_MOST_NODES_AHEAD = 8
_MOST_EDGES_AHEAD = 12


class Router:
    """``work`` counts the faces visited, so that a search does not depend on the machine."""

    def __init__(self, rng: random.Random) -> None:
        self.rng, self.work = rng, 0

    def draw_all(
        self,
        sheet: FramedPlanarisation,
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
                course = 2 * edge + self.rng.getrandbits(1)
                course ^= not sheet.corners(sheet.node[course])
                if sheet.corners(sheet.node[course]) or (stuck and edge == waiting[-1]):
                    sheet.draw(course, self._route(sheet, course, hurried=soon.expired))
                    stuck = False
                else:
                    put_off.append(edge)
            waiting = put_off[::-1]

    def region(self, sheet: FramedPlanarisation, dart: int) -> Costs:
        """The faces that can be reached from a dart's without crossing a frame."""
        return self._spread(sheet, {sheet.face_of[dart]: 0}, {}, ())

    def _route(self, sheet: FramedPlanarisation, course: int, *, hurried: bool) -> Route:
        """The stations of a route are its frames and its last node."""
        face_of, gates = sheet.face_of, sheet.gates[course]
        starts = self._by_face(sheet, sheet.corners(sheet.node[course]))
        seeds = dict.fromkeys(starts, 0)
        legs = []
        for gate in (*gates, NONE):
            darts = sheet.corners(sheet.node[course ^ 1]) if gate == NONE else sheet.chain(gate)
            self.rng.shuffle(darts)
            entry: dict[int, int] = {}
            is_last = gate == NONE or hurried
            costs = self._spread(sheet, seeds, entry, {face_of[d] for d in darts if is_last})
            leap = NONE
            if reached := [dart for dart in darts if face_of[dart] in costs]:
                darts = sorted(reached, key=lambda dart: -costs[face_of[dart]])
            elif costs:
                # The station is in another piece, which goes where its other edges want it.
                wishes = {} if hurried else self._wishes(sheet, course, gate)
                leap = self._cheapest(costs, wishes)
            exits = {face_of[dart ^ 1]: dart for dart in darts}
            seeds = {face: costs.get(face_of[dart], 0) for face, dart in exits.items()}
            legs.append((entry, bool(reached), leap, exits))

        goal = dart = darts[-1] if darts else NONE
        crossed, face = list[int](), NONE
        for place, (entry, is_joined, leap, exits) in enumerate(reversed(legs)):
            if place:
                dart = exits[face]
                crossed.append(dart)
            face = face_of[dart] if is_joined else leap
            while face in entry:
                crossed.append(entry[face])
                face = face_of[entry[face]]
        return Route(starts.get(face, NONE), crossed[::-1], goal)

    def _by_face(self, sheet: FramedPlanarisation, darts: list[int]) -> dict[int, int]:
        self.rng.shuffle(darts)
        return {sheet.face_of[dart]: dart for dart in darts}

    def _cheapest(self, costs: Costs, wishes: Costs) -> int:
        totals = {face: cost + wishes.get(face, 0) for face, cost in costs.items()}
        least = min(totals.values())
        return self.rng.choice([face for face, total in totals.items() if total == least])

    def _wishes(self, sheet: FramedPlanarisation, course: int, gate: int) -> Costs:
        """What the other missing edges of a station would cost, if it were in each face."""
        if gate == NONE:
            return self._wishes_of_tree(sheet, course)
        wishes: Costs = {}
        users = [c ^ (gate & 1) for c in sheet.users[(gate - sheet.edge_courses) >> 1]]
        missing = [other for other in users if other != course and sheet.first[other] == NONE]
        for other in missing[:_MOST_EDGES_AHEAD]:
            gates = sheet.gates[other]
            seeds = self._at_node(sheet, sheet.node[other])
            _add(wishes, self._through(sheet, seeds, gates[: gates.index(gate)]))
        return wishes

    def _wishes_of_tree(self, sheet: FramedPlanarisation, course: int) -> Costs:
        """Nodes that are not yet drawn pass on the wishes of their own edges."""
        root = sheet.node[course ^ 1]
        wishes: dict[int, Costs] = {root: {}}
        nodes, arriving = [root], list[int]()
        for node in nodes:
            for other in sheet.leaving[node]:
                far = sheet.node[other ^ 1]
                if sheet.first[other] != NONE or other == course ^ 1 or far in wishes:
                    continue
                if sheet.corners(far):
                    arriving.append(other ^ 1)
                elif len(nodes) < _MOST_NODES_AHEAD:
                    arriving.append(other ^ 1)
                    nodes.append(far)
                    wishes[far] = {}
        for other in reversed(arriving[:_MOST_EDGES_AHEAD]):
            far = sheet.node[other]
            seeds = wishes[far] if far in wishes else self._at_node(sheet, far)
            _add(wishes[sheet.node[other ^ 1]], self._through(sheet, seeds, sheet.gates[other]))
        return wishes[root]

    def _at_node(self, sheet: FramedPlanarisation, node: int) -> Costs:
        return {sheet.face_of[dart]: 0 for dart in sheet.corners(node)}

    def _through(self, sheet: FramedPlanarisation, seeds: Costs, gates: Sequence[int]) -> Costs:
        face_of, costs = sheet.face_of, self._spread(sheet, seeds, {}, ())
        for gate in gates:
            seeds = {}
            for dart in sheet.chain(gate):
                cost, beyond = costs.get(face_of[dart], 0), face_of[dart ^ 1]
                seeds[beyond] = min(cost, seeds.get(beyond, cost))
            costs = self._spread(sheet, seeds, {}, ())
        return costs

    def _spread(
        self, sheet: FramedPlanarisation, seeds: Costs, entry: dict[int, int], goals: Container[int]
    ) -> Costs:
        """Search breadth first up to the frames, or to a goal. Note the dart into each face."""
        faces, face_of, course, walls = sheet.faces, sheet.face_of, sheet.course, sheet.edge_courses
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
                    if (other := face_of[dart ^ 1]) not in costs and course[dart] < walls:
                        costs[other], entry[other] = cost, dart
                        onward.append(other)
            level = onward
        self.work += len(costs) + 8
        return costs


def _add(total: Costs, costs: Costs) -> None:
    for face, cost in costs.items():
        total[face] = total.get(face, 0) + cost
