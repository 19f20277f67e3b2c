"""The steps against sampled positions, whose sight Shapely judges."""

import random
from dataclasses import replace

import numpy as np
import pytest
import shapely
from conflict_cases import conflict
from crooked_maps import grown_map
from fitting_cases import small_convex_map, transformed
from shapely import box
from sweeps import SWEEP

from graphfit import fit_map, proof_steps, two_wheel_map
from graphfit.explaining import sight
from graphfit.explaining.sight import Sight

SAMPLES = 24 if SWEEP == 1 else 50


def area(polygons):
    return shapely.union_all([shapely.Polygon(rings[0], rings[1:]) for rings in polygons])


def sampled(shape, rng):
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shape))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    sizes = shapely.area(triangles)
    chosen = corners[rng.choice(len(sizes), SAMPLES, p=sizes / sizes.sum())]
    # Corners see the most, so the weights favour them.
    weights = 0.001 + 0.997 * rng.dirichlet((0.3, 0.3, 0.3), SAMPLES)
    return np.einsum("ij,ijk->ik", weights, chosen)


def near(shape, points):
    reach = 1e-7 * max(np.ptp(shapely.get_coordinates(shape), axis=0)) if shape else 0
    return shapely.dwithin(shape, shapely.points(points), reach)


def seeing(problem, source, others, node, points):
    """Those points that have a valid edge to one of the others."""
    pairs = np.stack(np.broadcast_arrays(points[:, None], others[None]), axis=2)
    lines = shapely.linestrings(pairs.reshape(-1, 2, 2))
    first, second = (problem.area_of(end).shape for end in (source, node))
    union = first | second
    shapely.prepare(union)
    valid = shapely.contains_properly(union, lines)
    valid[valid] = shapely.get_num_geometries(shapely.intersection(lines[valid], first)) == 1
    return points[valid.reshape(len(points), len(others)).any(axis=1)]


def false_steps(result, steps):
    """The steps that rule out a sampled position which may still be valid."""
    problem, rng = result.problem, np.random.default_rng(0)
    alive = {}
    for node in steps[0].nodes:
        region = problem.area_of(node)
        shape = shapely.union_all([region.polygons[part] for part in hosts(result, node)])
        shape &= problem.within.get(node, region).shape
        shape = shapely.union_all([part for part in shapely.get_parts(shape) if part.area])
        alive[node] = sampled(shape, rng) if shape.area else np.zeros((0, 2))
        if node in problem.pins:
            alive[node] = np.array([problem.pins[node]], dtype=float)
    outside, has_failed = [], False
    for step in steps[:-1]:
        rooms = {room.node: room for room in step.rooms}
        if step.kind == "summary":
            return
        assert has_failed == (step.kind == "conclusion")
        has_failed = step.kind == "contradiction"
        if step.kind == "suppose":
            points = alive[step.nodes[0]]
            inside = near(area(rooms[step.nodes[0]].left), points)
            outside.append(alive | {step.nodes[0]: points[~inside]})
            alive[step.nodes[0]] = points[inside]
        elif step.kind == "conclusion":
            alive = outside.pop()
        elif step.kind != "given":
            for source, node, _ in step.doors:
                alive[node] = seeing(problem, source, alive[source], node, alive[node])
        assert step.depth == len(outside)
        if (has_failed and len(alive[step.nodes[-1]])) or not all(
            room.pin or near(area(room.left), alive[node]).all() for node, room in rooms.items()
        ):
            yield step
    assert has_failed and not outside


def hosts(result, node):
    members = [n for n in result.problem.graph.nodes if n in result.conflict]
    return result.problem.restricted_to(members).host_parts(node)


def confined(regions, seed):
    rng, pins, within = random.Random(seed), {}, {}
    for name, shape in regions.items():
        x0, y0, x1, y1 = map(int, shape.bounds)
        cells = [(x, y) for x in range(x0, x1) for y in range(y0, y1)]
        x, y = rng.choice([(x, y) for x, y in cells if shape.covers(box(x, y, x + 1, y + 1))])
        if (draw := rng.random()) < 0.15:
            pins[name] = x + 0.5, y + 0.5
        elif draw < 0.4:
            within[name] = box(x, y, x + 2, y + 1) | box(x, y, x + 1, y + 2)
    return {"pins": pins, "within": within}


def in_pairs(regions):
    shapes = list(regions.values())
    return {n: shapes[n] | shapes[-1 - n] if n < 3 else shapes[n] for n in range(len(shapes) - 3)}


FAMILIES = {
    "wheels": lambda seed: fit_map(small_convex_map(seed)),
    "polyominoes": lambda seed: fit_map(grown_map(14 + seed % 12, seed)),
    "confined": lambda seed: fit_map(m := grown_map(6, seed), **confined(m, seed)),
    "parts": lambda seed: fit_map(m := in_pairs(grown_map(12, seed)), **confined(m, seed)),
}


@pytest.mark.parametrize("name", ["wheels", "pinned", "two pins", "confined", "hook", "formula"])
def test_no_step_rules_out_a_valid_position(name):
    steps = proof_steps(conflict(name))
    assert "summary" not in {step.kind for step in steps}
    assert not list(false_steps(conflict(name), steps))


@pytest.mark.parametrize("family", FAMILIES)
def test_steps_on_random_maps_are_true(family):
    results = (FAMILIES[family](seed) for seed in range(1000))
    told = (r for r in results if (r.certificate or {}).get("kind") in ("doors", "barriers"))
    for _, result in zip(range(2 * SWEEP), told, strict=False):
        steps = proof_steps(result)
        assert "summary" not in {step.kind for step in steps}
        assert not list(false_steps(result, steps))


@pytest.mark.parametrize(
    "matrix", [(3, -4, 4, 3, 0, 0), (2**-30, 0, 0, 2**-30, 0, 0), (-1, 1, 0, 1, 2**22, 2**23)]
)
def test_the_story_survives_turning_and_scaling(matrix):
    result = fit_map(transformed(two_wheel_map(), matrix))
    steps = proof_steps(result)
    assert len(steps) <= 20
    assert not list(false_steps(result, steps))


@pytest.mark.parametrize("name", ["wheels", "hook"])
def test_the_certificate_alone_has_enough_cases(name, monkeypatch):
    """Its barriers, and its splits with their edges named either way round."""
    monkeypatch.setattr(Sight, "halves", lambda *_: ())
    monkeypatch.setattr(sight, "_WORTH_A_STEP", 0)
    monkeypatch.setattr(sight, "_LONGEST_SLOPE_BITS", 0)
    result = conflict(name)
    turned = result.problem.with_edges((v, u) for u, v in result.problem.graph.edges)
    for told in (result, replace(result, problem=turned)):
        steps = proof_steps(told)
        assert "summary" not in {step.kind for step in steps}
        assert not list(false_steps(told, steps))


def test_sampling_catches_a_room_that_is_too_small_and_a_case_that_is_missed():
    result = conflict("wheels")
    steps = proof_steps(result)
    for kind in ("follows", "conclusion"):
        number, step = next((n, step) for n, step in enumerate(steps) if step.kind == kind)
        smaller = shapely.affinity.scale(area(step.rooms[-1].left), 0.5, 0.5)
        room = step.rooms[-1]._replace(left=((tuple(smaller.exterior.coords),),))
        wrong = replace(step, rooms=(*step.rooms[:-1], room))
        assert list(false_steps(result, [*steps[:number], wrong, *steps[number + 1 :]])) == [wrong]


@pytest.mark.parametrize("name", ["wheels", "confined", "hook", "islands"])
def test_what_is_left_and_what_is_ruled_out_make_up_the_region(name):
    result = conflict(name)
    for room in (room for step in proof_steps(result) for room in step.rooms):
        left, gone, lost = map(area, (room.left, room.ruled_out, room.lost))
        region = result.problem.map[room.region]
        assert ((left | gone) ^ region).area + (left & gone).area + (lost - gone).area < 1e-5


def test_lines_of_sight_run_from_a_room_past_an_end_of_the_door():
    looks = [step for step in proof_steps(conflict("wheels")) if step.sight_lines]
    assert len(looks) == 10
    for step in looks:
        source, node = (next(r for r in step.rooms if r.node == n) for n in step.nodes)
        ends = shapely.MultiPoint(step.doors[0].paths[0])
        for line in map(shapely.LineString, step.sight_lines):
            assert max(line.distance(ends), line.distance(area(source.left))) < 1e-5
        assert (area(node.lost) & area(step.in_sight)).area < 1e-5
