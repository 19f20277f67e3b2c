"""Drawing a non-planar graph with few crossings, which then become vertices.

Each block is reduced to its branching vertices, started from a maximal planar subgraph, and
improved by reinserting edges and vertices (Chimani, Ilsen and Wiedera, "Star-Struck by Fixed
Embeddings: Modern Crossing Number Heuristics").
"""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import networkx as nx

from graphfit.geometry.plane_graphs.planarity import embed, is_planar
from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.run import Deadline, Run
from graphfit.solvers.orthogonal.crossings import Planarisation
from graphfit.solvers.orthogonal.skeleton import Skeleton

# Work is counted in faces visited, so that a run does not depend on the machine's speed.
_WORK_PER_EDGE = 2_500
_WORK_PER_LARGE_EDGE = 1_500
_LARGE = 80
_MOST_WORK = 8_000_000
_MOST_TESTED_EDGES = 1_000_000
_IDLE_SWEEPS = 4


def planarise(
    size: int, edges: Sequence[Pair], effort: float, run: Run, limit: Deadline
) -> Skeleton:
    """Improve until the run's deadline; raise ``OutOfTimeError`` if there is none by ``limit``."""
    rng = random.Random(run.seed)
    rotations: list[list[int]] = [[] for _ in range(size)]
    starts, count = [0] * len(edges), 0
    for block in _blocks(edges):
        vertices, paths = _paths(edges, block)
        number = {vertex: index for index, vertex in enumerate(vertices)}
        core = [(number[_tail(edges, p[0])], number[_tail(edges, p[-1] ^ 1)]) for p in paths]
        drawn = _drawn(len(vertices), core, effort, rng, run, limit)
        renamed: dict[int, int] = {}
        chains = [drawn.chain(2 * index) for index in range(len(paths))]
        for path, chain in zip(paths, chains, strict=True):
            # The vertices of degree 2 return, spread evenly over the pieces of their path.
            entered, taken = count, 0
            for place, piece in enumerate(chain):
                renamed[piece] = count
                while taken < (len(path) - 1) * (place + 1) // len(chain):
                    rotations[_tail(edges, path[taken + 1])] += count + 1, count + 2
                    starts[path[taken] >> 1] = count + 1 if path[taken] & 1 else entered
                    entered = count = count + 2
                    taken += 1
                renamed[piece ^ 1], count = count + 1, count + 2
            starts[path[-1] >> 1] = count - 1 if path[-1] & 1 else entered
        while renamed:
            dart = next(reversed(renamed))
            vertex, around = drawn.tail[dart], []
            while dart in renamed:
                around.append(renamed.pop(dart))
                dart = drawn.after[dart]
            if vertex < len(vertices):
                rotations[vertices[vertex]] += around
            else:
                rotations.append(around)
    return Skeleton(PlaneGraph.from_rotations(rotations), size, starts)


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


def _drawn(
    size: int, edges: list[Pair], effort: float, rng: random.Random, run: Run, limit: Deadline
) -> Planarisation:
    if plane := embed(size, edges, limit.check):
        return Planarisation(edges, range(len(edges)), plane, rng)
    small, large = min(len(edges), _LARGE), max(0, len(edges) - _LARGE)
    budget = effort * min(_MOST_WORK, _WORK_PER_EDGE * small + _WORK_PER_LARGE_EDGE * large)
    best = None
    while best is None or (budget > 0 and best.crossings > 1 and not run.deadline.expired):
        kept, tested = _planar_subgraph(size, edges, rng, run.deadline)
        plane = embed(size, [edges[edge] for edge in kept], limit.check)
        assert plane is not None
        current = Planarisation(edges, kept, plane, rng)
        for edge in sorted(set(range(len(edges))) - set(kept)):
            limit.check()
            current.insert(2 * edge)
        budget -= 5 * tested
        _improve(current, max(budget, 2 * current.work * min(effort, 1)), run.deadline)
        budget -= current.work
        if best is None or current.crossings < best.crossings:
            best = current
        run.report(f"{best.crossings} crossings")
    return best


def _improve(drawing: Planarisation, budget: float, deadline: Deadline) -> None:
    """No step adds a crossing, and ties are broken at random, so the search drifts on plateaus."""
    idle = 0
    while idle < _IDLE_SWEEPS and drawing.crossings > 1:
        crossings = drawing.crossings
        crossed = [e for e in range(len(drawing.edges)) if len(drawing.chain(2 * e)) > 1]
        vertices = sorted({vertex for edge in crossed for vertex in drawing.edges[edge]})
        steps: list[tuple[Callable[[int], None], int]]
        steps = [(drawing.reinsert_edge, edge) for edge in crossed]
        steps += [(drawing.reinsert_vertex, vertex) for vertex in vertices]
        drawing.rng.shuffle(steps)
        for step, item in steps:
            if drawing.work > budget or deadline.expired:
                return
            step(item)
        idle = idle + 1 if drawing.crossings == crossings else 0


def _planar_subgraph(
    size: int, edges: list[Pair], rng: random.Random, deadline: Deadline
) -> tuple[list[int], int]:
    """A spanning tree and what else fits, edges in short cycles first; and the edges tested."""
    around: list[set[int]] = [set() for _ in range(size)]
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    keys = []
    for u, v in edges:
        squares = (len(around[w] & around[v]) - 1 for w in around[u] if w != v)
        closeness = 2 * len(around[u] & around[v]) + (sum(squares) if len(around[u]) < 30 else 0)
        keys.append(2 * rng.random() - min(closeness, 4))
    joined: Any = nx.utils.UnionFind()
    kept, rest = list[int](), list[int]()
    for edge in sorted(range(len(edges)), key=keys.__getitem__):
        u, v = edges[edge]
        (rest if joined[u] == joined[v] else kept).append(edge)
        joined.union(u, v)
    # Batches double while they fit and halve when they do not.
    done, tested, batch = 0, 0, max(1, len(rest) // 2)
    while done < len(rest) and tested < _MOST_TESTED_EDGES and not deadline.expired:
        trial = kept + rest[done : done + batch]
        tested += len(trial)
        if is_planar(size, [edges[edge] for edge in trial]):
            kept, done, batch = trial, done + batch, batch + (batch + 1) // 2
        else:
            done, batch = done + (batch == 1), max(1, batch // 2)
    return kept, tested
