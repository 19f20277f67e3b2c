import pytest
from map_reading import as_map
from shapely import MultiPolygon, box

from graphfit.io.graph_on_map.dual import placed_dual
from graphfit.io.graph_on_map.placing import placed_on
from graphfit.io.text.messages import held_notes


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("names", ["abcd", "abbd"])
def test_the_dual_is_placed_as_its_networkx_graph_would_be(names, partial):
    with_exclave = MultiPolygon([box(0, 0, 2, 2), box(4, 0, 5, 1)])
    shapes = with_exclave, box(5, 0, 6, 2), box(2, 0, 3, 2), box(0, 2, 6, 3)
    features = [
        {"type": "Feature", "properties": {"name": name, "people": "12"}, "geometry": shape}
        for name, shape in zip(names, shapes, strict=True)
    ]
    with held_notes():
        regions = as_map(features)
    graph = regions.dual()
    graph.add_edges_from(regions.minor_borders() * partial)
    with held_notes() as notes:
        placed = placed_dual(regions, partial=partial)
    assert placed == placed_on(regions, graph, partial=partial, pinned=False)
    assert (len(placed.graph.edges), len(notes)) == ((5, 0) if partial else (4, 1))
