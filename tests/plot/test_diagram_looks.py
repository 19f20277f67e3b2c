import networkx as nx
import pytest
import shapely

import graphfit
from graphfit.errors import InputNote
from graphfit.plot.boxes.marks import marks
from graphfit.plot.boxes.page import page_of


@pytest.fixture(params=[True, False], ids=["ranks", "no ranks"])
def painted(request, file):
    """The result for these statements of a digraph, and its marks."""

    def paint(text):
        result = graphfit.orthogonal(file("g.dot", f"digraph {{ {text} }}"), ranks=request.param)
        return result, marks(page_of(result))

    return paint


def test_both_parts_of_an_arrowhead_are_drawn_and_symmetric(painted, tmp_path):
    seen = set()
    for arrow in ("crow", "crowodot", "crowtee", "teeodot", "teetee"):
        result, drawn = painted(f"a -> b [arrowhead={arrow}]")
        line, *heads = drawn.edges[0].shapes
        axis, tip = line.points[-1]
        assert len(heads) == 1 + (arrow != "crow") and not result.notes
        for head in heads:
            offsets = {(round(x - axis, 6), round(y - tip, 6)) for x, y in head.points}
            assert offsets == {(-x, y) for x, y in offsets}
            assert max(y for _, y in offsets) < line.points[0][1] - tip
        seen.add(tuple(round(y - tip) for head in heads for _, y in head.points))
    assert len(seen) == 5 and result.to_json()["version"] == 3


@pytest.mark.parametrize(("ending", "word"), [("dot", "crowodot"), ("graphml", "many_optional")])
def test_exports_keep_both_parts(tmp_path, ending, word):
    result = graphfit.orthogonal(nx.DiGraph([("a", "b", {"arrowhead": "crowodot"})]))
    result.save(path := tmp_path / f"g.{ending}")
    assert word in path.read_text()
    assert graphfit.orthogonal(path).problem.diagram.edge(0).second_target_arrow == "odot"


@pytest.mark.parametrize(("shape", "default"), [("box", "ellipse"), ("diamond", "box")])
def test_the_default_shape_differs_from_a_stated_one(painted, shape, default):
    result, _ = painted(f"a [shape={shape}]; a -> b")
    assert result.problem.diagram.node("b").outline == default


def test_a_record_keeps_its_indentation(painted):
    _, drawn = painted(r'a [shape=record, label="{if\ x:\l\ \ \ \ go()\lstop()\l}"]')
    first, second, third = drawn.nodes[0].texts
    assert (first.text, second.text) == ("if x:", "go()") and first.x == third.x < second.x - 10


def test_a_field_beside_several_spans_their_rows(painted):
    result, drawn = painted('a [shape=record, label="{p|q}|whole"]')
    y = {run.text: run.y for run in drawn.nodes[0].texts}
    assert y["whole"] == pytest.approx((y["p"] + y["q"]) / 2) and not result.notes
    rules = [shapely.LineString(s.points) for s in drawn.nodes[0].shapes if s.form == "line"]
    text = next(shapely.Point(run.x, run.y) for run in drawn.nodes[0].texts if run.text == "whole")
    assert len(rules) == 2 and min(rule.distance(text) for rule in rules) > 10


def test_an_xlabel_lies_outside_its_node(painted):
    result, drawn = painted('a [shape=circle label="" width=0.1 xlabel="split"]; x -> a -> y')
    node, (text,) = page_of(result).nodes[0], drawn.nodes[0].texts
    assert node.width == node.height == 8
    assert text.text == "split" and text.x > node.x + node.width / 2


def test_an_image_has_an_outline(painted):
    _, drawn = painted('node [shape=none image="icon.png" width=1 height=1]; a -> b')
    assert all(node.shapes[0].stroke for node in drawn.nodes)


def test_the_background_is_kept_and_lines_show_on_it(painted, tmp_path):
    result, drawn = painted("bgcolor=black; a -> b [label=go]; b [color=white]")
    assert drawn.shapes[0].fill == "#000000"
    assert {shape.stroke for shape in drawn.shapes} == {None, "#ffffff"}
    assert {run.colour for run in drawn.texts} == {"#ffffff"}
    result.save(tmp_path / "r.json")
    assert graphfit.load(tmp_path / "r.json").problem.diagram.background == "#000000"


def test_a_drawing_in_ranks_shows_its_title(file):
    result = graphfit.orthogonal(file("g.dot", 'digraph { label="A rather long title"; a -> b }'))
    page = page_of(result)
    title = next(run for run in marks(page).texts if run.text.startswith("A rather"))
    assert page.nodes[0].y + 11 < title.y < page.size[1] and page.size[0] > 80
    assert not any("leave out" in note for note in result.notes)


def test_invisible_edges_cost_no_bend_or_crossing(file, tmp_path):
    text = "graph { a -- b -- c -- d -- a; a -- c [style=invis]; b -- d [style=invis] }"
    result = graphfit.orthogonal(file("g.dot", text))
    assert (result.status, result.objective, result.metrics["crossings"]) == ("optimal", 0, 0)
    result.save(tmp_path / "r.json")
    assert graphfit.check(graphfit.load(tmp_path / "r.json")) and len(result.drawing.edges) == 6
    assert graphfit.orthogonal(file("g.dot", text), model="tamassia").objective == 4


@pytest.mark.filterwarnings("ignore::graphfit.InputNote")
def test_invisible_edges_order_ranks(file):
    result = graphfit.orthogonal(file("g.dot", "digraph { c; b; a -> b -> c [style=invis] }"))
    assert result.pos["a"][1] > result.pos["b"][1] > result.pos["c"][1]
    assert len({x for x, _ in result.pos.values()}) == 1 and result.objective == 0


def test_a_shape_behind_nodes_is_their_group(file, tmp_path):
    places = {"Host": (0, 0, 400, 300), "app": (40, 99, 80, 40), "db": (240, 99, 80, 40)}
    nodes = "".join(
        f'<node id="{name}"><data key="g"><y:ShapeNode><y:Geometry x="{x}" y="{y}" width="{w}" '
        f'height="{h}"/><y:NodeLabel>{name}</y:NodeLabel></y:ShapeNode></data></node>'
        for name, (x, y, w, h) in (places | {"apart": (500, 0, 400, 300)}).items()
    )
    path = file(
        "g.graphml",
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" '
        'xmlns:y="http://www.yworks.com/xml/graphml"><key id="g" for="node" '
        f'yfiles.type="nodegraphics"/><graph>{nodes}<edge source="app" target="db"/></graph>'
        "</graphml>",
    )
    with pytest.warns(InputNote, match="behind other nodes were read as groups: 'Host'"):
        result = graphfit.orthogonal(path)
    result.save(tmp_path / "out.graphml")
    for own in (result, graphfit.orthogonal(tmp_path / "out.graphml")):
        assert [(g.label, g.members) for g in own.problem.diagram.groups] == [
            ("Host", ("app", "db"))
        ]
        assert set(own.pos) == {"app", "db", "apart"}
