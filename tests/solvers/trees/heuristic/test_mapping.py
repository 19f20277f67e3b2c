import networkx as nx
import numpy as np
import pytest
import shapely
from tree_shapes import LETTERS, star

from graphfit.geometry.areas import Area
from graphfit.geometry.straight_skeleton.skeleton import straight_skeleton
from graphfit.models.run import Deadline
from graphfit.solvers.trees.heuristic.skeleton_mapping import Piece, map_tree

RECTANGLE = straight_skeleton(Area(shapely.box(0, 0, 6, 2)))
PLUS = straight_skeleton(Area(LETTERS["plus"]))
PATH = [0, 0, 1, 2]
SPIDER = [0, 0, 0, 0, 0]


def random_parents(count, seed):
    return [0, *np.random.default_rng(seed).integers(0, range(1, count)).tolist()]


def random_skeleton(seed):
    return straight_skeleton(Area(star(np.random.default_rng(seed).uniform(1, 3, 14))))


def sides(piece):
    """For each link (i, j), the nodes on i's side."""
    graph = nx.Graph(piece.neighbours)
    return {
        (i, j): nx.node_connected_component(nx.restricted_view(graph, [], [(i, j)]), i)
        for i in graph
        for j in graph[i]
    }


def mapped(parents, skeleton):
    return {key: tuple(p.round(9)) for key, p in map_tree(parents, skeleton, Deadline()).items()}


@pytest.mark.parametrize("seed", range(5))
def test_weights_count_nodes_and_whole_faces(seed):
    tree = Piece.of_tree(random_parents(30, seed))
    assert tree.weights == {link: len(side) for link, side in sides(tree).items()}
    skeleton = random_skeleton(seed)
    bones = Piece.of_skeleton(skeleton)
    for link, side in sides(bones).items():
        whole = [side.issuperset(face) for face in skeleton.faces]
        assert bones.weights[link] == pytest.approx(skeleton.areas[whole].sum(), abs=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_an_update_takes_off_the_weight_beyond_the_middle(seed):
    for piece in (
        Piece.of_tree(random_parents(30, seed)),
        Piece.of_skeleton(random_skeleton(seed)),
    ):
        u, v = max(piece.weights, key=lambda link: min(map(len, map(piece.neighbours.get, link))))
        for half in piece.divided((u, v), 2, omit=False):
            near, far = (u, v) if u in half.neighbours else (v, u)
            for link, side in sides(half).items():
                lost = piece.weights[far, near] if near in side else 0
                assert half.weights[link] == pytest.approx(piece.weights[link] - lost, abs=1e-9)


def test_a_branch_of_a_middle_node_counts_no_face_of_the_others():
    bones = Piece.of_skeleton(PLUS)
    (hub,) = bones.middle()
    for arm in bones.divided((hub,), 8, omit=False)[:4]:
        (inner,) = arm.neighbours[hub]
        assert (arm.weights[hub, inner], arm.weights[inner, hub]) == pytest.approx((0, 0.25))


def test_middle_edges_share_the_middle_node():
    for tree in nx.nonisomorphic_trees(8):
        piece = Piece({node: list(tree[node]) for node in tree})
        imbalance = {link: abs(8 - 2 * len(side)) for link, side in sides(piece).items()}
        best = [set(link) for link in imbalance if imbalance[link] == min(imbalance.values())]
        assert set(piece.middle()) == set.intersection(*best)


def test_case_1_maps_a_middle_edge_to_the_middle_of_an_arc():
    assert mapped(PATH, RECTANGLE)[1, 2] == (3, 1)


def test_case_2_maps_a_middle_node_to_a_middle_node_and_a_branch_to_each_arm():
    points = mapped(SPIDER, PLUS)
    assert points.pop((0,)) == (1.5, -0.5)
    assert set(points.values()) == {(1, -0.5), (2, -0.5), (1.5, 0), (1.5, -1)}


def test_case_3_shares_the_branches_between_two_halves():
    points = mapped(SPIDER, RECTANGLE)
    assert points.pop((0,)) == (3, 1)
    assert sorted(x < 3 for x, _ in points.values()) == [False, False, True, True]


def test_case_4_maps_a_middle_edge_to_the_middle_node():
    assert mapped(PATH, PLUS)[1, 2] == (1.5, -0.5)


@pytest.mark.parametrize("name", LETTERS)
def test_mapped_points_lie_on_the_skeleton(name):
    skeleton = straight_skeleton(Area(LETTERS[name]))
    arcs = shapely.multilinestrings([skeleton.nodes[list(arc[:2])] for arc in skeleton.arcs])
    points = shapely.points(list(mapped(random_parents(60, 1), skeleton).values()))
    assert len(points) > 5
    assert shapely.distance(arcs, points).max() < 1e-8
    assert shapely.contains(LETTERS[name], points).all()
