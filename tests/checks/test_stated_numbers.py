"""`check` recomputes what orthogonal and visibility results state, and refuses what is forged."""

import copy
import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from box_cases import written
from graph_families import multigraph, sparse_planar, triangulation
from sweeps import SWEEP

import graphfit
from graphfit.checks.boxes.bend_network import Prices, proven_bends
from graphfit.checks.boxes.drawn_faces import drawn_faces
from graphfit.checks.boxes.geometry import BoxDrawing
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.problems.visibility import VisibilityProblem

K4 = nx.check_planarity(nx.complete_graph(4))[1]
SOLVES = {
    "tamassia": lambda: graphfit.orthogonal(nx.octahedral_graph(), effort=0),
    "kandinsky": lambda: graphfit.orthogonal(nx.wheel_graph(7), effort=0),
    "crossings": lambda: graphfit.orthogonal(nx.complete_graph(5), effort=0),
    "kept": lambda: graphfit.orthogonal(K4, max_bends=2, effort=0),
    "triangle": lambda: graphfit.orthogonal(nx.complete_graph(4), max_bends=0),
    "degree": lambda: graphfit.orthogonal(nx.star_graph(5), max_bends=0),
    "parallel": lambda: graphfit.orthogonal(nx.MultiGraph([(0, 1)] * 3), max_bends=1),
    "unknown": lambda: graphfit.orthogonal(nx.complete_bipartite_graph(3, 3), max_bends=0),
    "exact": lambda: graphfit.visibility(nx.complete_graph(4), method="exact"),
    "auto": lambda: graphfit.visibility(nx.star_graph(6)),
    "flow": lambda: graphfit.visibility(nx.grid_2d_graph(2, 3), method="flow"),
    "narrow": lambda: graphfit.visibility(K4, method="uniform", max_width=1),
    "K5": lambda: graphfit.visibility(nx.complete_graph(5)),
    "loop": lambda: graphfit.visibility(nx.Graph([(0, 0), (0, 1)])),
}
STATED = "objective", "bound", "metrics", "details", "conflict", "certificate"


def changes(value):
    """Copies of a JSON value, each with one leaf changed or one member added."""
    if isinstance(value, dict):
        yield value | {"invented": 1}
        yield from (value | {key: other} for key in value for other in changes(value[key]))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from ([*value[:index], other, *value[index + 1 :]] for other in changes(item))
    else:
        yield "other"
        yield from (
            [1] if value is None else [] if isinstance(value, str) else [value + 1, value + 0.5]
        )


def in_its_embedding(result):
    """The result without any claim about other embeddings, which has proofs of its own."""
    details = {key: value for key, value in result.details.items() if key != "all_embeddings"}
    own = {key: value for key, value in (result.certificate or {}).items() if key != "embeddings"}
    return replace(result, details=details, certificate=own if "potentials" in own else None)


@pytest.mark.parametrize("name", SOLVES)
def test_no_stated_field_can_be_changed(name):
    data = json.loads(json.dumps(SOLVES[name]().to_json()))
    assert graphfit.check(graphfit.Result.from_json(data))
    for field in STATED:
        for other in changes(data[field]):
            assert not graphfit.check(graphfit.Result.from_json(data | {field: other})), other


def test_a_tight_flow_comes_with_potentials_that_prove_it():
    for seed in range(16 * SWEEP):
        graph = multigraph(9, 11, seed) if seed % 2 else triangulation(5 + seed % 9, seed)
        cap = (None, 3, 1, None, 1, 4, 2, 3)[seed % 8]
        result = graphfit.orthogonal(graph, method="flow", effort=0, max_bends=cap)
        if result.drawing:
            result = in_its_embedding(result)
            assert "verified by node potentials" in str(graphfit.check(result))
            for bound in {result.bound + 1, max(0, result.bound - 1)} - {result.bound}:
                assert not graphfit.check(replace(result, status="feasible", bound=bound))


def test_a_cap_that_costs_bends_is_proven_with_tolls():
    tolled = 0
    for seed in range(40):
        embedding = nx.check_planarity(sparse_planar(12, seed, most_degree=4))[1]
        options = {"outer_face": list(embedding.edges)[seed % 20], "effort": 0}
        free, capped = (graphfit.orthogonal(embedding, max_bends=k, **options) for k in (None, 1))
        if capped.details == free.details and capped.bound > free.bound:
            assert any(capped.certificate["tolls"]) and graphfit.check(capped).bound_verified
            assert not graphfit.check(replace(capped, problem=free.problem))
            tolled += 1
    assert tolled


def test_no_prices_prove_more_than_the_drawing_has():
    rng, proofs = np.random.default_rng(0), 0
    for seed in range(6 * SWEEP):
        result = graphfit.orthogonal(multigraph(7, 17, seed), effort=0, method="flow")
        boxes = BoxDrawing(result.drawing)
        assert not [
            *boxes.form_failures(zero_length=False),
            *boxes.contact_failures(boxes_may_touch=False),
        ]
        faces, cap = drawn_faces(boxes).faces, result.metrics["most_bends_on_an_edge"]
        unit = result.certificate.get("denominator", 1)
        start = np.zeros(len(faces.is_outer), np.int64)
        start[faces.face] = 3 * np.concatenate(result.certificate["potentials"])
        for _ in range(40):
            potential = start + rng.choice((-1, 0, 0, 0, 0, 0, 1), len(start))
            prices = Prices(potential, rng.integers(0, 10, 17) // 7, 3 * unit)
            proven = proven_bends(faces, prices, kandinsky=True, cap=cap)
            assert proven is None or proven <= result.objective
            proofs += proven is not None
    assert proofs


def test_potentials_hold_only_for_their_model_cap_and_drawing():
    result = SOLVES["tamassia"]()
    assert not graphfit.check(replace(result, details={"model": "kandinsky"}))
    assert not graphfit.check(replace(result, certificate=SOLVES["kandinsky"]().certificate))
    doubled = copy.deepcopy(result.certificate)
    doubled["potentials"] = [[2 * value for value in row] for row in doubled["potentials"]]
    assert "negative cost" in str(graphfit.check(replace(result, certificate=doubled)))
    assert graphfit.check(replace(result, certificate=doubled | {"denominator": 2}))
    for extra in ({"tolls": [1] * 12}, {"denominator": 0}, {"denominator": True}, {"tolls": 5}):
        assert not graphfit.check(replace(result, certificate=result.certificate | extra))


def test_potentials_cannot_speak_for_other_places_of_repeated_edges():
    graph = nx.MultiGraph([(0, 1), (0, 1)])
    free, kept = graphfit.orthogonal(graph), graphfit.orthogonal(graph, pos={0: (0, 0), 1: (1, 0)})
    free, kept = in_its_embedding(free), in_its_embedding(kept)
    assert (kept.status, graphfit.check(kept).bound_verified) == ("optimal", False)
    assert "other places" in str(graphfit.check(replace(free, problem=kept.problem, details={})))


def test_a_true_optimum_without_its_certificate_rests_on_the_solver():
    for seed in range(10 * SWEEP):
        cap = random.Random(seed).choice((None, 3, 4))
        result = graphfit.orthogonal(multigraph(10, 14, seed), effort=0, max_bends=cap)
        assert graphfit.check(replace(in_its_embedding(result), certificate=None))
    kept = in_its_embedding(SOLVES["kept"]())
    assert "rests on the solver" in str(graphfit.check(replace(kept, certificate=None)))


def test_a_false_optimum_without_a_certificate_is_refuted():
    boxes = {"a": (-2, -2, 2, 2), "b": (18, 8, 22, 12)}
    graph, drawing = written(boxes, [("a", "b", (2, 0), (20, 0), (20, 8))])
    claim = graphfit.Result(OrthogonalProblem(graph), "optimal", drawing, 1, 1)
    assert "a flow saves a bend" in str(graphfit.check(claim))
    rough = graphfit.orthogonal(sparse_planar(30, 0), method="linear")
    assert not graphfit.check(
        replace(rough, status="optimal", bound=rough.objective, certificate=None)
    )

    boxes = {"a": (0, 0, 1, 1), "b": (2, 0, 3, 1)}
    graph, drawing = written(boxes, [("a", "b", (1, 0.5), (2, 0.5))])
    for method, fault in (("flow", "counting gives 2"), ("exact", "without idle lines")):
        claim = graphfit.Result(VisibilityProblem(graph, method), "optimal", drawing, 3, 3)
        assert fault in str(graphfit.check(claim))
