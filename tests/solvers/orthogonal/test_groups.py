"""Drawings with frames. Each has passed the check by the time it is returned."""

import random

import networkx as nx
import pytest
from grouped_cases import drawn, framed, group, planted, scattered_groups

import graphfit
from graphfit.models.run import Deadline, Run
from graphfit.solvers.orthogonal.groups.crossings import fewest_crossings
from graphfit.solvers.orthogonal.groups.edge_insertion import EdgeInserter
from graphfit.solvers.orthogonal.groups.integer_model import solve_framed_model
from graphfit.solvers.orthogonal.groups.islands import Grouped, islands
from graphfit.solvers.orthogonal.groups.moves import random_move
from graphfit.solvers.orthogonal.groups.planar_subgraph import ClusterPlanarSubgraph
from graphfit.solvers.orthogonal.groups.shaping import framed_shape
from graphfit.solvers.orthogonal.minimise.fewest_crossings import planarise
from graphfit.solvers.orthogonal.outcomes import diagonal_fallback
from graphfit.solvers.orthogonal.shape.flow_network import Rules


def random_case(seed, most=12):
    """With loops, parallel edges, lone nodes and nested groups."""
    rng = random.Random(seed)
    size = rng.randint(1, most)
    graph = nx.empty_graph(size, nx.MultiDiGraph if seed % 2 else nx.MultiGraph)
    graph.add_edges_from(rng.choices(range(size), k=2) for _ in range(rng.randint(0, 2 * size)))
    return graph, scattered_groups(graph, rng.randint(1, 6), rng)


def planarisations(graph, groups, effort=1.0):
    found = islands(Grouped.of(framed(graph, groups)))
    tied = [island.graph for island in found if island.groups and island.nodes]
    return [fewest_crossings(island, effort, Run(), Deadline()) for island in tied]


@pytest.mark.parametrize("seed", range(18))
def test_any_groups_are_framed_and_the_bound_is_verified(seed):
    graph, groups = random_case(seed)
    method = ("auto", "flow", "linear")[seed % 3]
    result = drawn(graph, groups, effort=0.05, method=method, sizes=("own", "equal")[seed % 4 // 2])
    assert [frame.id for frame in result.drawing.groups] == [each.id for each in groups]
    assert graphfit.check(result).bound_verified


@pytest.mark.parametrize("seed", range(12))
def test_any_groups_can_be_lined_up(seed):
    result = diagonal_fallback(framed(*random_case(seed)), "")
    assert graphfit.check(result) and result.metrics["most_bends_on_an_edge"] <= 3


def test_without_time_for_the_crossings_the_nodes_are_lined_up(monkeypatch):
    monkeypatch.setattr(
        "graphfit.solvers.orthogonal.diagonal_fallback._LATE_SECONDS_WITH_FRAMES", 0
    )
    graph = nx.complete_graph(6)
    groups = scattered_groups(graph, 3, random.Random(0))
    result = drawn(graph, groups, seconds=0)
    assert result.drawing and "lined up" in result.notes[0]
    assert drawn(graph, groups, seconds=0, max_bends=2).solver != "linear"


@pytest.mark.parametrize("density", [1.1, 1.5, 2.5])
def test_groups_that_need_no_crossing_get_none(density):
    for seed in range(5):
        assert not any(
            planarised.crossings for planarised in planarisations(*planted(40, density, seed))
        )


def test_a_large_graph_may_start_from_its_drawing_without_frames():
    graph = nx.grid_2d_graph(10, 10)
    graph.add_edges_from([((4, 3), (4, 5)), ((7, 7), (7, 7))])
    groups = [group("corner", [(0, 0), (0, 1), (1, 0)])]
    island = islands(Grouped.of(framed(graph, groups)))[0].graph
    guide = planarise(len(island.home), island.edges, 0, Run(), Deadline())
    start = ClusterPlanarSubgraph(island, random.Random(0), Deadline(), guide)
    assert 1 <= len(start.missing) <= guide.crossings + 2
    EdgeInserter(random.Random(0)).insert_all(start.planarised, start.missing, Deadline(), bool)
    assert start.planarised.crossings <= guide.crossings + 2


def test_three_groups_force_a_crossing_on_a_cycle_that_goes_round_them_twice():
    groups = [group(name, [name, name + 3]) for name in range(3)]
    assert drawn(nx.cycle_graph(6), groups, effort=0.2).metrics["crossings"] == 1


def test_separate_components_may_have_to_cross():
    pairs = [(a, b) for a in "abc" for b in "xyz"]
    graph = nx.Graph((a + b, b + a) for a, b in pairs)
    groups = [group(name, [node for node in graph if node[0] == name]) for name in "abcxyz"]
    result = drawn(graph, groups, effort=0.05)
    assert result.metrics["crossings"] == 1 and graphfit.check(result).bound_verified


@pytest.mark.parametrize("seed", range(6))
def test_every_change_leaves_a_plane_drawing_with_its_crossings_counted(seed):
    inserter = EdgeInserter(random.Random(seed))
    for planarised in planarisations(*random_case(seed, most=20), effort=0):
        edges = [edge for edge, (u, v) in enumerate(planarised.graph.edges) if u != v]
        for _ in range(40):
            random_move(planarised, inserter.rng.choice(edges), inserter, Deadline())
            chains = {edge: planarised.chain(2 * edge) for edge in edges}
            for edge, chain in chains.items():
                met = [planarised.directed_edge[planarised.before[dart ^ 1]] for dart in chain[:-1]]
                assert [c for c in met if c >= planarised.first_frame] == planarised.frames_crossed[
                    2 * edge
                ]
                assert (
                    len(met) - len(planarised.frames_crossed[2 * edge]) == planarised.crossed[edge]
                )
            passages = sum(map(len, planarised.edges_through))
            pieces = (
                len(edges) + len(planarised.edges_through) + 2 * (passages + planarised.crossings)
            )
            vertices = (
                len(planarised.leaving)
                + len(planarised.edges_through)
                + passages
                + planarised.crossings
            )
            assert vertices - pieces + len(planarised.faces) == 2


@pytest.mark.parametrize("seed", range(4))
def test_the_flow_has_as_few_bends_as_the_integer_model(seed):
    graph = nx.random_regular_graph(3, 8, seed=seed)
    for planarised in planarisations(
        graph, scattered_groups(graph, 3, random.Random(seed)), effort=0
    ):
        shaped = framed_shape(planarised, Rules(kandinsky=False), "flow", 0, Run(), Deadline())
        assert solve_framed_model(shaped.network, None, Run(), 10).bends == shaped.solution.bends


def test_blocks_of_a_grid_cost_no_bend():
    graph = nx.grid_2d_graph(6, 6)
    corners = [(x, y) for x in range(2) for y in range(2)]
    groups = [group(c, [n for n in graph if (n[0] // 3, n[1] // 3) == c]) for c in corners]
    result = drawn(graph, groups, model="tamassia", max_bends=0, effort=0.1)
    assert (result.status, result.objective, result.details["model"]) == ("optimal", 0, "tamassia")


def test_bends_that_only_frames_force_are_not_called_optimal():
    # A rectangle around two opposite corners of a square would hold the other two.
    result = drawn(nx.cycle_graph(4), [group("diagonal", [0, 2])], effort=0.2)
    assert (result.status, result.bound) == ("feasible", 0) and result.objective > 0
    assert "frames aside" in result.message


def test_a_cap_that_frames_rule_out_gives_no_verdict():
    result = drawn(nx.cycle_graph(4), [group("diagonal", [0, 2])], max_bends=0, effort=0.2)
    assert result.status == "unknown"


def test_loops_hold_nothing():
    graph = nx.MultiGraph([(0, 1), (1, 2), (2, 0), (0, 0), (0, 0), (1, 1), (1, 3)])
    drawing = drawn(graph, [group("a", [0, 3]), group("b", [1])], effort=0.3).drawing
    for loop in (edge for edge in drawing.edges if edge.source == edge.target):
        xs, ys = zip(*loop.points, strict=True)
        inside = [
            n.id for n in drawing.nodes if min(xs) < n.x < max(xs) and min(ys) < n.y < max(ys)
        ]
        assert len(xs) == 5 and set(inside) <= {loop.source}


def test_nesting_may_be_deeper_than_the_stack():
    groups = [group(level, [], level - 1 if level else None, label="") for level in range(1_100)]
    groups.append(group("core", [0], 1_099))
    (planarised,) = planarisations(nx.path_graph(2), groups, effort=0)
    assert len(planarised.chain(0)) == 1_102
    result = drawn(nx.empty_graph(2), groups, effort=0, seconds=0)
    assert len(result.drawing.groups) == 1_101


def test_the_seed_fixes_the_drawing():
    first, second = (drawn(*random_case(5), effort=0.1, seed=3) for _ in range(2))
    assert first.drawing == second.drawing


@pytest.mark.parametrize(
    ("name", "bends"),
    [
        ("formats/graphviz_clust4.gv", 3),
        ("formats/graphviz_clust5.gv", 0),
        ("formats/yed_groups.graphml", 0),
        ("diagrams/biological.gv", 1),
    ],
)
@pytest.mark.filterwarnings("ignore::graphfit.InputNote")
def test_real_diagrams(data, name, bends):
    result = graphfit.orthogonal(data / name, ranks=False, effort=0.2)
    assert result.drawing.groups and result.metrics["crossings"] == 0
    assert result.objective <= bends
