import json

import networkx as nx
import pytest

from graphfit.errors import InputNote
from graphfit.io.graphs import read_graph
from graphfit.io.looks.collecting import described
from graphfit.models.diagrams.looks import Cell, EdgeLook, NodeLook, Pen


def node(name, look, inside=""):
    return f'<node id="{name}"><data key="n">{look}</data>{inside}</node>'


def test_yed_nodes(read, yed):
    shape = """<y:ShapeNode><y:Geometry x="0" y="0" width="200" height="90"/>
      <y:Fill color="#FF0000"/>
      <y:BorderStyle hasColor="false" type="dashed"/><y:NodeLabel>one</y:NodeLabel>
      <y:NodeLabel>two</y:NodeLabel><y:Shape type="trapezoid"/></y:ShapeNode>"""
    uml = """<y:UMLClassNode><y:NodeLabel fontStyle="bold">Dog</y:NodeLabel><y:UML stereotype="">
      <y:AttributeLabel>age</y:AttributeLabel><y:MethodLabel>bark()</y:MethodLabel></y:UML>
      </y:UMLClassNode>"""
    entity = """<y:GenericNode configuration="com.yworks.entityRelationship.big_entity">
      <y:NodeLabel>T</y:NodeLabel><y:NodeLabel>id</y:NodeLabel></y:GenericNode>"""
    store = '<y:GenericNode configuration="com.yworks.flowchart.dataBase"/>'
    items = "".join(map(node, "abcd", (shape, uml, entity, store)))
    graph, diagram, notes = read("g.graphml", yed(items))
    assert diagram.nodes == {
        "a": NodeLook("trapezium", "#ff0000", Pen("none", "dashed"), width=200, height=90),
        "b": NodeLook(
            rows=((Cell("Dog", bold=True),), (Cell("age", "left"),), (Cell("bark()", "left"),))
        ),
        "c": NodeLook(rows=((Cell("T"),), (Cell("id", "left"),))),
        "d": NodeLook("cylinder"),
    }
    assert (graph.label("a"), notes) == ("one\ntwo", [])


def test_yed_edges(read, yed):
    labelled = """<y:Arrows source="white_diamond" target="none"/><y:EdgeLabel>has</y:EdgeLabel>
      <y:EdgeLabel modelPosition="ttail">*</y:EdgeLabel><y:EdgeLabel>1<y:ModelParameter>
      <y:SmartEdgeLabelModelParameter segment="0" ratio="0.0"/></y:ModelParameter></y:EdgeLabel>"""
    edges = "".join(
        f'<edge source="a" target="a"><data key="e"><y:ArcEdge>{look}</y:ArcEdge></data></edge>'
        for look in (labelled, "")
    )
    assert read("g.graphml", yed(f'<node id="a"/>{edges}')).diagram.edges == {
        0: EdgeLook("has", "1", "*", "odiamond", "none"),
        1: EdgeLook(target_arrow="none"),
    }


def test_gml_of_three_tools(read):
    text = """Creator "yFiles" graph [ directed 1
      node [ id 0 label "G" isGroup 1 graphics [ fill "#EEEEEE" ] ]
      node [ id 1 label "G" isGroup 1 gid 0 ]
      node [ id 2 gid 1 graphics [ w 50 h 40 type "ellipse" outline "#0000FF" hasFill 0 ] ]
      edge [ source 2 target 2 label "x" graphics [ style "dashed" sourceArrow "white_delta" ] ]
      edge [ source 2 target 2 graphics [ arrow "both" stipple 3 ] ]
      edge [ source 2 target 2 graphics [ source_arrow 0 target_arrow 15 ] ] ]"""
    diagram = read("g.gml", text).diagram
    assert diagram.nodes == {"2": NodeLook("ellipse", "none", Pen("#0000ff"), width=50, height=40)}
    assert list(diagram.edges.values()) == [
        EdgeLook("x", "", "", "empty", "none", Pen(dashes="dashed")),
        EdgeLook(source_arrow="normal", pen=Pen(dashes="dotted")),
        EdgeLook(target_arrow="tee"),
    ]
    groups = [(group.id, group.parent, group.look.fill) for group in diagram.groups]
    assert groups == [("G", None, "#eeeeee"), ("G (2)", "G", None)]


def test_gexf_with_groups_in_a_cycle(read):
    text = """<gexf><graph><nodes><node id="g" pid="h"/><node id="h" pid="g"/><node id="a" pid="g">
      <viz:color r="255" g="0" b="0"/><viz:size value="30"/><viz:shape value="diamond"/></node>
      </nodes><edges><edge source="a" target="a" label="x"><viz:thickness value="2"/></edge>
      </edges></graph></gexf>"""
    diagram = read("g.gexf", text).diagram
    assert diagram.node("a") == NodeLook("diamond", "#ff0000", width=30, height=30)
    assert diagram.edge(0) == EdgeLook("x", pen=Pen(width=2))
    assert [(group.id, group.parent) for group in diagram.groups] == [("h", None), ("g", "h")]


def test_cytoscape(read):
    elements = [{"data": {"id": "g"}}, {"data": {"id": "a", "parent": "g"}, "classes": "hot"}]
    elements.append({"data": {"source": "a", "target": "a", "kind": "binds"}})
    style = [
        {"selector": "node.hot", "style": {"background-color": "green", "width": "40px"}},
        {"selector": "edge", "css": {"label": "data(kind)", "target-arrow-shape": "triangle"}},
    ]
    diagram = read("g.cyjs", json.dumps({"elements": elements, "style": style})).diagram
    assert diagram.node("a") == NodeLook(fill="#008000", width=40)
    assert diagram.edge(0) == EdgeLook("binds", target_arrow="normal")
    assert diagram.groups[0].members == ("a",)


def test_tables_and_names(read, file):
    nodes = file("n.csv", "id,Name,Fill Colour\na,Austin,red\nb,Boston,\n")
    graph = read_graph(file("g.csv", "Source,Target,Label\na,b,I-35\n"), nodes=nodes)
    data, diagram, _ = described(graph)
    assert data.labels == {"a": "Austin", "b": "Boston"}
    assert (diagram.node("a").fill, diagram.edge(0).label) == ("#ff0000", "I-35")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.dot", "graph { a -- c; b -- a [dir=forward, headlabel=A]; a -- b }"),
        ("g.csv", "source,target,dir,headlabel\na,c,,\nb,a,forward,A\na,b,,\n"),
    ],
)
def test_arrows_stay_at_their_ends_when_networkx_swaps_them(read, name, text):
    graph, diagram, _ = read(name, text)
    assert graph.edges[1] == ("a", "b")
    assert diagram.edges == {1: EdgeLook(source_label="A", source_arrow="normal")}


def test_what_is_set_after_reading_overrides_the_file(file):
    text = 'graph { subgraph cluster_x { a [shape=record, label="p|q", width=2]; b [width=2] } }'
    graph = read_graph(file("g.dot", text)).copy()
    graph.nodes["a"].update(label="new", width=50, region="other")
    diagram = described(graph).diagram
    assert diagram.nodes == {"a": NodeLook(width=50), "b": NodeLook("ellipse", width=144)}
    assert [group.members for group in diagram.groups] == [("b",), ("a",)]


def test_networkx_can_write_a_graph_that_was_read(file, tmp_path):
    graph = read_graph(file("g.dot", "digraph { rankdir=LR; a -> b:n [label=<<b>x</b>>] }"))
    nx.write_graphml(graph, tmp_path / "g.graphml")
    assert described(nx.read_graphml(tmp_path / "g.graphml")).diagram == described(graph).diagram


def test_attributes_of_networkx():
    graph = nx.DiGraph([(0, 1, {"label": 0, "arrowtail": "dot", "style": "--"})], rankdir="BT")
    graph.nodes[0].update(fillcolor=(1, 1, 0), color="tab:blue", width=80, region=7)
    graph.nodes[1].update(shape="record", label="a|b", region=float("nan"), thing=object())
    with pytest.warns(InputNote, match="objects: thing"):
        diagram = described(graph).diagram
    assert diagram.nodes == {
        0: NodeLook(fill="#ffff00", pen=Pen("#1f77b4"), width=80),
        1: NodeLook(rows=((Cell("a"), Cell("b")),)),
    }
    assert diagram.edge(0) == EdgeLook("0", source_arrow="dot", pen=Pen(dashes="dashed"))
    assert ([group.id for group in diagram.groups], diagram.flow) == ([7], "up")
