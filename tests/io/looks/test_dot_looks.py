import json
import random
import shutil
import subprocess

import pytest

import graphfit
from graphfit.errors import InputError, InputNote
from graphfit.io.graphs import read_graph
from graphfit.io.looks.colours import colour_of
from graphfit.models.diagrams.looks import Cell, EdgeLook, NodeLook, Pen

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def drawn_by_graphviz(text):
    return json.loads(subprocess.check_output(["dot", "-Tjson"], input=text.encode()))["objects"]


@pytest.mark.parametrize(
    ("given", "look"),
    [
        ("fillcolor=red", NodeLook()),
        ("style=filled", NodeLook(fill="#d3d3d3")),
        ("style=filled, color=blue", NodeLook(fill="#0000ff", pen=Pen("#0000ff"))),
        ('style="rounded, dashed,bold"', NodeLook("rounded", pen=Pen(None, "dashed", 2))),
        ('style="setlinewidth(3)"', NodeLook(pen=Pen(width=3))),
        ("width=2, height=.5, shape=oval", NodeLook("ellipse", width=144, height=36)),
        ("shape=circle, peripheries=2", NodeLook("doublecircle")),
        ("shape=polygon, sides=6", NodeLook("hexagon")),
        ("peripheries=0", NodeLook(pen=Pen("none"))),
        ("style=invis", NodeLook(invisible=True)),
        (r'label="x\ly\l"', NodeLook(rows=((Cell("x\ny", "left"),),))),
        ('label=<<font color="red">x</font>>', NodeLook(text_colour="#ff0000")),
    ],
)
def test_nodes(read, given, look):
    assert read("g.dot", f"graph {{ a [{given}] }}").diagram.node("a") == look


@pytest.mark.parametrize(
    ("given", "look"),
    [
        ("dir=back", EdgeLook(source_arrow="normal", target_arrow="none")),
        ("dir=none", EdgeLook(target_arrow="none")),
        ("arrowtail=dot", EdgeLook()),
        ("dir=both, arrowtail=odot, arrowhead=onormal", EdgeLook("", "", "", "odot", "empty")),
        (
            r'label="\E in \G", taillabel="\T", headlabel=<1&lt;2>',
            EdgeLook("a->b in g", "a", "1<2"),
        ),
        ("xlabel=x, style=dotted", EdgeLook("x", pen=Pen(dashes="dotted"))),
    ],
)
def test_edges(read, given, look):
    assert read("g.dot", f"digraph g {{ a -> b [{given}] }}").diagram.edge(0) == look


@needs_graphviz
def test_colours_are_those_of_graphviz():
    colours = ["Green", "gray50", "lightgoldenrod3", "/svg/green", "/set312/11", "/rdbu5/1"]
    colours += ["0.6 0.3 0.9", ".1,1,1", "#A0522D"]
    nodes = drawn_by_graphviz("graph{" + "".join(f'"{c}" [color="{c}"]' for c in colours) + "}")
    for colour, node in zip(colours, nodes, strict=True):
        ours, theirs = colour_of(colour), node["_draw_"][0]["color"]
        assert list(bytes.fromhex(ours[1:])) == pytest.approx(
            list(bytes.fromhex(theirs[1:])), abs=1
        )


@needs_graphviz
@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_the_fields_of_records_lie_as_in_graphviz(read, rankdir):
    rng, words = random.Random(1), (f"w{n}" for n in range(10_000))

    def fields(depth):
        parts = range(rng.randint(1, 3))
        return "|".join(
            f"{{{fields(depth - 1)}}}" if depth and rng.random() < 0.5 else f"<p> {next(words)}"
            for _ in parts
        )

    nodes = "".join(f'n{n} [shape=record, label="{fields(2)}|end"];' for n in range(30))
    text = f"digraph {{ rankdir={rankdir}; {nodes} }}"
    diagram = read("g.dot", text).diagram
    for node in drawn_by_graphviz(text):
        names = [op["text"] for op in node["_ldraw_"] if "text" in op]
        corners = ([float(x) for x in box.split(",")] for box in node["rects"].split())
        boxes = dict(zip(names, corners, strict=True))
        rows = [[c.text for c in row if c.text] for row in diagram.node(node["name"]).rows]
        assert sorted(name for row in rows for name in row) == sorted(names)
        for row in rows:
            assert row == sorted(row, key=lambda name: boxes[name][0])
        assert all(boxes[name][3] == max(b[3] for b in boxes.values()) for name in rows[0])


def test_a_record_is_text_for_every_task(file):
    text = r'graph { a [shape=Mrecord, label="{\N|<k> x \| y\l|{1|2}}"] }'
    assert read_graph(file("g.dot", text)).nodes["a"]["label"] == "a\nx | y\n1 2"


def test_tables(read):
    table = """<table bgcolor="white"><tr><td rowspan="2" bgcolor="red"><b>T</b></td>
      <td align="left">a &amp; b</td></tr><tr><td><table><tr><td>c</td><td>d</td></tr></table></td>
      </tr></table>"""
    graph, diagram, _ = read("g.dot", f"graph {{ a [shape=none, label=<{table}>] }}")
    first, second = diagram.node("a").rows
    assert first == (Cell("T", "center", True, "#ff0000"), Cell("a & b", "left", False, "#ffffff"))
    assert ([cell.text for cell in second], graph.label("a")) == (["", "c", "d"], "T a & b\nc d")


@pytest.mark.parametrize(
    "label", ['"{{a|b"', '"a}|b}"', "<</td></table>a<tr>|b>", f'"{"{" * 199}a|b"']
)
def test_broken_markup_keeps_its_words(read, label):
    text = read("g.dot", f"graph {{ n [shape=record, label={label}] }}").graph.label("n")
    assert "a" in text
    assert "b" in text


def test_clusters_nest_inherit_and_stay_apart(read):
    diagram = read(
        "g.dot",
        """digraph { rankdir=LR; subgraph cluster_a { label=X; color=red; a
           subgraph inner { cluster=true; label=""; b } } subgraph cluster_c { label=X; c }
           subgraph cluster_empty {} d [region=Z]; label="All" }""",
    ).diagram
    assert [(g.id, g.label, g.members, g.parent, g.look.pen.colour) for g in diagram.groups] == [
        ("X", "X", ("a",), None, "#ff0000"),
        ("inner", "", ("b",), "X", "#ff0000"),
        ("X (2)", "X", ("c",), None, None),
        ("Z", "Z", ("d",), None, None),
    ]
    assert (diagram.flow, diagram.title) == ("right", "All")


def test_defaults_hold_from_where_they_stand_to_the_end_of_their_subgraph(read):
    diagram = read("g.dot", "graph { a; { node [shape=oval]; a; b } c }").diagram
    assert list(diagram.nodes) == ["b"]


def test_one_note_names_all_that_pictures_leave_out(read):
    text = 'digraph { a [shape=star, image="x.png"]; a:n -> b [color="red:blue", lhead=c] }'
    text = text.replace("}", 'c [shape=record, label="x|{y|{z|w}}"] }')
    (note,) = read("g.dot", text).notes
    assert all(
        word in note for word in ("star", "images", "ports", "lhead", "merging", "several colours")
    )


def test_bad_values_are_named_and_ignored(read):
    text = "graph { a [width=-1, height=99999, color=blurple, shape=blob, penwidth=nan] }"
    with pytest.warns(InputNote) as notes:
        assert read("g.dot", text).diagram.nodes == {}
    (note,) = notes
    assert all(word in str(note.message) for word in ("-1", "99999", "blurple", "blob", "nan"))


def test_boxes_show_and_hold_the_chosen_attribute(file):
    path = file("g.dot", 'graph { a [shape=record, label="x|y", Town="Bern upon Aare"]; a -- b }')
    with pytest.warns(InputNote, match="1 node has no 'Town'"):
        result = graphfit.orthogonal(path, label_field="town")
    assert list(map(result.problem.graph.label, "ab")) == ["Bern upon Aare", "b"]
    assert not result.problem.diagram.node("a").rows and result.drawing.nodes[0].width > 80
    with pytest.raises(InputError, match="no node has the attribute 'city'"):
        graphfit.orthogonal(path, label_field="city")


@pytest.mark.parametrize(
    ("statement", "shown"),
    [
        (r'"Load\ndata"', "Load\ndata"),
        ('"R&amp;D"', "R&D"),
        ('"R&D" [color=red]', "R&D"),
        (r'"a\\b" [label="\N"]', "a\\b"),
        (r'"a\nb" [label="(\N)"]', "(a\nb)"),
        (r'"x|y\nz" [shape=record]', "x|y\nz"),
        (r'c [label="a\qb \(r\)"]', "aqb (r)"),
    ],
)
def test_names_and_escapes_show_as_in_graphviz(read, statement, shown):
    text = f"graph {{ {statement} }}"
    graph = read("g.dot", text).graph
    assert graph.label(graph.nodes[0]) == shown
    if shutil.which("dot"):
        steps = drawn_by_graphviz(text)[0]["_ldraw_"]
        assert "\n".join(step["text"] for step in steps if step["op"] == "T") == shown


@pytest.mark.parametrize(
    ("label", "limit"),
    [
        ('"' + "{x|" * 5000 + "y" + "}" * 5000 + '"', "levels of nesting"),
        ("<" + "<table><tr><td>" * 500 + "x" + "</td></tr></table>" * 500 + ">", "levels of nest"),
        ('"' + "x|" * 200 + "{" + "y|" * 200 + '}"', "cells in a label"),
        (
            "<<table><tr>"
            + '<td colspan="100" rowspan="100">x</td>' * 300
            + "</tr><tr><td>y</td>" * 99
            + "</tr></table>>",
            "cells in a label",
        ),
    ],
    ids=["deep record", "deep table", "padded record", "spans"],
)
def test_labels_past_a_limit_are_refused(read, label, limit):
    with pytest.raises(InputError, match=limit):
        read("g.dot", f"graph {{ a [shape=record, label={label}] }}")


def test_a_wide_span_leaves_one_blank_in_each_row(read):
    rows = '<tr><td colspan="9999" rowspan="2">x</td><td>y</td></tr><tr><td>z</td></tr>'
    look = read("g.dot", f"graph {{ a [label=<<table>{rows}</table>>] }}").diagram.node("a")
    assert [[cell.text for cell in row] for row in look.rows] == [["x", "y"], ["", "z"]]
