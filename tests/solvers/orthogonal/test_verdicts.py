"""No drawing that `check` accepts beats a bound, or exists where a certificate passes."""

import math
import random
from dataclasses import replace
from itertools import combinations_with_replacement, count, islice

import networkx as nx
import numpy as np
import pytest
from box_oracles import accepts, bends_of, orthogonal_drawings, planted, shuffled
from graph_families import delaunay_points, sparse_planar
from sweeps import SWEEP

import graphfit
from graphfit.checks.boxes.drawn_faces import drawn_faces
from graphfit.checks.boxes.geometry import BoxDrawing
from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData, degrees
from graphfit.models.problems.embedding import Embedding
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines import cpsat
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.minimise.fewest_bends import fewest_bends_shape
from graphfit.solvers.orthogonal.minimise.late_bends import LateBendModel
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules
from graphfit.solvers.orthogonal.shape.integer_model import Outcome
from graphfit.solvers.orthogonal.solve import solve

CORNERS = {0: (0, 0), 1: (1, 0), 2: (0, 1)}
PAIRS = list(combinations_with_replacement(CORNERS, 2))
TINY = [edges for size in (2, 3, 4) for edges in combinations_with_replacement(PAIRS, size)]


def multigraph(edges, nodes=()):
    graph = nx.empty_graph(nodes, nx.MultiGraph)
    graph.add_edges_from(edges)
    return graph


def certificates(graph):
    """Every certificate that could be written for a tiny graph."""
    for kind, size in (("loop", 1), ("degree", 1), ("parallel", 2), ("triangle", 3)):
        for nodes in combinations_with_replacement(graph.nodes[:3], size):
            yield {"kind": kind, "nodes": list(nodes)}
    steps = [step for u, v in set(graph.edges) if u != v for step in ([u, v], [v, u])]
    yield from ({"kind": "faces", "faces": faces} for faces in [steps, *([s] for s in steps)])


def is_refuted(problem):
    claims = (
        graphfit.Result(problem, "infeasible", certificate=c) for c in certificates(problem.graph)
    )
    return any(map(graphfit.check, claims))


@pytest.mark.parametrize("seed", range(40 * SWEEP))
def test_tiny_graphs_against_all_their_drawings(seed):
    """Up to 2 bends on an edge are enumerated, and 3 where there is a loop."""
    rng = random.Random(seed)
    loops = seed % 4 == 0
    choices = [e for e in TINY if sum(u == v for u, v in e) == loops and len(e) <= 4 - loops]
    edges = rng.choice([e for e in choices if len(set(e)) > 1 or len(e) < 4])
    graph, cap = multigraph(edges, 3), rng.choice((None, 0, 1, 2, 3))
    models = ["auto", "kandinsky", "tamassia"][: 2 + (max(d for _, d in graph.degree) <= 4)]
    model, method = rng.choice(models), rng.choice(("auto", "flow", "exact", "linear"))
    method = "flow" if (model, method) == ("tamassia", "linear") else method
    pos = rng.choice((None, CORNERS))
    result = graphfit.orthogonal(graph, max_bends=cap, model=model, method=method, pos=pos)
    problem = replace(result.problem, model=result.details.get("model", model))
    if result.drawing:
        assert not is_refuted(result.problem)
    if result.status != "unknown":
        total = result.bound - 1 if result.drawing else cap * len(edges)
        cap = min(2 + loops, 3 if cap is None else cap)
        lanes = int(problem.model != "tamassia")
        drawings = orthogonal_drawings(problem.graph, total, cap=cap, lanes=lanes)
        assert not any(accepts(problem, drawing, bends_of(drawing)) for drawing in drawings)


@pytest.mark.parametrize(
    ("edges", "fewest"), [([(0, 1)] * 3, 4), ([(0, 1), (1, 2), (0, 2)], 1), ([(0, 0), (0, 1)], 3)]
)
def test_the_enumeration_reaches_the_optimum(edges, fewest):
    result = graphfit.orthogonal(multigraph(edges), model="kandinsky")
    drawings = orthogonal_drawings(result.problem.graph, fewest)
    assert (result.status, result.objective) == ("optimal", fewest)
    assert any(accepts(result.problem, drawing, fewest) for drawing in drawings)


@pytest.fixture(scope="module")
def petersen():
    """Beside this, any edges may cross."""
    graph = nx.relabel_nodes(nx.petersen_graph(), str)
    return graph, graphfit.orthogonal(graph, max_bends=1, model="tamassia", effort=0.2).drawing


def beside(drawing, other):
    """Both drawings as one, each magnified until their boxes are alike."""
    width = math.lcm(drawing.nodes[0].width, other.nodes[0].width)
    height = math.lcm(drawing.nodes[0].height, other.nodes[0].height)
    nodes, edges = [], []
    for part, shift in ((drawing, 0), (other, 10**6)):
        sx, sy = width // part.nodes[0].width, height // part.nodes[0].height
        nodes += [
            replace(n, x=n.x * sx + shift, y=n.y * sy, width=width, height=height)
            for n in part.nodes
        ]
        edges += [
            replace(e, points=tuple((x * sx + shift, y * sy) for x, y in e.points))
            for e in part.edges
        ]
    return Drawing(tuple(nodes), tuple(edges))


@pytest.mark.parametrize("model", ["kandinsky", "tamassia"])
@pytest.mark.parametrize(
    ("edges", "cap"), [*(([(0, 1)] * n, 1) for n in (2, 3, 4, 5)), ([(0, 0), (0, 1)], 2)]
)
def test_certificates_are_sharp_where_edges_may_cross(petersen, edges, cap, model):
    edges, lanes = (edges[:4], 0) if model == "tamassia" else (edges, 2)
    graph = multigraph([*edges, *petersen[0].edges])
    result = graphfit.orthogonal(graph, max_bends=cap, model=model, effort=0.2)
    small = GraphData.of(multigraph(edges))
    drawings = orthogonal_drawings(small, cap * len(edges), cap=cap, lanes=lanes, crossings=True)
    whole = (beside(drawing, petersen[1]) for drawing in drawings)
    exists = any(accepts(result.problem, drawing, bends_of(drawing)) for drawing in whole)
    assert exists == (len(edges) <= (4 if model == "kandinsky" else 2) and cap == 1)
    assert exists == (result.drawing is not None) != is_refuted(result.problem)


def test_twins_follow_their_partners_through_crossings():
    for seed in range(3 * SWEEP):
        rng, graph = random.Random(seed), nx.MultiDiGraph(nx.complete_bipartite_graph(3, 3).edges)
        for u, v in rng.sample(list(graph.edges()), 2):
            graph.add_edges_from(rng.choice([(u, v), (v, u)]) for _ in range(rng.randint(2, 3)))
        result = graphfit.orthogonal(graph, max_bends=1, effort=0.1, seed=seed)
        assert result.status != "infeasible" and graphfit.check(result)


def plantings(number, *, crossings):
    return islice(filter(None, (planted(seed, crossings=crossings) for seed in count())), number)


def read_back(drawing):
    """The planarisation of a drawing, with its angles and turns."""
    boxes = BoxDrawing(drawing)
    assert not [
        *boxes.form_failures(zero_length=False),
        *boxes.contact_failures(boxes_may_touch=False),
    ]
    faces, angle, turns = drawn_faces(boxes)
    outer = int(np.flatnonzero(faces.is_outer[faces.face])[0])
    plane = PlaneGraph(int(faces.tail.max()) + 1, faces.tail.tolist(), faces.after.tolist(), outer)
    starts = np.unique(faces.directed_edge >> 1, return_index=True)[1].tolist()
    return Planarisation(plane, faces.nodes, starts), angle, turns


def test_planted_drawings_with_crossings_meet_the_model_and_its_bounds():
    beyond_the_network = 0
    for graph, drawing in plantings(6 * SWEEP, crossings=True):
        assert accepts(OrthogonalProblem(graph), drawing, bends_of(drawing))
        planarised, angle, turns = read_back(drawing)
        cap = max(len(edge.points) - 2 for edge in drawing.edges)
        for rules in (Rules(True), Rules(True, cap)):
            shaped = fewest_bends_shape(planarised, rules, "flow", 1, Run(), Deadline())
            assert shaped.bound <= bends_of(drawing)
        model = LateBendModel(BendNetwork(planarised, rules), Outcome(None, 0), Run())
        for variable, value in zip(model.angle + model.turns, [*angle, *turns], strict=True):
            model.model.add(variable == int(value))
        model.model.minimize(sum(model.late))
        answer = cpsat.solve(model.model, Run())
        assert answer.status == "optimal"
        beyond_the_network += answer.bound > 0
    assert beyond_the_network


def test_no_planted_drawing_beats_the_bound_of_its_kept_embedding():
    met = 0
    for graph, drawing in plantings(20 * SWEEP, crossings=False):
        firsts = {frozenset(ends): e for e, ends in reversed(list(enumerate(graph.edges)))}
        plane = read_back(drawing)[0].plane
        plane = plane.restricted_to([e for ends, e in firsts.items() if len(ends) == 2])
        around = {u: tuple(plane.tail[d ^ 1] for d in ds) for u, ds in enumerate(plane.rotations)}
        kept = Embedding(around, ((plane.tail[plane.outer], plane.tail[plane.outer ^ 1]),))
        tight = max(len(edge.points) - 2 for edge in drawing.edges)
        for cap, method, effort in ((None, "flow", 0), (tight, "exact", 0)):
            problem = OrthogonalProblem(graph, "kandinsky", cap, kept)
            assert accepts(problem, drawing, bends_of(drawing))
            result = solve(problem, method, effort, Run())
            assert result.bound <= bends_of(drawing)
        assert result.status == "optimal"
        met += result.bound == bends_of(drawing)
    assert met


def test_a_repeated_edge_goes_round_the_other_side_to_save_a_bend():
    graph = multigraph([(0, 3), (0, 1), (0, 1), (0, 2), (0, 2), (1, 3), (1, 2), (2, 3)])
    pos = {0: (8, 14), 1: (6, 2), 2: (19, 11), 3: (13, 12)}
    searched, side_by_side = (graphfit.orthogonal(graph, pos=pos, effort=e) for e in (1, 0))
    assert (searched.status, searched.objective) == ("optimal", 7)
    assert (side_by_side.status, side_by_side.objective) == ("feasible", 8)
    assert side_by_side.bound <= 7


def test_an_edge_may_be_crossed_before_its_own_bend():
    result = graphfit.orthogonal(nx.complete_graph(5), model="kandinsky")
    assert (result.status, result.objective) == ("optimal", 7)
    by_flow = graphfit.orthogonal(nx.complete_graph(5), model="kandinsky", method="flow")
    assert by_flow.bound <= 7 and graphfit.check(by_flow).bound_verified


def test_dense_graphs_are_drawn_with_late_bends():
    for seed in range(2 * SWEEP):
        graph = nx.gnm_random_graph(7 + seed % 4, 16 + seed % 7, seed)
        nx.set_node_attributes(graph, "a wide label" * (seed % 2), "label")
        options = {"effort": 0.3, "max_bends": (None, 2, 3)[seed % 3], "seed": seed}
        result, by_flow = (
            graphfit.orthogonal(graph, method=m, **options) for m in ("exact", "flow")
        )
        if by_flow.drawing:
            assert by_flow.bound <= result.bound <= result.objective <= by_flow.objective


def test_a_kept_embedding_has_one_verdict_under_any_names():
    for seed in range(6 * SWEEP):
        rng, graph = random.Random(seed), nx.MultiGraph(sparse_planar(7, seed))
        graph.add_edges_from([*rng.sample(list(graph.edges()), seed % 3), *[(0, 0)] * (seed % 2)])
        pos = dict(enumerate(delaunay_points(7, seed).tolist()))
        tamassia = max(degrees(GraphData.of(graph)).values()) <= 4 and seed % 4 < 2
        options = {"method": "exact", "effort": 0, "max_bends": rng.choice((None, 0, 1, 3))}
        options["model"] = "tamassia" if tamassia else "auto"
        cases = [(graph, pos), shuffled(graph, pos, rng), shuffled(graph, pos, rng)]
        results = [graphfit.orthogonal(g, pos=p, **options) for g, p in cases]
        assert len({(result.status, result.objective) for result in results}) == 1


def test_an_optimum_for_a_chosen_embedding_says_so():
    result = graphfit.orthogonal(nx.wheel_graph(12))
    assert "for the chosen embedding" in result.message
    assert "for this embedding" in str(graphfit.check(result))
