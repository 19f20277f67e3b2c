import json
import random
from collections import Counter

import networkx as nx
import pytest

from graphfit.errors import InputError, InputNote
from graphfit.io.graphs import as_graph, read_graph
from graphfit.io.text.limits import LIMITS

NAMES = ["007", "7", "1.0", "NA", "<b>&", 'say "hi"', "$x^$", "a\\", "50%", "é ü", "&amp;", "[x]"]
YED = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d0" yfiles.type="nodegraphics"/>
<graph edgedefault="directed">
 <node id="g" yfiles.foldertype="group">
  <data key="d0"><y:GroupNode><y:NodeLabel>North</y:NodeLabel></y:GroupNode></data>
  <graph id="g:"><node id="g::a"><data key="d0"><y:ShapeNode>
    <y:Geometry x="10" y="20" width="4" height="2"/>
    <y:NodeLabel>A &amp; B<y:LabelModel/>
    </y:NodeLabel></y:ShapeNode></data></node></graph>
 </node>
 <node id="b"/>
 <edge source="g::a" target="b"/>
</graph></graphml>"""


def graphml(body, before=""):
    return f'{before}<graphml><graph edgedefault="undirected">{body}</graph></graphml>'


def edge_counts(graph):
    return Counter(e if graph.is_directed() else frozenset(e) for e in graph.edges())


def write_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


WRITERS = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "json": write_json(lambda graph: nx.node_link_data(graph, edges="links")),
    "adjacency": write_json(nx.adjacency_data),
}


def random_graph(rng):
    graph = rng.choice([nx.MultiGraph, nx.MultiDiGraph])()
    for name in rng.sample(NAMES, rng.randint(1, len(NAMES))):
        graph.add_node(name, region=rng.choice(NAMES), x=rng.uniform(-9, 9), y=rng.random())
    graph.add_edges_from(rng.choices(list(graph), k=2) for _ in range(rng.randrange(12)))
    return graph


@pytest.mark.parametrize("kind", WRITERS)
def test_reads_back_what_networkx_writes_without_help_from_the_ending(tmp_path, kind):
    rng, path = random.Random(1), tmp_path / "graph.txt"
    for _ in range(40):
        graph = random_graph(rng)
        WRITERS[kind](graph, path)
        found = read_graph(path)
        assert list(found) == list(graph)
        assert edge_counts(found) == edge_counts(graph)
        assert found.is_directed() == graph.is_directed()
        assert found.is_multigraph() == (max(edge_counts(graph).values(), default=1) > 1)
        for node, attributes in graph.nodes.items():
            assert attributes.items() <= found.nodes[node].items()


@pytest.mark.parametrize("kind", WRITERS)
def test_a_file_cut_off_anywhere_is_refused(tmp_path, kind):
    path = tmp_path / f"graph.{kind.replace('adjacency', 'json')}"
    WRITERS[kind](nx.path_graph("ab"), path)
    content = path.read_bytes().rstrip()
    for length in range(0, len(content), 3):
        path.write_bytes(content[:length])
        with pytest.raises(InputError):
            read_graph(path)


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_agrees_with_networkx(file, write):
    for seed, size in enumerate([1, 2, 3, 4, 8, 16, 62, 63, 64, 130]):
        graph = nx.gnp_random_graph(size, 0.3, seed=seed)
        found = read_graph(file("g.g6", write(graph, header=seed % 2 == 0)))
        assert (list(found), edge_counts(found)) == (list(graph), edge_counts(graph))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.g6", "A_\nBw\n"),
        ("g.gv", "graph one {a -- b} graph two {a -- b -- c -- a}"),
        ("g.nwk", "(a)b;\n(a,b)c;"),
        ("g.gml", "graph [node [id 1] node [id 2]] graph [node [id 1] node [id 2] node [id 3]]"),
        ("g.json", '[{"nodes": [1, 2], "links": []}, {"nodes": [1, 2, 3], "links": []}]'),
        (
            "g.graphml",
            graphml(
                '<node id="a"/><node id="b"/></graph><graph>'
                '<node id="a"/><node id="b"/><node id="c"/>'
            ),
        ),
    ],
)
def test_several_graphs(file, refusal, name, text):
    path = file(name, text)
    with pytest.warns(InputNote, match="holds 2 graphs.*--pick"):
        assert len(read_graph(path)) == 2
    assert [len(read_graph(path, pick=pick)) for pick in (1, "2")] == [2, 3]
    assert "no graph 3" in refusal(read_graph, path, pick=3)


def test_picking_by_name(file):
    assert list(read_graph(file("g.gv", "graph one {a} graph two {b}"), pick="two")) == ["b"]


def test_yed_labels_centres_and_groups(file):
    with pytest.warns(InputNote, match="not nodes: 'North'"):
        graph = read_graph(file("g.graphml", YED))
    assert dict(graph.nodes) == {
        "g::a": {"label": "A & B", "x": 12, "y": -21, "region": "North"},
        "b": {},
    }
    with pytest.warns(InputNote, match="kept as nodes"):
        graph = read_graph(file("g.graphml", YED.replace('source="g::a"', 'source="g"')))
    assert list(graph.edges) == [("g", "b")]


def test_a_doctype_and_a_declared_encoding(file):
    before = '\n<?xml version="1.0" encoding="windows-1251"?><!DOCTYPE graphml SYSTEM "g.dtd">'
    path = file("g.xml", graphml('<node id="Київ"/>', before).encode("cp1251"))
    assert list(read_graph(path)) == ["Київ"]


@pytest.mark.parametrize(
    "doctype",
    [
        '[<!ENTITY e "text">]',
        '[<!ENTITY e SYSTEM "{other}">]',
        '[<!ENTITY % p SYSTEM "{other}"> %p;]',
        "[%p;]",
        'SYSTEM "{other}"',
    ],
)
def test_entities_are_neither_expanded_nor_fetched(file, refusal, doctype):
    other = file("other.dtd", '<!ENTITY e "text">').as_uri()
    text = graphml('<node id="a&e;"/>', f"<!DOCTYPE graphml {doctype.format(other=other)}>")
    assert "entit" in refusal(read_graph, file("g.graphml", text))


@pytest.mark.parametrize("namespace", ["http://www.gexf.net/1.3", "http://gexf.net/9", ""])
def test_gexf_of_any_namespace(file, namespace):
    text = f"""<gexf xmlns="{namespace}"><graph><attributes class="node">
      <attribute id="0" title="Region" type="integer"><default>1</default></attribute></attributes>
      <nodes><node id="a" label="A"><attvalues><attvalue for="0" value="007"/></attvalues>
      <viz:position x="1" y="2"/></node><node id="b"/></nodes>
      <edges><edge source="a" target="b" type="directed"/></edges></graph></gexf>"""
    graph = read_graph(file("g.gexf", text))
    assert [graph.nodes["a"][name] for name in ("label", "region", "x", "y")] == ["A", "007", 1, 2]
    assert (graph.nodes["b"]["region"], type(graph)) == ("1", nx.DiGraph)


def test_gml_of_yed_is_not_mirrored(file):
    text = 'Creator "yFiles" graph [ node [ id 0 graphics [ x 1 y 2 ] ] ]'
    assert dict(read_graph(file("g.gml", text)).nodes) == {"0": {"x": 1, "y": -2}}


def test_gml_of_ogdf(file):
    text = r"""directed 1 graph [ node [ id 0 label "<label font=\"Arial,10\">One</label>"
      graphics [ x 1.5 y -2e1 ] ] node [ id 1 ] edge [ source 0 target 1 ] edge [source 0 target 1]]
      rootcluster [ cluster [ id 1 label "West" vertex "1" ] ]"""
    graph = read_graph(file("g.gml", text))
    assert dict(graph.nodes) == {"0": {"label": "One", "x": 1.5, "y": -20}, "1": {"region": "West"}}
    assert (type(graph), graph.number_of_edges()) == (nx.MultiDiGraph, 2)


GML_WORDS = """gid isGroup ID Id id Label LABEL Source TARGET source target vertex Node Edge
    Directed graph graphics LabelGraphics rootcluster cluster Creator name key INF""".split()  # noqa: SIM905
GML_VALUES = [
    1,
    0,
    -2.5e-7,
    "<html>a &amp; \x85\x01",
    [1, 2.5],
    [3],
    [],
    {"vertex": 9, "id": [1, 2]},
]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("value", GML_VALUES, ids=str)
def test_gml_of_networkx_reads_as_networkx_reads_it(file, kind, value):
    graph = nx.path_graph(["a", "<html>b", "c"], kind)
    graph.add_node("lone")
    for attributes in (graph.graph, *graph.nodes.values(), *graph.edges.values()):
        attributes.update(dict.fromkeys(GML_WORDS, value))
    text = "\n".join(nx.generate_gml(graph))
    ours, theirs = read_graph(file("g.gml", text)), nx.parse_gml(text)
    assert type(ours) is kind
    assert list(ours.nodes.items()) == [(n, a | {"label": n}) for n, a in theirs.nodes.items()]
    assert dict(ours.edges) == dict(theirs.edges)


@pytest.mark.parametrize("name", ["x", "Y", "region"])
def test_gml_of_networkx_with_values_that_can_be_no_position_or_region(file, name):
    graph = nx.path_graph("abc")
    values = [[1, 2], {"k": 1}, [] if name == "region" else float("nan")]
    nx.set_node_attributes(graph, dict(zip(graph, values, strict=True)), name)
    with pytest.warns(InputNote, match=f"skipped values .* '{name}'"):
        read = read_graph(file("g.gml", "\n".join(nx.generate_gml(graph))))
    assert dict(read.nodes) == {node: {"label": node} for node in "abc"}


def test_gml_of_networkx_gives_positions_in_graphics(file):
    graph = nx.Graph()
    graph.add_node("a", graphics={"x": 1.5, "y": 2})
    read = read_graph(file("g.gml", "\r\n".join(nx.generate_gml(graph))))
    assert (read.nodes["a"]["x"], read.nodes["a"]["y"]) == (1.5, 2)


def test_gml_attributes_that_only_look_like_its_own_keys(file):
    text = """Creator "igraph" graph [ node [ ID 7 id 0 label "a" Label "z" gid 1 ]
      node [ id 1 Label "b" ] edge [ source 0 target 1 Source "census" ] ]"""
    graph = read_graph(file("g.gml", text))
    assert dict(graph.nodes) == {
        "a": {"label": "a", "ID": 7, "Label": "z", "gid": 1},
        "b": {"label": "b"},
    }
    assert graph.edges["a", "b"] == {"Source": "census"}


def test_gml_groups_of_yed(file):
    text = 'graph [ node [ id 0 label "G" isGroup 1 ] node [ id 1 label "a" gid 0 ] ]'
    with pytest.warns(InputNote, match="groups"):
        assert dict(read_graph(file("g.gml", text)).nodes("region")) == {"a": "G"}


@pytest.mark.parametrize(
    ("text", "edge"),
    [
        ('{"nodes":[{"id":7},{"id":1.10}],"edges":[{"source":"7","target":1.10}]}', (7, "1.10")),
        ('{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1}]}', ("a", "b")),
        ('{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1}]}', ("a", "b")),
        ('{"Nodes":[{"ID":[0,0]},{"ID":"b"}],"Edges":[{"from":[0,0],"to":"b"}]}', ((0, 0), "b")),
        ('{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b"}]}}', ("a", "b")),
        (json.dumps(nx.cytoscape_data(nx.path_graph("ab"))), ("a", "b")),
        ('{"nodes":[{"name":"a"},{"name":"a"}],"links":[{"source":0,"target":1}]}', (0, 1)),
        ('[["a","b"]]', ("a", "b")),
    ],
)
def test_json_dialects(file, text, edge):
    graph = read_graph(file("g.json", text))
    assert (tuple(graph), list(graph.edges)) == (edge, [edge])


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.graphml", graphml('<node id="a"/>\n<node id="a"/>'), "line 2: two nodes"),
        ("g.graphml", graphml('<node id="a"/><edge source="a" target="z"/>'), "target 'z'"),
        ("g.graphml", graphml("<hyperedge/>"), "hyperedge"),
        ("g.graphml", graphml(""), "no nodes"),
        ("g.graphml", graphml('<node id="a"><data key="x">NaN</data></node>'), "finite"),
        ("g.graphml", graphml("<a>" * 300 + "</a>" * 300), "nesting"),
        ("g.gml", "graph [" + "a [" * 300, "nesting"),
        ("g.gml", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2"),
        ("g.json", '{"nodes": [{"id": 1, "x": Infinity}], "links": []}', "finite"),
        ("g.json", '{"nodes": [1], "links": [{"source": 1, "target": 2}]}', "edge 1"),
        ("g.json", '{"type": "FeatureCollection", "features": []}', "right order"),
        ("g.json", "[" * 600_000, "nesting"),
        ("g.g6", "DQ", "cut off"),
        ("g.s6", ":~~~~~~~~", "nodes, which is the limit"),
        ("g.txt", "p edge 2 1\ne 1 2\n", "DIMACS"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(file, refusal, name, text, cause):
    assert cause in refusal(read_graph, file(name, text))


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("things", ["nodes", "edges"])
def test_limits_hold_in_every_format(tmp_path, refusal, monkeypatch, kind, things):
    WRITERS[kind](nx.cycle_graph(4), tmp_path / "g")
    monkeypatch.setitem(LIMITS, things, 3)
    assert f"more than 3 {things}" in refusal(read_graph, tmp_path / "g")


@pytest.mark.parametrize(
    ("things", "text"),
    [("lines in a table", "a b\n" * 4), ("XML elements", YED)],
    ids=["table", "xml"],
)
def test_long_files_are_refused_before_parsing(file, refusal, monkeypatch, things, text):
    monkeypatch.setitem(LIMITS, things, 3)
    assert f"more than 3 {things}" in refusal(read_graph, file("g", text))


def test_objects_pass_through():
    graph = nx.path_graph(3)
    assert as_graph(graph) is graph
    with pytest.raises(InputError, match="not list"):
        as_graph([(0, 1)])
    assert as_graph(graph, oriented=True) is graph
