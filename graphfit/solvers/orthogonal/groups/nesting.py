"""Putting islands into the frames around them, in columns and rows that are added for them."""

import random
from collections.abc import Sequence
from itertools import accumulate

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.packing import pack
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.grid.symmetries import flowing_turns

# Variants differ in shapes, turns and the corners that guests go to. Larger drawings get fewer.
_MOST_VARIANTS = 8
_CELLS_IN_VARIANTS = 4_000


def nested(parts: Sequence[Part], hosts: Sequence[int], *, is_directed: bool) -> Part:
    """One part of many. Each but the first lies in its host, which is a group of an earlier one."""
    if len(parts) == 1:
        return parts[0]
    guests: dict[int, list[int]] = {}
    for index, host in enumerate(hosts):
        guests.setdefault(host, []).append(index)
    cells, variants = sum(len(part.grids[0].cells) for part in parts), []
    for variant in range(max(1, min(_MOST_VARIANTS, _CELLS_IN_VARIANTS // cells))):
        rng, grids = random.Random(variant), []
        for part in parts:
            grid = part.grids[variant % len(part.grids)]
            # All flow one way, so that one turn of the whole suits them all.
            turns = flowing_turns(grid, "down" if is_directed else None, may_mirror=False)
            grids.append(turns[not is_directed and variant % 2].apply(grid))
        variants.append(_merged(parts, grids, guests, rng))
    return Part(
        [node for part in parts for node in part.nodes],
        [edge for part in parts for edge in part.edges],
        variants,
        [group for part in parts for group in part.groups],
    )


def _merged(
    parts: Sequence[Part],
    grids: list[GridDrawing],
    guests: dict[int, list[int]],
    rng: random.Random,
) -> GridDrawing:
    places: list[dict[int, Pair]] = [{} for _ in parts]
    for index in reversed(range(len(parts))):
        inside = [guests.get(group, []) for group in parts[index].groups]
        if any(inside):
            grids[index], places[index] = _stretched_for_guests(grids, index, inside, rng)
    origins = {0: (0, 0)}
    for index, own in enumerate(places):
        left, bottom = origins[index]
        origins.update({guest: (left + x, bottom + y) for guest, (x, y) in own.items()})

    boxes, others, count = list[Pair](), list[Pair](), sum(len(part.nodes) for part in parts)
    routes, lanes, frames = list[list[int]](), list[Pair](), list[Pair]()
    for index, (part, grid) in enumerate(zip(parts, grids, strict=True)):
        (left, bottom), nodes = origins[index], len(part.nodes)
        cells = [(left + x, bottom + y) for x, y in grid.cells]
        name = [*range(len(boxes), len(boxes) + nodes)]
        name += range(count + len(others), count + len(others) + len(cells) - nodes)
        boxes += cells[:nodes]
        others += cells[nodes:]
        routes += [[name[point] for point in route] for route in grid.routes]
        lanes += grid.lanes
        frames += [(name[a], name[b]) for a, b in grid.frames]
    length, shares_lanes = sum(g.length for g in grids), any(g.shares_lanes for g in grids)
    size = grids[0].size
    return GridDrawing(boxes + others, routes, lanes, size, length, shares_lanes, tuple(frames))


def _stretched_for_guests(
    grids: Sequence[GridDrawing], index: int, inside: Sequence[list[int]], rng: random.Random
) -> tuple[GridDrawing, dict[int, Pair]]:
    """A grid stretched at a corner of each frame, where no line passes, and its guests' places."""
    grid = grids[index]
    gaps = [[0] * count for count in grid.size]
    spots = []
    for (a, b), guests in zip(grid.frames, inside, strict=True):
        sides = map(sorted, zip(grid.cells[a], grid.cells[b], strict=True))
        corner = [rng.choice((low, high - 1)) for low, high in sides]
        for guest, place in zip(guests, pack([grids[g].size for g in guests]), strict=True):
            spots.append((guest, corner, place))
            for axis, gap in enumerate(corner):
                gaps[axis][gap] = max(gaps[axis][gap], place[axis] + grids[guest].size[axis])
    xs, ys = (list(accumulate((1 + gap for gap in row), initial=0)) for row in gaps)
    stretched = grid._replace(cells=[(xs[x], ys[y]) for x, y in grid.cells], size=(xs[-1], ys[-1]))
    return stretched, {guest: (xs[i] + 1 + x, ys[j] + 1 + y) for guest, (i, j), (x, y) in spots}
