"""The pieces of a grouped graph that can be drawn one by one.

An edge ties together its two ends and the frames that it crosses. What is not tied to a frame
can go anywhere inside it.
"""

from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair, components
from graphfit.models.problems.orthogonal import OrthogonalProblem

OUTSIDE = -1


class Grouped(NamedTuple):
    """A graph on the numbers 0, 1, ..., and its groups, each numbered after its parent.

    Attributes
    ----------
    home, parent
        The group directly around each node and each group, or ``OUTSIDE``.
    """

    edges: tuple[Pair, ...]
    home: tuple[int, ...]
    parent: tuple[int, ...]

    @classmethod
    def of(cls, problem: OrthogonalProblem) -> "Grouped":
        """The problem's nodes, edges and groups by their places."""
        graph, groups = problem.graph, problem.diagram.groups if problem.framed else ()
        place = {group.id: index for index, group in enumerate(groups)}
        home = {node: index for index, group in enumerate(groups) for node in group.members}
        return cls(
            tuple(graph.numbered_edges()),
            tuple(home.get(node, OUTSIDE) for node in graph.nodes),
            tuple(OUTSIDE if group.parent is None else place[group.parent] for group in groups),
        )

    def groups_passed(self, edge: int) -> tuple[list[int], int, list[int]]:
        """The groups that an edge leaves, the least that holds all of it, and those it enters."""
        here, there = (self.home[end] for end in self.edges[edge])
        left, entered = [], []
        while here != there:
            if here > there:
                left.append(here)
                here = self.parent[here]
            else:
                entered.append(there)
                there = self.parent[there]
        return left, here, entered[::-1]


class Island(NamedTuple):
    """Which nodes, edges and groups these are, the group around them, and they by themselves."""

    nodes: list[int]
    edge_numbers: list[int]
    groups: list[int]
    host: int
    graph: Grouped


def islands(whole: Grouped) -> list[Island]:
    """Each island comes after the one that has the frame around it."""
    size, links = len(whole.home), list(whole.edges)
    for edge, (source, _) in enumerate(whole.edges):
        left, _, entered = whole.groups_passed(edge)
        links += [(source, size + group) for group in left + entered]
    parts = components(size + len(whole.parent), links)
    part_of = {item: index for index, part in enumerate(parts) for item in part}
    edge_numbers: list[list[int]] = [[] for _ in parts]
    for edge, (source, _) in enumerate(whole.edges):
        edge_numbers[part_of[source]].append(edge)

    found = []
    for part, edges in zip(parts, edge_numbers, strict=True):
        nodes = {node: place for place, node in enumerate(i for i in part if i < size)}
        groups = {group - size: place for place, group in enumerate(part[len(nodes) :])}
        graph = Grouped(
            tuple((nodes[whole.edges[e][0]], nodes[whole.edges[e][1]]) for e in edges),
            tuple(groups.get(whole.home[node], OUTSIDE) for node in nodes),
            tuple(groups.get(whole.parent[group], OUTSIDE) for group in groups),
        )
        host = whole.parent[min(groups)] if groups else whole.home[part[0]]
        found.append(Island(list(nodes), edges, list(groups), host, graph))
    return sorted(found, key=lambda island: island.host)
