"""A drawing with bends whose edges leave each vertex in the map's order of doors.

A cluster can be blown up from a point only if that point's edges leave in an order that the cluster
allows. So each edge is routed to leave its ends right after the drawn edge that precedes it along
the border.
"""

from bisect import bisect_left
from collections.abc import Hashable, Mapping, Sequence

import shapely

from graphfit.geometry.maps.stretches import DoorPlace, door_places, stretches, walks_along
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.solvers.fitting.bends.routing import route
from graphfit.solvers.fitting.rooms import Rooms


def in_door_order(rooms: Rooms, positions: Mapping[Hashable, Point]) -> Drawing:
    """Each edge crosses the longest stretch of its door."""
    points = [positions[node] for node in rooms.nodes]
    regions = [rooms.problem.region_of[node] for node in rooms.nodes]
    regions_map = rooms.problem.map
    places: dict[tuple[int, int], DoorPlace] = {}
    for vertex, edges in enumerate(rooms.edges_at):
        others = [regions[other] for other in rooms.neighbours(vertex)]
        found = door_places(regions_map, regions[vertex], others)
        places |= {(vertex, edge): found[other] for edge, other in zip(edges, others, strict=True)}
    has_junction = [bool(walks_along(rooms.area(vertex))) for vertex in range(len(points))]

    paths: dict[int, Sequence[Point]] = {}
    for edge in _insertion_order(rooms, places):
        u, v = rooms.edges[edge]
        after = {}
        for end in (u, v):
            if drawn := sorted((places[end, e], e) for e in rooms.edges_at[end] if e in paths):
                after[end] = drawn[bisect_left(drawn, (places[end, edge], edge)) - 1][1]
        stretch = stretches(regions_map, regions[u], regions[v])[0]
        # A hole that touches a stretch parts it.
        door = [stretch.widest_piece] if has_junction[u] or has_junction[v] else stretch.pieces
        path = route(rooms, points, paths, edge, door=door, after=after)
        # A hole that touches the middle of a side dictates an order that the walks do not know.
        path = path or route(rooms, points, paths, edge, door=door)
        assert path is not None
        paths[edge] = path
    return Drawing(
        tuple(Node(node, *point) for node, point in zip(rooms.nodes, points, strict=True)),
        tuple(Edge(*ends, tuple(paths[e])) for e, ends in enumerate(rooms.problem.graph.edges)),
    )


def _insertion_order(rooms: Rooms, places: Mapping[tuple[int, int], DoorPlace]) -> list[int]:
    """Each ring gets one edge before any gets a second, which could cut another ring off.

    So edges to holes come first, and then edges to outer rings, from the outermost room inward.
    """
    first = {(vertex, walk): edge for (vertex, edge), (walk, _) in places.items()}
    extent = [shapely.Polygon(rooms.polygon(v).exterior).area for v in range(len(rooms.nodes))]
    ranked = sorted(first, key=lambda key: (key[1] == 0, -extent[key[0]]))
    return list(dict.fromkeys([*map(first.__getitem__, ranked), *range(len(rooms.edges))]))
