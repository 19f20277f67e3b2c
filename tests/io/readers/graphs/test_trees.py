import json
import random

import networkx as nx
import pytest

from graphfit.errors import InputError, InputNote
from graphfit.io.graphs import as_tree, read_tree

NAMES = ["", "", "a", "a", "#1", "a#2", "007", "Homo_sapiens", "it's", "x y", "(,:;)", "[é]"]


def random_tree(rng, depth):
    count = rng.randrange(4) if depth else 0
    return {
        "name": rng.choice(NAMES),
        "children": [random_tree(rng, depth - 1) for _ in range(count)],
    }


def newick(tree, rng):
    name = tree["name"]
    if set(name) & set("(),:;[]#") or rng.random() < 0.3:
        name = "'{}'".format(name.replace("'", "''"))
    inside = rng.choice([",", " ,\n "]).join(newick(child, rng) for child in tree["children"])
    after = rng.choice(["", ":1e-3", "[it's, (a) comment]", " : 0.5[&&NHX:S=x]", ":[&r=1]2"])
    return (f"({inside})" if tree["children"] else "") + name + after


def nested(graph, node, parent=None):
    children = [nested(graph, child, node) for child in graph[node] if child != parent]
    return {"name": graph.nodes[node]["label"], "children": children}


def test_random_trees_round_trip(file):
    rng = random.Random(1)
    for _ in range(150):
        tree = {"name": "root", "children": [random_tree(rng, 3), random_tree(rng, 3)]}
        for path in (file("t.nwk", newick(tree, rng) + ";"), file("t.json", json.dumps(tree))):
            graph = read_tree(path)
            assert nested(graph, next(iter(graph))) == tree


def test_deep_paths(file):
    graph = read_tree(file("t.nwk", "(" * 99_999 + "a" + ")" * 99_999 + ";"))
    assert (len(graph), max(degree for _, degree in graph.degree)) == (100_000, 2)
    assert len(read_tree(file("t.json", '{"children":[' * 5000 + '"a"' + "]}" * 5000))) == 5001


def test_apostrophes_inside_names_do_not_quote(file):
    graph = read_tree(file("t", "(witches'-broom:1,(b,3B'a2));"))
    assert [label for _, label in graph.nodes("label")] == ["", "witches'-broom", "", "b", "3B'a2"]
    assert graph.nodes["witches'-broom"]["length"] == 1


@pytest.mark.parametrize(
    ("text", "said"),
    [("80(Ginkgo,b)r;", "'80'"), ("(Gink\ngo,b)r;", "joined"), ("(Ginkgo,b)r", "semicolon")],
)
def test_irregular_newick_is_noted(file, text, said):
    with pytest.warns(InputNote, match=said):
        assert list(read_tree(file("t.nwk", text))) == ["r", "Ginkgo", "b"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.gv", "digraph { b -> c; r -> b; r -> d }"),
        ("t.gv", "digraph { c -> b; b -> r; d -> r }"),
        ("t.csv", "id,parent\nc,b\nb,r\nd,r\nr,\n"),
        (
            "t.json",
            '[{"id":"c","parent":"b"},{"id":"b","parent":"r"},{"id":"r"},{"id":"d","parent":"r"}]',
        ),
    ],
)
def test_the_root_comes_first(file, name, text):
    graph = read_tree(file(name, text))
    assert next(iter(graph)) == "r"
    assert sorted(map(sorted, graph.edges)) == [["b", "c"], ["b", "r"], ["d", "r"]]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("t.txt", "a b\nb c\nc a\nc d\n", "cycle through"),
        ("t.gv", "digraph { a -> b -> d; a -> c -> d }", "cycle through"),
        ("t.gv", "graph { a -- b; a -- b }", "two edges"),
        ("t.gv", "graph { a -- a }", "loop at node 'a'"),
        ("t.nwk", "((a,b),c", "cut off"),
        ("t.nwk", "('a,b);", "cut off"),
        ("t.nwk", "((a,b);", "still open"),
        ("t.nwk", "(a,b));", "column 6"),
        ("t.nwk", "(a:x,b);", "not a number"),
        ("t.nwk", "((a)(b));", "comma missing"),
        ("t.json", '{"name": "a", "children": 3}', "must be a list"),
    ],
)
def test_refusals(file, refusal, name, text, cause):
    assert cause in refusal(read_tree, file(name, text))


def test_forests_pass_and_cycles_do_not():
    forest = nx.Graph([(0, 1), (2, 3)])
    assert as_tree(forest) is forest
    with pytest.raises(InputError, match="cycle"):
        as_tree(nx.cycle_graph(3))
