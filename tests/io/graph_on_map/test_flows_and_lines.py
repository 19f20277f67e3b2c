"""Networks as matrices, trips, adjacency lists and layers of lines, and the names they show."""

import warnings

import geopandas
import libpysal
import networkx as nx
import pytest
from shapely import LineString, Point, box

import graphfit
from graphfit import InputError, InputNote, read_graph

FOUR = {
    "Ash": box(10, 50, 12, 52),
    "New Birch": box(12, 50, 14, 52),
    "Cedar": box(10, 48, 12, 50),
    "Dale": box(12, 48, 14, 50),
}
FLOWS = {("Ash", "New Birch"): 5, ("New Birch", "Ash"): 1.5, ("Cedar", "Ash"): 3}


def weights(graph):
    return {(u, v): weight for u, v, weight in graph.edges(data="weight")}


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(action="ignore"):
        return function(*arguments, **options)


@pytest.mark.parametrize(
    "text",
    [
        ",Ash,New Birch,Cedar\nAsh,0,5,0\nNew Birch,1.5,0,0\nCedar,3,0,0\n",
        "Trips\n\nfrom/to;Cedar;Ash;New Birch\nAsh;;-;5\nNew Birch;;1,5;-\nCedar;-;3;\n",
        '"Ash" "New.Birch" "Cedar"\n"Ash" NA 5 0\n"New Birch" 1.5 NA 0\n"Cedar" 3 0 NA\n',
        "origin,Ash,New Birch,All\nAsh,0,5,5\nNew Birch,1.5,0,1.5\nCedar,3,0,3\nAll,4.5,5,9.5\n",
    ],
    ids=["pandas", "spreadsheet", "R", "crosstab"],
)
def test_a_matrix_has_edges_from_rows_to_columns(file, text):
    assert weights(quietly(read_graph, file("m.csv", text))) == FLOWS


def test_a_diagonal_is_kept_on_the_nodes_and_a_bad_cell_is_named(file, refusal):
    with pytest.warns(InputNote, match="diagonal"):
        graph = read_graph(file("m.csv", ",a,b\na,90,1\nb,2,0\n"))
    assert (graph.nodes["a"], weights(graph)) == ({"diagonal": 90}, {("a", "b"): 1, ("b", "a"): 2})
    assert "line 3" in refusal(read_graph, file("m.csv", ",a,b\na,0,1\nb,two,0\n"))


@pytest.mark.parametrize("text", ["1 2 3\n2 3 1\n3 1 2\n", "s,2,3\n2,3,1\n3,s,2\n"])
def test_a_short_edge_list_is_no_matrix(file, text):
    assert sorted(weights(read_graph(file("g.txt", text))).values()) == [1, 2, 3]


@pytest.mark.parametrize(
    "header",
    [
        "origin_lon,origin_lat,dest_lon,dest_lat",
        "lng1,lat1,lng2,lat2",
        "x,y,xend,yend",
        "Pickup Longitude,Pickup Latitude,Dropoff Longitude,Dropoff Latitude",
    ],
)
def test_pairs_of_coordinates(file, header):
    path = file("t.csv", f"{header},count\n10.5,51,13,51,5\n13.0,51,13,49,9\n")
    result = graphfit.fit_map(FOUR, path, pins=True)
    arcs = [(result.pos[u], result.pos[v], own) for u, v, own in result.network.arcs]
    assert arcs == [((10.5, 51), (13, 51), {"count": 5}), ((13, 51), (13, 49), {"count": 9})]


@pytest.mark.parametrize("names", ["start_station_name,end_station_name", "source,target"])
def test_trips_between_named_places(file, names):
    text = f"{names},end_lat,end_lng,start_lat,start_lng\nMill,Fort,51,13,51,11\n"
    result = graphfit.fit_map(FOUR, file("t.csv", text), pins=True)
    assert result.pos == {"Mill": (11, 51), "Fort": (13, 51)}


@pytest.mark.parametrize("drop_islands", [False, True])
def test_libpysals_adjacency_list_counts_rows(file, drop_islands):
    lists = quietly(libpysal.weights.W, {0: [1, 2], 1: [0], 2: [0], 3: []})
    path = file("w.csv", lists.to_adjlist(drop_islands=drop_islands).to_csv(index=False))
    graph = graphfit.fit_map(FOUR, path).problem.graph
    assert [tuple(map(graph.label, e)) for e in graph.edges] == [
        ("Ash", "New Birch"),
        ("Ash", "Cedar"),
    ]
    assert len(graph.nodes) == 4 - drop_islands


ROADS = [
    LineString([(10.5, 51), (11, 51.5), (13, 51), (13.5, 51)]),
    LineString([(13, 51), (13, 49)]),
]


@pytest.mark.parametrize(
    ("name", "crs"),
    [
        ("r.geojson", 4326),
        ("r.json", 4326),
        ("r.kml", 4326),
        ("r.csv", 4326),
        ("r.shp", 3857),
        ("r.gpkg", 25832),
    ],
)
def test_a_layer_of_lines_is_cut_at_its_junctions(tmp_path, name, crs):
    frame = geopandas.GeoDataFrame({"lanes": [2, 4]}, geometry=ROADS, crs=4326).to_crs(crs)
    driver = {"driver": "KML"} if name == "r.kml" else {}
    quietly(frame.to_csv if name == "r.csv" else frame.to_file, tmp_path / name, **driver)
    result = quietly(graphfit.fit_map, FOUR, tmp_path / name, pins=True)
    at = {node: (round(x, 6), round(y, 6)) for node, (x, y) in result.pos.items()}
    assert {(at[u], at[v], own["lanes"]) for u, v, own in result.network.arcs} == {
        ((10.5, 51), (13, 51), 2),
        ((13, 51), (13.5, 51), 2),
        ((13, 51), (13, 49), 4),
    }
    assert any("own geometry" in note for note in result.notes)


def test_points_and_columns_name_the_ends_of_lines(file):
    frame = geopandas.GeoDataFrame({"name": [None, "Fort"]}, geometry=[ROADS[1], Point(13, 51)])
    assert list(read_graph(file("r.geojson", frame.to_json()))) == ["Fort", "13 49"]
    frame = geopandas.GeoDataFrame({"u": [7], "v": [8]}, geometry=ROADS[1:])
    assert list(read_graph(file("r.geojson", frame.to_json())).edges) == [(7, 8)]


def test_the_lines_of_an_edge_table_place_its_nodes_and_get_a_note(file):
    path = file("e.csv", f'source,target,geometry\nMill,Fort,"{ROADS[0].wkt}"\n')
    result = graphfit.fit_map(FOUR, path, pins=True)
    assert result.pos == {"Mill": (10.5, 51), "Fort": (13.5, 51)}
    assert any("1 edge has its own geometry" in note for note in result.notes)


def shown(result):
    return [result.problem.graph.label(node) for node in result.problem.graph.nodes]


def test_names_are_shown_unless_another_field_is_chosen():
    graph = nx.Graph([(1, 2)])
    graph.add_node(1, Name="Mill", region="Ash", room="1.10")
    graph.add_node(2, Name="Fort", region="Cedar")
    assert shown(graphfit.fit_map(FOUR, graph)) == ["Mill", "Fort"]
    assert shown(graphfit.fit_map(FOUR, graph, label_field="id")) == ["1", "2"]
    with pytest.warns(InputNote, match="1 node has no 'room'"):
        assert shown(graphfit.fit_map(FOUR, graph, label_field="Room")) == ["1.10", "Fort"]
    with pytest.raises(InputError, match=r"'floor'.*they have 'Name', 'room'"):
        graphfit.fit_map(FOUR, graph, label_field="floor")
    tree = graphfit.tree_in_polygon(
        graph, box(0, 0, 3, 3), step=1, method="exact", label_field="name"
    )
    assert shown(tree) == ["Mill", "Fort"]


def test_codes_are_not_shown_as_row_numbers():
    frame = geopandas.GeoDataFrame({"CODE": ["501", "502"]}, geometry=list(FOUR.values())[:2])
    assert shown(quietly(graphfit.fit_map, frame, nx.Graph([("502", "501")]))) == ["502", "501"]


@pytest.mark.parametrize(
    "text",
    [
        "Ash,New Birch,Cedar\n0,5,0\n1.5,0,0\n3,0,0\n",
        "destination,Ash,New Birch\norigin,,\nAsh,,5\nNew Birch,1.5,\nCedar,3,\n",
    ],
    ids=["no index", "pivot"],
)
def test_other_matrices_of_pandas(file, text):
    assert weights(quietly(read_graph, file("m.csv", text))) == FLOWS


def test_origins_need_not_be_destinations_and_cells_share_a_notation(file):
    with pytest.warns(InputNote, match="read as a matrix"):
        graph = read_graph(file("m.csv", ";c;d\na;1.250;0\nb;;2,5\n"))
    assert weights(graph) == {("a", "c"): 1250, ("b", "d"): 2.5}


def test_a_numbered_matrix_follows_the_rows_of_the_map(file):
    path = file("m.csv", ",0,1,2,3\n0,0,1,0,0\n1,0,0,0,0\n2,0,0,0,0\n3,0,0,0,0\n")
    result = graphfit.fit_map(FOUR, path)
    assert [result.problem.region_name(end) for end in result.problem.graph.edges[0]] == [*FOUR][:2]


def counts(file, *cells):
    pairs = ("Ash;New Birch", "Ash;Cedar", "Cedar;Dale")
    rows = "".join(f"{pair};{cell}\n" for pair, cell in zip(pairs, cells, strict=True))
    return graphfit.fit_map(FOUR, file("e.csv", f"source;target;n\n{rows}"))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (("1250", "NA", "3"), [1250, None, 3]),
        (("#N/A", "-", ".5"), [None, None, 0.5]),
        (("1.250,5", "3,25", "1.000"), [1250.5, 3.25, 1000]),
        (("1,250.5", "3.25", "1,000"), [1250.5, 3.25, 1000]),
        (("1 250", "1'000'000", "\u22127"), [1250, 1000000, -7]),
        (("1.250", "3", "4"), [1.25, 3, 4]),
        (("NA", "DE", "1"), ["NA", "DE", "1"]),
        (("007", "1E5", "3"), ["007", "1E5", "3"]),
    ],
)
def test_a_column_is_read_in_the_notation_that_its_cells_share(file, cells, values):
    result = counts(file, *cells)
    assert [arc.attributes.get("n") for arc in result.network.arcs] == values
    assert any("'n' is missing in" in note for note in result.notes) == (None in values)


def test_the_cell_that_is_no_number_is_blamed(file, tmp_path):
    path = tmp_path / "p.svg"
    with pytest.raises(InputError, match="'about 7'"):
        counts(file, "1250", "about 7", "NA").save(path, edge_width="n")
    with pytest.raises(InputError, match="'1,250', whose comma may mark"):
        counts(file, "900", "1,250", "3").save(path, edge_width="n")
    with pytest.warns(InputNote, match="coloured as texts, since it has '7a'"):
        counts(file, "1", "7a", "3").save(path, edge_colour="n")
    for option in ("edge_width", "edge_colour"):
        counts(file, "1", "NA", "3").save(path, **{option: "n"})
        assert path.read_text().count("no value") == 1
