"""A file is read as the graph that it means, or not at all."""

import json

import pytest
from reader_samples import ELK, SAMPLES

from graphfit import InputNote, orthogonal, read_graph, read_tree


def test_elk_has_nodes_sizes_edges_groups_and_sides(file):
    path = file("g.json", json.dumps(ELK))
    graph = read_graph(path, framing=True)
    assert list(graph.edges(data=True)) == [
        ("lex", "parse", {"label": "words", "tailport": "e"}),
        ("parse", 7, {}),
    ]
    lexer = {"label": "Lexer", "width": 60, "height": 30, "region": "Front end", "x": 45, "y": -40}
    assert graph.nodes["lex"] == lexer and list(graph) == ["lex", "parse", 7]
    result = orthogonal(path)
    assert result.problem.diagram.flow == "right"
    assert [group.label for group in result.problem.diagram.groups] == ["Front end"]
    assert (result.drawing.nodes[0].width, result.drawing.nodes[0].height) == (60, 30)


def test_boxes_without_edges_are_no_tree_but_bare_ids_are(file):
    boxes = [{"id": name, "width": 9, "height": 9} for name in "ab"]
    assert not read_graph(file("g.json", json.dumps({"id": "root", "children": boxes}))).edges
    tree = {"id": "root", "children": [{"id": "a"}, {"id": "b"}]}
    assert len(read_graph(file("g.json", json.dumps(tree))).edges) == 2


AB, A_TO_B = [{"id": "a"}, {"id": "b"}], [{"source": "a", "target": "b"}]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"children": AB, "edges": [{"sources": ["a", "b"], "targets": ["b"]}]}, "hyperedge"),
        ({"children": AB, "edges": [{"sources": ["a"], "targets": ["c"]}]}, "target 'c' is not"),
        ({"children": AB + AB, "edges": []}, "two nodes or ports have the id 'a'"),
        ({"name": "r", "children": AB, "links": A_TO_B}, "has edges in 'links'"),
        ({"children": [{"name": "a", "edges": [["a", "b"]]}]}, "has edges in 'edges'"),
        ({"nodes": AB, "connections": A_TO_B}, "has edges in 'connections'"),
        ({"nodes": [{"id": "g", "nodes": AB, "edges": A_TO_B}]}, "node 1 has edges in 'edges'"),
        ({"graph": {"nodes": AB, "hyperedges": [{"nodes": ["a", "b"]}]}}, "hyperedge"),
    ],
)
def test_json_with_edges_that_are_not_understood(data, cause, file, refusal):
    assert cause in refusal(read_graph, file("g.json", json.dumps(data)))


def test_json_loses_no_node_or_list_in_silence(file):
    data = {"vertices": [*AB, {"id": "c"}], "edges": A_TO_B}
    assert list(read_graph(file("g.json", json.dumps(data)))) == ["a", "b", "c"]
    with pytest.warns(InputNote, match="skipped the lists that nodes have in 'imports'"):
        read_graph(file("g.json", '{"name": "r", "children": [{"name": "a", "imports": ["r"]}]}'))


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("g.txt", "%% a comment\nflowchart TD\n  A --> B\n", "Mermaid"),
        ("g.txt", "graph LR\n  A{Decide} --> B\n", "Mermaid"),
        ("g.md", "```mermaid\ngraph TD\n  A --> B\n```\n", "Mermaid"),
        ("g", "---\ntitle: T\n---\nerDiagram\n  A ||--o{ B : has\n", "Mermaid"),
        ("g.mmd", "A --- B\n", "Mermaid"),
        ("g.txt", "@startuml\nA -> B\n@enduml\n", "PlantUML"),
        ("g.d2", "a -> b\n", "D2"),
        ("g", "direction: right\na -> b\n", "D2"),
        ("g", "a -> b: 5\n", "D2"),
        ("g", "node a\nnode b\nedge a -> b\n", "ELK's text format"),
        ("g", "edges:\n- a\n- b\n", "YAML"),
        ("g", "1 a\n2 b\n#\n1 2\n", "TGF"),
    ],
)
def test_foreign_languages_are_named(name, text, kind, file, refusal):
    assert f"looks like {kind}, which is not read" in refusal(read_graph, file(name, text))


def test_dot_and_edge_lists_are_not_taken_for_them(file):
    assert len(read_graph(file("g", "graph LR {\n a -- b }")).edges) == 1
    assert len(read_graph(file("g", "graph theory\nedge node\nshape colour\n")).edges) == 3


def test_a_hybrid_is_one_node_with_two_parents(file, refusal):
    path = file("n.nwk", SAMPLES["hybrid.nwk"])
    network = read_graph(path)
    assert [given for _, _, given in network.in_edges("#H1", data=True)] == [
        {"length": 3, "probability": 0.7},
        {"length": 5, "support": 90, "probability": 0.3},
    ]
    assert list(network["#H1"]) == ["b"] and len(network) == len(network.edges) == 7
    assert "not a tree: '#H1' has 2 parents" in refusal(read_tree, path)


@pytest.mark.parametrize(
    "text",
    [
        "((a,x#H1),((b)x#H1,c));",
        "((a,(b)x#1),(x#1,c));",
        "((a,(b)'x'#LGT2),(##LGT2,c));",
        "#NEXUS\nbegin networks; network n = ((a,(b)x#H1),(x#H1,c)); end;",
    ],
)
def test_spellings_of_a_hybrid(text, file):
    network = read_graph(file("n", text))
    assert network.in_degree("x") == 2 and list(network["x"]) == ["b"]


@pytest.mark.parametrize("text", ["((a,b)#1,c #1);", "((a#R1,b#R1),c);", "((a,'#H1'),'#H1');"])
def test_other_hashes_are_names(text, file):
    assert len(read_tree(file("t.nwk", text))) == 5


@pytest.mark.parametrize(
    ("layout", "matrix"),
    [
        ("", "Homo ACGT\n'Pan t' AGGT\nPongo TTGT"),
        ("", "Homo AC\nGT 'Pan t' A{C G}(AG) [x] T\nPongo\nT T G T"),
        ("interleave", "Homo AC\n'Pan t' AG\nPongo TT\n\nHomo GT\n'Pan t' GT\nPongo GT"),
        ("datatype=continuous", "Homo 1.5 2 3 4\n'Pan t' 1 2 3 4.25\nPongo 1 2 3 4"),
    ],
)
def test_the_rows_of_a_data_block_are_the_taxa(layout, matrix, file):
    data = f"begin data; dimensions ntax=3 nchar=4; format {layout}; matrix\n{matrix}\n; end;"
    with pytest.warns(InputNote, match="skipped the blocks"):
        tree = read_tree(file("t.nex", f"#NEXUS\n{data}\nbegin trees; tree t=(1,(2,3)); end;"))
    assert [node for node in tree if tree.degree(node) == 1] == ["Homo", "Pan t", "Pongo"]


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("origin,destination\n101,102.0\n102,103.0\n", ["101", "102", "103"]),
        ("from;to\n1;2,0\n2;3,0\n", ["1", "2", "3"]),
        ("source,target\nhub,1.0\n1,2.0\n", ["hub", "1", "2"]),
        ('[{"source": 1, "target": 2.0}, {"source": 2, "target": 1.0}]', [1, 2]),
        ("id,parent\n1,\n2,1.0\n3,2.0\n", ["1", "2", "3"]),
    ],
)
def test_whole_ids_that_pandas_wrote_as_floats(text, nodes, file):
    with pytest.warns(InputNote, match="ids that end in .0 were read as whole numbers"):
        assert list(read_graph(file("g.csv", text))) == nodes


def test_a_gap_that_r_wrote_is_no_parent_and_no_silent_node(file):
    with pytest.warns(InputNote, match="the parent 'NA' has no row"):
        assert list(read_tree(file("t.csv", "id,parent\n1,NA\n2,1\n"))) == ["1", "2"]
    with pytest.warns(InputNote, match="'NA' was read as a node"):
        read_graph(file("g.csv", "from,to\n1,NA\n1,2\n"))
    assert len(read_tree(file("t.csv", "id,parent\nNA,\nUS,NA\n")).edges) == 1


def test_float_ids_match_across_files_and_versions_stay(file):
    table = file("n.csv", "id,region\n1,north\n2,south\n")
    with pytest.warns(InputNote, match="matched as numbers"):
        graph = read_graph(file("g.csv", "from,to\n1.0,2.0\n"), nodes=table)
    assert dict(graph.nodes(data="region")) == {"1.0": "north", "2.0": "south"}
    assert list(read_graph(file("g.json", SAMPLES["parents.json"])).edges) == [(1, 2)]
    assert list(read_graph(file("g.csv", "from,to\n1,1.0\n1.1,1.0\n"))) == ["1", "1.0", "1.1"]


@pytest.mark.parametrize(
    ("said", "encoding", "label"),
    [
        ("charset=latin1", "latin_1", "Größe"),
        ('graph [charset="ISO-8859-1"]', "latin_1", "ñ"),
        ("charset=big5", "big5", "台灣"),
        ('/* charset=big5 */ tooltip="charset=latin1"', "utf_8", "Größe"),
    ],
)
def test_dot_is_read_in_its_charset(said, encoding, label, file):
    path = file("g.dot", f'digraph {{ a [label="{label}"]; {said} }}'.encode(encoding))
    assert read_graph(path).nodes["a"]["label"] == label


def test_a_weights_file_may_have_any_flag(file):
    assert list(read_graph(file("w.gwt", SAMPLES["a.gwt"])).edges) == [("1", "2"), ("2", "3")]


def test_groups_that_name_their_parents_are_held_to_the_limit_on_nesting(file, refusal):
    def nested(depth):
        nodes = [{"data": {"id": n, "parent": n + 1}} for n in range(depth + 1)]
        return file("g.json", json.dumps({"elements": {"nodes": nodes, "edges": []}}))

    assert list(read_graph(nested(200), framing=True)) == [0]
    assert "more than 200 levels of nesting" in refusal(read_graph, nested(201))
