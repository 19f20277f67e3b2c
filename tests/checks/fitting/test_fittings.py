import copy
import itertools
import random
from dataclasses import replace

import networkx as nx
import pytest
from fitting_cases import redrawn
from shapely import Polygon, box

from graphfit import Drawing, check, fit_map, two_wheel_map, wheel_map
from graphfit.checks.fitting.crossings import planarity_failures
from graphfit.checks.rup import refutation_failure
from graphfit.models.drawing import Edge
from graphfit.models.run import Deadline
from graphfit.solvers.engines.sat import SatEngine

STEP = {"a": box(0, 0, 4, 4), "b": box(4, 2, 8, 6), "c": box(4, 0, 8, 2)}
ZIGZAG = {
    "a": Polygon([(0, 0), (6, 0), (2, 2), (6, 4), (2, 6), (0, 6)]),
    "b": Polygon([(6, 0), (8, 0), (8, 6), (2, 6), (6, 4), (2, 2)]),
}


@pytest.mark.parametrize(
    ("regions", "a", "b", "words"),
    [
        (STEP, (4, 3), (6, 3), "not strictly inside"),
        (STEP, (5, 3), (6, 3), "not strictly inside"),
        (STEP, (3, 0.5), (7, 2.5), "other than its door"),
        (STEP, (3, 1), (5, 3), "end of its door"),
        (STEP, (3, 3), (5, 5), "end of its door"),
        (ZIGZAG, (4, 0.5), (4, 5.5), "3 times"),
        (ZIGZAG, (1, 1.5), (7, 4.5), "along a border"),
        (ZIGZAG, (1, 2), (7, 2), None),
        (STEP, (3, 1), (5, 3.0000000000000004), None),
    ],
)
def test_a_moved_vertex_is_judged_exactly(regions, a, b, words):
    report = check(redrawn(fit_map(regions, nx.Graph([("a", "b")])), {"a": a, "b": b}))
    assert report.ok if words is None else words in str(report) and not report


def test_a_drawing_must_be_of_the_whole_graph_and_keep_its_pins():
    result = fit_map(wheel_map(), pins={"hub": (2.5, 2.5)}, within={"top": box(2, 4, 4, 5)})
    nodes, edges = result.drawing.nodes, result.drawing.edges
    bent = replace(edges[0], points=(edges[0].points[0], (4, 4.5), edges[0].points[1]))
    loose = replace(edges[0], points=((3.5, 4.5), edges[0].points[1]))
    for drawing, words in [
        (Drawing(nodes[1:], edges), "is not drawn"),
        (Drawing(nodes, edges[1:]), "is not drawn"),
        (Drawing(nodes, edges + edges[:1]), "more often"),
        (Drawing(nodes, (bent, *edges[1:])), "not straight"),
        (Drawing(nodes, (loose, *edges[1:])), "does not end at its nodes"),
        (None, "no drawing"),
    ]:
        assert words in str(check(replace(result, drawing=drawing)))
    assert "not at its pin" in str(check(redrawn(result, {"hub": (2.5, 2.6)})))
    assert "confined" in str(check(redrawn(result, {"top": (1, 4.5)})))
    assert not check(replace(result, status="optimal", objective=0, bound=0))
    assert not check(replace(result, status="infeasible", drawing=None))


@pytest.mark.parametrize(
    ("points", "edges", "words"),
    [
        ([(0, 0), (2, 2), (0, 2), (2, 0)], [(0, 1), (2, 3)], "cross at (1, 1)"),
        ([(0, 0), (2, 2), (1, 1)], [(0, 1)], "runs through node 2"),
        ([(0, 0), (2, 2), (1, 1)], [(0, 1), (0, 2)], "overlap"),
        ([(0, 0), (0, 0)], [], "both at"),
        ([(0, 0), (2, 2), (1, 1)], [(0, 2), (2, 1)], None),
    ],
)
def test_crossings(points, edges, words):
    failures = list(planarity_failures(Drawing.straight(dict(enumerate(points)), edges)))
    assert words in " ".join(failures) if words else not failures


def test_polylines_may_not_share_a_bend():
    nodes = Drawing.straight(dict(enumerate([(0, 0), (2, 0), (0, 2), (2, 2)])), []).nodes
    edges = Edge(0, 1, ((0, 0), (1, 1), (2, 0))), Edge(2, 3, ((0, 2), (1, 1), (2, 2)))
    assert not list(planarity_failures(Drawing(nodes, edges[:1])))
    assert list(planarity_failures(Drawing(nodes, edges)))


@pytest.fixture(scope="module")
def refuted():
    return fit_map(two_wheel_map())


@pytest.mark.parametrize(
    "tamper",
    [
        lambda c: c["lemmas"].pop(),
        lambda c: c["lemmas"].clear(),
        lambda c: c["lemmas"].append({"node": "bridge", "choices": []}),
        lambda c: c["lemmas"][0]["choices"].append(999),
        lambda c: c["lemmas"][0].update(node="A hub"),
        lambda c: [lemma["choices"].pop() for lemma in c["lemmas"]],
        lambda c: [split.update(slope="0") for split in c["splits"]],
        lambda c: [split.update(end=1 - split["end"]) for split in c["splits"]],
        lambda c: c["splits"][0].update(slope="1/0"),
        lambda c: c["splits"][0].update(edge=["A top", "B top"]),
        lambda c: c.update(lemmas=c["lemmas"][:1], proof=[[]]),
        lambda c: c.update(proof=[["x"]]),
        lambda c: c.update(kind="trust me"),
        lambda c: c.update(kind="no-door", edge=["A top", "A left"]),
        lambda c: c.update(kind="no-door", edge=["A top", "B top"]),
        lambda c: c.clear(),
    ],
)
def test_a_tampered_certificate_is_rejected(refuted, tamper):
    certificate = copy.deepcopy(refuted.certificate)
    tamper(certificate)
    assert check(refuted) and not check(replace(refuted, certificate=certificate))


def test_a_certificate_holds_only_for_its_own_map_and_conflict(refuted):
    assert not check(replace(refuted, problem=fit_map(two_wheel_map(2)).problem))
    assert not check(replace(refuted, conflict=refuted.conflict[1:]))
    assert not check(replace(refuted, conflict=[*refuted.conflict, "Atlantis"]))


def test_clausal_proofs_are_accepted_just_for_unsatisfiable_formulas():
    rng, verdicts = random.Random(0), set()
    for _ in range(150):
        clauses = [[rng.choice((-1, 1)) * rng.randint(1, 6) for _ in range(3)] for _ in range(26)]
        satisfiable = any(
            all(any((x > 0) == values[abs(x) - 1] for x in clause) for clause in clauses)
            for values in itertools.product((False, True), repeat=6)
        )
        with SatEngine(clauses, with_proof=True) as engine:
            assert engine.solve(Deadline()) == satisfiable
            proof = [[1, -1], [1, 2], [1], [2], []] if satisfiable else engine.proof()
        assert (refutation_failure(clauses, proof) is None) != satisfiable
        verdicts.add(satisfiable)
    assert len(verdicts) == 2
