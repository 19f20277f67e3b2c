"""With all vertices in place: the most straight edges that keep the rules together.

Edges that miss their door or meet a vertex are dropped. The rest can be fitted together just if no
two meet, so this is a largest independent set of their crossing graph. It is found greedily, and on
request by CP-SAT within fixed work. One greedy run starts from the edges that were fitted before,
so that no valid choice is lost.
"""

import heapq
import math
from collections.abc import Sequence

import networkx as nx
import shapely

from graphfit.checks.fitting.crossings import vertices_met
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import intersection
from graphfit.models.graph import Link
from graphfit.models.run import Run
from graphfit.solvers.fitting.partial.state import PartialState, Paths, drawing_of

# Each crossing is a clause. With more, just building the model outweighs the fixed work on it.
_MOST_PAIRS_SOLVED = 20_000


def choose_edges(state: PartialState, run: Run, *, exactly: bool) -> None:
    """Choose the fitted edges anew, in exact arithmetic. Bent ones keep their paths."""
    paths = {e: state.paths.get(e) or (state.at[e[0]], state.at[e[1]]) for e in state.edges}
    drawing = drawing_of(state.at, paths)
    for edge, _ in (*broken_edges(state.problem, drawing), *vertices_met(drawing)):
        paths.pop((edge.source, edge.target), None)
    edges = list(paths)
    crossing_graph: nx.Graph[int] = nx.empty_graph(len(edges))
    crossing_graph.add_edges_from(meeting_pairs(paths))
    lengths = [math.dist(path[0], path[-1]) for path in paths.values()]
    kept = [number for number, edge in enumerate(edges) if edge in state.paths]
    chosen = max(
        _greedy(crossing_graph, lengths, kept), _greedy(crossing_graph, lengths, []), key=len
    )
    if (
        exactly
        and 0 < crossing_graph.number_of_edges() <= _MOST_PAIRS_SOLVED
        and not run.deadline.expired
    ):
        chosen = max(chosen, _largest(crossing_graph, run), key=len)
    state.paths = {edges[number]: paths[edges[number]] for number in sorted(chosen)}


def meeting_pairs(paths: Paths) -> list[tuple[int, int]]:
    """The pairs of paths, by number, that share more than a common end."""
    edges = list(paths)
    steps = [(n, p[i : i + 2]) for n, p in enumerate(paths.values()) for i in range(len(p) - 1)]
    if not steps:
        return []
    index, pairs = SegmentIndex([step for _, step in steps]), set()
    lines = shapely.linestrings(index.segments)
    in_doubles = all(type(value) is float for _, step in steps for p in step for value in p)
    for rows, columns in index.contact_batches(index.segments):
        rows, columns = rows[rows < columns], columns[rows < columns]
        # Shapely's predicates are exact on doubles, and settle nearly all pairs at once.
        crossing = shapely.crosses(lines[rows], lines[columns]) & in_doubles
        touching = shapely.touches(lines[rows], lines[columns]) & in_doubles
        for row, column, crosses, touches in zip(rows, columns, crossing, touching, strict=True):
            (a, first), (b, second) = steps[row], steps[column]
            if a == b:
                continue
            ends = [paths[edges[a]][-i] for i in (0, 1) if edges[a][i] in edges[b]]
            if touches and any(end in first and end in second for end in ends):
                continue
            if crosses or intersection(*first, *second) not in [(), *((end,) for end in ends)]:
                pairs.add((a, b))
    return sorted(pairs)


def _greedy(
    crossing_graph: "nx.Graph[int]", lengths: Sequence[float], first: Sequence[int]
) -> list[int]:
    """After ``first``, always the edge with the fewest crossings left, or else the shortest."""
    left, chosen = dict(crossing_graph.degree), []
    heap = [(-1, lengths[n], n) for n in first] + [(d, lengths[n], n) for n, d in left.items()]
    heapq.heapify(heap)
    while heap:
        if (number := heapq.heappop(heap)[2]) in left:
            chosen.append(number)
            gone = [n for n in (number, *crossing_graph[number]) if left.pop(n, None) is not None]
            for other in (other for n in gone for other in crossing_graph[n] if other in left):
                left[other] -= 1
                heapq.heappush(heap, (left[other], lengths[other], other))
    return chosen


def _largest(crossing_graph: "nx.Graph[int]", run: Run) -> list[int]:
    from graphfit.solvers.engines import cpsat

    model = cpsat.new_model()
    taken = [model.new_bool_var("") for _ in crossing_graph]
    for a, b in crossing_graph.edges:
        model.add_bool_or([~taken[a], ~taken[b]])
    model.maximize(sum(taken))
    values = cpsat.solve(model, run, work=2, linearization_level=2).values
    return [number for number, choice in enumerate(taken) if values and values[choice.index]]


def unfitted(state: PartialState) -> list[Link]:
    """The edges that have a door but no path, the shortest first."""
    edges = (edge for edge in state.edges if edge not in state.paths)
    return sorted(edges, key=lambda edge: math.dist(state.at[edge[0]], state.at[edge[1]]))
