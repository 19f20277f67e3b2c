import csv

import pytest
from map_reading import as_outline

from graphfit.io.formulas import read_formula
from graphfit.io.graphs import read_graph, read_tree
from graphfit.io.maps import read_map

GRAPHS = {
    "gephi_edges.csv": (176, 226),
    "gephi_les_miserables.gexf": (77, 254),
    "gephi_us_airports.gexf": (235, 1297),
    "graph6_all_5_nodes.g6": (5, 0),
    "graph6_nauty_example.g6": (5, 4),
    "graphviz_ER.gv": (12, 12),
    "graphviz_clust4.gv": (10, 13),
    "graphviz_fsm.gv": (9, 14),
    "graphviz_unix.gv": (41, 49),
    "newick_inner_labels.nwk": (55, 54),
    "newick_pythonidae.nwk": (64, 63),
    "newick_quoted.nwk": (72, 71),
    "ogdf_er_diagram.gml": (43, 57),
    "ogdf_sierpinski.gml": (123, 243),
    "yed_groups.graphml": (3, 2),
    "yed_login.graphml": (4, 9),
    "yed_tsmpy_case5.gml": (8, 8),
}
NOTED = (
    "graph6_all_5_nodes.g6",
    "newick_inner_labels.nwk",
    "newick_quoted.nwk",
    "yed_groups.graphml",
)


@pytest.mark.parametrize("name", GRAPHS)
def test_graphs(data, recwarn, name):
    graph = read_graph(data / "formats" / name)
    assert (len(graph), graph.number_of_edges()) == GRAPHS[name]
    assert bool(recwarn) == (name in NOTED)


@pytest.mark.parametrize(("name", "size"), [("flare.json", 252), ("geba_bacteria.nwk", 1439)])
def test_trees(data, name, size):
    assert len(read_tree(data / "trees" / name)) == size


@pytest.mark.parametrize(("name", "counts"), [("uf20-01", (20, 91)), ("uuf100-01", (100, 430))])
def test_formulas(data, name, counts):
    formula = read_formula(data / "formats" / f"satlib_{name}.cnf")
    assert (formula.variables, len(formula.clauses)) == counts


@pytest.mark.parametrize(
    ("name", "expected"),
    [("us48", (48, 105, True)), ("mexico", (32, 65, True)), ("columbus", (49, 100, False))],
)
def test_maps(data, name, expected):
    found = read_map(data / "maps" / f"{name}.geojson")
    assert (len(found), len(found.doors) // 2, found.geographic) == expected
    assert as_outline(found, feature=next(iter(found))).geographic == found.geographic


def test_rome_graphs(data):
    with (data / "rome" / "INDEX.csv").open() as index:
        for row in csv.DictReader(index):
            graph = read_graph(data / "rome" / row["file"])
            assert (len(graph), graph.number_of_edges()) == (int(row["nodes"]), int(row["edges"]))
