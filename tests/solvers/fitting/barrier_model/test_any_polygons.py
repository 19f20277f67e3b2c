import copy
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest
import shapely
import z3
from crooked_maps import grown_map, holed_map, polyomino_map, spiral_map, winding_map
from fitting_cases import hook_map, small_convex_map, transformed
from pysat.solvers import Minisat22
from shapely import MultiPolygon, Polygon, box
from sweeps import SWEEP, share

from graphfit import InputError, Map, check, fit_map, load, random_map
from graphfit.checks.fitting.proofs.barrier_proofs import barrier_proof_failures
from graphfit.checks.fitting.proofs.tilings import Tiling
from graphfit.checks.report import verified
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.triangulation import _by_sweep, triangulate
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.fitting.barrier_model.certificates import certificate_of
from graphfit.solvers.fitting.barrier_model.model import EdgeBendLimit, RegionMeshes
from graphfit.solvers.fitting.barrier_model.neighbourhoods import Attempt
from graphfit.solvers.fitting.barrier_model.refinement import Start
from graphfit.solvers.fitting.one_per_region.non_convex import fit_any_polygons
from graphfit.solvers.fitting.rooms import Rooms

HOOKS = hook_map() | {"west": box(0, 9, 1, 10), "east": box(4, 9, 5, 10)}


def confined(regions, seed, share=0.5):
    """Pins and small areas for some vertices, which makes even tiny maps hard."""
    rng, pins, within = random.Random(seed), {}, {}
    for name, shape in regions.items():
        x0, y0, x1, y1 = map(int, shape.bounds)
        cells = [(x, y) for x in range(x0, x1) for y in range(y0, y1)]
        x, y = rng.choice([(x, y) for x, y in cells if shape.covers(box(x, y, x + 1, y + 1))])
        if (draw := rng.random()) < share / 2:
            pins[name] = x + 0.5, y + 0.5
        elif draw < share:
            within[name] = box(x, y, x + 2, y + 1) | box(x, y, x + 1, y + 2)
    return {"pins": pins, "within": within}


def z3_verdict(problem):
    """The rules in nonlinear real arithmetic, for segments that meet no corner."""

    def turn(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    def exactly(points):
        return [tuple(z3.RealVal(Fraction(value)) for value in point) for point in points]

    def inside(area, point):
        pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(area.shape))
        rings = (exactly(shapely.orient_polygons(piece).exterior.coords) for piece in pieces)
        return z3.Or([z3.And([turn(r[i], r[i + 1], point) > 0 for i in range(3)]) for r in rings])

    def apart(a, b, p, q):
        pairs = (turn(a, b, p), turn(a, b, q)), (turn(p, q, a), turn(p, q, b))
        return z3.Or([z3.And(s * x > 0, s * y > 0) for x, y in pairs for s in (1, -1)])

    solver, at = z3.SolverFor("QF_NRA"), {}
    solver.set("rlimit", 300_000)
    for node in problem.graph.nodes:
        if node in problem.pins:
            (at[node],) = exactly([problem.pins[node]])
            continue
        at[node] = z3.Reals(f"x{node} y{node}")
        areas = [problem.area_of(node), *filter(None, [problem.within.get(node)])]
        solver.add([inside(area, at[node]) for area in areas])
    for u, v in problem.graph.edges:
        union = problem.area_of(u).shape | problem.area_of(v).shape
        solver.add([apart(*exactly(wall), at[u], at[v]) for wall in Area(union).sides.tolist()])
        # It passes the door once if it never enters its first region through the door.
        for piece in problem.door(u, v):
            a, b = exactly(piece[:2])
            solver.add(z3.Or(turn(a, b, at[u]) >= 0, apart(a, b, at[u], at[v])))
    return {"sat": "feasible", "unsat": "infeasible"}.get(str(solver.check()))


def test_verdicts_agree_with_z3():
    agreed = []
    for seed in range(14 * SWEEP):
        regions = grown_map(3, seed)
        result = fit_map(regions, **confined(regions, seed, share=0.9))
        both_pinned = [e for e in result.problem.graph.edges if {*e} <= {*result.problem.pins}]
        if not both_pinned and (verdict := z3_verdict(result.problem)):
            assert result.status == verdict
            agreed.append(verdict)
    assert set(agreed) == {"feasible", "infeasible"}


def test_verdicts_agree_with_the_door_model_on_convex_maps():
    seen = set()
    for seed in range(8 * SWEEP):
        for regions in (Map(small_convex_map(seed)), random_map(20, seed=seed)):
            convex = fit_map(regions, shrink=False)
            general = verified(fit_any_polygons(convex.problem, {}, Run(), shrink=False))
            assert general.status == convex.status
            seen.add(general.status)
    assert seen == {"feasible", "infeasible"}


@pytest.mark.parametrize("seed", range(6 * SWEEP))
def test_a_planted_fitting_satisfies_every_clause_that_is_learnt_elsewhere(seed):
    regions = (grown_map(9, seed), holed_map(2, seed), polyomino_map(8, 8, seed, parts=True))[
        seed % 3
    ]
    planted = fit_map(regions, bends=True, effort=0)
    problem = planted.problem
    meshes, bends = (
        RegionMeshes(problem),
        [list(edge.points[1:-1]) for edge in planted.drawing.edges],
    )
    limits = [EdgeBendLimit(edge, len(own)) for edge, own in enumerate(bends)]
    truth = Start(dict(enumerate(planted.pos.values())), dict(enumerate(bends)))
    with Attempt(
        meshes, Start(dict(enumerate(Rooms(problem, Run().deadline).starts)), {}), {}, seed
    ) as attempt:
        attempt.require(limits)
        assert attempt.decide(Run(), 4000) is not False
        attempt.start, attempt.places = truth, {}
        assert all(map(attempt.meets, limits))
        holds = {c: c.holds(attempt.places[c.point]) for c in attempt.model.claims}
        assert all(any(map(holds.get, barrier.claims)) for barrier in attempt.model.barriers)
        assert not any(all(map(holds.get, lemma)) for lemma in attempt.model.lemmas)


@pytest.mark.parametrize("seed", range(6 * SWEEP))
def test_a_planted_fitting_is_found_again_under_pins_and_areas(seed):
    regions = grown_map(12, seed)
    planted = fit_map(regions, bends=True, effort=0)
    graph = regions.dual()
    graph.remove_edges_from((e.source, e.target) for e in planted.drawing.edges if e.points[2:])
    points = list(planted.pos.items())
    within = {node: shapely.Point(at).buffer(0.3, quad_segs=1) for node, at in points[1::3]}
    assert fit_map(regions, graph, pins=dict(points[::3]), within=within).status == "feasible"


@pytest.mark.parametrize("seed", share([5, 18, 61, 76], 2))
def test_a_verdict_survives_moving_reordering_and_more_corners(seed):
    regions = dict(grown_map(6 + seed % 20, seed))
    status = fit_map(regions, shrink=False).status
    matrices = (-1, 0, 0, 1, 0, 0), (3, -4, 4, 3, 7, -3), (2**-30, 0, 0, 2**-30, 0, 0)
    variants = [transformed(regions, matrix) for matrix in matrices]
    variants.append(dict(reversed(regions.items())))
    variants.append({name: shape.segmentize(1) for name, shape in regions.items()})
    assert status != "unknown"
    assert [fit_map(other, shrink=False).status for other in variants] == [status] * 5


@pytest.mark.parametrize("seed", [18, 19, 61])
def test_a_minimal_conflict_fits_without_any_one_region(seed):
    regions = grown_map(6 + seed % 20, seed)
    result = fit_map(regions)
    assert result.metrics["conflict_minimal"]
    for left_out in result.conflict:
        rest = regions.dual().subgraph(set(result.conflict) - {left_out})
        assert fit_map(regions, rest).status == "feasible"


def test_two_pins_may_be_in_line_with_a_corner_of_their_door_but_not_of_a_wall():
    ell = Polygon([(0, 0), (4, 0), (4, 2), (2, 2), (2, 4), (0, 4)])
    pins = {"ell": (1, 1), "other": (3, 3)}
    assert fit_map({"ell": ell, "other": box(2, 2, 4, 4)}, pins=pins).status == "feasible"
    regions = {"ell": ell, "other": box(2, 2, 4, 4) - Polygon([(2, 2), (2.1, 4), (2, 4)])}
    assert fit_map(regions, pins=pins).status == "infeasible"


def test_parts_that_cannot_be_chosen_together_are_refuted():
    regions = {
        "w": box(-1, 0, 0, 1),
        "a": MultiPolygon([box(0, 0, 1, 1), box(4, 0, 5, 1)]),
        "b": MultiPolygon([box(1, 0, 2, 1), box(5, 0, 6, 1)]),
        "e": box(6, 0, 7, 1),
    }
    assert len(fit_map(regions, nx.path_graph("wabe")).conflict) == 4


def test_a_smaller_part_is_used_if_the_largest_does_not_fit():
    regions = dict(HOOKS)
    regions["u"] = MultiPolygon([regions["u"], box(0, 10, 5, 10.5)])
    assert fit_map(regions).pos["u"][1] > 10


def test_thousands_of_corners_are_refuted():
    regions = {name: shape.segmentize(2**-6) for name, shape in HOOKS.items()}
    assert len(Map(regions).areas[0].sides) > 2000
    assert fit_map(regions).status == "infeasible"


def tampered(certificate):
    for member in ("barriers", "lemmas", "meshes"):
        for index in range(len(certificate[member])):
            changed = copy.deepcopy(certificate)
            del changed[member][index]
            yield changed
    for index, barrier in enumerate(certificate["barriers"]):
        changed = copy.deepcopy(certificate)
        changed["barriers"][index] |= {"claims": [], "window": barrier["window"]}
        yield changed
    for index in range(len(certificate["lemmas"])):
        changed = copy.deepcopy(certificate)
        del changed["lemmas"][index][1:]
        yield changed
    for index in range(len(certificate["meshes"])):
        for edit in (list.pop, lambda own: own.append(own[0]), lambda own: own[0].reverse()):
            changed = copy.deepcopy(certificate)
            edit(changed["meshes"][index]["triangles"])
            yield changed
        changed = copy.deepcopy(certificate)
        changed["meshes"][index] |= {"parts": [], "triangles": []}
        yield changed


@pytest.mark.parametrize("regions", [HOOKS, grown_map(24, 18)], ids=["hooks", "polyominoes"])
def test_a_tampered_certificate_is_refused(regions):
    result = replace(fit_map(regions), metrics={})
    assert check(result) and result.certificate["kind"] == "barriers"
    assert not any(check(replace(result, certificate=c)) for c in tampered(result.certificate))


@pytest.mark.parametrize("seed", range(10 * SWEEP))
def test_no_certificate_passes_once_the_vertices_are_free_to_fit(seed):
    regions = grown_map(6, seed)
    bound = replace(FitProblem.of_dual(regions), pins=confined(regions, seed, share=1.4)["pins"])
    result = fit_any_polygons(bound, {}, Run(), shrink=False)
    free = fit_map(regions)
    if result.certificate and free.drawing:
        assert check(result) and not check(replace(result, problem=free.problem))


def test_a_proof_about_straight_edges_does_not_pass_for_bent_ones():
    problem = FitProblem.of_dual(Map(HOOKS))
    start = Start(dict(enumerate(Rooms(problem, Run().deadline).starts)), {})
    with Attempt(RegionMeshes(problem), start, {}, 0) as attempt:
        attempt.require([EdgeBendLimit(0), EdgeBendLimit(1)])
        proof = certificate_of(attempt.widened(Run(), 10**6), Run().deadline)
    assert not any(barrier_proof_failures(problem, proof))
    assert any(barrier_proof_failures(problem, proof, {frozenset(("u", "west")): 1}))


def test_the_model_and_the_result_file_are_unsatisfiable_too(tmp_path):
    result = fit_map(HOOKS)
    for name in ("r.json", "m.cnf", "m.lp", "p.drat"):
        result.save(tmp_path / name)
    assert check(load(tmp_path / "r.json"))
    assert (result.to_json()["version"], fit_map(HOOKS, bends=True).to_json()["version"]) == (2, 1)
    with Minisat22(result.model.cnf().clauses) as solver:
        assert not solver.solve()


@pytest.mark.parametrize("turns", [1, 2])
def test_the_links_that_one_edge_needs_by_itself_bound_the_bends(turns):
    regions = spiral_map(turns)
    x0, _, x1, y1 = regions["out"].bounds
    pins = {"in": (-0.5, 0), "way": ((x0 + x1) / 2, y1 + 1)}
    result = fit_map(regions, nx.Graph([("in", "way")]), pins=pins, bends=True, effort=20)
    assert (result.status, result.objective) == ("optimal", 4 * turns - 1)
    assert check(result).bound_verified
    forged = copy.deepcopy(result.certificate)
    forged["conflicts"][0]["edges"][0][2:] = [9]
    assert not check(replace(result, certificate=forged))


@pytest.mark.parametrize("seed", range(4 * SWEEP))
def test_no_drawing_beats_the_bound_on_bends(seed):
    regions = polyomino_map(7, 6, seed)
    best = fit_map(regions, bends=True, effort=3)
    others = (fit_map(regions, bends=True, effort=0, seed=other) for other in range(1, 4))
    assert all(best.bound <= other.objective and other.bound <= 1 for other in others)
    assert (best.objective == 0) == (fit_map(regions, shrink=False).status == "feasible")


@pytest.mark.parametrize("effort", [-1, float("nan"), "much", True])
def test_a_bad_effort_is_refused(effort):
    with pytest.raises(InputError, match="effort"):
        fit_map(HOOKS, bends=True, effort=effort)


def test_both_triangulations_tile_their_polygons():
    touching = Polygon(
        box(0, 0, 6, 6).exterior, [[(3, 0), (4, 2), (2, 2)], [(2, 2), (3, 4), (1, 4)]]
    )
    maps = holed_map(3, 0), polyomino_map(12, 8, 33), winding_map(2, 30), spiral_map(2, 2e-14)
    for area in (Area(touching), *(area for regions in maps for area in regions.areas)):
        number = {tuple(corner): side for side, corner in enumerate(area.sides[:, 0].tolist())}
        for triangles in (triangulate(area, 0), _by_sweep(area.parts[0])):
            Tiling(area, [0], [[number[corner] for corner in t] for t in triangles])
            assert sum(Polygon(t).area for t in triangles) == pytest.approx(area.polygons[0].area)
