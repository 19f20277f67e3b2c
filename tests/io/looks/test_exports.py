import json
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import pytest

import graphfit
from graphfit.errors import InputError, InputNote
from graphfit.io.looks.collecting import described
from graphfit.plot.boxes.page import page_of

Y = "{http://www.yworks.com/xml/graphml}"
DOT = r"""strict graph "a \"b\"" { rankdir=LR; owner=Zoë; node [color=gray40]
  subgraph cluster_o { label=Out; style=filled; a [shape=record, label="<p> x|y\l"]
    subgraph cluster_i { label=<<b>In</b>>; "b\\c" [URL="u", width=1] } }
  t [shape=none, label=<<table><tr><td port="q">1 &amp; 2</td></tr><tr><td>3</td></tr></table>>]
  { rank=same; t; u } t:q:e -- a:p [dir=forward, headlabel=h, weight=2, label="\T"]
  a -- "b\\c" [style=invis]; u -- t [label="one\ntwo"]; label=All }"""

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


@pytest.fixture
def exported(tmp_path):
    """Draws a graph, and writes the result once it has been through a result file."""

    def export(source, ending, task=graphfit.orthogonal):
        result = task(source, **({"effort": 0} if task is graphfit.orthogonal else {}))
        result.save(tmp_path / "r.json")
        loaded = graphfit.load(tmp_path / "r.json")
        assert loaded.problem == result.problem
        loaded.save(tmp_path / f"out.{ending}")
        return loaded, tmp_path / f"out.{ending}"

    return export


def graphviz_items(*command):
    """Each graph, subgraph, node and edge as Graphviz understands it."""
    whole = json.loads(subprocess.check_output(command))
    objects = whole.pop("objects")
    items = {"graph": whole}
    for edge in whole.pop("edges"):
        items[objects[edge.pop("tail")]["name"], objects[edge.pop("head")]["name"]] = edge
    for item in objects:
        item["nodes"] = {objects[number]["name"] for number in item.get("nodes", ())}
        items["%" if item["name"].startswith("%") else item["name"]] = item
    return items


@needs_graphviz
@pytest.mark.parametrize("task", [graphfit.orthogonal, graphfit.visibility])
def test_dot_to_dot_changes_only_the_geometry(file, exported, task):
    source = file("g.dot", DOT)
    _, path = exported(source, "dot", task)
    before = graphviz_items("dot", "-Tdot_json", source)
    after = graphviz_items("neato", "-n2", "-Tdot_json", path)
    assert before.keys() == after.keys()
    for key, item in before.items():
        names = item.keys() - {"width", "_gvid", "edges", "subgraphs", "name" * (key == "%")}
        assert {name: after[key].get(name) for name in names} == {n: item[n] for n in names}
    assert "label=<<table>" in path.read_text()


@needs_graphviz
def test_graphviz_puts_labels_and_frames_where_the_drawing_has_them(exported):
    graph = nx.DiGraph([("a", "b", {"label": "mid", "headlabel": "1", "taillabel": "n"})])
    graph.nodes["a"]["region"] = "R"
    result, path = exported(graph, "dot")
    items, page = graphviz_items("neato", "-n2", "-Tjson", path), page_of(result)

    def offset(text):
        at, origin = (complex(*map(float, t.split(",")[:2])) for t in (text, items["a"]["pos"]))
        return at - origin + complex(page.nodes[0].x, page.nodes[0].y)

    for name, label in zip(("lp", "tail_lp", "head_lp"), page.edges[0].labels, strict=True):
        assert offset(items["a", "b"][name]) == pytest.approx(complex(label.x, label.y), abs=0.1)
    x, y, width, height = page.frames[0].box
    corner = complex(x - width / 2, y - height / 2)
    assert offset(items["cluster_0"]["bb"]) == pytest.approx(corner, abs=0.1)
    assert items["cluster_0"]["_draw_"]


def test_yed_to_yed_changes_only_the_geometry(file, yed, exported):
    def box(text, tag="ShapeNode", more=""):
        return f"""<y:{tag}><y:Geometry x="1" y="2" width="80" height="40"/><y:Odd a="b > c"/>
          <y:NodeLabel fontSize="20">{text}<y:LabelModel><y:M/></y:LabelModel></y:NodeLabel>
          {more}</y:{tag}>"""

    states = "".join(box("G", "GroupNode", f'<y:State closed="{c}"/>') for c in ("false", "true"))
    text = yed(
        f"""<node id="g" yfiles.foldertype="folder"><data key="n"><y:ProxyAutoBoundsNode>
        <y:Realizers active="1">{states}</y:Realizers></y:ProxyAutoBoundsNode></data>
        <graph id="g:"><node id="g::a"><data key="w">5</data><data key="n">{box("é")}</data></node>
        </graph></node><node id="b"><port name="p"/><data key="n">{box("<![CDATA[<&]]>")}</data>
        </node><edge id="x" source="b" target="g"><data key="e"><y:PolyLineEdge><y:Path/>
        <y:EdgeLabel>to all</y:EdgeLabel></y:PolyLineEdge></data></edge>""",
        "undirected",
    )
    with pytest.warns(InputNote, match="kept as nodes"):
        result, path = exported(file("g.graphml", text), "graphml")
    moving = {"x", "y", "sx", "sy", "tx", "ty", "width", "height", "modelName", "modelPosition"}
    moving |= {"active", "yfiles.foldertype"}

    def content(root):
        return [
            (e.tag, (e.text or "").strip(), {k: v for k, v in e.items() if k not in moving})
            for e in root.iter()
            if e.tag != f"{Y}Point"
        ]

    root = ElementTree.parse(path).getroot()
    assert content(root) == content(ElementTree.fromstring(text))
    assert [label.text for label in root.iter(f"{Y}NodeLabel")] == ["G", "G", "é", "<&"]
    assert root.find(f".//{Y}Realizers").get("active") == "0"
    assert float(root.find(f".//{Y}Geometry").get("width")) == page_of(result).frames[0].width


def test_a_node_table_adds_data_to_yed(file, yed, exported):
    source = file("g.graphml", yed('<node id="a"><data key="n"><y:SVGNode/></data></node>'))
    graph = graphfit.read_graph(source, nodes=file("n.csv", "id,owner\na,Ann\n"), framing=True)
    _, path = exported(graph, "graphml")
    assert graphfit.read_graph(path).nodes["a"]["owner"] == "Ann"
    assert "SVGNode" in path.read_text()


@pytest.mark.parametrize("ending", ["dot", "graphml"])
def test_looks_and_data_come_back(exported, ending):
    long = "a label that is far too long for a single line & \\N"
    graph = nx.MultiGraph([("b", "a", {"label": long, "arrowhead": "odiamond", "cost": 1.5})])
    graph.add_edge("b", "a", style="dotted", color="red", taillabel="1")
    graph.nodes["a"].update(label=long, shape="hexagon", fillcolor="gold", region="R", n=[1])
    graph.nodes["b"].update(shape="record", label="{x|{y|z}}", size='5"')
    result, path = exported(graph, ending)
    back = graphfit.read_graph(path, framing=True)
    data, diagram, _ = described(back)
    given = result.problem.diagram
    assert data.labels == result.problem.graph.labels
    for node in graph:
        new, old = diagram.node(node), given.node(node)
        assert (new.outline, new.rows, old.fill and new.fill) == (old.outline, old.rows, old.fill)
    for index, old in given.edges.items():
        new = diagram.edge(index)
        assert replace(new, pen=old.pen, text_colour=None) == old
        assert new.pen == replace(old.pen, colour=old.pen.colour or new.pen.colour)
    assert [(group.label, group.members) for group in diagram.groups] == [("R", ("a",))]
    assert (back.nodes["a"]["n"], float(back.edges["a", "b", 0]["cost"])) == ("[1]", 1.5)
    assert back.nodes["b"]["data_size" if ending == "dot" else "size"] == '5"'


def test_the_labels_of_a_tree_come_back_from_dot(tmp_path):
    labels = ["<b>&amp;", "a\\b\\n\\N", "end\\", 'say "hi"', "two\nlines"]
    tree = nx.path_graph(len(labels))
    nx.set_node_attributes(tree, dict(enumerate(labels)), "label")
    graphfit.fit_map({n: [(n, 0), (n + 1, 0), (n + 1, 1), (n, 1)] for n in tree}, tree).save(
        tmp_path / "t.dot"
    )
    assert [text for _, text in graphfit.read_tree(tmp_path / "t.dot").nodes("label")] == labels


@pytest.mark.parametrize("task", [graphfit.orthogonal, graphfit.visibility])
@pytest.mark.parametrize(
    ("text", "version", "has_diagram"),
    [
        ('graph G { b; a -- b; a [label=A, pos="1,2"] }', 1, False),
        ("graph { a -- b [owner=Ann] }", 1, True),
        ("graph { a -- b [color=red] }", 2, True),
    ],
)
def test_versions(file, task, text, version, has_diagram):
    options = {"method": "flow"} if task is graphfit.visibility else {}
    # A bound over all embeddings, which is among the details, would need version 3.
    data = replace(task(file("g.dot", text), **options), details={}).to_json()
    assert (data["version"], "diagram" in data["problem"]) == (version, has_diagram)


@pytest.mark.parametrize(
    "diagram",
    [
        {"nodes": [["z", {}]]},
        {"nodes": [["a", {"fill": "red"}]]},
        {"nodes": [["a", {"width": -1}]]},
        {"nodes": [["a", {"rows": [[{}]]}]]},
        {"nodes": [["a", {}], ["a", {}]]},
        {"edges": [[1, {}]]},
        {"edges": [[0, {"pen": {"dashes": "wavy"}}]]},
        {"edges": [[0, {"label": 3}]]},
        {"groups": [{"id": "g", "label": "", "members": []}]},
        {"groups": [{"id": "g", "label": "", "members": ["a", "a"]}]},
        {"groups": [{"id": "g", "label": "", "members": ["a"], "parent": "g"}]},
        {"flow": "in"},
        {"other": 1},
        {"originals": {"nodes": [["a", {"attributes": {"k": [1]}}]]}},
        [],
    ],
)
def test_a_damaged_diagram_is_refused(file, diagram):
    problem = {"task": "orthogonal", "model": "auto", "max_bends": None, "embedding": None}
    problem["graph"] = {"directed": True, "nodes": [{"id": "a"}], "edges": [["a", "a"]]}
    whole = {"format": "graphfit-result", "version": 2, "status": "unknown"}
    assert graphfit.load(file("r.json", json.dumps(whole | {"problem": problem}))).problem
    with pytest.raises(InputError):
        graphfit.load(
            file("r.json", json.dumps(whole | {"problem": problem | {"diagram": diagram}}))
        )


@needs_graphviz
def test_graphviz_frames_clusters_of_any_name(file, exported):
    text = r"""digraph { subgraph s { cluster=true; label="in \G"; a } subgraph Cluster_s { b }
      subgraph cluster_s { c } { cluster=true; "d\ne" } a -> b [lhead=Cluster_s] }"""
    _, path = exported(file("g.dot", text), "dot")
    picture = subprocess.check_output(["neato", "-n2", "-Tsvg", path], text=True)
    assert picture.count('class="cluster"') == 4 and ">in s<" in picture and ">e<" in picture
    items = graphviz_items("neato", "-n2", "-Tdot_json", path)
    assert items[items["a", "b"]["lhead"]]["nodes"] == {"b"}
