import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import shapely
from shapely import affinity, box
from sweeps import share
from tree_oracles import assert_inside_on_grid, crossings
from tree_shapes import DUMBBELL, LETTERS, outlines, random_polyomino, star

import graphfit
from benchmarks.tree_cases import POLYGONS, length_ratio, random_tree, spread_ratio
from graphfit import InputError, tree_in_polygon
from graphfit.models.run import Deadline, Run
from graphfit.solvers.trees.heuristic.annealer.moves import MoveSettings
from graphfit.solvers.trees.heuristic.polygon_part import PolygonPart
from graphfit.solvers.trees.heuristic.starts import CROSSABLE, random_start

ANNEALING = ("auto", "skeleton", "anneal")
FOREST = nx.disjoint_union_all([random_tree(size, size) for size in (30, 12, 5, 2, 1, 1)])


def drawn(tree, shape, **options):
    result = tree_in_polygon(tree, shape, time_limit=options.pop("time_limit", None), **options)
    assert result.status == "feasible"
    assert_inside_on_grid(result, shape)
    assert result.metrics["crossings"] == crossings(result.drawing)
    assert result.metrics["crossings"] == 0 or options.get("method", "auto") != "auto"
    return result


@pytest.mark.parametrize(
    ("tree", "shape"),
    [
        (random_tree(1000, 1), POLYGONS["C"]),
        (nx.balanced_tree(2, 4), POLYGONS["W"]),
        (nx.balanced_tree(3, 4), POLYGONS["H"]),
        (nx.random_labeled_tree(150, seed=1), LETTERS["O"]),
        (nx.path_graph(1200), POLYGONS["T"]),
        (random_tree(200, 2), DUMBBELL),
        (random_tree(60, 3), star(1 + 0.1 * np.random.default_rng(0).random(5000))),
    ],
    ids=["C", "W", "H", "hole", "deep", "narrow passage", "jagged"],
)
def test_auto_fills_the_polygon_with_short_straight_edges(tree, shape):
    result = drawn(tree, shape)
    assert spread_ratio(result, shape) <= 1.2
    assert length_ratio(result) <= 2.5
    assert result.metrics["bent_edges"] <= 2 + 0.03 * len(tree)


def test_real_trees_in_real_outlines(data):
    states = outlines(data / "maps" / "us48.geojson")
    for name, state in (("flare.json", "Florida"), ("geba_bacteria.nwk", "Maryland")):
        result = drawn(graphfit.read_tree(data / "trees" / name), states[state])
        assert spread_ratio(result, states[state]) <= 1.2


def test_a_star_bends_round_corners_to_fill_a_c():
    result = drawn(nx.star_graph(60), POLYGONS["C"])
    far = [y for x, y in result.pos.values() if x > 200]
    assert min(far) < 90 < 210 < max(far)


@pytest.mark.parametrize("seed", share(range(4), 3))
@pytest.mark.parametrize("method", ANNEALING)
def test_random_trees_in_random_polyominoes(method, seed):
    shape = affinity.rotate(random_polyomino(25, seed), 20 * seed)
    drawn(nx.random_labeled_tree(10 + 10 * seed, seed=seed), shape, method=method, seed=seed)


@pytest.mark.parametrize("method", ANNEALING)
@pytest.mark.parametrize(
    ("tree", "shape", "step"),
    [
        (nx.empty_graph(1), LETTERS["U"], None),
        (nx.empty_graph(20), LETTERS["Q"], None),
        (FOREST, LETTERS["O"], 0.1),
        (random_tree(9, 0), affinity.rotate(box(0, 0, 5000, 1), 33), None),
        (random_tree(9, 0), box(1e12, 1e12, 1e12 + 9, 1e12 + 9), None),
        (random_tree(9, 0), box(8.5401, 47.3701, 8.5404, 47.3703), 1e-5),
        (random_tree(9, 0), box(0, 0, 1e-60, 1e-60), None),
    ],
    ids=["one node", "no edge", "forest", "sliver", "far", "parcel", "tiny"],
)
def test_odd_inputs(tree, shape, step, method):
    assert drawn(tree, shape, step=step, method=method).pos.keys() == set(tree)


def test_a_forest_is_shared_among_the_parts_and_a_tree_is_told_of_them():
    islands = shapely.MultiPolygon([box(0, 0, 3, 2), box(4, 0, 6, 2)])
    assert sum(x > 4 for x, _ in drawn(FOREST, islands).pos.values()) in (20, 21)
    assert "1 of its 2 parts" in drawn(nx.path_graph(9), islands).notes[0]


def test_the_skeleton_beats_the_baseline_on_average():
    def total(method):
        results = [drawn(random_tree(80, seed), POLYGONS["W"], method=method) for seed in range(4)]
        return sum(result.metrics["crossings"] for result in results)

    assert total("skeleton") < total("anneal")


def test_incremental_costs_add_up_to_the_whole():
    """A second model prices the drawing from scratch, with no spatial grid."""
    part, weights = PolygonPart(box(0, 0, 1, 1)), CROSSABLE._replace(border=0.0)
    parents = [0, *np.random.default_rng(1).integers(0, range(1, 60)).tolist()]
    workpiece, unit = random_start(part, parents, Run()), part.unit(60)

    def cost():
        xy = workpiece.xy[workpiece.vertex_of] / unit
        lines = shapely.linestrings(np.stack([xy, xy[parents]], axis=1)[1:])
        squared = ((xy[:, None] - xy) ** 2).sum(axis=2)[np.triu_indices(60, 1)]
        fading = np.maximum(1 - squared / weights.horizon**2, 0) ** 2
        return (
            weights.repulsion * (fading / squared).sum()
            + weights.spring * (shapely.length(lines) ** 2).sum()
            + weights.crossing * shapely.crosses(lines[:, None], lines).sum() / 2
        )

    before, settings = cost(), MoveSettings(unit, part.tiny, reach=2.0, temperature=1.0, hops=0.3)
    change = workpiece.anneal(weights, settings, np.random.default_rng(0), Deadline(), sweeps=20)
    assert change < -100
    assert cost() - before == pytest.approx(change)


def test_three_grid_points_per_node_are_enough():
    drawn(random_tree(100, 1), POLYGONS["C"], step=14)


@pytest.mark.parametrize(
    ("tree", "method", "status"),
    [
        (nx.path_graph(70), "auto", "infeasible"),
        (nx.path_graph(70), "skeleton", "infeasible"),
        (nx.star_graph(60), "auto", "unknown"),
    ],
)
def test_a_coarse_grid_is_answered_with_a_step_that_works(tree, method, status):
    result = tree_in_polygon(tree, box(0, 0, 9, 9), step=1, method=method)
    step = result.details["working_step"]
    assert result.status == status
    assert "too coarse" in result.message
    assert result.message.endswith(f"a step of {step} works")
    drawn(tree, box(0, 0, 9, 9), step=step, method=method)


@pytest.mark.parametrize("method", ANNEALING)
def test_a_time_limit_leaves_a_drawing_and_a_note(method, monkeypatch):
    """The clock jumps past the annealing's deadline, though not past the whole solve's."""
    now = [0.0]
    monkeypatch.setattr(
        "graphfit.models.run.time", type("Clock", (), {"monotonic": lambda: now[0]})
    )

    def progress(text):
        now[0] = 100.0 if text.startswith("annealing") else now[0]

    result = drawn(
        random_tree(90, 0), POLYGONS["C"], method=method, time_limit=100, progress=progress
    )
    assert "time limit" in result.notes[0]


@pytest.mark.parametrize("method", ANNEALING)
def test_the_seed_decides(method):
    first, again, other = (drawn(FOREST, LETTERS["T"], method=method, seed=s) for s in (1, 1, 2))
    assert first == again != other


def test_the_hash_seed_does_not():
    tree = nx.relabel_nodes(random_tree(25, 0), "n{}".format)
    script = (
        f"import graphfit, networkx; tree = networkx.Graph({list(tree.edges)})\n"
        f"for method in {ANNEALING}:\n"
        f"    print(graphfit.tree_in_polygon(tree, {LETTERS['H'].wkt!r}, method=method).pos)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    ours = [drawn(nx.Graph(list(tree.edges)), LETTERS["H"], method=m).pos for m in ANNEALING]
    assert output.splitlines() == list(map(str, ours))


def test_inputs_are_unchanged_and_results_survive_a_file(tmp_path):
    tree = nx.DiGraph([((0, 1), "b"), (2.5, "b"), ("b", 7), (7, "$x$")])
    before = tree.copy()
    result = drawn(tree, LETTERS["U"], step=0.1)
    assert nx.utils.graphs_equal(tree, before)
    assert [(edge.source, edge.target) for edge in result.drawing.edges] == list(tree.edges)
    assert all(len(repr(value)) <= 4 for point in result.pos.values() for value in point)
    result.save(tmp_path / "result.json")
    assert graphfit.load(tmp_path / "result.json") == result


@pytest.mark.parametrize(
    ("tree", "options", "reason"),
    [
        (nx.cycle_graph("xyz"), {}, "cycle through .*'x'"),
        (nx.Graph(), {}, "no node"),
        (FOREST, {"method": "magic"}, "unknown method 'magic'"),
        (FOREST, {"step": 1e-12}, "67,108,864 steps across"),
        *((FOREST, {"step": step}, "positive") for step in (0, -1, float("nan"), "1", True)),
    ],
)
def test_bad_input(tree, options, reason):
    with pytest.raises(InputError, match=reason):
        tree_in_polygon(tree, LETTERS["T"], **options)
