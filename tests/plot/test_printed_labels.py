"""The labels of edges on a page that is a little too narrow for them."""

import warnings

import networkx as nx
from svg_pages import overlapping, read_sheet

import graphfit


def test_labels_of_edges_grow_to_stay_legible(tmp_path):
    graph = nx.path_graph("abcde")
    nx.set_edge_attributes(graph, "n", "label")
    result, path = graphfit.orthogonal(graph), tmp_path / "p.svg"
    result.save(path)
    width = read_sheet(path).size[0] / 2
    with warnings.catch_warnings(action="error", category=graphfit.InputNote):
        result.save(path, page_width=f"{max(width, 86):.0f}pt")
    texts = read_sheet(path).texts
    assert [text.text for text in texts].count("n") == 4 and not overlapping(texts)
