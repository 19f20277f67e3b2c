import random
from pathlib import Path

import networkx as nx
import pytest
from shapely import box

from graphfit import InputError, check, load, read_tree, tree_in_polygon
from graphfit.models.graph import GraphData
from graphfit.models.problems.forests import rooted_trees
from graphfit.plot.maps.scene.trees import _clade_colours, tree_scene

LADDER = "(out,(Homo_sapiens,(b,(c,d)cd)bcd)in)top;"


def marked(result):
    scene = tree_scene(result)
    roots = [result.problem.graph.nodes[node] for node in scene.graph.tree.roots]
    assert any(overlay.name == "root centre" for overlay in scene.overlays) == bool(roots)
    return roots


def drawn(tree, **options):
    return tree_in_polygon(tree, box(0, 0, 9, 9), time_limit=0, **options)


def test_the_files_root_is_marked_and_saved(tmp_path):
    (path := tmp_path / "t.nwk").write_text(LADDER)
    assert marked(drawn(path)) == marked(drawn(read_tree(path))) == ["top"]
    drawn(path, root="Homo sapiens").save(saved := tmp_path / "r.json")
    assert marked(load(saved)) == ["Homo_sapiens"] and check(saved)
    with pytest.raises(InputError, match="the root 'cat' is not a node; there are 'top', 'out'"):
        drawn(path, root="cat")
    path.write_text(f"[&U] {LADDER}")
    assert marked(drawn(path)) == []


def test_other_trees_have_a_root_by_their_arrows_or_on_request():
    arrows = nx.path_graph(5, nx.DiGraph)
    assert marked(drawn(arrows)) == [0] and marked(drawn(arrows, root="3")) == [3]
    assert marked(drawn(nx.DiGraph([(1, 0), (2, 0), (3, 2)]))) == [0]
    assert marked(drawn(nx.path_graph(5))) == []


def test_the_command_takes_a_root(cli):
    Path("t.nwk").write_text(LADDER)
    cli("tree", "t.nwk", "POLYGON((0 0,9 0,0 9,0 0))", "--root", "cd", "-o", "r.json")
    assert marked(load("r.json")) == ["cd"]


@pytest.mark.parametrize("seed", range(20))
def test_each_colour_is_one_whole_clade(seed):
    rng = random.Random(seed)
    tree = nx.DiGraph([(0, 1), (0, 2)])
    for _ in range(rng.choice((20, 200))):
        leaf = rng.choice([node for node in tree if not tree[node]])
        tree.add_edges_from([(leaf, len(tree)), (leaf, len(tree) + 1)])
    (rooted,) = rooted_trees(GraphData.of(tree), {0})
    colours = dict(zip(rooted.nodes, _clade_colours(rooted), strict=True))
    assert len(set(colours.values()) - {0}) >= 3 and not colours[0]
    for colour in set(colours.values()) - {0}:
        top, *rest = (node for node in rooted.nodes if colours[node] == colour)
        assert set(rest) == nx.descendants(tree, top)
