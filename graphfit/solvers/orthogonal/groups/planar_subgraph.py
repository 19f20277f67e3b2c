"""A cluster-planar subgraph: many edges that can be drawn with the frames and without crossings.

In a plane subgraph, each group is made connected by dummy edges that are never drawn. Its frame
then runs closely around a spanning tree, so it holds the group and nothing else, and the walk
around that tree gives the order in which edges leave. An edge inside the group that would cut some
of those off is left out, and so are the outward edges of nodes that could not be connected. Inner
groups go first, and then count as one vertex.
"""

import random
from itertools import pairwise
from typing import Any

import networkx as nx

from graphfit.geometry.plane_graphs.planarity import embed, is_planar
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.embedding.crossings.subgraph import (
    add_while_planar,
    spanning_forest,
)
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.groups.framed_planarisation import NONE, FramedPlanarisation
from graphfit.solvers.orthogonal.groups.islands import OUTSIDE, Grouped

# The edges that all tests of planarity may read, and the size up to which one group is connected by
# such tests. What they would have saved is left to edge insertion and annealing.
_MOST_TESTED_EDGES = 150_000
_MOST_TESTED_EDGES_FOR_A_GROUP = 10_000
# Random pairs of nodes to test, for each connection that a group lacks.
_TRIES_PER_DUMMY_EDGE = 4


class ClusterPlanarSubgraph:
    """``planarised`` has all edges but loops and the ``missing`` ones.

    ``work`` counts the edges that the tests of planarity have read.
    """

    def __init__(
        self, graph: Grouped, rng: random.Random, soon: Deadline, guide: Planarisation | None
    ) -> None:
        """The embedding is taken from ``guide``, a drawing without frames, if there is one."""
        self._graph, self._rng, self._soon, self.work = graph, rng, soon, len(graph.edges)
        self._ends = list(graph.edges)
        self._common_group = [graph.groups_passed(edge)[1] for edge in range(len(graph.edges))]
        self._joined: Any = nx.utils.UnionFind()
        self._tree = set[int]()
        self._is_guided = guide is not None
        if guide:
            self._follow(guide)
        else:
            self._kept = set(self._planar_edges())
            self._embed()
        exits = self._exits(self._connect_groups())
        drawn = self._kept.intersection(range(len(graph.edges)))
        around, exits = (
            [[dart for dart in darts if dart >> 1 in drawn] for darts in rows]
            for rows in (self._around, exits)
        )
        self.planarised = FramedPlanarisation(graph)
        self.planarised.draw_at_once(around, exits)
        self.missing = [e for e, (u, v) in enumerate(graph.edges) if u != v and e not in self._kept]
        rng.shuffle(self.missing)

    def _may_test(self) -> bool:
        return not (self._is_guided or self.work > _MOST_TESTED_EDGES or self._soon.expired)

    def _is_planar(self, edges: list[Pair]) -> bool:
        self.work += len(edges)
        return is_planar(len(self._graph.home), edges)

    def _planar_edges(self) -> list[int]:
        """A spanning forest that prefers inner edges, and whatever else fits."""
        ends = self._ends
        edges = [edge for edge, (u, v) in enumerate(ends) if u != v]
        self._rng.shuffle(edges)
        edges.sort(key=self._common_group.__getitem__, reverse=True)
        forest, rest = spanning_forest(ends, edges)
        # The whole graph is always tested, since it is often planar.
        kept, _ = add_while_planar(
            forest,
            rest,
            len(rest),
            fits=lambda trial: self._is_planar([ends[edge] for edge in trial]),
            goes_on=lambda done, refused, batch: batch == len(rest) or self._may_test(),
        )
        return kept

    def _follow(self, guide: Planarisation) -> None:
        """Keep edges that do not cross each other, inner ones and those crossed least first."""
        chains, taken, darts = guide.chains, set[int](), dict[int, int]()
        edges = [edge for edge, (u, v) in enumerate(self._ends) if u != v]
        for edge in sorted(edges, key=lambda e: (self._common_group[e] == OUTSIDE, len(chains[e]))):
            crossings = [guide.plane.tail[dart] for dart in chains[edge][1:]]
            if taken.isdisjoint(crossings):
                taken.update(crossings)
                darts[chains[edge][0]], darts[chains[edge][-1] ^ 1] = 2 * edge, 2 * edge + 1
        self._kept = {dart >> 1 for dart in darts.values()}
        rotations = guide.plane.rotations[: guide.real]
        self._around = [[darts[dart] for dart in own if dart in darts] for own in rotations]

    def _embed(self) -> None:
        """The embedding depends on the order of the edges, so each start has another."""
        edges = sorted(self._kept)
        self._rng.shuffle(edges)
        plane = embed(len(self._graph.home), [self._ends[edge] for edge in edges])
        assert plane is not None
        self.work += len(edges)
        self._around = [[2 * edges[d >> 1] + (d & 1) for d in darts] for darts in plane.rotations]

    def _tail(self, dart: int) -> int:
        return self._ends[dart >> 1][dart & 1]

    def _turned(self, dart: int, step: int) -> int:
        darts = self._around[self._tail(dart)]
        return darts[(darts.index(dart) + step) % len(darts)]

    def _leaves(self, dart: int, group: int) -> bool:
        """For a dart at a node in the group. Groups further out have lower numbers."""
        return self._common_group[dart >> 1] < group

    def _drop(self, edge: int) -> None:
        self._kept.remove(edge)
        for dart in (2 * edge, 2 * edge + 1):
            self._around[self._tail(dart)].remove(dart)

    def _connect_groups(self) -> list[list[int]]:
        """Give each group one tree that has all its nodes with a way out, and list those."""
        graph, joined = self._graph, self._joined
        members: dict[int, list[int]] = {group: [] for group in range(OUTSIDE, len(graph.parent))}
        for node, group in enumerate(graph.home):
            members[group].append(node)
        ways_out = []
        for group in reversed(range(len(graph.parent))):
            nodes = members.pop(group)
            for dart in (dart for node in nodes for dart in self._around[node]):
                if self._common_group[dart >> 1] == group:
                    self._join(dart >> 1)
            # Only nodes with a way out matter from here on.
            nodes = [n for n in nodes if any(self._leaves(d, group) for d in self._around[n])]
            self._augment_across_faces(group, nodes)
            self._augment_by_testing(group, nodes)
            main = max(self._pieces(nodes), key=len, default=[])
            for node in nodes:
                if joined[node] != joined[main[0]]:
                    for dart in [dart for dart in self._around[node] if self._leaves(dart, group)]:
                        self._drop(dart >> 1)
            members[graph.parent[group]] += main
            ways_out.append(main)
        return ways_out[::-1]

    def _pieces(self, nodes: list[int]) -> list[list[int]]:
        pieces: dict[int, list[int]] = {}
        for node in nodes:
            pieces.setdefault(self._joined[node], []).append(node)
        return list(pieces.values())

    def _join(self, edge: int) -> None:
        u, v = self._ends[edge]
        if self._joined[u] != self._joined[v]:
            self._joined.union(u, v)
            self._tree.add(edge)

    def _add_dummy_edge(self, u: int, v: int, group: int) -> int:
        edge = len(self._ends)
        self._ends.append((u, v))
        self._common_group.append(group)
        self._kept.add(edge)
        self._join(edge)
        return 2 * edge

    def _augment_across_faces(self, group: int, nodes: list[int]) -> None:
        """Join nodes that follow each other around a face, the nearest first."""
        if len(self._pieces(nodes)) < 2:
            return
        inside, seen, chords = set(nodes), set[int](), []
        for dart in (dart for node in nodes for dart in self._around[node]):
            walk = []
            while dart not in seen:
                seen.add(dart)
                walk.append(dart)
                dart = self._turned(dart ^ 1, -1)
            stops = [place for place, dart in enumerate(walk) if self._tail(dart) in inside]
            for a, b in pairwise(stops + stops[:1]):
                chords.append(((b - a) % len(walk) * self._rng.uniform(1, 2), walk[a], walk[b]))
        # In a corner, the dummy edge that leads on comes before the one that leads back.
        onward, back = dict[int, int](), dict[int, int]()
        for _, first, second in sorted(chords):
            u, v = self._tail(first), self._tail(second)
            if self._joined[u] != self._joined[v]:
                onward[first] = self._add_dummy_edge(u, v, group)
                back[second] = onward[first] + 1
        for node in nodes:
            corners = ((dart, onward.get(dart), back.get(dart)) for dart in self._around[node])
            self._around[node] = [dart for three in corners for dart in three if dart is not None]

    def _augment_by_testing(self, group: int, nodes: list[int]) -> None:
        """Join what some other embedding has on one face."""
        pieces, count = self._pieces(nodes), len(self._ends)
        if len(pieces) * len(self._kept) > _MOST_TESTED_EDGES_FOR_A_GROUP:
            return
        for _ in range(_TRIES_PER_DUMMY_EDGE * (len(pieces) - 1)):
            if len(pieces) < 2 or not self._may_test():
                break
            u, v = (self._rng.choice(piece) for piece in self._rng.sample(pieces, 2))
            if self._is_planar([(u, v), *(self._ends[edge] for edge in self._kept)]):
                self._add_dummy_edge(u, v, group)
                pieces = self._pieces(nodes)
        if len(self._ends) > count:
            self._embed()

    def _exits(self, ways_out: list[list[int]]) -> list[list[int]]:
        """The darts counterclockwise out of each group. Edges between two of them are dropped."""
        following = {a: b for darts in self._around for a, b in pairwise(darts + darts[:1])}
        exits: list[list[int]] = [[] for _ in ways_out]
        for group, nodes in reversed(list(enumerate(ways_out))):
            starts = (dart for node in nodes for dart in self._around[node])
            first = next((dart for dart in starts if self._leaves(dart, group)), NONE)
            own, passed, dart = exits[group], dict[int, int](), first
            while first != NONE and not (own and dart == first):
                if self._leaves(dart, group):
                    own.append(dart)
                elif dart >> 1 in self._tree:
                    dart ^= 1
                else:
                    passed[dart] = len(own)
                dart = following[dart]
            for dart, count in passed.items():
                if not dart & 1 and count != passed[dart + 1]:
                    self._drop(dart >> 1)
            # From outside, the group is one vertex.
            following.update(pairwise(own + own[:1]))
        return exits
