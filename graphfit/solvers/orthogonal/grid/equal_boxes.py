"""From the coarse grid to points: equal boxes that hold their labels, and a lane for each edge.

Whole columns and rows are spaced out here, which keeps boxes in line and takes linear time.
``sized`` compacts again in points, and is used where labels, frames or unequal boxes need that.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.diagrams.sizes import SMALLEST_BOX
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.orthogonal.grid.packing import pack
from graphfit.solvers.orthogonal.grid.parts import Assembled, Part
from graphfit.solvers.orthogonal.grid.symmetries import Turn, flowing_turns

# In points: the distance between edges on one side of a box, and the least that still reads as two
# lines. A box grows to keep the full distance for this many lanes each side of the middle.
_LANE = 6
_NARROWEST_LANE = 3
_FULL_WIDTH_LANES = 3
# In points: from the outermost edge to the corner of its box, and between columns or rows.
_CORNER = 4
_GAP = 16
# A cell counts as wide beyond this ratio of width to height.
_PAGE_SHAPE = 1.5


def assemble_equal(problem: OrthogonalProblem, parts: Sequence[Part]) -> Assembled:
    """Turn and pack the parts, and give every column and row the room that it needs."""
    graph, grids, mirrored = problem.graph, [], list[int]()
    for part in parts:
        turn = Turn()
        if problem.flow and part.edges:
            turn = flowing_turns(part.grids[0], problem.flow, may_mirror=not problem.embedding)[0]
        grids.append(turn.apply(part.grids[0]))
        mirrored += part.edges if turn.mirrors else ()
    cells: list[Pair] = [(0, 0)] * len(graph.nodes)
    routes: list[list[Pair]] = [[]] * len(graph.edges)
    lanes: list[Pair] = [(0, 0)] * len(graph.edges)
    places = pack([grid.size for grid in grids])
    sizes = problem.least_sizes()
    box = [max([SMALLEST_BOX, *(size[axis] for size in sizes)]) for axis in (0, 1)]
    columns, rows = (
        max([1, *(at[axis] + grid.size[axis] for grid, at in zip(grids, places, strict=True))])
        for axis in (0, 1)
    )
    # With wide labels, a wide grid would become a strip, so it is stood on end.
    turned = not problem.flow and columns > rows and box[0] + _GAP > _PAGE_SHAPE * (box[1] + _GAP)
    for part, grid, (left, bottom) in zip(parts, grids, places, strict=True):
        moved = [(x + left, y + bottom) for x, y in grid.cells]
        if turned:
            moved = [(y, columns - 1 - x) for x, y in moved]
        for node, cell in zip(part.nodes, moved, strict=False):
            cells[node] = cell
        for edge, stops, pair in zip(part.edges, grid.routes, grid.lanes, strict=True):
            routes[edge], lanes[edge] = [moved[point] for point in stops], pair

    # The outermost lane on each side of a box, by the box's cell and the side's direction.
    widest: dict[tuple[Pair, Pair], int] = {}
    for route, pair in zip(routes, lanes, strict=True):
        for end, inner, lane in ((0, 1, pair[0]), (-1, -2, pair[1])):
            if lane:
                side = route[end], _step(route[end], route[inner])
                widest[side] = max(widest.get(side, 0), abs(lane))
    if any(grid.shares_lanes for grid in grids):
        widest = _alike_along_lines(widest)
    half = _half_box(box, widest)
    # Boxes that have grown for many lanes also stand further apart.
    margin = max(0, half[1] - _GAP) // 3
    xs, ys = (_line_positions(cells, routes, axis, half[axis] + margin) for axis in (0, 1))
    nodes = tuple(
        Node(node, xs[x], ys[y], 2 * half[0], 2 * half[1])
        for node, (x, y) in zip(graph.nodes, cells, strict=True)
    )
    edges = []
    for (source, target), route, pair in zip(graph.edges, routes, lanes, strict=True):
        points = [(xs[x], ys[y]) for x, y in route]
        for end, inner, lane in ((0, 1, pair[0]), (-1, -2, pair[1])):
            dx, dy = _step(route[end], route[inner])
            spacing = (half[abs(dx)] - _CORNER) // widest[route[end], (dx, dy)] if lane else 0
            aside = lane * min(_LANE, spacing)
            aside_x, aside_y = -dy * aside, dx * aside
            (x, y), (bend_x, bend_y) = points[end], points[inner]
            points[end] = x + dx * half[0] + aside_x, y + dy * half[1] + aside_y
            points[inner] = bend_x + aside_x, bend_y + aside_y
        edges.append(Edge(source, target, tuple(points)))
    return Assembled(Drawing(nodes, tuple(edges)), mirrored)


def _step(start: Pair, end: Pair) -> Pair:
    return (end[0] > start[0]) - (end[0] < start[0]), (end[1] > start[1]) - (end[1] < start[1])


def _alike_along_lines(widest: dict[tuple[Pair, Pair], int]) -> dict[tuple[Pair, Pair], int]:
    """Each side gets the outermost lane of its whole row or column."""
    line = {(cell, step): (abs(step[0]), cell[abs(step[0])]) for cell, step in widest}
    outermost = {line[side]: widest[side] for side in sorted(widest, key=widest.__getitem__)}
    return {side: outermost[line[side]] for side in widest}


def _half_box(box: list[int], widest: dict[tuple[Pair, Pair], int]) -> Pair:
    """Boxes grow for a few lanes. Beyond that, one hub would blow up the whole drawing."""
    half = [side // 2 for side in box]
    for (_, (dx, _)), lane in widest.items():
        room = max(min(lane, _FULL_WIDTH_LANES) * _LANE, lane * _NARROWEST_LANE)
        half[abs(dx)] = max(half[abs(dx)], room + _CORNER)
    return max(half), half[1]


def _line_positions(cells: list[Pair], routes: list[list[Pair]], axis: int, half: int) -> list[int]:
    """A line with only bends on it needs no room for a box."""
    with_box = {cell[axis] for cell in cells}
    last = max([0, *with_box, *(cell[axis] for route in routes for cell in route)])
    room = [half if line in with_box else 0 for line in range(last + 1)]
    return list(accumulate((a + _GAP + b for a, b in pairwise(room)), initial=room[0]))
