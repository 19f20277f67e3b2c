"""Drawing a non-planar graph with few crossings, which then become vertices."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.crossings.core import Core
from graphfit.solvers.orthogonal.embedding.crossings.crossing_orders import CrossingOrders, along
from graphfit.solvers.orthogonal.embedding.crossings.search import few_crossings
from graphfit.solvers.orthogonal.embedding.local_search import initial_embedding
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.minimise.fewest_bends import bends_by_flow
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules

# Of this many drawings with equal crossings, the one with the fewest bends is taken.
_MOST_VARIANTS = 10
# Each is judged by a flow, so a larger graph gets fewer.
_PIECES_IN_ALL_VARIANTS = 3_000


class _Block(NamedTuple):
    """Vertices of degree other than 2, the paths of darts between them, and drawings of those."""

    vertices: list[int]
    paths: list[list[int]]
    variants: list[CrossingOrders]


def planarise(
    size: int, edges: Sequence[Pair], effort: float, run: Run, limit: Deadline
) -> Planarisation:
    """A connected graph with few crossings.

    Blocks never need to cross each other, so each is drawn by itself, with its paths contracted to
    edges. The small ones go first, and leave their unused time to the large ones. The search goes
    on until the run's deadline. Raises ``OutOfTimeError`` if ``limit`` is too near.
    """
    wanted = max(1, int(effort * min(_MOST_VARIANTS, _PIECES_IN_ALL_VARIANTS / len(edges))))
    rng, blocks, waiting = random.Random(run.seed), list[_Block](), len(edges)
    for block in sorted(_blocks(edges), key=len):
        vertices, paths = _paths(edges, block)
        number = {vertex: index for index, vertex in enumerate(vertices)}
        ends = [(number[_tail(edges, p[0])], number[_tail(edges, p[-1] ^ 1)]) for p in paths]
        if plane := embed(len(vertices), ends, limit.check):
            variants = [CrossingOrders.of(plane)]
        else:
            share = run.share(len(block) / waiting)
            core = Core(len(vertices), ends, share.deadline.share(0.2))
            variants = [*map(core.expanded, few_crossings(core, effort, wanted, rng, share, limit))]
        blocks.append(_Block(vertices, paths, variants))
        waiting -= len(block)

    best = _joined(size, edges, blocks, 0)
    affordable = int(effort * _PIECES_IN_ALL_VARIANTS / (len(edges) + 2 * best.crossings))
    count = min(affordable, max(len(block.variants) for block in blocks))
    with suppress(OutOfTimeError):
        fewest = bends_by_flow(BendNetwork(best, Rules(True)), run.deadline) if count > 1 else 0
        for variant in range(1, count):
            other = _joined(size, edges, blocks, variant)
            if (bends := bends_by_flow(BendNetwork(other, Rules(True)), run.deadline)) < fewest:
                best, fewest = other, bends
    return best


def _joined(size: int, edges: Sequence[Pair], blocks: list[_Block], variant: int) -> Planarisation:
    whole, crossings = CrossingOrders([[] for _ in range(size)], [[] for _ in edges]), 0
    for vertices, paths, variants in blocks:
        drawn = variants[variant % len(variants)]
        for vertex, darts in zip(vertices, drawn.rotations, strict=True):
            whole.rotations[vertex] += [
                paths[dart >> 1][-1] ^ 1 if dart & 1 else paths[dart >> 1][0] for dart in darts
            ]
        for path, ports in zip(paths, drawn.ports, strict=True):
            _restore(whole, edges, path, [port + 4 * crossings for port in ports])
        crossings += drawn.crossings
    return initial_embedding(_cut_at_crossings(whole))


def _restore(
    whole: CrossingOrders, edges: Sequence[Pair], path: list[int], ports: list[int]
) -> None:
    """The vertices of degree 2 return, spread evenly between the crossings of their path."""
    shares: list[list[int]] = [[] for _ in path]
    for place, port in enumerate(ports, 1):
        shares[(len(path) - 1) * place // (len(ports) + 1)].append(port)
    for dart, share in zip(path, shares, strict=True):
        whole.ports[dart >> 1] = along(dart, share)
    for arriving, leaving in pairwise(path):
        whole.rotations[_tail(edges, leaving)] += arriving ^ 1, leaving


def _cut_at_crossings(drawn: CrossingOrders) -> Planarisation:
    at_port, first, count = [0] * (4 * drawn.crossings), list[int](), 0
    for ports in drawn.ports:
        first.append(count)
        for port in ports:
            at_port[port], at_port[port ^ 2] = count + 1, count + 2
            count += 2
        first.append(count + 1)
        count += 2
    rotations = [[first[dart] for dart in darts] for darts in drawn.rotations]
    rotations += [at_port[port : port + 4] for port in range(0, len(at_port), 4)]
    return Planarisation(PlaneGraph.from_rotations(rotations), len(drawn.rotations), first[::2])


def _tail(edges: Sequence[Pair], dart: int) -> int:
    return edges[dart >> 1][dart & 1]


def _blocks(edges: Sequence[Pair]) -> Iterator[list[int]]:
    parallel: dict[Pair, list[int]] = {}
    for edge, (u, v) in enumerate(edges):
        if u == v:
            yield [edge]
        else:
            parallel.setdefault((min(u, v), max(u, v)), []).append(edge)
    for block in nx.biconnected_component_edges(nx.Graph(list(parallel))):
        yield [edge for u, v in block for edge in parallel[min(u, v), max(u, v)]]


def _paths(edges: Sequence[Pair], block: list[int]) -> tuple[list[int], list[list[int]]]:
    """A block's vertices of degree other than 2, and the paths of darts between them."""
    leaving: dict[int, list[int]] = {}
    for dart in (2 * edge + side for edge in block for side in (0, 1)):
        leaving.setdefault(_tail(edges, dart), []).append(dart)
    vertices = [v for v, darts in leaving.items() if len(darts) != 2] or [edges[block[0]][0]]
    paths, seen, stops = [], set(), set(vertices)
    for first in (dart for vertex in vertices for dart in leaving[vertex]):
        if first not in seen:
            path = [first]
            while (head := _tail(edges, path[-1] ^ 1)) not in stops:
                path.append(sum(leaving[head]) - (path[-1] ^ 1))
            seen.add(path[-1] ^ 1)
            paths.append(path)
    return vertices, paths
