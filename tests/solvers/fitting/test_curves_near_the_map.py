"""Unfitted curves stay by their map."""

import networkx as nx
import shapely

import graphfit


def test_curves_hardly_leave_the_map():
    graph = nx.gnm_random_graph(24, 130, seed=1)
    for node in graph:
        graph.add_node(node, x=0.1 + 1.96 * (node % 6), y=0.1 + 1.9 * (node // 6) + 0.002 * node)
    land = shapely.box(0, 0, 10, 6)
    result = graphfit.fit_map({"land": land}, graph, partial=True, pins=True)
    points = shapely.points([point for edge in result.drawing.edges for point in edge.points])
    assert shapely.distance(land, points).max() < 0.3
