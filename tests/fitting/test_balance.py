import copy
import json
import math
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest
import shapely
from shapely import box

from graphfit import Map, check, fit_map, random_clustered_graph, random_letter_map, wheel_map
from graphfit.api.fitting import fitting_problem
from graphfit.models.formal import LinearProgram, Row, Variable
from graphfit.models.formal.minmax import imbalance
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines.ilp import solve_program
from graphfit.solvers.fitting.balancing.chains import CutTable, candidates, dependency_chains
from graphfit.solvers.fitting.balancing.separators import Separators, ShortestCuts
from graphfit.solvers.fitting.clusters.diagnosing import Examination
from graphfit.solvers.fitting.clusters.outlines import Pin, compatible
from graphfit.solvers.fitting.clusters.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.structure import Clusters

NESTED = Map(
    {k: box(2 * k, 2 * k, 9, 8) - box(2 * k + 2, 2 * k + 2, 9, 8) for k in range(3)}
    | {3: box(6, 6, 9, 8)}
)
_LOWER = box(0, 0, 8, 3) | box(0, 0, 3, 8)
INTERLOCKED = Map({"lower": _LOWER, "upper": box(0, 0, 11, 8) - _LOWER})


def parts(regions, graph):
    clusters = Clusters(fitting_problem(regions, graph, None, None)[0])
    perimeter = Perimeter(clusters, Examination(clusters, Run()).arrangement, Run())
    outlines = perimeter.outlines
    tables = {r: CutTable(o, o.rim.diagonal) for r, o in outlines.items() if o.rim.diagonal}
    return outlines, tables, candidates(outlines, tables, perimeter.even_pins())


def enumerated_splits(outline, start, end):
    """Every shortest path, with its two sides counted in a drawing of the mesh."""
    cycle = [outline.disc.local[vertex] for vertex in outline.cycle]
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
    cycle = [outline.disc.local[vertex] for vertex in outline.cycle]
    disc, most = Separators(outline.mesh.triangles.tolist(), cycle), 0
    for start in cycle[:3]:
        cuts = ShortestCuts(disc, start)
        for end in cycle[4:-1]:
            expected = enumerated_splits(outline, start, end)
            assert cuts.splits(end) == sorted(expected)
            assert all(cuts.path(end, left) in paths for (left, _), paths in expected.items())
            most = max(most, len(expected))
    assert most > 3


def weighed_cuts(outlines, tables, offers):
    """For each L, its possible pairs of ends with their imbalance, by enumeration."""
    options = {}
    for region, table in tables.items():
        outline, options[region] = outlines[region], []
        areas = [
            shapely.Polygon(outline.rim.left_of(*c)).area
            for c in (table.corners, table.corners[::-1])
        ]
        for a, b in product(*(offers[region, corner] for corner in table.corners)):
            if outline.can_join(a, b):
                splits = enumerated_splits(
                    outline, *(outline.disc.local[pin.vertex] for pin in (a, b))
                )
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
        outlines, tables, offers = parts(regions, graph)
        assert max(map(len, dependency_chains(offers))) >= 4
        options = weighed_cuts(outlines, tables, offers)
        best = min(
            max(cut[0] for cut in cuts) for cuts in product(*options.values()) if agree(cuts)
        )
        result = fit_map(regions, graph, balance=True)
        assert result.status == "optimal"
        assert (
            result.objective
            == pytest.approx(best)
            == pytest.approx(optimum_by_ilp(options), abs=1e-3)
        )
        greed_failed |= not agree([min(own, key=lambda cut: cut[0]) for own in options.values()])
    assert greed_failed


def test_both_cases_of_lemma_6():
    def pin(place, rank):
        return Pin(0, (0, 0), (0, 1), place, rank)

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


@pytest.mark.parametrize(
    "tamper",
    [
        lambda cuts: cuts.pop(),
        lambda cuts: cuts[0].update(left=cuts[0]["left"] + 1),
        lambda cuts: cuts[0].update(path=cuts[1]["path"]),
        lambda cuts: cuts[0].clear(),
    ],
)
def test_the_check_recounts_the_cuts(balanced, tamper):
    details = copy.deepcopy(balanced.details)
    tamper(details["cuts"])
    assert not check(replace(balanced, details=details))
    assert not check(replace(balanced, objective=0.0, bound=0.0))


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
