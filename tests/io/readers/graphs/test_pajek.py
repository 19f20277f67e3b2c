import networkx as nx
import pytest

from graphfit import orthogonal, read_graph
from graphfit.errors import InputNote

THREE = '*Vertices 3\n1 a\n2 "b b"\n3 c\n'


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes_comes_back(tmp_path, kind):
    graph = kind([("a", "b c"), ("b c", "a"), ("a", "a"), ("007", "a"), ("007", "a")])
    graph.add_node("alone", region="New York")
    nx.set_edge_attributes(graph, 2.5, "weight")
    nx.write_pajek(graph, tmp_path / "g")
    found = read_graph(tmp_path / "g")
    assert type(found) is kind and list(found) == list(graph)
    assert list(found.edges(data=True)) == list(graph.edges(data=True))
    assert found.nodes["alone"] == {"label": "alone", "shape": "ellipse", "region": "New York"}


@pytest.mark.parametrize(
    ("lines", "directed"),
    [
        ("*Arcs\n*Edges\n1 2\n% a remark\n\n1 3\n", False),
        ("*EDGESLIST\n1 2 3\n2\n", False),
        ("*Arcs 2\n1 2\n1 3 % a remark\n*Edges\n", True),
        ("*Arcslist\n1 2 3\n", True),
        ("*Matrix\n0 1\n1\n0 0 0\n0.0 0 0\n", True),
    ],
)
def test_every_way_to_list_lines(file, lines, directed):
    graph = read_graph(file("g.txt", THREE + lines))
    assert (list(graph.edges), graph.is_directed()) == ([("a", "b b"), ("a", "c")], directed)


def test_an_edge_among_arcs_gets_no_arrow(file):
    with pytest.warns(InputNote, match="some edges are directed"):
        graph = read_graph(file("g.net", f'{THREE}*Edges :1 "knows"\n1 2\n*Arcs\n2: 3 1 4\n'))
    assert list(graph.edges(data=True)) == [
        ("a", "b b", {"relation": "knows", "dir": "none"}),
        ("c", "a", {"relation": "2", "weight": 4}),
    ]


def test_numbers_are_the_keys_if_labels_repeat_or_are_absent(file):
    graph = read_graph(file("g.net", "*Vertices 3\n3 a\n1 a\n*Edges\n1 3\n"))
    assert list(graph.nodes(data="label")) == [("1", "a"), ("2", None), ("3", "a")]
    assert list(read_graph(file("g.net", "*Vertices 2\n*Edges\n1 2")).edges) == [("1", "2")]


def test_looks_get_the_names_of_graphviz(file):
    text = '*Vertices 2\n1 "x\\n&#34;y" 0.1 0.2 0.5 box ic Gray20 bc RGBFF0010 x_fact 2 [1-3, 7]\n'
    text += '2 b empty\n*Arcs\n1 2 -1.5 c Blue p Dots w 3 l "two words"\n'
    graph = read_graph(file("g.net", text))
    assert graph.nodes['x\n"y'] == {
        "label": 'x\n"y',
        "x": 0.1,
        "y": 0.2,
        "z": 0.5,
        "shape": "box",
        "style": "filled",
        "fillcolor": "#cccccc",
        "color": "#ff0010",
        "x_fact": "2",
        "time": "[1-3,7]",
    }
    assert graph.nodes["b"]["shape"] == "plain"
    look = {"color": "#0000ff", "style": "dotted", "penwidth": "3", "label": "two words"}
    assert graph.edges['x\n"y', "b"] == look | {"weight": -1.5}


@pytest.mark.parametrize("lines", ["*Matrix\n0 1\n1 1\n0 0\n", "*Edges\n1 5\n2 4\n2 5\n"])
def test_two_modes(file, lines):
    graph = read_graph(file("g.net", f"*Vertices 5 3\n{lines}"))
    assert [mode for _, mode in graph.nodes(data="bipartite")] == [0, 0, 0, 1, 1]
    assert list(graph.edges) == [("1", "5"), ("2", "4"), ("2", "5")] and not graph.is_directed()


def test_a_project_has_networks_to_pick_and_values_for_their_vertices(file):
    text = f"*Network small\n*Vertices 1\n*Network large\n{THREE}*Edges\n1 2\n"
    text += "*Partition party.clu\n*Vertices 3\n1\n1\n2\n*Vector age\n*Vertices 3\n.5\n2\n3\n"
    path = file("g.paj", text)
    graph = read_graph(path, pick="large", region_field="party")
    assert graph.nodes["c"] == {"label": "c", "party": 2, "region": 2, "age": 3.0}
    with pytest.warns(InputNote, match="'partition party.clu', 'vector age'"):
        assert len(read_graph(path, pick=1)) == 1


def test_a_matrix_that_equals_its_transpose_is_undirected_unless_asked(file):
    text = "*Vertices 2\n*Matrix\n0 3\n3 0\n"
    with pytest.warns(InputNote, match="--directed"):
        graph = read_graph(file("g", text))
    assert type(graph) is nx.Graph and list(graph.edges(data="weight")) == [("1", "2", 3)]
    assert list(read_graph(file("g", text), directed=True).edges) == [("1", "2"), ("2", "1")]


@pytest.mark.parametrize(
    ("text", "edges", "said"),
    [
        ("A title\n*Vertices 2\n*Edges\n1 2\n", [("1", "2", None)], "line 1: skipped"),
        ("*Vertices 2\n*Edges\n1 2 3 c\n", [("1", "2", 3)], "no value"),
        ("*Vertices 2\n*Edges\n1 2\n*Remarks\nnone\n", [("1", "2", None)], "unknown section"),
    ],
)
def test_what_is_interpreted_gets_a_note(file, text, edges, said):
    with pytest.warns(InputNote, match=said):
        graph = read_graph(file("g.net", text))
    assert list(graph.edges(data="weight")) == edges


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("*Vertices 99999999999\n", "nodes, which is the limit"),
        ("*Vertices\n", "line 1: expected the number"),
        ("*Vertices 2 3\n", "first mode"),
        ("*Vertices 2\n0 a\n", "line 2: there is no vertex 0"),
        ("*Vertices 2\n1 a\n1 b\n", "line 3: two vertices"),
        ("*Vertices 2\n1 New York 0.1 0.2\n", "quote a label that has spaces"),
        ('*Vertices 2\n1 "a\n', "quote is not closed"),
        (f"{THREE}*Edges\n\n1 4\n", "line 7: there is no vertex 4"),
        (f"{THREE}*Edges\na c\n", "the vertex 'a' is not a whole number"),
        (f"{THREE}*Edges\n1", "cut off"),
        (f"{THREE}*Edges\n1 2 1e999", "finite"),
        (f"{THREE}*Matrix\n0 1 0\n", "3 of its 9 values"),
        (f"{THREE}*Matrix\n{'0 ' * 10}", "more than 3 by 3"),
        (f"{THREE}*Events\nTI 1\n", "*Events"),
        ("*Network a\n*Edges\n1 2\n", "does not begin with *Vertices"),
    ],
    ids=lambda text: text[-20:],
)
def test_refusals(file, refusal, text, cause):
    assert cause in refusal(read_graph, file("g", text))


def test_an_edge_list_is_still_one_under_this_ending(file):
    assert list(read_graph(file("g.net", "1 2\n2 3\n")).edges) == [("1", "2"), ("2", "3")]


def test_the_command_takes_the_format(cli, file):
    path = file("g.csv", "A title\n*Vertices 2\n*Edges\n1 2\n")
    run = cli("visibility", path, "--format", "pajek")
    assert run.exit_code == 0 and "A title" in run.stderr


def test_a_diagram_shows_the_looks_and_names_those_that_it_leaves_out(file):
    text = "*Vertices 2\n1 a diamond ic Maroon x_fact 2\n*Arcs\n1 2 1 l yes p Dots k1 3\n"
    result = orthogonal(file("g.net", text))
    node, edge = result.problem.diagram.nodes["a"], result.problem.diagram.edges[0]
    assert (node.outline, node.fill) == ("diamond", "#ad0000")
    assert (edge.label, edge.pen.dashes) == ("yes", "dotted")
    assert "pictures leave out Pajek's x_fact, Pajek's k1" in result.notes
