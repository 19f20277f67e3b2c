"""Tamassia's flow network, with the further arcs of the Kandinsky model.

A shape has a drawing if the angles at each vertex add up to 4 quarters, and the walk round each
face turns left by 4, or right by 4 for the outer face. Start with a right angle in every corner and
no bend. A vertex then has ``4 - degree`` quarters to spare, and a face ``4 - length``, the outer
one 8 fewer. Those are the supplies, and a flow that balances them meets both conditions:

- A unit from a vertex to a face widens that corner by a quarter, for free.
- A unit between two faces is a bend, reflex in the face that receives it. It costs 1.
- A unit from a face across an edge to one of its ends is a lean: a bend that also closes the corner
  on the far side to zero. It costs 1 too.

The network cannot stop a dart from leaning both ways, nor add up the bends of an edge's two
directions and pieces for a cap. So its optimum is a lower bound, and exact if it has neither fault.

It knows only leans that bend before their edge's first crossing; ``late_bends`` has the others.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import FlowNetwork, Integers, min_cost_flow
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT, Shape

# What a bend beyond its cap costs, where caps are soft. A flow then always exists, so a search can
# compare embeddings that miss the cap, yet it takes a long detour to keep within it.
OVERFLOW_COST = 20

# The kinds of arc, in the order in which ``BendNetwork.arcs`` lists them. Those of caps come after.
BEND, LEAN_RIGHT, LEAN_LEFT, WIDEN, CLOSE, WIDEN_FURTHER = range(6)
_MOST_KINDS = 8


class Rules(NamedTuple):
    """Whether edges may share a side of a box, and the most bends on an edge."""

    kandinsky: bool
    max_bends: int | None = None


class Solution(NamedTuple):
    """For each dart: its corner's angle, its right turns, and whether it leans each way."""

    angle: Integers
    right_turns: Integers
    leans_right: Integers
    leans_left: Integers

    @property
    def bends(self) -> int:
        """The number of bends."""
        return int(self.right_turns.sum())

    @property
    def leaning_both_ways(self) -> Integers:
        """The darts that lean both ways."""
        return np.flatnonzero(self.leans_right & self.leans_left)

    @classmethod
    def of(cls, shape: Shape) -> "Solution":
        """The flow that a shape stands for."""
        lean, reverse = np.array(shape.lean), np.arange(len(shape.lean)) ^ 1
        right, left = (lean == RIGHT).astype(np.int64), (lean == LEFT).astype(np.int64)
        free = np.maximum(0, lean - lean[reverse] - shape.turn)
        return cls(np.array(shape.angle), free + right + left[reverse], right, left)

    def shape(self, planarised: Planarisation) -> Shape:
        """The shape of a solution in which no dart leans both ways."""
        turn = self.right_turns[np.arange(len(self.angle)) ^ 1] - self.right_turns
        lean = self.leans_left - self.leans_right
        return Shape(planarised.plane, self.angle.tolist(), turn.tolist(), lean.tolist())


class TieBreakCosts(NamedTuple):
    """Costs from 0 to 9 for each dart, which only choose among solutions with equal bends.

    Attributes
    ----------
    straight, reflex
        The cost of each quarter by which its corner widens, and the surcharge beyond 180 degrees.
    right, left
        The cost of leaning that way.
    """

    straight: Integers
    reflex: Integers
    right: Integers
    left: Integers


class Relaxation(NamedTuple):
    """The cheapest flow with nothing fixed, and the arcs that it flows on."""

    solution: Solution
    arcs: FlowNetwork
    flows: Integers


def only_arcs(
    network: FlowNetwork, used: Integers, kept: NDArray[np.bool_]
) -> tuple[FlowNetwork, Integers]:
    """The result of ``BendNetwork.arcs`` with just the arcs that are ``kept``."""
    tails, heads, capacities, costs = (column[kept] for column in network[:4])
    return FlowNetwork(tails, heads, capacities, costs, network.supplies), used[kept]


class BendNetwork:
    """The network of one planarisation. Its nodes are the vertices, the faces, then helpers."""

    def __init__(self, planarised: Planarisation, rules: Rules) -> None:
        plane = planarised.plane
        self.planarised, self.rules = planarised, rules
        self.tail, self.after = np.array(plane.tail), np.array(plane.after)
        self.before = np.array(plane.before)
        self.face = np.array(plane.face_of) + plane.size
        self.reverse = np.arange(len(self.tail)) ^ 1
        self.supplies = 4 - np.bincount(np.concatenate((self.tail, self.face)))
        self.supplies[self.face[plane.outer]] -= 8
        self.is_real = self.tail < planarised.real
        plenty = 4 * len(self.tail)
        self.dart_cap = plenty if rules.max_bends is None else min(rules.max_bends, plenty)
        # Any two faces at a vertex of degree 3 share an edge, so a plain bend does as well there.
        least_degree = 4 if rules.max_bends is None else 2
        degree = 4 - self.supplies[self.tail]
        self.may_lean = self.is_real & (degree >= least_degree) & rules.kandinsky

    def arcs(
        self,
        sides: Integers | None,
        caps: Integers | None,
        tie_breaks: TieBreakCosts | None,
        *,
        soft: bool,
    ) -> tuple[FlowNetwork, Integers]:
        """The network, and for each arc ``kind * darts + dart``. ``solve`` explains the arguments.

        There are two kinds of helper node. Where both darts of a corner may lean, their arcs meet
        in one, from which a single unit goes on to the vertex, so that no angle falls below zero.
        With ``caps``, all right turns of a dart pass through another, and are counted and paid for
        on the way in.
        """
        tail, face, reverse, count = self.tail, self.face, self.reverse, len(self.tail)
        right = self.may_lean if sides is None else self.may_lean & (sides != LEFT)
        left = self.may_lean if sides is None else self.may_lean & (sides != RIGHT)
        helpers = np.arange(count) + len(self.supplies)
        shared = right & left[self.after]
        corner = np.where(shared, helpers, tail)
        # With tie-break costs, one bend outweighs all of them together.
        bend, plenty = 1 if tie_breaks is None else 40 * count, 4 * count
        tie_cost = tie_breaks or TieBreakCosts(*(np.zeros(1, np.int64),) * 4)
        source, price = (face[reverse], bend) if caps is None else (helpers + count, 0)
        kinds: list[tuple[Any, Any, Any, Any]] = [
            (source, face, (face != face[reverse]) * plenty, price),
            (source, corner, right, price + tie_cost.right),
            (source[reverse], corner[self.before], left, price + tie_cost.left),
            (tail, face, self.is_real * (1 if tie_breaks else 4), tie_cost.straight),
            (corner, tail, shared, 0),
        ]
        if tie_breaks:
            kinds.append((tail, face, self.is_real * 3, tie_cost.straight + tie_cost.reflex))
        if caps is not None:
            kinds.append((face[reverse], source, caps, bend))
            kinds.append((face[reverse], source, plenty * soft, bend * OVERFLOW_COST))
        table = np.empty((4, len(kinds), count), np.int64)
        for kind, columns in enumerate(kinds):
            table[0, kind], table[1, kind], table[2, kind], table[3, kind] = columns
        used = np.flatnonzero(table[2])
        spare = count * self.rules.kandinsky if caps is None else 2 * count
        supplies = np.concatenate((self.supplies, np.zeros(spare, np.int64)))
        tails, heads, capacities, costs = table.reshape(4, -1)[:, used]
        return FlowNetwork(tails, heads, capacities, costs, supplies), used

    def solve(
        self,
        deadline: Deadline,
        sides: Integers | None = None,
        caps: Integers | None = None,
        tie_breaks: TieBreakCosts | None = None,
        *,
        soft: bool = True,
    ) -> Solution | None:
        """The cheapest flow in which darts lean only to their ``sides``, where those are not 0.

        ``caps`` limits the right turns of each dart; a ``soft`` cap may be exceeded at a price.
        """
        network, used = self.arcs(sides, caps, tie_breaks, soft=soft)
        flows = min_cost_flow(network, deadline)
        return None if flows is None else self._solution_of(flows, used, tie_breaks)

    def relaxation(self, deadline: Deadline) -> Relaxation | None:
        """No valid shape is cheaper, and there is none if this is None."""
        network, used = self.arcs(None, self.loosest_caps(), None, soft=False)
        flows = min_cost_flow(network, deadline)
        if flows is None:
            return None
        # No angle can outgrow its arc, so the dual need not put a price on that capacity.
        unbounded = network.capacities + (used // len(self.tail) == WIDEN)
        solution = self._solution_of(flows, used, None)
        return Relaxation(solution, network._replace(capacities=unbounded), flows)

    def _solution_of(
        self, flows: Integers, used: Integers, tie_breaks: TieBreakCosts | None
    ) -> Solution:
        table = np.zeros((_MOST_KINDS, len(self.tail)), np.int64)
        table.reshape(-1)[used] = flows
        free, right, left, wider = table[:CLOSE]
        angle = 1 + wider + (table[WIDEN_FURTHER] if tie_breaks else 0) - right - left[self.after]
        return Solution(angle, free + right + left[self.reverse], right, left)

    def loosest_caps(self) -> Integers | None:
        """Caps that every valid shape meets."""
        return None if self.rules.max_bends is None else np.full(len(self.tail), self.dart_cap)

    def excess(self, solution: Solution) -> Integers:
        """For each dart, by how many bends its whole edge exceeds the cap."""
        if self.rules.max_bends is None:
            return np.zeros_like(self.tail)
        bends = np.bincount(self.edge_of, solution.right_turns).astype(np.int64)
        return np.maximum(0, bends - self.dart_cap)[self.edge_of]

    @cached_property
    def edge_of(self) -> Integers:
        """The edge of the component that each dart is a piece of."""
        if not self.planarised.crossings:
            return np.arange(len(self.tail)) >> 1
        edges = [0] * (len(self.tail) // 2)
        for edge, chain in enumerate(self.planarised.chains):
            for dart in chain:
                edges[dart >> 1] = edge
        return np.repeat(edges, 2)

    def is_valid(self, solution: Solution) -> bool:
        """Is this flow the shape of a drawing?"""
        return not len(solution.leaning_both_ways) and not self.excess(solution).any()
