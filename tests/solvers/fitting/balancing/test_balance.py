import copy
import json
import math
import random
from dataclasses import replace
from itertools import combinations, permutations, product
from pathlib import Path

import networkx as nx
import pytest
import shapely
from balance_cases import (
    FLANKED,
    INTERLOCKED,
    NESTED,
    NOTCHED,
    flexible_graph,
    shuffled,
    tight_graph,
)
from fitting_cases import clustered, redrawn
from shapely import box

from graphfit import Map, check, fit_map, random_clustered_graph, random_letter_map, wheel_map
from graphfit.api.fit_problem import fitting_problem
from graphfit.checks.fitting.bounds.balance import least_imbalance
from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.formal import LinearProgram, Row, Variable
from graphfit.models.formal.minmax import imbalance
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines.ilp import solve_program
from graphfit.solvers.fitting.balancing import plans
from graphfit.solvers.fitting.balancing.embeddings import embeddings
from graphfit.solvers.fitting.balancing.separators import Separators, ShortestCuts
from graphfit.solvers.fitting.clusters.construct.corner_assignment import Placement, compatible
from graphfit.solvers.fitting.clusters.construct.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.discs import Faces, from_least
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination


def parts(regions, graph):
    clusters = Clusters(fitting_problem(regions, graph))
    examination = Examination(clusters, Run())
    perimeter = Perimeter(clusters, examination.arrangement, Run())
    return perimeter.outlines, plans.Planner(clusters, examination, perimeter)


def enumerated_splits(outline, start, end):
    """Every shortest path, with its two sides counted in a drawing of the mesh."""
    cycle = [outline.local[vertex] for vertex in outline.cycle]
    circle = {
        v: (math.cos(math.tau * i / len(cycle)), math.sin(math.tau * i / len(cycle)))
        for i, v in enumerate(cycle)
    }
    points = outline.mesh.inside(circle)
    graph = nx.Graph(dict(enumerate(outline.mesh.neighbours())))
    inner = graph.subgraph(set(graph) - set(cycle) | {start, end})
    turned = cycle[cycle.index(end) :] + cycle[: cycle.index(end)]
    arc, splits = turned[1 : turned.index(start)], {}
    for path in nx.all_shortest_paths(inner, start, end):
        side = shapely.Polygon(points[path + arc])
        left = len(arc) + sum(
            side.contains(shapely.Point(points[v])) for v in inner if v not in path
        )
        splits.setdefault((left, len(graph) - len(path) - left), []).append(path)
    return splits


@pytest.mark.parametrize("seed", range(3))
def test_lemma_5_agrees_with_enumerating_all_shortest_paths(seed):
    outline = parts(NESTED, random_clustered_graph(NESTED, 40, kind="theorem 3", seed=seed))[0][1]
    cycle = [outline.local[vertex] for vertex in outline.cycle]
    disc, most = Separators(outline.mesh.triangles.tolist(), cycle), 0
    for start in cycle[:3]:
        cuts = ShortestCuts(disc, start)
        for end in cycle[4:-1]:
            expected = enumerated_splits(outline, start, end)
            assert cuts.splits(end) == sorted(expected)
            assert all(cuts.path(end, left) in paths for (left, _), paths in expected.items())
            most = max(most, len(expected))
    assert most > 3


def weighed_cuts(outlines):
    """For each L, its possible pairs of ends with their imbalance, by enumeration."""
    options = {}
    for region, outline in outlines.items():
        corners, options[region] = outline.border.diagonal, []
        areas = [shapely.Polygon(outline.border.left_of(*c)).area for c in (corners, corners[::-1])]
        for a, b in product(*map(outline.choices, corners)):
            if outline.can_join(a, b):
                splits = enumerated_splits(outline, *(outline.local[pin.vertex] for pin in (a, b)))
                options[region].append((min(imbalance(*areas, *split) for split in splits), a, b))
    return options


def agree(cuts):
    return all(
        compatible(a, b) for a, b in combinations([pin for cut in cuts for pin in cut[1:]], 2)
    )


def optimum_by_ilp(options):
    cuts = {
        f"c{r}_{i}": cut for r, own in options.items() for i, cut in enumerate(own) if cut[0] < 1e6
    }
    program = LinearProgram({name: Variable(0, 1, True) for name in cuts} | {"z": Variable(0, 1e6)})
    own = {r: [name for name in cuts if name.startswith(f"c{r}_")] for r in options}
    program.objective = {"z": 1}
    program.families["one"] = [Row(dict.fromkeys(names, 1), "==", 1) for names in own.values()]
    program.families["max"] = [
        Row({"z": 1} | {name: -float(cuts[name][0]) for name in names}, ">=", 0)
        for names in own.values()
    ]
    program.families["clash"] = [
        Row({a: 1, b: 1}, "<=", 1)
        for a, b in combinations(cuts, 2)
        if not agree([cuts[a], cuts[b]])
    ]
    return solve_program(program, Deadline())["z"]


@pytest.mark.parametrize("regions", [NESTED, INTERLOCKED], ids=["nested", "interlocked"])
def test_theorem_4_agrees_with_brute_force_and_an_ilp_where_greed_fails(regions):
    greed_failed = False
    for seed in range(4):
        graph = random_clustered_graph(regions, 16, kind="theorem 3", seed=seed)
        outlines, planner = parts(regions, graph)
        choice, options = planner.as_embedded(Deadline()).choice, weighed_cuts(outlines)
        assert max(len(model.layers) for model in choice.models) >= 3
        best = min(
            max(cut[0] for cut in cuts) for cuts in product(*options.values()) if agree(cuts)
        )
        assert (
            float(choice.largest)
            == pytest.approx(best)
            == pytest.approx(optimum_by_ilp(options), abs=1e-3)
        )
        greed_failed |= not agree([min(own, key=lambda cut: cut[0]) for own in options.values()])
    assert greed_failed


def test_both_cases_of_lemma_6():
    def pin(place, rank):
        return Placement(0, (0, 0), (0, 1), place, rank)

    assert [rank for rank in range(9) if compatible(pin(1, 3), pin(1, rank))] == [1, 2, 3, 4, 5]
    assert [rank for rank in range(9) if compatible(pin(1, 4), pin(1, rank))] == [3, 4, 5]
    assert [rank for rank in range(7) if compatible(pin(1, 3), pin(2, rank))] == [4, 5, 6]


@pytest.fixture(scope="module")
def balanced():
    return fit_map(NESTED, random_clustered_graph(NESTED, 50, kind="theorem 3"), balance=True)


def test_cuts_lie_across_the_diagonals_and_beat_the_first_found(balanced):
    assert balanced.objective < balanced.metrics["unbalanced"]
    for cut in balanced.details["cuts"]:
        corner = 2 * cut["region"]
        for node in filter(None, cut["path"]):
            x, y = balanced.pos[node]
            assert corner < x < corner + 2 and abs(x - y) < 0.1


@pytest.mark.parametrize("member", ["cuts", "unbalanced_cuts"])
@pytest.mark.parametrize(
    "tamper",
    [
        lambda cuts: cuts.pop(),
        lambda cuts: cuts.append(cuts[0]),
        lambda cuts: cuts[0].update(path=cuts[1]["path"]),
        lambda cuts: cuts[0].update(path=[cuts[0]["path"][0], cuts[0]["path"][-1]]),
        lambda cuts: cuts[0]["path"].insert(1, None),
        lambda cuts: cuts[0]["path"].reverse(),
        lambda cuts: cuts[0].clear(),
    ],
)
def test_the_check_follows_the_cuts(balanced, member, tamper):
    details = copy.deepcopy(balanced.details)
    tamper(details[member])
    assert not check(replace(balanced, details=details))


def test_valid_cuts_that_are_not_the_best_are_not_optimal(balanced):
    details, worse = balanced.details, balanced.metrics["unbalanced"]
    at = dict(zip(balanced.pos, map(tuple, details["unbalanced_positions"]), strict=True))
    plain = replace(
        redrawn(balanced, at), details={"cuts": details["unbalanced_cuts"]}, objective=worse
    )
    assert check(replace(plain, status="feasible", bound=None))
    assert "least largest imbalance" in str(check(replace(plain, bound=worse)))
    report = check(balanced)
    assert report.bound_verified and "for this embedding is verified" in str(report)


def embeddings_by_brute_force(graph, exits):
    """Every rotation system that is planar, with each face that has the exits outside."""
    orders = ([[a, *rest] for rest in permutations(others)] for a, *others in graph.adj.values())
    for neighbours in product(*orders):
        plane = PlaneGraph.from_neighbours(neighbours)
        faces = [[plane.tail[dart] for dart in face] for face in plane.faces]
        for outer in faces if plane.is_planar() else ():
            if set(outer) >= exits:
                yield Faces.of(outer[::-1], (face for face in faces if face is not outer))


def test_flips_reach_just_the_embeddings_that_keep_the_exits_in_order(graphs=25):
    rng, counts = random.Random(0), []
    while len(counts) < graphs:
        size = rng.randint(4, 7)
        graph = nx.gnm_random_graph(size, size + rng.randint(0, 3), rng)
        exits = set(rng.sample(range(size), rng.randint(0, 4)))
        if nx.is_biconnected(graph) and (every := list(embeddings_by_brute_force(graph, exits))):
            orders = {f: from_least([v for v in f.cycle if v in exits] or [0]) for f in every}
            first = rng.choice(every)
            found = list(embeddings(first, exits, Deadline()))
            assert len(found) == len(set(found))
            assert set(found) == {faces for faces in every if orders[faces] == orders[first]}
            counts.append(len(found))
    assert max(counts) > 10


@pytest.mark.parametrize(
    ("regions", "make", "seed"),
    [
        (NOTCHED, flexible_graph, 5),
        (FLANKED, tight_graph, 1),
        (INTERLOCKED, flexible_graph, 2),
        (NESTED, tight_graph, 2),
    ],
)
def test_the_least_imbalance_depends_on_no_order_and_no_drawing_beats_it(regions, make, seed):
    twins = [shuffled(regions, make(regions, 10, seed), order) for order in range(2)]
    results = [fit_map(*twin, balance=True) for twin in twins]
    assert results[0].objective == results[1].objective
    for twin, result in zip(twins, results, strict=True):
        assert result.status == "optimal" and "the least for any embedding" in result.message
        assert parts(*twin)[1].as_embedded(Deadline()).choice.largest >= result.objective - 1e-12
    other = fit_map(*twins[0])
    assert least_imbalance(other.problem, other.drawing) >= results[0].objective


def test_the_claim_is_for_one_embedding_when_there_are_too_many(monkeypatch):
    monkeypatch.setattr(plans, "_EFFORT_ON_EMBEDDINGS", 1)
    result = fit_map(NOTCHED, flexible_graph(NOTCHED, 10, 0), balance=True)
    assert result.status == "optimal" and "the least for the embedding drawn" in result.message
    assert not result.details["all_embeddings"]


def test_the_other_order_of_two_doors_is_the_mirror_image():
    graph = clustered("L0-L1 L1-L2 L2-L3 L3-L0 L0-w0 L1-w0 L2-s0 L3-s0")
    regions = {name[0]: shape for name, shape in FLANKED.items()}
    examination = Examination(Clusters(fitting_problem(regions, graph)), Run())
    first = examination.arrangement.orders
    others = [found.orders for found in examination.other_arrangements([*first], Deadline())]
    assert others == [{door: order[::-1] for door, order in first.items()}]


def test_cuts_that_yield_to_a_t_shape_keep_the_bound_of_their_embedding():
    regions = {
        "L": box(0, 0, 9, 3) | box(0, 0, 3, 6),
        "T": box(3, 3, 6, 9) | box(0, 6, 9, 9),
    }
    graph = random_clustered_graph(Map(regions), 30, kind="theorem 3", seed=4)
    result = fit_map(regions, graph, balance=True)
    assert result.status == "feasible" and result.bound < result.objective
    assert check(result).bound_verified and "no cuts in the embedding drawn" in result.message


def test_the_command_plots_both_choices(cli):
    regions = random_letter_map(2, letters="LT", seed=3)
    graph = random_clustered_graph(regions, 30, kind="theorem 3")
    Path("map.geojson").write_text(json.dumps(regions.__geo_interface__))
    nx.write_graphml(graph, "graph.graphml")
    run = cli("fit", "map.geojson", "graph.graphml", "--balance", "-o", "r.svg", "-o", "r.json")
    assert (
        run.exit_code == 0
        and "solver: theorem 4" in run.stdout
        and "theorem 3: applies" in run.stdout
    )
    assert "unbalanced: largest imbalance" in Path("r.svg").read_text() and check("r.json")


def test_a_map_without_l_shapes_is_fitted_with_a_note():
    result = fit_map(
        wheel_map(), random_clustered_graph(wheel_map(), 6, kind="lemma 3"), balance=True
    )
    assert result.status == "feasible" and "no cluster lies in an L-shape" in result.notes[0]
