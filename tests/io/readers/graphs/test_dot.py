import random
import shutil
import subprocess

import pytest

from graphfit.errors import InputError, InputNote
from graphfit.io.graphs import read_graph

LISTING = r"""
BEG_G { printf("graph\n"); }
N { printf("node\t%s\t%s\n", $.name, isAttr($G, "N", "color") ? aget($, "color") : ""); }
E { printf("edge\t%s\t%s\n", $.tail.name, $.head.name); }
"""
NAMES = ["a", "B_2", "007", "1.0", "-.5", '"a"', '"x y"', r'"q\"t"', '"a" + "b"', "é", '"node"']


@pytest.fixture
def dot(file):
    return lambda text, **options: read_graph(file("g.gv", text), **options)


def test_loops_parallel_edges_and_lone_nodes(dot):
    assert list(dot("digraph { a -> b }").edges) == [("a", "b")]
    graph = dot("graph { a -- a; a -- b; a -- b; c }")
    assert (list(graph), graph.number_of_edges()) == (["a", "b", "c"], 3)
    assert dot("strict graph { a -- b; b -- a }").number_of_edges() == 1


def test_clusters_name_regions(dot):
    text = """digraph { label=Title; z -> a
      subgraph cluster_west { a -> b; subgraph cluster_1 { c; label="Inner part" } }
      subgraph east { cluster=true; d; e [region=own] } subgraph plain { f } }"""
    regions = {"a": "west", "b": "west", "c": "Inner part", "d": "east", "e": "own"}
    assert dict(dot(text).nodes("region")) == regions | {"z": None, "f": None}
    assert dot(text, region_field="cluster").nodes["c"]["region"] == "1"
    with pytest.warns(InputNote, match="two separate clusters.*'a'"):
        graph = dot("graph { subgraph cluster_x { a } subgraph cluster_y { a -- b } }")
    assert dict(graph.nodes("region")) == {"a": "x", "b": "y"}


@pytest.mark.parametrize(
    ("written", "label"),
    [
        (r'"two\nlines\l"', "two\nlines"),
        (r'"node \N"', "node a"),
        (r'"back\\n \"q\" 50% $x^$ <b>& &lt;"', 'back\\n "q" 50% $x^$ <b>& <'),
        ("<<b>bold</b><br/>&amp; plain>", "bold\n& plain"),
        ('"wrap\\\nped"', "wrapped"),
        ('""', ""),
    ],
)
def test_labels(dot, written, label):
    graph = dot(f'graph {{ a [label={written}, pos="1,2.5!"] }}')
    assert [graph.nodes["a"][name] for name in ("label", "x", "y")] == [label, 1, 2.5]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph {\n a -> b }", "line 2, column 4: the edges of a graph are written --"),
        ("graph { 2nd -- b }", "'2nd' is not DOT"),
        ("graph { a -- b", "cut off"),
        ('graph { "a -- b }', "cut off"),
        ("graph { node -- b }", "quote it"),
        ("graph {" + "{" * 5000, "nesting"),
        ("graph {{%s} -- {%s}}" % ((" ".join(map(str, range(3000))),) * 2), "edges, which is"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(dot, text, cause):
    with pytest.raises(InputError, match=cause):
        dot(text)


def random_statements(rng, arrow, depth):
    def end():
        if depth and rng.random() < 0.3:
            head = rng.choice(["", "subgraph ", "SubGraph s1 ", "subgraph s2"])
            return f"{head}{{{random_statements(rng, arrow, depth - 1)}}}"
        return rng.choice(NAMES) + rng.choice(["", "", ":p", ":p:ne", ", z"])

    def statement():
        colour = f"[color=c{rng.randrange(9)}; w=1][h=2,]"
        chain = arrow.join(end() for _ in range(rng.randint(2, 3)))
        node = f"{rng.choice(NAMES)} {colour}"
        return rng.choice([chain, f"{chain} {colour}", end(), node, f"NODE {colour}", "k = v"])

    gaps = [";", "\n", " /* a -- b */ ", " // {\n", "\n# 1\n"]
    return "".join(statement() + rng.choice(gaps) for _ in range(rng.randrange(4)))


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_agrees_with_graphviz(file, dot):
    rng, texts = random.Random(1), []
    for _ in range(200):
        kind, arrow = rng.choice([("graph", " -- "), ("digraph", "->")])
        texts.append(
            f"{rng.choice(['', 'strict '])}{kind} {{ a; {random_statements(rng, arrow, 2)}}}"
        )
    command = ["gvpr", LISTING, file("all.gv", "\n".join(texts))]
    listings = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    for text, listing in zip(texts, listings.split("graph\n")[1:], strict=True):
        graph, rows = dot(text), [line.split("\t") for line in listing.splitlines()]
        order = list if graph.is_directed() else sorted
        assert list(graph.nodes("color", "")) == [(r[1], r[2]) for r in rows if r[0] == "node"], (
            text
        )
        edges = sorted(order(row[1:]) for row in rows if row[0] == "edge")
        assert sorted(map(order, graph.edges())) == edges, text
