import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import shapely
from crooked_maps import holed_map, polyomino_map, spiral_map, winding_map
from fitting_cases import clustered, hook_map, transformed
from shapely import MultiPolygon, Polygon, box
from sweeps import share

from graphfit import (
    Drawing,
    Map,
    check,
    fit_map,
    random_clustered_graph,
    random_map,
    two_wheel_map,
    us_states,
)
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.chains import ChainIndex
from graphfit.models.drawing import Edge, Node
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.solvers.fitting.bends.routing import route
from graphfit.solvers.fitting.local_search.layout import SearchState
from graphfit.solvers.fitting.rooms import Rooms

MAPS = {
    "snakes": lambda seed: polyomino_map(12, 8, seed),
    "parts": lambda seed: polyomino_map(12, 12, seed, parts=True),
    "holes": lambda seed: holed_map(3, seed),
    "waves": lambda seed: winding_map(3, 40, seed),
    "rectangles": lambda seed: random_map(12, seed=seed),
}


def random_point(rooms, vertex, rng):
    x0, y0, x1, y1 = rooms.polygon(vertex).bounds
    points = iter(lambda: (rng.uniform(x0, x1), rng.uniform(y0, y1)), None)
    return next(point for point in points if rooms.admits(vertex, point))


def assert_shapely_agrees(result):
    problem, lines = result.problem, []
    for edge in result.drawing.edges:
        a, b = (problem.area_of(end).shape for end in (edge.source, edge.target))
        lines.append(shapely.LineString(np.array(edge.points, dtype=float)))
        assert a.union(b).contains_properly(lines[-1])
        assert a is b or lines[-1].intersection(a.boundary).geom_type == "Point"
    assert shapely.MultiLineString(lines).is_simple


@pytest.mark.parametrize("kind", [*MAPS, "states"])
def test_the_compiled_test_of_edges_agrees_with_the_exact_check(kind):
    problem = FitProblem.of_dual(MAPS.get(kind, lambda _: us_states())(1))
    rooms, rng, seen = Rooms(problem, Run().deadline), random.Random(1), set()
    for _ in range(5):
        layout = SearchState(rooms, Run())
        assert all(layout.place(v, random_point(rooms, v, rng)) for v in range(len(rooms.nodes)))
        layout.untangle(range(len(rooms.nodes)), range(len(rooms.edges)), sweeps=0)
        positions = {node: layout.position(v) for v, node in enumerate(rooms.nodes)}
        drawing = Drawing.straight(positions, problem.graph.edges)
        broken = {drawing.edges.index(edge) for edge, _ in broken_edges(problem, drawing)}
        assert layout.undrawn == broken
        seen |= {edge in broken for edge in range(len(rooms.edges))}
    assert seen == {True, False}


@pytest.mark.parametrize("kind", MAPS)
@pytest.mark.parametrize("seed", range(3))
def test_any_edge_can_be_added_wherever_the_vertices_are(kind, seed):
    problem = replace(FitProblem.of_dual(MAPS[kind](seed)), bends=True)
    rooms, rng, paths = Rooms(problem, Run().deadline), random.Random(seed), {}
    points = [random_point(rooms, vertex, rng) for vertex in range(len(rooms.nodes))]
    for edge in rng.sample(range(len(rooms.edges)), len(rooms.edges)):
        paths[edge] = route(rooms, points, paths, edge)
    drawing = Drawing(
        tuple(Node(node, *point) for node, point in zip(rooms.nodes, points, strict=True)),
        tuple(Edge(*ends, tuple(paths[e])) for e, ends in enumerate(problem.graph.edges)),
    )
    result = Result(problem, "feasible", drawing)
    assert check(result)
    assert_shapely_agrees(result)


@pytest.mark.parametrize("kind", MAPS)
@pytest.mark.parametrize("seed", range(2))
def test_a_time_limit_costs_bends_and_not_the_drawing(kind, seed):
    regions = MAPS[kind](seed)
    hurried, calm = (fit_map(regions, bends=True, time_limit=limit) for limit in (0, None))
    assert hurried.objective >= calm.objective
    assert_shapely_agrees(hurried)
    assert_shapely_agrees(calm)


@pytest.mark.parametrize(
    ("kind", "seed"),
    [*((kind, seed) for kind in MAPS for seed in share((0, 1, 4), 2)), ("snakes", 33)],
)
def test_clusters_that_pass_the_diagnosis_are_drawn_in_no_time(kind, seed):
    regions = MAPS[kind](seed)
    graph = random_clustered_graph(regions, 4, seed=seed)
    result = fit_map(regions, graph, bends=True, time_limit=0)
    assert result.details["diagnosis"]["door_order"]
    assert_shapely_agrees(result)


def test_a_cluster_is_shared_among_the_parts_that_its_edges_need():
    regions = {"a": box(0, 0, 1, 1), "b": box(9, 0, 10, 1)}
    regions["t"] = MultiPolygon([box(1, 0, 3, 1), box(8, 0, 9, 1)])
    result = fit_map(regions, clustered("a0-t0 t0-t1 b0-t2 t2-t3"), bends=True)
    assert result.pos["t1"][0] < 3 and result.pos["t3"][0] > 8


def test_parts_are_chosen_together():
    regions = {
        "a": MultiPolygon([box(0, 0, 5, 5), box(20, 0, 21, 1)]),
        "b": MultiPolygon([box(10, 0, 15, 5), box(21, 0, 22, 1)]),
    }
    assert fit_map(regions, nx.Graph([("a", "b")])).pos["a"][0] > 20


def test_parts_that_cannot_be_chosen_together_are_named_as_the_cause():
    regions = {
        "w": box(-1, 0, 0, 1),
        "a": MultiPolygon([box(0, 0, 1, 1), box(4, 0, 5, 1)]),
        "b": MultiPolygon([box(1, 0, 2, 1), box(5, 0, 6, 1)]),
        "e": box(6, 0, 7, 1),
    }
    result = fit_map(regions, nx.path_graph("wabe"), bends=True)
    assert result.drawing is None and "parts" in result.message


@pytest.mark.parametrize("width", [1, 1e-6, 2e-14])
def test_a_spiral_gets_about_a_bend_for_each_corner_however_thin(width):
    assert 18 <= fit_map(spiral_map(5, width), bends=True).objective <= 22


def test_a_region_and_a_door_that_hold_no_double():
    hair = np.nextafter(1.0, 2)
    regions = hook_map() | {"hair": box(-1, 1, 0, hair), "far": box(-2, 0, -1, 5)}
    result = fit_map(Map(regions), bends=True)
    assert len(result.drawing.edges) == 4
    assert isinstance(next(n.y for n in result.drawing.nodes if n.id == "hair"), Fraction)


def test_pins_and_areas_hold_with_bends():
    pins = {"west": (Fraction(4, 3), Fraction(25, 3)), "u": (0.5, 0.5)}
    result = fit_map(hook_map(), pins=pins, within={"east": box(3, 8, 3.1, 8.1)}, bends=True)
    assert all(node.centre == pins[node.id] for node in result.drawing.nodes if node.id in pins)
    assert result.pos["east"][0] < 3.1 and result.objective >= 1


@pytest.mark.parametrize("scale", [1e-60, 1e60])
def test_the_search_works_at_any_scale(scale):
    regions = transformed(winding_map(3, 20), [scale, 0, 0, scale, 0, 0])
    assert fit_map(regions).status == "feasible"


def test_a_conflict_is_found_after_the_search_and_bounds_the_bends():
    regions = dict(two_wheel_map())
    for name, shape in regions.items():
        x, y = shape.centroid.coords[0]
        regions[name] = shape - Polygon([(x, y), (x + 0.01, y), (x, y + 0.01)])
    assert len(fit_map(regions).conflict) == 9
    result = fit_map(regions, bends=True)
    assert (result.status, result.objective) == ("optimal", 1) and check(result).bound_verified


def test_the_model_of_a_searched_map_exports():
    assert fit_map(polyomino_map(6, 4, 0), bends=True).model.linear_program().variables


@pytest.mark.parametrize("kind", MAPS)
def test_clearances_agree_with_shapely(kind):
    result = fit_map(MAPS[kind](2), bends=True, time_limit=0)
    shape = result.problem.map
    vertices = [shape[n].boundary.distance(shapely.Point(p)) for n, p in result.pos.items()]
    edges = [
        shape[e.source].union(shape[e.target]).boundary.distance(shapely.LineString(e.points))
        for e in result.drawing.edges
    ]
    assert result.metrics["vertex_clearance"] == pytest.approx(min(vertices))
    assert result.metrics["edge_clearance"] == pytest.approx(min(edges))


@pytest.mark.parametrize("reach", [0, 0.05])
def test_the_chain_index_misses_no_side(reach):
    sides = np.concatenate([area.sides for area in winding_map(3, 50).areas])
    rng = np.random.default_rng(0)
    segments = np.concatenate([rng.uniform(0, 3, (60, 2, 2)), sides[::40]])
    first = rng.integers(0, len(sides) // 2, len(segments))
    stop = first + rng.integers(1, len(sides) // 2, len(segments))
    found = set(zip(*ChainIndex(sides).near(segments, first, stop, reach), strict=True))
    near = shapely.dwithin(
        shapely.linestrings(segments)[:, None], shapely.linestrings(sides), reach
    )
    true = {(row, side) for row, side in np.argwhere(near) if first[row] <= side < stop[row]}
    assert true <= found and len(found) < 3 * len(true)


@pytest.mark.parametrize("kind", MAPS)
def test_cut_sides_cover_each_border_and_name_its_neighbours(kind):
    regions = MAPS[kind](3)
    borders = regions.doors.borders
    lengths = np.hypot(*(borders.sides[:, 1] - borders.sides[:, 0]).T)
    for region, (first, stop) in enumerate(pairwise(borders.first)):
        shape = regions.areas[region].shape
        assert lengths[first:stop].sum() == pytest.approx(shape.length)
        for other, area in enumerate(regions.areas):
            shared = 0 if other == region else shape.intersection(area.shape).length
            own = lengths[first:stop][borders.across[first:stop] == other]
            assert own.sum() == pytest.approx(shared)


def test_rectangles_load_no_compiler():
    script = (
        "import sys, graphfit; graphfit.fit_map(graphfit.two_wheel_map(), bends=True);"
        "graphfit.fit_map(graphfit.random_map(30)); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
