"""A connected component as a plane graph, with a dummy vertex at each crossing."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.graph import GraphData
from graphfit.models.problems.embedding import Embedding


@dataclass(frozen=True)
class Planarisation:
    """The vertices from ``real`` on are crossings, which edges pass straight through.

    ``starts`` holds, for each edge of the component, the dart by which it leaves its source.
    """

    plane: PlaneGraph
    real: int
    starts: Sequence[int]

    @classmethod
    def of(cls, plane: PlaneGraph) -> "Planarisation":
        """The planarisation of a graph without crossings."""
        return cls(plane, plane.size, range(0, len(plane.tail), 2))

    @property
    def crossings(self) -> int:
        """The number of crossings."""
        return self.plane.size - self.real

    @property
    def forced_bends(self) -> int:
        """In any embedding, each edge end beyond the fourth at a vertex has a bend of its own."""
        return sum(max(0, degree - 4) for degree in Counter(self.plane.tail).values())

    @cached_property
    def chains(self) -> list[list[int]]:
        """The darts along each edge of the component."""
        tail, after = self.plane.tail, self.plane.after
        chains = [[dart] for dart in self.starts]
        for chain in chains if self.crossings else ():
            while tail[chain[-1] ^ 1] >= self.real:
                chain.append(after[after[chain[-1] ^ 1]])
        return chains


class Component(NamedTuple):
    """Which nodes and edges of the graph these are, and the edges on the numbers 0, 1, ..."""

    nodes: list[int]
    edge_numbers: list[int]
    edges: tuple[Pair, ...]
    kept: PlaneGraph | None


def split(graph: GraphData, embedding: Embedding | None) -> Iterator[Component]:
    """The connected components, each with the user's embedding if there is one."""
    number = {node: index for index, node in enumerate(graph.nodes)}
    pairs = [(number[u], number[v]) for u, v in graph.edges]
    parts, members = _breadth_first_components(len(number), pairs)
    part_of, local = [0] * len(number), [0] * len(number)
    for index, part in enumerate(parts):
        for place, vertex in enumerate(part):
            part_of[vertex], local[vertex] = index, place

    def renamed(node: Hashable) -> int:
        return local[number[node]]

    outer = {part_of[number[u]]: (u, v) for u, v in (embedding.outer if embedding else ())}
    for index, (part, edge_numbers) in enumerate(zip(parts, members, strict=True)):
        edges = tuple((local[pairs[e][0]], local[pairs[e][1]]) for e in edge_numbers)
        kept = None
        if embedding and index in outer:
            around = [embedding.around[graph.nodes[vertex]] for vertex in part]
            kept = _with_loops_and_repeats(edges, around, outer[index], renamed)
        yield Component(part, edge_numbers, edges, kept)


def _breadth_first_components(
    size: int, pairs: list[Pair]
) -> tuple[list[list[int]], list[list[int]]]:
    """The vertices and edges of each component, breadth first: neighbours stay close in memory."""
    incident: list[list[int]] = [[] for _ in range(size)]
    for edge, (u, v) in enumerate(pairs):
        incident[u].append(edge)
        incident[v].append(edge)
    reached, taken, parts, members = [False] * size, [False] * len(pairs), [], []
    for root in range(size):
        if reached[root]:
            continue
        reached[root], part, edges = True, [root], []
        for vertex in part:
            for edge in incident[vertex]:
                if not taken[edge]:
                    taken[edge], other = True, sum(pairs[edge]) - vertex
                    edges.append(edge)
                    if not reached[other]:
                        reached[other] = True
                        part.append(other)
        parts.append(part)
        members.append(edges)
    return parts, members


def distinct(components: Sequence[Component]) -> tuple[list[Component], list[int]]:
    """One of each kind of component that has edges, and each one's place among those, or -1."""
    places: dict[object, int] = {(): -1}
    kinds, kind_of = list[Component](), []
    for index, component in enumerate(components):
        kind_of.append(places.setdefault(index if component.kept else component.edges, len(kinds)))
        if kind_of[-1] == len(kinds):
            kinds.append(component)
    return kinds, kind_of


def _with_loops_and_repeats(
    edges: Sequence[Pair],
    around: list[tuple[Hashable, ...]],
    outer: tuple[Hashable, Hashable],
    renamed: Callable[[Hashable], int],
) -> PlaneGraph:
    """Parallel edges go side by side, and loops into the longest face at their vertex."""
    darts: dict[Pair, list[int]] = {}
    for edge, (u, v) in enumerate(edges):
        darts.setdefault((u, v), []).append(2 * edge)
        darts.setdefault((v, u), []).append(2 * edge + 1)
    orders = [[renamed(node) for node in others] for others in around]
    simple = PlaneGraph.from_neighbours(orders)
    face_length = {
        (simple.tail[dart], simple.tail[dart ^ 1]): len(face)
        for face in simple.faces
        for dart in face
    }
    rotations = []
    for u, others in enumerate(orders):
        widest_corner = max(others, key=lambda v: face_length[u, v]) if (u, u) in darts else None
        rotation: list[int] = []
        for v in others:
            if u > v:
                darts[u, v].reverse()
            rotation += darts[u, v] + (darts[u, u] if v == widest_corner else [])
        rotations.append(rotation)
    return PlaneGraph.from_rotations(rotations, darts[renamed(outer[0]), renamed(outer[1])][-1])
