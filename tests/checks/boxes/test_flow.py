import json
from dataclasses import replace

import pytest

import graphfit
from graphfit.errors import InputError
from graphfit.models.diagrams.ports import Port
from graphfit.models.diagrams.ranks import Ranks, SharedRank

RECORD = 'a [shape=record, label="<p>one|<q>two"]'


@pytest.fixture
def draw(file):
    return lambda text, **more: graphfit.orthogonal(file("g.dot", f"digraph {{ {text} }}"), **more)


def failures(result, **changes):
    """Why the same drawing does not answer another problem."""
    return str(graphfit.check(replace(result, problem=replace(result.problem, **changes))))


@pytest.mark.parametrize("flow", ["up", "left", "right"])
def test_an_edge_on_no_cycle_must_flow(draw, flow):
    result = draw("a -> b")
    assert f"does not flow {flow}" in failures(
        result, diagram=replace(result.problem.diagram, flow=flow)
    )


def test_only_a_free_edge_may_point_back_without_a_cycle(draw):
    result = draw("a -> b -> c; x -> y -> z; a -> x; z -> b [constraint=false]")
    assert result.metrics["backward_edges"] == 1
    assert "'z' - 'b' lies on no cycle" in failures(result, ranks=Ranks())


def test_an_edge_within_a_rank_needs_leave(draw):
    result = draw("a -> b [minlen=0]")
    assert result.pos["a"][1] == result.pos["b"][1]
    assert "does not flow" in failures(result, ranks=Ranks())


@pytest.mark.parametrize(
    ("kind", "nodes", "holds"),
    [
        ("same", (1, 2), True),
        ("same", (0, 1), False),
        ("source", (0,), True),
        ("min", (1,), False),
        ("max", (1,), True),
        ("sink", (1,), False),
    ],
)
def test_shared_ranks(draw, kind, nodes, holds):
    found = failures(draw("a -> {b c}"), ranks=Ranks((SharedRank(kind, nodes),)))
    assert found.startswith("passed") if holds else f"breaks rank={kind}" in found


@pytest.mark.parametrize(
    "port", [Port((0, 1)), Port(None, "n"), Port((0, 0), "w"), Port(None, "se")]
)
def test_a_missed_port(draw, port):
    assert "misses its port" in failures(draw(f"{RECORD}; a:p -> b"), ranks=Ranks(ports={0: port}))


def test_an_edge_must_stop_at_its_frame_and_only_there(draw):
    text = "subgraph cluster_x { b } a -> b"
    plain, stopped = draw(text), draw(f"{text} [lhead=cluster_x]")
    assert "does not end on a side" in failures(plain, ranks=stopped.problem.ranks)
    assert "does not end on a side" in failures(stopped, ranks=plain.problem.ranks)


@pytest.mark.parametrize("ranks", [True, False])
def test_spacing(draw, ranks):
    result = draw("a -> b", spacing=30, ranks=ranks)
    assert "nearer than the spacing" in failures(result, spacing=(31, 31))


def test_no_bound_and_no_figure_is_taken_on_trust(draw):
    result = draw("a -> {b c d e}")
    for changes in (
        {"status": "optimal", "bound": result.objective},
        {"bound": 1},
        {"certificate": {"kind": "potentials", "potentials": []}},
        {"details": {"model": "kandinsky"}},
        {"details": {"model": "ranks", "all_embeddings": True}},
        {"metrics": result.metrics | {"backward_edges": 1}},
    ):
        assert not graphfit.check(replace(result, **changes))
    assert not failures(result, ranks=None).startswith("passed")


def test_an_outer_label_is_there_beside_its_box_and_clear(draw):
    result = draw("a [xlabel=outside]; a -> b")
    a, b = result.drawing.nodes
    for label, fault in (
        (None, "is missing"),
        (replace(a.label, x=a.label.x + 50), "is not beside its box"),
        (replace(a.label, x=a.x), "touches the box"),
    ):
        drawing = replace(result.drawing, nodes=(replace(a, label=label), b))
        assert fault in str(graphfit.check(replace(result, drawing=drawing)))


@pytest.mark.parametrize(
    "damage",
    [
        {"shared": [["same", [0, 7]]]},
        {"shared": [["min", [0]], ["source", [1]]]},
        {"lengths": [[0, -1]]},
        {"ports": [[0, [3, 0], ""]]},
        {"ports": [[0, None, "up"]]},
        {"frames": [[0, 0]]},
        {"tiers": []},
    ],
)
def test_damaged_ranks_are_refused(draw, tmp_path, damage):
    data = draw(f"{RECORD}; a:p -> b").to_json()
    data["problem"]["ranks"] = damage
    (tmp_path / "r.json").write_text(json.dumps(data))
    with pytest.raises(InputError):
        graphfit.load(tmp_path / "r.json")
