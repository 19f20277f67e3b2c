"""The recursive mapping of a tree onto a straight skeleton.

It follows Bagheri and Razzazi, "Drawing Free Trees on 2D Grids Which are Bounded by Simple
Polygons", whose numbers for definitions and cases are used here.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import networkx as nx

from graphfit.geometry.contacts import Floats
from graphfit.geometry.straight_skeleton.skeleton import Skeleton
from graphfit.models.run import Deadline

Link: TypeAlias = tuple[int, int]

# Areas that differ by less than this share of the whole are equal but for rounding.
_TIE = 1e-9


@dataclass
class Piece:
    """A connected piece of the tree or of the skeleton.

    Attributes
    ----------
    faces
        For the skeleton, the areas of the two faces at each arc, by their numbers; the key has the
        lower end first. The tree has None, and each of its nodes weighs 1.
    omitted
        Mapped nodes of the tree. One stays, without weight, while it holds a group together.
    """

    neighbours: dict[int, list[int]]
    faces: Mapping[Link, Mapping[int, float]] | None = None
    omitted: frozenset[int] = frozenset()

    @classmethod
    def of_tree(cls, parents: Sequence[int]) -> "Piece":
        """A whole tree, whose node 0 is the root."""
        neighbours: dict[int, list[int]] = {node: [] for node in range(len(parents))}
        for node, parent in list(enumerate(parents))[1:]:
            neighbours[node].append(parent)
            neighbours[parent].append(node)
        return cls(neighbours)

    @classmethod
    def of_skeleton(cls, skeleton: Skeleton) -> "Piece":
        """A whole skeleton. The cycle round each hole is opened at its narrowest arc."""
        graph: nx.Graph[int] = nx.Graph()
        areas, faces = skeleton.areas.tolist(), {}
        for start, end, left, right in skeleton.arcs:
            graph.add_edge(start, end, weight=skeleton.heights[[start, end]].min())
            faces[min(start, end), max(start, end)] = {left: areas[left], right: areas[right]}
        tree = nx.maximum_spanning_tree(graph)
        return cls({node: list(tree[node]) for node in tree}, faces)

    @cached_property
    def weights(self) -> dict[Link, float]:
        """For each link (i, j), the weight on i's side of it (Definitions 5 and 6).

        Applying the definitions to the piece alone is the paper's update of the weights. The
        faces of a piece are those at its arcs.
        """
        order = self._links_from([next(iter(self.neighbours))], None)
        weights: dict[Link, float] = {}
        totals = {node: self._node_weight(node) for node in self.neighbours}
        for near, far in reversed(order):
            weights[far, near] = totals[far] - self._link_weight(near, far)
            totals[near] += weights[far, near]
        for near, far in order:
            weights[near, far] = totals[near] - weights[far, near] - self._link_weight(near, far)
            totals[far] += weights[near, far]
        return weights

    def middle(self) -> tuple[int, ...]:
        """The ends of the middle edge, or the middle node alone (Definitions 7 to 9)."""
        weights = self.weights
        if not weights:
            return tuple(self.neighbours)
        imbalances = {(i, j): abs(w - weights[j, i]) for (i, j), w in weights.items() if i < j}
        least = min(imbalances.values()) + _TIE * max(map(abs, weights.values()))
        middles = [link for link, imbalance in imbalances.items() if imbalance <= least]
        ((shared, count),) = Counter(end for link in middles for end in link).most_common(1)
        return (shared,) if count > 1 else middles[0]

    def branches(self, middle: tuple[int, ...]) -> int:
        """Into how many pieces the middle divides this one."""
        return 2 if len(middle) == 2 else len(self.neighbours[middle[0]])

    def divided(self, middle: tuple[int, ...], count: int, *, omit: bool) -> list["Piece"]:
        """The two sides of a middle edge, or a middle node's branches in ``count`` even groups.

        The heaviest comes first. The middle node is in each group, and has no weight if ``omit``.
        """
        if len(middle) == 2:
            sides = sorted([middle, middle[::-1]], key=lambda ends: -self.weights[ends[0], ends[1]])
            return [self._piece([near], far, self.omitted) for near, far in sides]
        (hub,) = middle
        groups: list[list[int]] = [[] for _ in range(count)]
        loads = [0.0] * count
        for branch in sorted(self.neighbours[hub], key=lambda end: -self.weights[end, hub]):
            lightest = min(range(count), key=lambda k: (bool(groups[k]), loads[k], len(groups[k])))
            groups[lightest].append(branch)
            loads[lightest] += self.weights[branch, hub]
        omitted = self.omitted | {hub} if omit else self.omitted
        heaviest_first = sorted(range(count), key=lambda k: -loads[k])
        return [self._piece(groups[k], hub, omitted, with_hub=True) for k in heaviest_first]

    def _piece(
        self, starts: list[int], hub: int, omitted: frozenset[int], *, with_hub: bool = False
    ) -> "Piece":
        neighbours = {start: [hub] if with_hub else [] for start in starts}
        if with_hub:
            neighbours[hub] = list(starts)
        for near, far in self._links_from(starts, hub):
            neighbours[near].append(far)
            neighbours[far] = [near]
        idle = sorted(omitted)
        while idle:
            node = idle.pop()
            if node in omitted and node in neighbours and len(neighbours[node]) < 2:
                for other in neighbours.pop(node):
                    neighbours[other].remove(node)
                    idle.append(other)
        return Piece(neighbours, self.faces, omitted & neighbours.keys())

    def _links_from(self, starts: list[int], barred: int | None) -> list[Link]:
        links = [
            (start, far) for start in starts for far in self.neighbours[start] if far != barred
        ]
        for behind, near in links:
            links += [(near, far) for far in self.neighbours[near] if far != behind]
        return links

    def _node_weight(self, node: int) -> float:
        """Definition 4."""
        if self.faces is None:
            return 0.0 if node in self.omitted else 1.0
        around = [self.faces[min(node, end), max(node, end)] for end in self.neighbours[node]]
        return sum({face: area for pair in around for face, area in pair.items()}.values())

    def _link_weight(self, i: int, j: int) -> float:
        """Definition 3."""
        return 0.0 if self.faces is None else sum(self.faces[min(i, j), max(i, j)].values())


def map_tree(
    parents: Sequence[int], skeleton: Skeleton, deadline: Deadline
) -> dict[tuple[int, ...], Floats]:
    """The mapping list: a point of the skeleton for some nodes, and for the middles of some edges.

    The four cases differ only in whether each middle is an edge or a node. An edge gives two
    pieces, and a node as many as the other middle can match.
    """
    mapped: dict[tuple[int, ...], Floats] = {}
    pending = [(Piece.of_tree(parents), Piece.of_skeleton(skeleton))]
    while pending:
        deadline.check()
        tree, arcs = pending.pop()
        if not tree.neighbours or len(arcs.neighbours) < 2:
            continue
        tree_middle, arcs_middle = tree.middle(), arcs.middle()
        mapped.setdefault(tree_middle, skeleton.nodes[list(arcs_middle)].mean(axis=0))
        count = min(tree.branches(tree_middle), arcs.branches(arcs_middle))
        if count:
            subtrees = tree.divided(tree_middle, count, omit=True)
            pending += zip(subtrees, arcs.divided(arcs_middle, count, omit=False), strict=True)
    return mapped
