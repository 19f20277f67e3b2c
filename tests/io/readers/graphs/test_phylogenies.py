import random
import sys
from xml.sax.saxutils import escape

import pytest

from graphfit import read_tree
from graphfit.errors import InputNote
from graphfit.io.text.limits import LIMITS

NAMES = ["Cat", "Homo_sapiens", "it's", "x y", "(,:;)", "[é]", "a=b", "<&>", "end", "2", "007"]


def random_tree(rng, leaves):
    """Nested lists, with the names at the leaves."""
    parts = list(leaves)
    while len(parts) > 1:
        rng.shuffle(parts)
        count = rng.choice([2, 2, 3])
        parts = [parts[:count], *parts[count:]]
    return parts[0]


def nested(graph, node=None, parent=None):
    node = next(iter(graph)) if node is None else node
    children = [nested(graph, child, node) for child in graph[node] if child != parent]
    return children or graph.nodes[node]["label"]


def quoted(name):
    return "'" + name.replace("'", "''") + "'"


def newick(tree, spelt, rng):
    after = rng.choice(["", ":0.5", "[it's; [a [deep]] comment]", "[&r={1,2}]:[&s=3]1e-2"])
    if isinstance(tree, str):
        return spelt(tree) + after
    return f"({','.join(newick(child, spelt, rng) for child in tree)}){rng.choice('12 ')}{after}"


def clade(tree):
    inside = f"<name>{escape(tree)}</name>" if isinstance(tree, str) else "".join(map(clade, tree))
    return f"<clade>{inside}</clade>"


def nexus(*commands):
    return "#NEXUS\nbegin trees;\n" + "".join(f"{command};\n" for command in commands) + "end;\n"


def phyloxml(*trees):
    body = "".join(f'<phylogeny rooted="true">\n{tree}</phylogeny>' for tree in trees)
    return f'<phyloxml xmlns="http://www.phyloxml.org">{body}</phyloxml>'


@pytest.mark.parametrize("seed", range(12))
def test_random_trees_come_back_however_their_leaves_are_given(file, seed):
    rng = random.Random(seed)
    tree, number = random_tree(rng, NAMES), {name: str(n) for n, name in enumerate(NAMES, 101)}
    table = ",\n".join(f"{number[name]} [;] {quoted(name)}" for name in NAMES)
    taxa = f"#nexus [a; b]\nBEGIN TAXA; TAXLABELS {' '.join(map(quoted, NAMES))}; ENDBLOCK;"

    def by_place(name):
        return quoted(name) if name == NAMES[1] else str(NAMES.index(name) + 1)

    for text in (
        nexus(f"tree t = {newick(tree, quoted, rng)}"),
        nexus(f"Translate {table}", f"TREE * 'a = b' [&p=1]=[&R]{newick(tree, number.get, rng)}"),
        nexus(f"utree t = {newick(tree, by_place, rng)}").replace("#NEXUS", taxa),
        phyloxml(clade(tree)),
    ):
        assert nested(read_tree(file("tree.tre", text))) == tree


def test_depth_is_no_limit(file):
    depth = 3 * sys.getrecursionlimit()
    for text in (
        nexus(f"tree t = {'(' * depth}a{')' * depth}"),
        phyloxml("<clade>" * (depth + 1) + "</clade>" * (depth + 1)),
    ):
        assert len(read_tree(file("deep", text))) == depth + 1


def test_picking_counts_through_blocks_that_each_have_their_own_table(file):
    text = nexus("translate 1 a, 2 b", "tree one = (1,2)")
    text += nexus("translate 1 c, 2 d,", "tree two = (1,2)", "tree 'no 3' = (2,1)")
    path = file("t.trees", text)
    with pytest.warns(InputNote, match="3 graphs"):
        assert nested(read_tree(path)) == ["a", "b"]
    assert nested(read_tree(path, pick=2)) == ["c", "d"]
    assert nested(read_tree(path, pick="no 3")) == ["d", "c"]
    path = file("t.xml", phyloxml(clade(["a", "b"]), "<name>two</name>" + clade(["c", "d"])))
    assert nested(read_tree(path, pick="two")) == nested(read_tree(path, pick=2)) == ["c", "d"]


def test_a_link_chooses_among_lists_of_taxa(file):
    taxa = "begin taxa; title A; taxlabels a b; end; begin taxa; title B; taxlabels c d; end;"
    text = nexus("link taxa = A", "tree t = (2,1)").replace("\n", f"\n{taxa}", 1)
    assert nested(read_tree(file("t.nex", text))) == ["b", "a"]


def test_annotations_are_attributes_and_take_no_name_that_has_a_meaning(file):
    tree = (
        '(1[&height=2.5,length=9,hpd={1,2},host="a, b",!color=#ff0000]:[&rate=3]0.5,2)2[&label=7]'
    )
    text = nexus("translate 1 a, 2 b", f"tree STATE_0 [&lnP=-3.5] = [&U] {tree}")
    graph = read_tree(file("t.nex", text))
    assert graph.graph.items() >= {"name": "STATE_0", "lnP": -3.5, "rooted": False}.items()
    assert graph.nodes["2"] == {"label": "2", "&label": 7}
    expected = {"length": 0.5, "&length": 9, "&height": 2.5, "hpd": [1, 2], "host": "a, b"}
    assert graph.nodes["a"] == expected | {"label": "a", "rate": 3, "!color": "#ff0000"}
    assert [colour for *_, colour in graph.edges(data="color")] == ["#ff0000", None]


def test_what_a_clade_holds_becomes_attributes(file):
    inner = """<clade branch_length="0.5"><confidence type="bootstrap">89</confidence>
        <confidence type="probability">0.9</confidence><width>2</width>
        <color><red>255</red><green>0</green><blue>16</blue></color>
        <clade><branch_length>1e-1</branch_length>
          <taxonomy><id provider="ncbi">6645</id><scientific_name>Octopus
            vulgaris</scientific_name></taxonomy>
          <property ref="sea:depth" unit="m" datatype="xsd:integer" applies_to="clade">12</property>
        </clade></clade>"""
    graph = read_tree(file("t.xml", phyloxml(f"<clade>{inner}{clade('b')}</clade>")))
    assert graph.graph["rooted"] is True
    assert graph.nodes["#1"] == {
        "label": "",
        "length": 0.5,
        "confidence": 89,
        "confidence_type": "bootstrap",
        "confidence_2": 0.9,
        "confidence_2_type": "probability",
    }
    expected = {"length": 0.1, "taxonomy_id": "6645", "sea:depth": 12, "sea:depth_unit": "m"}
    assert graph.nodes["Octopus vulgaris"].items() >= expected.items()
    assert graph.edges["#1", "Octopus vulgaris"] == {"color": "#ff0010", "penwidth": 2}
    assert not graph.edges["#0", "b"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (nexus("tree t = (a,b)") + "begin data; matrix a A'C b [x]A; end;", "blocks.*'data'"),
        (nexus("tree t = (a,b)").removesuffix("end;\n"), "lacks its END"),
        (nexus("translate 1 a, 2 b, 3 c", "tree t = (1,2)"), "not in this tree: 'c'"),
        (nexus("translate 1 a", "tree t = (1,2)"), "no taxon.*'2'"),
        (phyloxml(clade(["a", "b"]) + '<clade_relation type="x"/>'), "1 relation"),
    ],
)
def test_what_is_left_out_gets_a_note(file, text, said):
    with pytest.warns(InputNote, match=said):
        assert len(read_tree(file("tree", text))) == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#NEXUS\nbegin data; matrix a AC; end;", "no TREES block with a tree; its blocks are"),
        ("#NEXUS\n(a,b);", "line 2, column 1"),
        ("#NEXUS\nbegin trees; tree t = (a,(b", "cut off"),
        (nexus("tree t = (a,'b)"), "line 3, column 13: this ' is not closed"),
        (nexus("tree t = (a,b) [[x]"), "this [ is not closed"),
        (nexus("tree t = (a,(b,c)"), "bracket still open"),
        (nexus("tree t (a,b)"), "expected a name, = and a tree"),
        (nexus("tree t = "), "expected one tree"),
        (nexus("tree t = (a,b)\ntree u = (b,a)"), "semicolon"),
        (nexus("translate 1 a\n2 b", "tree t = (1,2)"), "comma missing"),
        (nexus("translate 1 a, 1 b", "tree t = (1,2)"), "twice"),
        (phyloxml(), "no graph"),
        (phyloxml(""), "no <clade>"),
        (phyloxml('<clade branch_length="far"/>'), "line 2: the branch length 'far'"),
        (phyloxml("<clade><color><red>256</red></color></clade>"), "0 to 255"),
        (phyloxml(f"<clade>{'<a>' * 300}{'</a>' * 300}</clade>"), "nesting"),
        (phyloxml(clade(["a", "b"]))[:-30], "cut off"),
    ],
    ids=lambda text: text[-20:],
)
def test_refusals(file, refusal, text, cause):
    assert cause in refusal(read_tree, file("tree", text))


@pytest.mark.parametrize("text", [nexus("tree t = (a,b,c,d,e)"), phyloxml(clade(list("abcde")))])
def test_the_limit_on_nodes_holds(file, refusal, monkeypatch, text):
    monkeypatch.setitem(LIMITS, "nodes", 5)
    assert "limit" in refusal(read_tree, file("tree", text))


def test_newick_is_still_newick_under_the_ending_of_nexus(file):
    assert nested(read_tree(file("t.nex", "(a,b);"))) == ["a", "b"]


@pytest.mark.parametrize(
    ("name", "leaves", "one"),
    [("Gq_nxs.tre", 12, "B_h"), ("beast_mcc.tree", 15, "A_1995"), ("test_x2.xml", 10, "t7")],
)
def test_real_files(data, name, leaves, one):
    tree = read_tree(data / "diagrams" / name)
    assert sum(degree == 1 for _, degree in tree.degree) == leaves
    assert tree.nodes[one]["length"] > 0
