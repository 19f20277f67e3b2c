"""The search for few crossings."""

import random
import subprocess
import sys

import networkx as nx
import pytest
from sweeps import SWEEP

import graphfit
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal import diagonal_fallback
from graphfit.solvers.orthogonal.embedding.crossings.annealer import Annealer
from graphfit.solvers.orthogonal.embedding.crossings.core import Core
from graphfit.solvers.orthogonal.embedding.crossings.subgraph import planar_subgraph
from graphfit.solvers.orthogonal.minimise.fewest_crossings import planarise
from graphfit.solvers.orthogonal.schedule import Schedule
from tests.support.graph_families import delaunay

# Planar parts between the vertices 0 and 1, by the fewest edges that cut them.
PARTS = {
    1: [[(0, 1)], [(0, 2), (2, 3), (3, 1)], [(0, 2), (0, 3), (2, 3), (2, 4), (3, 4), (4, 1)]],
    2: [[(0, 1), (1, 0)], [(0, 2), (0, 3), (2, 3), (2, 1), (3, 1)]],
    3: [[(0, 2), (0, 3), (0, 4), (2, 3), (3, 4), (1, 2), (1, 3), (1, 4)], [(0, 1)] * 3],
}


def thickened(graph, widths, rng):
    """The size and the edges of the graph with a planar part of this width for each edge."""
    size, edges = len(graph), []
    for (u, v), width in zip(graph.edges, widths, strict=True):
        part = rng.choice(PARTS[width])
        inner = max(map(max, part)) - 1
        name = [*rng.sample((u, v), 2), *range(size, size + inner)]
        edges += [tuple(rng.sample((name[a], name[b]), 2)) for a, b in part]
        size += inner
    rng.shuffle(edges)
    name = rng.sample(range(size), size)
    return size, [(name[u], name[v]) for u, v in edges]


def random_blocks(count):
    rng = random.Random(count)
    while count:
        size = rng.randint(6, 12)
        graph = nx.gnm_random_graph(size, rng.randint(size + 5, 3 * size), rng.getrandbits(30))
        if nx.is_biconnected(graph) and not nx.is_planar(graph):
            count -= 1
            yield thickened(graph, [rng.choice((1, 1, 1, 2, 3)) for _ in graph.edges], rng)


def crossings_of(size, edges, effort, seed=0):
    """The number of crossings, once the planarisation has been found to be a drawing."""
    drawn = planarise(size, edges, effort, Run(seed=seed), Deadline())
    plane, chains = drawn.plane, drawn.chains
    assert plane.is_planar()
    assert [(plane.tail[chain[0]], plane.tail[chain[-1] ^ 1]) for chain in chains] == edges
    assert sorted(d >> 1 for chain in chains for d in chain) == list(range(len(plane.tail) // 2))
    for chain in chains:
        met = [plane.tail[dart] for dart in chain[1:]]
        assert len(met) == len(set(met))
        assert all(len(plane.rotations[crossing]) == 4 for crossing in met)
    return drawn.crossings


def annealed(core, seed, *, compiled):
    kept, rest = planar_subgraph(core.size, core.edges, random.Random(seed), 0, Deadline())
    annealer = Annealer(core, kept + rest, embed(core.size, [core.edges[e] for e in kept]), seed)
    if compiled:
        annealer.expect(float("inf"), 0, Run())
    assert annealer.is_compiled == compiled
    while not annealer.is_complete:
        annealer.draw_some_edges()
    for heat in (900, 300):
        annealer.anneal(heat, 25_000, Deadline())
    return annealer


def test_a_core_is_not_planar_and_has_no_planar_part_left():
    for size, edges in random_blocks(15 * SWEEP):
        core = Core(size, edges, Deadline())
        graph = nx.Graph(core.edges)
        assert (len(graph), len(graph.edges)) == (core.size, len(core.edges))
        assert not nx.is_planar(graph)
        for pair in nx.all_node_cuts(graph) if nx.node_connectivity(graph) < 3 else ():
            sides = nx.connected_components(graph.subgraph(set(graph) - pair))
            closed = [nx.Graph([*graph.subgraph(side | pair).edges, tuple(pair)]) for side in sides]
            assert not any(map(nx.is_planar, closed))


def test_a_thick_k5_crosses_its_two_thinnest_disjoint_parts():
    k5, rng = nx.complete_graph(5), random.Random(0)
    for seed in range(8 * SWEEP):
        width = {edge: rng.choice((1, 2, 2, 3, 3, 3)) for edge in k5.edges}
        size, edges = thickened(k5, width.values(), rng)
        core = Core(size, edges, Deadline())
        assert (core.size, sorted(core.weights)) == (5, sorted(width.values()))
        least = min(width[e] * width[f] for e in width for f in width if not set(e) & set(f))
        assert crossings_of(size, edges, 0.5, seed) == least


def test_doubling_every_edge_makes_four_crossings_of_each():
    for seed in range(SWEEP):
        edges = list(nx.random_regular_graph(4, 26, seed).edges)
        assert crossings_of(26, 2 * edges, 0.5) <= 4 * crossings_of(26, edges, 0.5)


def test_compiling_changes_no_result_and_the_cost_is_the_number_of_crossings():
    for seed, (size, edges) in enumerate(random_blocks(8 * SWEEP)):
        core = Core(size, edges, Deadline())
        slow, fast = (annealed(core, seed, compiled=compiled) for compiled in (False, True))
        assert (slow.work, slow.drawing()) == (fast.work, fast.drawing())
        assert core.expanded(slow.drawing()).crossings == slow.least


def test_blocks_loops_and_bridges_join_into_one_drawing():
    rng, blocks = random.Random(1), random_blocks(20 * SWEEP)
    for (size, edges), (more, others) in zip(blocks, blocks, strict=True):
        edges += [(u + size - 1, v + size - 1) for u, v in others]
        size += more
        edges += [(size - 1, rng.randrange(size - 1)), (0, 0), (size - 1, size - 1)]
        assert crossings_of(size, edges, rng.choice((0, 0.02))) >= 2


def test_a_graph_with_no_time_for_its_crossings_is_lined_up(monkeypatch):
    monkeypatch.setattr(diagonal_fallback, "_LATE_SECONDS", 0)
    result = graphfit.orthogonal(nx.complete_graph(9), time_limit=0)
    assert "lined up" in result.notes[0] and result.metrics["most_bends_on_an_edge"] <= 3
    assert not diagonal_fallback.allows_diagonal(graphfit.orthogonal(nx.wheel_graph(6)).problem)


def test_a_nearly_planar_graph_keeps_few_crossings_without_any_time():
    graph = nx.convert_node_labels_to_integers(delaunay(300, 0))
    far = max(nx.single_source_shortest_path_length(graph, 0).items(), key=lambda item: item[1])[0]
    drawn = planarise(300, [*graph.edges, (0, far)], 1, Run(Deadline(0)), Deadline())
    assert 1 <= drawn.crossings <= 30


@pytest.mark.parametrize(
    "graph", [nx.complete_graph(14), nx.gnm_random_graph(60, 180, 0), delaunay(200, 0)]
)
def test_there_is_a_drawing_without_any_time(graph):
    result = graphfit.orthogonal(graph, time_limit=0)
    assert result.status == "feasible"
    assert "time limit" in result.notes[0]


def test_crossings_that_cannot_be_drawn_in_time_are_given_up():
    with pytest.raises(OutOfTimeError):
        planarise(100, list(nx.complete_graph(100).edges), 1, Run(Deadline(0)), Deadline(2))


def test_compiling_postpones_every_deadline():
    run = Run(Deadline(1))
    schedule = Schedule(run, 10)
    next(schedule.turns([10], 1, 0.4))[1].deadline.excuse(1_000)
    deadlines = run.deadline, schedule.run.deadline, schedule.limit, schedule.crossings_limit
    assert all(deadline.remaining > 500 for deadline in deadlines)


def test_planar_and_small_graphs_do_not_load_numba():
    program = (
        "import sys, graphfit, networkx as nx\n"
        "for graph in nx.wheel_graph(30), nx.complete_graph(6), nx.petersen_graph():\n"
        "    assert graphfit.orthogonal(graph).drawing\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
