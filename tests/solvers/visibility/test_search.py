"""The default method: smaller drawings, whatever the graph, the clock and the compiler do."""

import random
import time

import networkx as nx
import numba
import pytest
from graph_families import delaunay, delaunay_points, sparse_planar
from sweeps import SWEEP

import graphfit
from graphfit.solvers.visibility import search
from graphfit.solvers.visibility.cells import machine_code, shrinking


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(search, "_USUAL_WORK", 0)


def test_the_default_is_much_smaller_than_the_flow_and_near_the_least():
    graphs = [sparse_planar(13, seed) for seed in range(5)]
    flow, auto, least = (
        sum(graphfit.visibility(graph, **options).objective for graph in graphs)
        for options in ({"method": "flow"}, {}, {"method": "exact"})
    )
    assert least <= auto <= min(0.85 * flow, 1.05 * least)


def test_only_exact_makes_a_strip_to_save_a_few_cells():
    auto, exact = (graphfit.visibility(nx.empty_graph(37), method=m) for m in ("auto", "exact"))
    assert auto.metrics["height"] > 2 and auto.objective <= 42
    assert (exact.status, exact.objective) == ("optimal", 37)


def test_annealing_keeps_embeddings_components_and_parallel_edges(brief):
    gained = 0
    for seed in range(8 * SWEEP):
        rng, size = random.Random(seed), 31 + seed % 20
        graph, edges = nx.empty_graph(size, nx.MultiDiGraph), list(delaunay(size, seed).edges)
        edges = rng.sample(edges, rng.randint(size // 2, 2 * size))
        graph.add_edges_from(edges + [edge[::-1] for edge in rng.choices(edges, k=seed % 5)])
        pos = dict(enumerate(delaunay_points(size, seed))) if seed % 2 else None
        options = {"pos": pos, "objective": rng.choice(("area", "width+height")), "seed": seed}
        # A result exists only once it has passed the check.
        flow, auto = (graphfit.visibility(graph, method=m, **options) for m in ("flow", "auto"))
        assert auto.objective <= flow.objective and not auto.notes
        gained += auto.objective < flow.objective
    assert gained >= 7 * SWEEP


def test_the_result_is_the_same_however_long_compiling_takes(brief, monkeypatch, caplog):
    graph = sparse_planar(25, 0)
    expected, lay, clock, lost = graphfit.visibility(graph), machine_code.lay, time.monotonic, []

    def slow(*arguments):
        numba.njit(lambda: 0)()
        lost.append(1000)
        lay(*arguments)

    monkeypatch.setattr(machine_code, "lay", slow)
    monkeypatch.setattr(time, "monotonic", lambda: clock() + sum(lost))
    assert graphfit.visibility(graph, time_limit=500) == expected
    assert "compiling the search for visibility drawings" in caplog.text


def test_the_searches_compile_nothing_that_was_not_prepared(brief):
    graphfit.visibility(sparse_planar(25, 0), method="auto")
    for name in ("anneal", "backtrack", "plan_steps"):
        assert len(getattr(machine_code, name).signatures) == 1


@pytest.mark.parametrize(("method", "note"), [("auto", "cut the search"), ("exact", "ran out")])
def test_a_time_limit_keeps_the_best_drawing(method, note, monkeypatch):
    graph, clock, lost = sparse_planar(40, 0), time.monotonic, []
    flow = graphfit.visibility(graph, method="flow")
    monkeypatch.setattr(time, "monotonic", lambda: clock() + 1000 * len(lost))
    result = graphfit.visibility(
        graph, method=method, progress=lambda text: lost.extend([1] * text.startswith("shrunk"))
    )
    assert result.status == "feasible" and result.objective < flow.objective
    assert note in result.notes[0]


def test_an_interrupt_is_passed_on(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(shrinking, "anneal", interrupt)
    with pytest.raises(KeyboardInterrupt):
        graphfit.visibility(sparse_planar(40, 0), method="exact")


def test_exact_ends_by_itself_where_it_cannot_prove(monkeypatch):
    monkeypatch.setattr(search, "_MOST_WORK", 0)
    result = graphfit.visibility(sparse_planar(160, 0), method="exact", time_limit=None)
    assert (result.status, result.notes) == ("feasible", ["the graph is too large for a proof"])


def test_the_advice_for_a_self_loop_works_or_is_not_given():
    schema = nx.MultiDiGraph([("staff", "staff"), ("staff", "team"), ("task", "staff")])
    assert "`--method uniform --max-width 3`" in graphfit.visibility(schema).message
    assert len(graphfit.visibility(schema, method="uniform", max_width=3).drawing.edges) == 3
    schema.add_edges_from(nx.complete_graph(5).edges)
    assert "max-width" not in graphfit.visibility(schema).message


def test_a_field_gives_the_labels():
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: "Mill", 1: "Quay"}, "stop")
    names = graphfit.visibility(graph, label_field="stop").problem.graph
    assert [names.label(node) for node in graph] == ["Mill", "Quay"]
    assert "label" not in graph.nodes[0]
