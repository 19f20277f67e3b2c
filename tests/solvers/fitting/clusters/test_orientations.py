"""Small clustered instances."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
import shapely
import z3
from fitting_cases import clustered, transformed
from shapely import box
from sweeps import SWEEP

from benchmarks.clusters import grid_instance, saturated_instance
from graphfit import check, fit_map, load
from graphfit.api.fit_problem import fitting_problem
from graphfit.checks.fitting.proofs.orientation_proofs import orientation_refutation
from graphfit.errors import InputError
from graphfit.geometry.predicates import orientation
from graphfit.models.formal.orientation_model import Lemma, OrientationModel
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.small.orientation_sat import OrientationSearch

PAIR = {"a": box(0, 0, 4, 4), "b": box(4, 1, 8, 3)}
# Each edge passes the door by itself, but they begin and end in opposite orders.
CROSSING = clustered("a0-b0 a1-b1")
SWAPPED = {
    "a0": box(0, 2.5, 1, 3),
    "a1": box(0, 1, 1, 1.5),
    "b0": box(7, 1, 8, 1.5),
    "b1": box(7, 2.5, 8, 3),
}
SQUARE = {"a0": (1, 1), "a1": (3, 3), "a2": (1, 3), "a3": (3, 1)}


def searched(regions, graph, pins=None, within=None):
    """The verdict of the orientation model alone, after the check."""
    problem = fitting_problem(regions, graph, pins, within)
    search = OrientationSearch(Clusters(problem), 0)
    if search.run(Run()):
        return "feasible"
    assert search.is_refuted
    assert check(search.refutation(Run(), shrink=True, bends_help=False))
    return "infeasible"


@pytest.fixture(scope="module")
def refuted():
    return fit_map(PAIR, CROSSING, within=SWAPPED)


@pytest.mark.parametrize("seed", [0, 12])
def test_saturated_instances_are_fitted(seed):
    assert searched(*saturated_instance(seed)) == "feasible"


@pytest.mark.parametrize("seed", range(4 * SWEEP))
def test_planted_fittings_are_found_again_under_pins_and_areas(seed):
    regions, graph = grid_instance(seed, 8)
    at = fit_map(regions, graph).pos
    pins = {node: at[node] for node in (0, 3, 4)}
    within = {node: shapely.Point(at[node]).buffer(0.05, quad_segs=1) for node in (1, 5, 6)}
    assert searched(regions, graph, pins, within) == "feasible"


def z3_says(graph, pins, within):
    solver = z3.SolverFor("QF_NRA")
    solver.set("rlimit", 3_000_000)
    at = {n: z3.Reals(f"x{n} y{n}") for n in graph}
    at |= {n: [z3.RealVal(value) for value in pin] for n, pin in pins.items()}

    def turn(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    def beyond(a, b, c):
        return sum((b[k] - a[k]) * (c[k] - b[k]) for k in (0, 1)) > 0

    def parted(a, b, c, d):
        in_line = z3.And(beyond(a, b, c), beyond(a, b, d))
        return z3.Or(turn(a, b, c) * turn(a, b, d) > 0, in_line)

    for node, (x, y) in at.items():
        x0, y0, x1, y1 = within.get(node, PAIR[node[0]]).bounds
        solver.add(x0 < x, x < x1, y0 < y, y < y1)
    for u, v in map(sorted, graph.edges):
        if u[0] != v[0]:
            solver.add(turn(at[u], at[v], (4, 1)) < 0, turn(at[u], at[v], (4, 3)) > 0)
    for e, f in combinations(graph.edges, 2):
        if not set(e) & set(f):
            ways = [(*g, *h) for one, h in ((e, f), (f, e)) for g in (one, one[::-1])]
            solver.add(z3.Or([parted(*map(at.get, way)) for way in ways]))
    return {"sat": "feasible", "unsat": "infeasible"}.get(str(solver.check()))


def test_tiny_instances_agree_with_z3():
    rng, verdicts = random.Random(0), []
    for _ in range(8 * SWEEP):
        names = rng.sample(["a0", "a1", "a2", "a3", "b0", "b1"], 4)
        graph = clustered("{}-{} {}-{}".format(*names))
        cells = {"a": [(x, y) for x in range(2, 4) for y in range(4)], "b": [(4, 1), (7, 2)]}
        corners = {node: rng.choice(cells[node[0]]) for node in names}
        within = {node: box(x, y, x + 1, y + 1) for node, (x, y) in corners.items()}
        pins = {node: (corners[node][0] + 0.5, corners[node][1] + 0.5) for node in names[::2]}
        if len(set(pins.values())) == 2 and (expected := z3_says(graph, pins, within)):
            verdicts.append(expected)
            assert fit_map(PAIR, graph, pins=pins, within=within).status == expected
            assert searched(PAIR, graph, pins, within) == expected
    assert set(verdicts) == {"feasible", "infeasible"}


@pytest.mark.parametrize("seed", range(2 * SWEEP))
def test_no_lemma_that_the_check_accepts_is_false_in_a_fitting(seed):
    """Pins and marks are in line and on top of each other; the free vertices are on no line."""
    rng = random.Random(seed)
    graph = clustered("a0-a1 a1-b0 a2-b0 a0-a2 a3-b1")
    pins = {"a0": (1, 1), "a1": (2, 2), "b0": (6, 2)}
    free = {"a2": (3, 1), "a3": (3, 3), "b1": (5, 2.5)}
    at = pins | {n: tuple(v + rng.uniform(-0.1, 0.1) for v in p) for n, p in free.items()}
    assert fit_map(PAIR, graph, pins=at).status == "feasible"
    problem = fitting_problem(PAIR, graph, pins, {"a2": box(2.5, 0.5, 3.5, 1.5)})
    marks = [(4, 1), (4, 3), (4, 2), (2, 2), (3, 3)]
    model, places = OrientationModel(problem, marks), [*map(at.get, graph), *marks]
    triples = sorted(combinations(range(len(places)), 3), key=lambda triple: triple[::-1])
    true = {k * orientation(*(places[p] for p in t)) for k, t in enumerate(triples, start=1)}
    rules = [("door", 4), ("apart", 4), ("room", 3), ("room", 5), ("affine", 4), ("exchange", 5)]
    lemmas = [Lemma(r, tuple(rng.choices(range(len(places)), k=k))) for r, k in rules * 250]
    own = list(model.first_lemmas())
    certificate = {"nodes": list(graph), "marks": list(map(list, marks)), "proof": []}
    accepted = set()
    for lemma in own + lemmas:
        certificate["lemmas"] = [lemma._asdict()]
        try:
            clauses = orientation_refutation(problem, certificate).families[lemma.rule]
        except InputError:
            assert lemma not in own
            continue
        assert all(true.intersection(clause) for clause in clauses), lemma
        if lemma in own:
            assert set(map(frozenset, clauses)) == set(map(frozenset, model.clauses(lemma)))
        accepted.update([lemma.rule] if clauses else [])
    assert len(accepted) == 5


@pytest.mark.parametrize(
    "matrix",
    [(-1, 0, 0, 1, 0, 0), (0, -1, 1, 0, 5, 5), (3, -4, 4, 3, 0, 0), (2**-30, 0, 0, 8, 0, 0)],
)
def test_a_verdict_survives_moving_and_reordering(matrix):
    graph = clustered("b1-a1 b0-a0")
    regions = dict(reversed(transformed(PAIR, matrix).items()))
    for within, status in (
        (SWAPPED, "infeasible"),
        (SWAPPED | {"b1": box(4, 1, 5, 2)}, "feasible"),
    ):
        assert fit_map(regions, graph, within=transformed(within, matrix)).status == status


def test_a_refutation_is_saved_exported_and_drawn(refuted, tmp_path):
    assert (refuted.status, refuted.certificate["kind"]) == ("infeasible", "orientations")
    for name in ("r.json", "r.cnf", "r.drat", "r.lp", "r.svg"):
        refuted.save(tmp_path / name)
    assert check(load(tmp_path / "r.json"))
    solver = z3.Solver()
    solver.from_file(str((tmp_path / "r.cnf").rename(tmp_path / "r.dimacs")))
    assert solver.check() == z3.unsat


def test_a_tampered_certificate_is_refused(refuted):
    def refused(**changes):
        certificate = refuted.certificate | changes
        return not check(replace(refuted, certificate=certificate, metrics={}))

    nodes, marks, lemmas = (refuted.certificate[key] for key in ("nodes", "marks", "lemmas"))
    assert not refused()
    for rule in {lemma["rule"] for lemma in lemmas} - {"door", "affine", "exchange"}:
        assert refused(lemmas=[lemma for lemma in lemmas if lemma["rule"] != rule])
    assert refused(nodes=[nodes[0], *nodes[:-1]])
    assert refused(nodes=[*nodes[:-1], "stranger"])
    assert refused(marks=[[0, 0]] * len(marks))
    for points in ([0, 1, 2], [0, 1, 2, -1], [0, 1, 2, 99], [0, 1, 2, True], None):
        assert refused(lemmas=[*lemmas, {"rule": "affine", "points": points}])
    assert refused(lemmas=[*lemmas, {"rule": "wish", "points": []}])
    assert refused(lemmas=[{"rule": "room", "points": [0]}], proof=[])
    for changes in ({"within": {}}, {"bends": True}):
        assert not check(replace(refuted, problem=replace(refuted.problem, **changes)))


@pytest.mark.parametrize(
    ("edges", "pins", "status"),
    [
        ("a0-a1 a2-a3", SQUARE, "infeasible"),
        ("a0-a1 a2-a3", SQUARE | {"a3": (2, 2)}, "infeasible"),
        ("a0-a1 a2-b0", {"a0": (1, 1), "a2": (1, 1)}, "infeasible"),
        ("a0-a1 a0-a2", {"a0": (1, 1), "a1": (2, 2), "a2": (3, 3)}, "infeasible"),
        ("a0-a1 a2-a3", {"a0": (1, 1), "a1": (2, 2), "a2": (3, 3), "a3": (3.5, 3.5)}, "feasible"),
        ("a0-a1 a1-a2 a2-a0 a1-b0", {"a0": (1, 2), "a1": (3, 2), "b0": (5, 2)}, "feasible"),
        ("a0-a1 a1-a2 a0-b0", {"a0": (1, 2), "a1": (Fraction(7, 3), 2)}, "feasible"),
    ],
)
def test_pins_in_special_positions(edges, pins, status):
    assert fit_map(PAIR, clustered(edges), pins=pins).status == status


def test_a_refutation_advises_bends_that_help_and_bounds_them():
    (regions, graph), rng, within = saturated_instance(4, 7), random.Random(4), {}
    for node, shape in enumerate(regions.values()):
        x0, y0, x1, y1 = shape.bounds
        width, height = (x1 - x0) / 3, (y1 - y0) / 3
        x, y = x0 + rng.randrange(3) * width, y0 + rng.randrange(3) * height
        within[node] = box(x, y, x + width, y + height)
    assert "--bends" in fit_map(regions, graph, within=within).message
    bent = fit_map(regions, graph, within=within, bends=True)
    assert bent.bound == 1 and check(bent).bound_verified
    assert bent.certificate["conflicts"][0]["proof"]["kind"] == "orientations"
