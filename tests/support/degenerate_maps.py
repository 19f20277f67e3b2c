"""Seeded fitting problems on a small grid, in which everything is in line with everything else."""

import datetime
import math
import random
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely
from shapely import Point, Polygon, box

CELL = 4
KEYS = ("n{}".format, int, lambda n: (n, None), lambda n: datetime.date(2020, 1, 1 + n))


class Case(NamedTuple):
    """The arguments of ``fit_map``, and the points of a grid four times as fine as the map's."""

    regions: dict
    graph: nx.Graph | None
    options: dict
    fine_grid: list


def degenerate_case(seed):
    rng = random.Random(seed)
    columns, rows = rng.choice([(2, 2), (2, 2), (3, 2), (3, 3)])
    shapes = rng.choice([_patches, _patches, _fan, _holes, _rectangles])(rng, columns, rows)
    key = rng.choice(KEYS)
    regions = {key(number): shape for number, shape in enumerate(shapes)}
    graph = _graph(rng, regions, key) if rng.random() < 0.7 else None
    homes = dict(graph.nodes("region")) if graph else {name: name for name in regions}
    grid = list(product(range(1, CELL * columns), range(1, CELL * rows)))

    pins, within, pinning = {}, {}, rng.choice([0, 0.3, 0.6, 1])
    for place, (node, home) in enumerate(homes.items()):
        # Few vertices of clusters are free, as the search must try all their crossings.
        if rng.random() < pinning or (len(homes) > len(regions) and place >= 3):
            holds = regions[home].covers if rng.random() < 0.02 else regions[home].contains
            pins[node] = rng.choice([point for point in grid if holds(Point(point))])
        elif rng.random() < 0.5:
            within[node] = _fence(rng, regions[home], columns, rows)

    turn = _turn(rng)
    options = {"bends": rng.random() < 0.35, "partial": rng.random() < 0.3}
    options["solver"] = rng.choice(["auto"] * 24 + ["sat", "sat", "ilp", "ilp", "construct"])
    options["pins"] = {node: turn(*point) for node, point in pins.items()}
    options["within"] = {node: _turned(area, turn) for node, area in within.items()}
    regions = {name: _turned(shape, turn) for name, shape in regions.items()}
    return Case(regions, graph, options, [turn(*point) for point in grid])


def _tiles(rng, columns, rows, cut):
    """Each cell whole, or as the triangles between its diagonals, or in halves along one."""
    for x, y in product(range(0, CELL * columns, CELL), range(0, CELL * rows, CELL)):
        a, b, c, d = (x, y), (x + CELL, y), (x + CELL, y + CELL), (x, y + CELL)
        middle = x + CELL // 2, y + CELL // 2
        quarters = [(p, q, middle) for p, q in ((a, b), (b, c), (c, d), (d, a))]
        ways = quarters, [(a, b, c), (a, c, d)], [(a, b, d), (b, c, d)]
        yield from map(Polygon, rng.choice(ways) if rng.random() < cut else [(a, b, c, d)])


def _merged(rng, owned):
    """A region for each owner but None. Some keep the corners of their tiles, and some do not."""
    owners = sorted({owner for owner, _ in owned if owner is not None})
    unions = (shapely.union_all([tile for o, tile in owned if o == owner]) for owner in owners)
    return [union.simplify(0) if rng.random() < 0.5 else union for union in unions]


def _patches(rng, columns, rows):
    owners, owned = [*range(rng.randint(2, 5))] * 3 + [None], []
    for place, tile in enumerate(_tiles(rng, columns, rows, rng.choice([0, 0.3, 0.8]))):
        beside = [owner for owner, other in owned if (tile & other).length]
        owner = rng.choice(beside if beside and rng.random() < 0.4 else owners)
        owned.append((place if place < 2 else owner, tile))
    return _merged(rng, owned)


def _fan(rng, columns, rows):
    """Two regions take turns around a point, and others may lie beyond."""
    hub, tiles = Point(CELL, CELL), list(_tiles(rng, columns, rows, 0.8))
    around = sorted(
        (tile for tile in tiles if tile.intersects(hub)),
        key=lambda tile: math.atan2(tile.centroid.y - CELL, tile.centroid.x - CELL),
    )
    owned = [(place % 2, tile) for place, tile in enumerate(around)]
    owned += [(rng.choice([0, 1, 2, 3, None]), t) for t in tiles if not t.intersects(hub)]
    return _merged(rng, owned)


def _holes(rng, columns, rows):
    """One region has most tiles, so the others are holes that touch each other and the rim."""
    tiles = list(_tiles(rng, columns, rows, 1))
    others = dict(zip(rng.sample(range(len(tiles)), 5), [1, 2, 1, 3, None], strict=True))
    return _merged(rng, [(others.get(place, 0), tile) for place, tile in enumerate(tiles)])


def _rectangles(rng, columns, rows):
    """Convex regions, whose doors are in line with each other."""
    boxes = [(0, 0, CELL * columns, CELL * rows)]
    for _ in range(rng.randint(2, 5)):
        boxes.sort(key=lambda b: (b[2] - b[0]) * (b[3] - b[1]))
        x0, y0, x1, y1 = boxes.pop()
        if x1 - x0 >= y1 - y0:
            x = rng.randrange(x0 + 2, x1, 2)
            boxes += [(x0, y0, x, y1), (x, y0, x1, y1)]
        else:
            y = rng.randrange(y0 + 2, y1, 2)
            boxes += [(x0, y0, x1, y), (x0, y, x1, y1)]
    return [box(*corners) for corners in boxes]


def _graph(rng, regions, key):
    homes = list(regions)
    homes += rng.choices(homes, k=rng.choice([0, 0, 0, 1, 2]))
    graph = nx.Graph()
    graph.add_nodes_from((key(n), {"region": home}) for n, home in enumerate(homes))
    for (u, a), (v, b) in combinations(graph.nodes("region"), 2):
        if rng.random() < (0.8 if (regions[a] & regions[b]).length else 0.04):
            graph.add_edge(*rng.sample([u, v], 2))
    return graph


def _fence(rng, region, columns, rows):
    """An area whose corners lie on the map's corners and borders. It seldom misses the region."""
    corners = list(product(range(0, CELL * columns + 1, 2), range(0, CELL * rows + 1, 2)))
    for _ in range(20):
        (x, y), size = rng.choice(corners), rng.choice([1, 2, 4])
        fence = rng.choice(
            [
                box(x, y, x + size, y + size),
                box(x, y, x + size, y + size) | box(x - size, y - size, x, y),
                Polygon(rng.sample(corners, 3)),
                rng.choice(list(shapely.get_parts(region))),
            ]
        )
        if fence.area and ((fence & region).area or (fence.touches(region) and rng.random() < 0.1)):
            return fence
    return region


def _turn(rng):
    """No turn; or an odd angle, after which points are in line only up to rounding."""
    if rng.random() < 0.65:
        return lambda x, y: (float(x), float(y))
    angle, shift = rng.uniform(0, math.tau), rng.choice([0, 0, 1000.1])
    cos, sin = math.cos(angle), math.sin(angle)
    return lambda x, y: (cos * x - sin * y + shift, sin * x + cos * y)


def _turned(shape, turn):
    return shapely.transform(shape, lambda points: np.array([turn(*p) for p in points.tolist()]))
