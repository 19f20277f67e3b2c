import csv
import io
import random

import networkx as nx
import pytest

from graphfit.errors import InputNote
from graphfit.io.graphs import read_graph

EDGES = [("007", "1.0"), ("1.0", "NA")]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.csv", "source,target\n007,1.0\n1.0,NA"),
        ("g.csv", " SOURCE ; Target ;Weight\n\n007;1.0;0,5\n;;\n 1.0 ; NA ;1,5\n"),
        ("g.csv", 'sep=;\nId;To;From;\n1;"1.0" ;007;\n2;NA;1.0;\n'),
        ("g.tsv", "node_1\tnode_2\n007\t1.0\n1.0\tNA\n"),
        ("g.csv", "007,1.0\n1.0,NA\n"),
        ("g.csv", "007;1.0;0,5\n1.0;NA;2\n"),
        ("g.txt", "# a graph from here to there\n007  1.0 # first\n\n1.0\tNA\n"),
        ("g.txt", "# FromNodeId\tToNodeId\n007\t1.0\n1.0\tNA\n"),
        ("g.edgelist", "007 1.0 {'weight': 1, 'a': 2}\n1.0 NA {}\n"),
        ("g.edges", "% weighted\n007 1.0 0,5\n1.0 NA 2\n"),
        ("g", "007 -- 1.0\n1.0 -- NA\n"),
    ],
)
def test_ordinary_spellings_give_the_same_graph(file, name, text):
    graph = read_graph(file(name, text))
    assert (list(graph), list(graph.edges), type(graph)) == (["007", "1.0", "NA"], EDGES, nx.Graph)


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("g.csv", "Flights from A to B\n\nsource,target\n007,1.0\n1.0,NA\n", "above the header"),
        ("g.csv", "source,target\n007,1.0\nsource,target\n1.0,NA\n", "repeats the header"),
        ("g.csv", "who,whom,times\n007,1.0,3\n1.0,NA,4\n", "heading"),
        ("g.csv", "source,target,weight\n007,1.0,1\n1.0,NA,2\nTotal,,3\n", "totals"),
        ("g.csv", "```csv\nsource,target\n007,1.0\n1.0,NA\n```\n", "fence"),
        ("g.txt", "My small graph\n007 1.0\n1.0 NA\n", "heading"),
        ("g.txt", "3 2\n007 1.0\n1.0 NA\n", "numbers of nodes and edges"),
        ("g.txt", "007 1.0\n1.0 007\n1.0 NA\nNA 1.0\n", "both directions"),
    ],
)
def test_what_is_skipped_is_noted(file, name, text, said):
    with pytest.warns(InputNote, match=said):
        assert list(read_graph(file(name, text)).edges) == EDGES


def test_an_unknown_header_is_noted_and_can_be_named(file):
    path = file("g.csv", "person,friend\nAda,Bo\n")
    with pytest.warns(InputNote, match="--columns"):
        assert read_graph(path).number_of_edges() == 2
    assert list(read_graph(path, columns=("Friend", "person"), directed=True).edges) == [
        ("Bo", "Ada")
    ]


@pytest.mark.parametrize(
    "text",
    [
        "node1 node2\nnode2 x\n",
        "node1,node2\nnode3,node4\n",
        "a b\nstart end\n",
        "source a\nsource target\n",
        "# source, target\na b\nb c\n",
        "a b {}\nc d {}\n",
        "source,target\nsource,a\na,target\n",
        "start,end\na,b\nb,c\n",
    ],
)
def test_edges_are_not_taken_for_headers(file, text):
    assert read_graph(file("g.txt", text)).number_of_edges() == 2


def test_accents_match_however_they_are_composed(file):
    graph = read_graph(file("g.txt", "\xe9 b"), nodes=file("n.csv", "id,region\ne\u0301,1\n"))
    assert dict(graph.nodes("region")) == {"\xe9": "1", "b": None}


def test_half_a_position_is_none(file):
    with pytest.warns(InputNote, match="no position: 'a'"):
        graph = read_graph(file("g.txt", "a b"), nodes=file("n.csv", "id,region,x,y\na,1,n/a,2\n"))
    assert graph.nodes["a"] == {"region": "1"}


def test_directions_and_lone_nodes(file):
    with pytest.warns(InputNote, match="one name"):
        graph = read_graph(file("g.csv", "Source,Target,Type\na,b,Directed\nb,a,Directed\nc,,\n"))
    assert (type(graph), list(graph), graph.number_of_edges()) == (nx.DiGraph, list("abc"), 2)


def test_networkx_edge_lists_of_tuples(tmp_path):
    nx.write_edgelist(nx.grid_2d_graph(2, 2), tmp_path / "g.txt")
    assert sorted(read_graph(tmp_path / "g.txt")) == ["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)"]


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_reads_back_what_the_csv_module_writes(file, delimiter):
    rng = random.Random(1)
    names = ["007", "a,b", "a;b", 'say "hi" ;', "two\nlines", "#tag", "x\ty", "é|", "50%", "null"]
    for _ in range(60):
        edges = [tuple(rng.sample(names, 2)) for _ in range(rng.randint(1, 8))]
        stream = io.StringIO()
        quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows([("from", "to"), *edges])
        graph = read_graph(file("g.csv", stream.getvalue()), directed=True)
        assert sorted(graph.edges()) == sorted(edges)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.csv", "source,target\na,b\nParis, TX,c\n", "line 3: there are 3 cells"),
        ("g.csv", 'source,target\na,b\n"c,d\n', "line 3: a quoted cell is not closed"),
        ("g.csv", "source,target\na,b\nc", "cut off"),
        ("g.csv", "source,target\n", "no nodes"),
        ("g.csv", "Source,SOURCE,target\na,b,c\n", "two columns"),
        ("g.csv", "target,weight\na,1\n", "lacks an end"),
        ("g.txt", "0 1 2\n1 2 3\n2 3\n", "a weight or a neighbour"),
        ("g.txt", "a b\nNew York Boston\n", "line 2"),
        ("g.txt", "0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
    ],
)
def test_refusals(file, refusal, name, text, cause):
    assert cause in refusal(read_graph, file(name, text))


def test_node_table(file):
    edges = file("g.json", '[[7, "007"]]')
    nodes = file(
        "n.csv", "Node list\nID; Region ;Label;X;y\n7;1.0;;1,5;2\n007;NA;Bond;1.000,5;0\nz;1;;;\n"
    )
    with pytest.warns(InputNote) as notes:
        graph = read_graph(edges, nodes=nodes)
    assert ["above the header" in str(notes[0].message), "'z'" in str(notes[1].message)] == [
        True
    ] * 2
    assert dict(graph.nodes("region")) == {7: "1.0", "007": "NA", "z": "1"}
    assert [graph.nodes["007"]["label"], graph.nodes["007"]["x"], graph.nodes[7]["x"]] == [
        "Bond",
        1000.5,
        1.5,
    ]


def test_node_table_by_label_and_another_region_field(file):
    edges = file("g.gv", "graph { n0 [label=Ada, region=old] }")
    graph = read_graph(edges, nodes=file("n.csv", "name,State\nAda,Ohio\n"), region_field="state")
    assert dict(graph.nodes("region")) == {"n0": "Ohio"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,region\na,1\na,2\n", "n.csv: line 3: node 'a' has two different rows"),
        ("a,1\nb,2\n", "needs a header"),
        ("id,region\nq,1\n", "no row names a node"),
        ('id,region,x\na,1,"1,234"\n', "decimals or thousands"),
        ("id,region,x\na,1,inf\n", "finite"),
    ],
)
def test_bad_node_tables(file, refusal, text, cause):
    assert cause in refusal(read_graph, file("g.txt", "a b\n"), nodes=file("n.csv", text))


@pytest.mark.parametrize("header", ["source,target\n", ""])
def test_an_accent_stored_in_two_ways_gives_one_node(file, header):
    path = file("g.csv", f"{header}a,Gen\u00e8ve\nGene\u0300ve,b\nb,a\n")
    with pytest.warns(InputNote, match="stored in two ways"):
        graph = read_graph(path)
    assert dict(graph.degree) == {"a": 2, "Gen\u00e8ve": 2, "b": 2}
