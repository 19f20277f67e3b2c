import random
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner
from shapely import LineString

import graphfit
from graphfit.cli.main import main
from graphfit.errors import InputError, InputNote
from graphfit.models.run import Run
from graphfit.solvers.orthogonal.ranked.geometry.jogs import stacked
from graphfit.solvers.orthogonal.ranked.order import search, sifting
from graphfit.solvers.orthogonal.ranked.order.blocks import Blocks
from graphfit.solvers.orthogonal.ranked.order.cycles import turned_back
from graphfit.solvers.orthogonal.ranked.order.ranking import ranks_of
from graphfit.solvers.orthogonal.ranked.piece import parts_of, pieces_of
from tests.support.ranked_cases import ranked_dot

FLOWCHART = """node [shape=box]; q [shape=diamond]; start -> measure -> q;
  q -> {small medium large} -> ok -> stop; ok -> measure"""


@pytest.fixture
def draw(file):
    """The result for these statements of a digraph."""
    return lambda text, **more: graphfit.orthogonal(file("g.dot", f"digraph {{ {text} }}"), **more)


def boxes(result):
    return {node.id: node for node in result.drawing.nodes}


def random_acyclic(seed, nodes, edges):
    pairs = random.Random(seed).sample(list(combinations(range(nodes), 2)), edges)
    return nx.DiGraph(pairs)


@pytest.mark.parametrize(
    ("rankdir", "way"), [("TB", (0, -1)), ("BT", (0, 1)), ("LR", (1, 0)), ("RL", (-1, 0))]
)
def test_edges_flow_as_rankdir_says_and_children_keep_their_order(draw, rankdir, way):
    result = draw(f"rankdir={rankdir}; r -> {{z a m}}; z -> {{z2 z1}}; m -> z1 [style=invis]")
    pos = {node: np.array(place) for node, place in result.pos.items()}
    assert all((pos[v] - pos[u]) @ way > 0 for u, v in result.problem.graph.edges)
    reading = (1, 0) if rankdir in ("TB", "BT") else (0, -1)
    assert all((pos[b] - pos[a]) @ reading > 0 for a, b in ("za", "am", ("z2", "z1")))


@pytest.mark.parametrize(
    ("text", "options", "is_ranked"),
    [
        ("a -> b -> c; a -> c", {}, True),
        (FLOWCHART, {}, True),
        ("rankdir=LR; a -> b -> c -> a", {}, True),
        ("a:s -> b -> c -> a", {}, True),
        ("a -> b -> c -> a", {}, False),
        ("a -> b -> c -> d -> e -> f -> g -> h -> i -> a", {}, False),
        ("a; b", {}, False),
        *(
            ("a -> b -> c", options, False)
            for options in (
                {"model": "kandinsky"},
                {"method": "flow"},
                {"max_bends": 2},
                {"all_embeddings": True},
                {"pos": {"a": (0, 0), "b": (1, 0), "c": (2, 0)}},
                {"ranks": False},
            )
        ),
    ],
)
def test_when_ranks_are_the_default(draw, text, options, is_ranked):
    result = draw(text, **options)
    assert (result.details["model"] == "ranks") == is_ranked
    assert any("--no-ranks" in note for note in result.notes) == is_ranked


def test_an_undirected_graph_gets_ranks_only_on_request(file):
    path = file("g.dot", "graph { c; b; a -- b:n; b -- c }")
    plain, ranked = graphfit.orthogonal(path), graphfit.orthogonal(path, ranks=True)
    assert plain.problem.ranks is None and any("--ranks" in note for note in plain.notes)
    assert ranked.pos["a"][1] > ranked.pos["b"][1] > ranked.pos["c"][1] and not ranked.notes


@pytest.mark.parametrize(
    "options",
    [{"ranks": True, "max_bends": 1}, {"ranks": True, "method": "exact"}]
    + [{"spacing": bad} for bad in (0, -3, "wide", float("nan"), 1e9)],
)
def test_contradictions_and_bad_gaps_are_refused(draw, options):
    with pytest.raises(InputError, match=r"ranks|spacing"):
        draw("a -> b", **options)


def test_only_no_bend_at_all_is_optimal(draw):
    straight, bent = draw("a -> b"), draw("a -> {b c d e}")
    assert (straight.status, straight.objective, straight.bound) == ("optimal", 0, 0)
    assert (bent.status, bent.bound, bent.certificate) == ("feasible", 0, None)


def test_a_flowchart_starts_on_top_and_uses_the_corners_of_a_diamond(draw):
    result = draw(FLOWCHART)
    assert max(result.pos, key=lambda node: result.pos[node][1]) == "start"
    assert result.metrics["backward_edges"] == 1
    assert result.pos["ok"][1] < result.pos["measure"][1]
    q = boxes(result)["q"]
    starts = {edge.points[0] for edge in result.drawing.edges if edge.source == "q"}
    a, b = q.width / 2, q.height / 2
    assert starts == {(q.x - a, q.y), (q.x, q.y - b), (q.x + a, q.y)}


@pytest.mark.parametrize("seed", range(25))
def test_nearly_the_fewest_edges_are_turned_back(seed):
    rng = random.Random(seed)
    arcs = [tuple(rng.sample(range(6), 2)) for _ in range(13)]
    back = turned_back(6, arcs)
    assert nx.is_directed_acyclic_graph(
        nx.DiGraph(arc[:: -1 if turned else 1] for arc, turned in zip(arcs, back, strict=True))
    )
    fewest = min(sum(p[u] > p[v] for u, v in arcs) for p in permutations(range(6)))
    assert sum(back) <= fewest + 1


def test_shared_ranks_free_edges_and_lengths(draw):
    result = draw(
        """a -> b -> c; a -> d; c -> e [constraint=false]; a -> f [minlen=2]; x -> y;
        { rank=same; c; d; y } { rank=sink; z } { rank=min; e } a -> z"""
    )
    y = {node: place[1] for node, place in result.pos.items()}
    assert y["c"] == y["d"] == y["y"] == y["f"] and y["e"] == max(y.values())
    assert sorted(y, key=y.get)[0] == "z" and list(y.values()).count(y["z"]) == 1
    assert result.metrics["backward_edges"] == 1


def test_edges_within_a_rank_run_straight_between_neighbours(draw):
    result = draw("{ rank=same; a -> b [label=then]; b -> c } r -> {a b c}")
    flat = [edge for edge in result.drawing.edges if edge.source != "r"]
    assert all(len(edge.points) == 2 and edge.points[0] < edge.points[1] for edge in flat)


@pytest.mark.parametrize("seed", range(12))
def test_crossings_and_then_the_order_of_children_are_least(seed):
    """Against every order of three ranks."""
    rng, layers = random.Random(seed), [[0], [1, 2, 3], [4, 5, 6, 7]]
    edges = {(rng.choice(layers[1]), v) for v in layers[2] for _ in range(2)}
    edges = rng.sample(sorted(edges | {(0, v) for v in layers[1]}), len(edges) + 3)

    def cost(x):
        pairs = [(e, f) for e, f in combinations(edges, 2) if (e[0] == 0) == (f[0] == 0)]
        crossings = sum((x[a] - x[c]) * (x[b] - x[d]) < 0 for (a, b), (c, d) in pairs)
        return crossings, sum(a == c and x[b] > x[d] for (a, b), (c, d) in pairs)

    orders = product(*map(permutations, layers))
    least = min(cost({v: row.index(v) for row in rows for v in row}) for rows in orders)
    result = graphfit.orthogonal(nx.DiGraph(edges))
    assert cost({node: place[0] for node, place in result.pos.items()}) == least
    assert result.metrics["crossings"] == least[0]


def test_ordering_out_is_kept_at_the_cost_of_a_crossing(draw):
    text = "r -> {a b c}; a -> x; c -> x; b -> y -> z; x -> z; b -> z; a -> w; c -> w"
    x = {node: place[0] for node, place in draw(f"ordering=out; {text}").pos.items()}
    assert x["a"] < x["b"] < x["c"]
    assert draw(text).metrics["crossings"] < draw(f"ordering=out; {text}").metrics["crossings"]


@pytest.mark.filterwarnings("ignore::graphfit.InputNote")
@pytest.mark.parametrize("seed", range(12))
def test_sifting_knows_its_change_of_cost_and_compiles_to_the_same(file, seed):
    from graphfit.solvers.orthogonal.ranked.order import machine_code

    path = file("g.dot", ranked_dot(seed, 16))
    problem = graphfit.orthogonal(path, ranks=True, effort=0, time_limit=0).problem
    piece = max((p for p, _ in pieces_of(problem, parts_of(problem))), key=lambda p: len(p.links))
    blocks = Blocks(piece, ranks_of(piece, Run().deadline), set(range(len(piece.links))))
    order = blocks.nested([random.Random(n).random() for n in range(len(blocks.all))])
    state = *search._tables(blocks, 7), order, np.argsort(order).tolist()
    arrays = [np.array(part, np.int64) for part in state]
    for moves, own in ((sifting, state), (machine_code, arrays)):
        before = moves.total_cost(*own)
        change = moves.sift_blocks(*own, search.CROSSING, 50, seed) + moves.sift_groups(*own, 50)
        assert moves.total_cost(*own) == before + change
    assert arrays[2].tolist() == order


def test_jogs_that_run_the_same_way_do_not_cross():
    tracks, knots = stacked([(0, 200), (40, 20), (60, 80), (150, 220)], [])
    order = [number for number, _, _ in tracks]
    assert order.index(3) < order.index(0) and not knots


def test_two_jogs_that_swap_places_are_untied():
    tracks, knots = stacked([(0, 30), (30, 0)], [15])
    (jog, start, middle), _, (same, again, stop) = tracks
    assert len(knots) == 1 and (jog, middle) == (same, again) and {start, stop} == {0, 30}
    assert middle not in (0, 15, 30)


def test_each_edge_meets_its_own_field(draw):
    result = draw(
        """rankdir=LR; node [shape=record]; t [label="Trip|<a>from|<b>to|<c>car"];
        t:c -> C; t:a -> A; t:b -> B; x -> t:b"""
    )
    box, ends = boxes(result)["t"], {}
    for edge in result.drawing.edges:
        x, y = edge.points[0 if edge.source == "t" else -1]
        ends[edge.target] = int(4 * (box.y + box.height / 2 - y) / box.height), x > box.x
    assert ends == {"A": (1, True), "B": (2, True), "C": (3, True), "t": (2, False)}
    assert result.metrics["crossings"] == 0


def test_a_cell_in_the_middle_of_a_table_is_met_from_the_side(draw):
    rows = "".join(f'<tr><td port="{name}">{name}</td></tr>' for name in "pqr")
    result = draw(f'a [shape=none label=<<table>{rows}</table>>]; a -> b [tailport="Q"]')
    box, (x, y) = boxes(result)["a"], result.drawing.edges[0].points[0]
    assert abs(x - box.x) == box.width / 2 and abs(y - box.y) < box.height / 6


@pytest.mark.parametrize(("tail", "head"), list(product("nesw", repeat=2)))
def test_compass_points(draw, tail, head):
    result = draw(f"a:{tail} -> b:{head}")
    ways = {"n": (0, 1), "e": (1, 0), "s": (0, -1), "w": (-1, 0)}
    points = result.drawing.edges[0].points
    for box, point, side in zip(
        result.drawing.nodes, (points[0], points[-1]), (tail, head), strict=True
    ):
        assert 2 * np.subtract(point, box.centre) / (box.width, box.height) @ ways[side] == 1


def test_unknown_ports_and_frames_get_a_note(draw):
    with pytest.warns(InputNote, match="tailport='a:nope'.*lhead='cluster_x'"):
        result = draw("a:nope -> b [lhead=cluster_x]")
    assert not result.problem.ranks.ports and not result.problem.ranks.frames


def test_an_edge_ends_at_the_frame_that_it_names(draw, tmp_path):
    result = draw(
        """subgraph cluster_a { a1 [shape=circle]; a2 } subgraph cluster_b { b1 }
        a1 -> b1 [ltail=cluster_a, lhead=cluster_b, label=calls, headlabel=n]"""
    )
    (upper, lower), (edge,) = result.drawing.groups, result.drawing.edges
    assert [y for _, y in edge.points] == [upper.y - upper.height / 2, lower.y + lower.height / 2]
    assert edge.points[0][1] > edge.label.y > edge.target_label.y > edge.points[1][1]


@pytest.mark.parametrize("ranks", [True, False])
def test_spacing_and_the_gaps_of_a_file(draw, ranks):
    def least_gaps(result):
        gaps = [
            (abs(a.x - b.x) - (a.width + b.width) / 2, abs(a.y - b.y) - (a.height + b.height) / 2)
            for a, b in combinations(result.drawing.nodes, 2)
        ]
        return min(x for x, y in gaps if y < 0), min(y for x, y in gaps if x < 0)

    text = "a -> {b c} -> d; a -> e"
    assert min(least_gaps(draw(text, ranks=ranks, spacing=50))) == 50
    assert least_gaps(draw(f"nodesep=1; ranksep=0.5; {text}", ranks=ranks)) == (72, 36)
    assert least_gaps(draw(f"rankdir=LR; nodesep=1; ranksep=0.5; {text}", ranks=ranks)) == (36, 72)
    assert min(least_gaps(draw(f"nodesep=1; {text}", ranks=ranks, spacing=30))) == 30


def test_a_parent_lies_between_its_children(draw):
    pos = draw("r -> {a b}; a -> {a1 a2}; b -> {b1 b2}").pos
    for parent, first, last in ("rab", ("a", "a1", "a2"), ("b", "b1", "b2")):
        assert pos[parent][0] == pytest.approx((pos[first][0] + pos[last][0]) / 2, abs=1)


def test_the_leaves_of_a_hub_fill_several_rows_in_their_order():
    leaves = [f"leaf number {number}" for number in range(60)]
    result = graphfit.orthogonal(nx.DiGraph(("hub", leaf) for leaf in leaves))
    assert result.metrics["width"] < sum(node.width for node in result.drawing.nodes[1:]) / 2
    assert all(result.pos[a][0] < result.pos[b][0] for a, b in pairwise(leaves))
    assert result.metrics["crossings"] == 0 and result.metrics["most_bends_on_an_edge"] <= 3


def test_a_tangle_of_two_ranks_is_spread_over_more():
    result = graphfit.orthogonal(nx.DiGraph(product("abcdef", "uvwxyz")), effort=0.2)
    assert result.metrics["crossings"] < 0.8 * 15 * 15  # Any order of two ranks has 15 * 15.


def test_a_seed_fixes_the_drawing():
    graph = random_acyclic(0, 10, 18)
    assert graphfit.orthogonal(graph, seed=3) == graphfit.orthogonal(graph, seed=3)


def test_a_deep_graph_needs_no_recursion():
    graph = nx.cycle_graph(1500, nx.DiGraph)
    result = graphfit.orthogonal(graph, ranks=True, effort=0)
    assert result.metrics["backward_edges"] == 1 and result.metrics["crossings"] == 0


@pytest.mark.filterwarnings("ignore::graphfit.InputNote")
@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_features_is_drawn_checked_and_saved(file, tmp_path, seed):
    result = graphfit.orthogonal(
        file("g.dot", ranked_dot(seed, 9)),
        ranks=True,
        sizes=("auto", "own", "equal")[seed % 3],
        effort=0.01,
        time_limit=0 if seed % 5 == 0 else None,
    )
    for ending in ("json", "dot", "graphml", "tikz"):
        result.save(tmp_path / f"r.{ending}")
    loaded = graphfit.load(tmp_path / "r.json")
    assert loaded == result and graphfit.check(loaded) and result.to_json()["version"] == 3


def test_the_flags(file, tmp_path):
    path, out = str(file("g.dot", "digraph { a -> b -> c -> a }")), tmp_path / "r.json"
    for flags, model in ((["--ranks"], "ranks"), (["--no-ranks"], "tamassia")):
        run = CliRunner().invoke(main, ["ortho", path, *flags, "--spacing", "40", "-o", str(out)])
        assert run.exit_code == 0
        result = graphfit.load(out)
        assert (result.details["model"], result.problem.spacing) == (model, (40, 40))


def test_end_labels_on_both_sides_of_a_straight_edge_keep_their_order(draw):
    ends = "[headlabel=h, taillabel=t]"
    result = draw(
        f"""k [style=invis]; a:n -> g [constraint=false]; d -> g:n; d:sw -> b:sw [minlen=0];
        l:n -> i:n; i:e -> b:sw {ends}; k -> b; g -> h {ends}; g -> h:e [label=hello];
        e:n -> g {ends}"""
    )
    edge = next(e for e in result.drawing.edges if (e.source, e.target) == ("g", "h"))
    assert edge.source_label.y > edge.target_label.y


def test_the_two_legs_of_an_edge_never_cross_in_a_knot():
    knotted = 0
    for seed in range(300):
        draw = random.Random(seed)
        jogs = list(zip(*(draw.sample(range(0, 80, 10), 6) for _ in range(2)), strict=True))
        twins = [p for p in ((0, 1), (2, 3)) if np.prod(np.subtract(*(jogs[n] for n in p))) > 0]
        stack = stacked(jogs, [], twins)
        paths = [[(start, -1)] for start, _ in jogs]
        for y, (number, start, stop) in enumerate(stack.tracks):
            paths[number] += [(start, y), (stop, y)]
        lines = [LineString([*path, (jog[1], 99)]) for path, jog in zip(paths, jogs, strict=True)]
        assert all(lines[a].disjoint(lines[b]) for a, b in twins)
        assert not any((a & b).length for a, b in combinations(lines, 2))
        knotted += bool(stack.knots and twins)
    assert knotted > 30


def test_loops_with_ports_are_drawn_without_time_to_part_them(draw):
    text = "rankdir=RL; subgraph cluster { a }; b -> a:n [constraint=false]; a -> a [label=hello];"
    assert draw(text + "a:n -> a:e", time_limit=0).drawing
