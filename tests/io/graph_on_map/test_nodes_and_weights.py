"""How nodes find their regions, and how node tables and spatial weights are read."""

import networkx as nx
import pytest
from shapely import box

import graphfit
from graphfit import InputError, fit_map, read_graph

pytestmark = pytest.mark.filterwarnings("ignore::graphfit.InputNote")

ROW = {name: box(x, 0, x + 1, 1) for x, name in enumerate("ABC")}


@pytest.fixture(autouse=True)
def _no_unexpected_notes():
    """These inputs are untidy on purpose, so notes are no error here."""


def towns(names=("x", "y"), **places):
    graph = nx.path_graph(places)
    for node, place in places.items():
        graph.nodes[node].update(zip(names, place, strict=True))
    return graph


def homes(result):
    return [result.problem.region_name(node) for node in result.problem.graph.nodes]


def frame(**columns):
    geopandas = pytest.importorskip("geopandas")
    shapes = [box(0, 0, 1, 1), box(1, 0, 2, 1), box(3, 0, 4, 1)]
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs="EPSG:3857")


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize(
    "names", [("x", "y"), ("lon", "lat"), ("Longitude", "LATITUDE"), ("lng", "lat")]
)
def test_coordinates_give_regions_and_are_kept_only_if_pinned(names):
    graph = towns(names, p=("0.1", "0,1"), q=(1.9, 0.2))
    free, pinned = fit_map(ROW, graph), fit_map(ROW, graph, pins=True)
    assert homes(free) == ["A", "B"] and "--pin" in free.notes[0]
    assert pinned.pos == {"p": (0.1, 0.1), "q": (1.9, 0.2)} and not pinned.notes


def test_nodes_off_the_coast_on_a_border_or_on_each_other_move_a_little():
    graph = towns(p=(-0.03, 0.5), q=(1, 0.5), r=(1.5, 0.5), s=(1.5, 0.5))
    result = fit_map(ROW, graph, pins=True, partial=True)
    assert homes(result) == ["A", "A", "B", "B"]
    assert "'p', 'q'" in result.notes[0] and "'s'" in result.notes[1]
    assert result.pos["p"] == pytest.approx((0, 0.5), abs=0.01)
    assert result.pos["s"] == pytest.approx((1.5, 0.5), abs=0.01)


def test_a_node_far_outside_is_refused_or_left_out():
    graph = towns(p=(0.5, 0.5), q=(1.5, 0.5), far=(9, 9))
    with pytest.raises(InputError, match=r"node 'far' at \(9, 9\).*--partial"):
        fit_map(ROW, graph)
    result = fit_map(ROW, graph, partial=True)
    assert list(result.pos) == ["p", "q"] and "with 1 edge: 'far'" in result.notes[0]
    with pytest.raises(InputError, match="so does every node"):
        fit_map(ROW, towns(far=(9, 9)), partial=True)


def test_a_node_without_coordinates_among_others_is_refused_or_left_out():
    graph = towns(("lon", "lat"), p=(0.5, 0.5), q=(1.5, 0.5), lost=(1, "n/a"))
    with pytest.raises(InputError, match=r"node 'lost' has no.*--partial"):
        fit_map(ROW, graph)
    assert "with 1 edge: 'lost'" in fit_map(ROW, graph, partial=True).notes[1]
    with pytest.raises(InputError, match="node 0 has no attribute 'region'"):
        fit_map(ROW, nx.path_graph(2), partial=True)


def test_names_beat_a_diagram_s_coordinates_but_numbers_do_not_beat_places():
    assert homes(fit_map(ROW, towns(A=(2.5, 0.5), B=(300, 40)))) == ["A", "B"]
    numbered = nx.relabel_nodes(towns(p=(2.5, 0.5), q=(1.5, 0.5)), {"p": 0, "q": 1})
    assert homes(fit_map(list(ROW.values()), numbered)) == [2, 1]
    with pytest.raises(InputError, match="'A' cannot be pinned"):
        fit_map(ROW, towns(A=(2.5, 0.5), B=(1.5, 0.5)), pins=True)


def test_degrees_are_projected_onto_a_projected_map():
    regions = frame().scale(1e5, 1e5, origin=(0, 0))
    result = fit_map(regions, towns(("lon", "lat"), p=(0.5, 0.5), q=(1.5, 0.5)), pins=True)
    assert result.pos["q"] == pytest.approx((166_979.24, 55_660.45), abs=0.01)


def test_coordinates_follow_a_map_across_180_degrees():
    regions = {"west": box(178, -18, 180, -16), "east": box(-180, -18, -178, -16)}
    graph = towns(("lon", "lat"), p=(179, -17), q=(-179, -17))
    result = fit_map(regions, graph, pins=True, geographic=True)
    assert homes(result) == ["west", "east"] and abs(result.pos["p"][0] - result.pos["q"][0]) == 2
    assert list(result.to_geodataframes()[0].geometry.x) == [179, -179]


@pytest.mark.parametrize("header", ["id,name,iata,lat,lon", "nr,place,code,a,b"])
def test_a_node_table_s_key_is_the_column_that_matches(tmp_path, header):
    edges = written(tmp_path, "e.csv", "origin,destination\nP,Q\n")
    rows = "1,Pe,P,0.5,0.5\n2,Qu,Q,0.5,1.5\n3,Ar,R,0.5,2.5\n4,No,,0.5,2.6\n"
    nodes = written(tmp_path, "n.csv", f"{header}\n{rows}")
    assert list(read_graph(edges, nodes=nodes)) == ["P", "Q", "R"]
    used = read_graph(edges, nodes=nodes, drop_unused=True)
    assert list(used) == ["P", "Q"] and "Qu" in used.nodes["Q"].values()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("w.gal", "3\n1 1\n2\n2 1\n1\n3 0\n\n"),
        ("w.gal", "3\n2 0\n0 1\n1\n1 1\n0\n"),
        ("w.GAL", "0 3 some map code\n7 1\n8\n9 0\n8 1\n7\n"),
        ("w.gwt", "0 3 map code\n7 8 0.5\n8 7 0.5\n"),
        ("w.gwt", "3\n1 2 1\n2 1 1\n3 3 0\n"),
    ],
)
def test_weights_files_are_matched_to_regions_with_their_islands(tmp_path, name, text):
    regions = frame(name=["a", "b", "isle"], decoy=[9, 7, 8], code=["07", "08", "09"])
    result = fit_map(regions, written(tmp_path, name, text))
    (edge,) = result.problem.graph.edges
    assert sorted(map(result.problem.region_name, edge)) == ["a", "b"]
    assert sorted(homes(result)) == ["a", "b", "isle"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("w.gal", "2\n1 1\n2\n2 2\n1\n", "line 4.*cut off"),
        ("w.gal", "3\n1 1\n2\n2 1\n1\n", "says 3 nodes"),
        ("w.gal", "1\n1 1\n2\n", "no entry of their own"),
        ("w.gal", "a b\n", "number of nodes"),
        ("w.gwt", "2\n1 2\n", "line 2"),
        ("w.gwt", "2\n1 2 nan\n", "line 2"),
    ],
)
def test_damaged_weights_are_refused(tmp_path, name, text, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(written(tmp_path, name, text))


@pytest.mark.filterwarnings("ignore")
def test_libpysal_objects_go_in_as_they_are():
    libpysal = pytest.importorskip("libpysal")
    regions = frame(name=["a", "b", "isle"], people=[5, 6, 7]).set_axis([10, 30, 20])
    graph = libpysal.graph.Graph.build_contiguity(regions)
    by_row = libpysal.weights.Queen.from_dataframe(regions, use_index=False)
    for weights in (graph, graph.to_W(), graph.to_networkx(), by_row):
        nodes, edges = fit_map(regions, weights).to_geodataframes()
        assert dict(zip(nodes.region, nodes.people, strict=True)) == {"a": 5, "b": 6, "isle": 7}
        assert {nodes.region[end] for end in (*edges.source, *edges.target)} == {"a", "b"}
        assert nodes.crs == edges.crs == regions.crs


def test_the_busiest_flights(data, tmp_path):
    folder = data / "published"
    header, *rows = (folder / "flights-airport.csv").read_text().splitlines()
    rows.sort(key=lambda row: -int(row.split(",")[2]))
    routes = written(tmp_path, "top.csv", "\n".join([header, *rows[:100], ""]))
    graph = read_graph(routes, nodes=folder / "airports.csv", drop_unused=True)
    states = graphfit.read_map(folder / "states-10m.json")
    results = [fit_map(states, graph, partial=True, pins=pins) for pins in (True, False)]
    assert [(r.status, r.objective) for r in results] == [("optimal", 40), ("optimal", 27)]
