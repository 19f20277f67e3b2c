"""Every rule of the check can fail."""

from dataclasses import replace

import networkx as nx
import pytest
from box_cases import written

import graphfit
from graphfit.models.problems.embedding import Embedding
from graphfit.models.problems.orthogonal import OrthogonalProblem

CENTRES = {"a": (0, 0), "b": (20, 0), "c": (10, 10), "d": (10, -10)}
BOXES = {name: (x - 2, y - 2, x + 2, y + 2) for name, (x, y) in CENTRES.items()}
AB = ("a", "b", (2, 0), (18, 0))
AC = ("a", "c", (0, 2), (0, 10), (8, 10))


def verdict(edges, boxes=BOXES, **options):
    graph, drawing = written(boxes, edges)
    bends = sum(len(edge.points) - 2 for edge in drawing.edges)
    problem = OrthogonalProblem(graph, **options)
    return str(graphfit.check(graphfit.Result(problem, "feasible", drawing, bends, 0)))


def test_valid_drawings_pass():
    assert verdict([AB, AC]).startswith("passed")
    assert verdict([AB, ("a", "c", (2, 1), (10, 1), (10, 8))]).startswith("passed")


@pytest.mark.parametrize(
    ("edges", "options", "fault"),
    [
        ([("a", "c", (2, 0), (8, 10))], {}, "not horizontal or vertical"),
        ([("a", "b", (0, 0), (18, 0))], {}, "does not end on a side"),
        ([("a", "b", (2, 2), (18, 2))], {}, "does not end on a side"),
        ([("a", "b", (-2, 0), (18, 0))], {}, "right angle"),
        ([("a", "b", (2, 0), (9, 0), (18, 0))], {}, "not a bend"),
        ([("a", "b", (2, 0.25), (18, 0.25))], {}, "off the grid"),
        ([("a", "c", (2, 0), (5.5, 0), (5.5, 10), (8, 10))], {}, "not integer"),
        ([AB, AB], {}, "overlaps"),
        ([AB, ("a", "c", (2, 0), (10, 0), (10, 8))], {}, "overlaps"),
        ([("a", "b", (0, 2), (0, 10), (20, 10), (20, 2))], {}, "runs into the box of 'c'"),
        ([("a", "b", (0, 2), (0, 8), (20, 8), (20, 2))], {}, "runs into the box of 'c'"),
        ([AB, ("c", "d", (10, 8), (10, -8))], {}, "the graph is planar"),
        ([AB, ("a", "b", (2, 1), (18, 1))], {}, "off-centre"),
        ([("a", "c", (2, -1), (10, -1), (10, 8))], {}, "off-centre"),
        ([("a", "c", (2, 1), (9, 1), (9, 8))], {}, "off-centre"),
        ([("a", "c", (2, 1), (10, 1), (10, 8))], {"model": "tamassia"}, "in the middle"),
        ([AC], {"max_bends": 0}, "more than 0"),
        ([], {"boxes": BOXES | {"d": (2, -2, 6, 2)}}, "overlap"),
        ([], {"boxes": BOXES | {"d": (30, 0, 32, 2)}}, "one size"),
        ([], {"boxes": BOXES | {"d": (30, 0, 30, 0)}}, "empty"),
    ],
)
def test_faults_are_named(edges, options, fault):
    assert fault in verdict(edges, **options)


def test_a_changed_embedding_or_outer_face_is_noticed():
    result = graphfit.orthogonal(nx.check_planarity(nx.wheel_graph(6))[1])
    kept = result.problem.embedding
    mirrored = Embedding({u: vs[::-1] for u, vs in kept.around.items()}, kept.outer)
    inside_out = Embedding(kept.around, (kept.outer[0][::-1],))
    for other, fault in ((mirrored, "not in the order"), (inside_out, "not the outer face")):
        changed = replace(result, problem=replace(result.problem, embedding=other))
        assert fault in str(graphfit.check(changed))


def test_false_figures_are_noticed():
    result = graphfit.orthogonal(nx.complete_graph(5), effort=0)
    for name, value in result.metrics.items():
        assert name in str(graphfit.check(replace(result, metrics={name: value + 1})))
    assert not graphfit.check(replace(result, objective=0, bound=0))
    assert not graphfit.check(replace(result, status="feasible", bound=99))


def test_false_certificates_are_noticed():
    embedding = nx.check_planarity(nx.complete_graph(4))[1]
    faces = graphfit.orthogonal(embedding, model="tamassia", max_bends=1)
    triangle = graphfit.orthogonal(nx.complete_graph(4), max_bends=0)
    assert faces.certificate["kind"] == "faces"
    for result in (faces, triangle):
        for cap in (None, 2):
            looser = replace(result.problem, max_bends=cap)
            assert not graphfit.check(replace(result, problem=looser))
    for change in ({"model": "auto"}, {"embedding": None}):
        assert not graphfit.check(replace(faces, problem=replace(faces.problem, **change)))
    assert not graphfit.check(replace(faces, certificate={"kind": "faces", "faces": []}))
    for kind in ("loop", "parallel", "degree", "triangle", "other"):
        for nodes in ([], [0], [0, 1], [0, 1, 1], [0, 1, 9]):
            assert not graphfit.check(replace(triangle, certificate={"kind": kind, "nodes": nodes}))
