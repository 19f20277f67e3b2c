"""The ways to add one edge to a partial drawing, with a new node at its end if need be.

Any drawing stays one if each box shrinks to the span of its edges' lines, or to one line where it
has none. So a node starts as one cell, on the lines of its first horizontal and its first vertical
edge, and grows only to reach the line of a further edge. It grows over free cells and its own
edges. No owned cell is ever set free, so the price of a partial drawing bounds that of the whole.
"""

from typing import NamedTuple

from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.board import (
    DART_COLUMNS,
    DRAWN,
    FREE,
    HEADING,
    LINE,
    NODE_COLUMNS,
    PRICE,
    UNDRAWN,
    UNIT,
    WORK,
    Board,
    Rectangle,
    below,
    box_of,
    cells_of,
    heading_of,
    inlined,
    paint,
    place_around,
    place_of,
    write,
)

# What is planned for a step, with -1 for none: its dart and the node that it adds; the node at
# which the path that it starts will close a cycle; the cells that later nodes need, and how many of
# those are on that path; and whether it could trade places with the step before.
DART, NEW, GOAL, RESERVE, ON_PATH, IS_TWIN = range(6)
# What held before the step: the trail, the price, and from EXTENT the bounding box. Its moves that
# are still to be tried end at STOP, and start at the STOP of the step before.
MARK, PAID, STOP, EXTENT, STEP_COLUMNS = 6, 7, 8, 9, 13
# A move: its turn, lowest first; the dart's heading; and the cell at which it ends.
TURN, WAY, X, Y, MOVE_COLUMNS = range(5)
# Moves are tried cheapest first, but with this much noise, so that the next search differs.
_NOISE = 2 * UNIT


class Search(NamedTuple):
    """The steps of one search. Step 0 is a blank, so that each step has one before it.

    Attributes
    ----------
    allowance
        The greatest price, by the width and height of the drawing. The last entries hold beyond.
    growth
        Scratch: for both ends of an edge, the price of growing to each line.
    symmetries
        0 if the drawing is begun, 1 if it may be turned, and 2 if it may be mirrored as well.
    """

    steps: Integers
    moves: Integers
    allowance: Integers
    growth: Integers
    symmetries: int


@inlined
def list_moves(board: Board, search: Search, depth: int) -> None:
    """Put the moves of this step on the stack."""
    steps, state = search.steps, board.state
    dart, is_new = steps[depth, DART], steps[depth, NEW] >= 0
    x, y = steps[depth, EXTENT], steps[depth, EXTENT + 1]
    spare = _spare(board, search, depth, x, y)
    if is_new:
        owed = UNIT
        for earlier in range(1, depth):
            if steps[earlier, NEW] >= 0:
                owed += UNIT * _cells_to_gain(board, steps[earlier, NEW])
        if owed > spare:
            return
    u, v = board.tail[dart], board.tail[dart ^ 1]
    near, far = board.nodes_at + NODE_COLUMNS * u, board.nodes_at + NODE_COLUMNS * v
    goal = steps[depth, GOAL]
    target = _with_edges(board, goal) if goal >= 0 else (0, 0, 1 << 30, 1 << 30)
    # A leaf can slide up to its neighbour, unless that may still grow towards it.
    degree = board.first[u + 1] - board.first[u]
    is_last = degree < 3 or state[near + DRAWN] + state[near + DRAWN + 1] == degree - 1
    touches = is_last and board.first[v + 1] - board.first[v] == 1
    # While the drawing is one row, it has its symmetries: the first edge heads east, and the first
    # step out of the row goes up.
    symmetries = search.symmetries if steps[depth, EXTENT + 3] == y else 0
    is_first = symmetries > 0 and steps[depth, EXTENT + 2] == x
    least = -(1 << 40)
    if steps[depth, IS_TWIN] and steps[depth - 1, EXTENT + 3] > steps[depth - 1, EXTENT + 1]:
        least = place_of(board, steps[depth - 1, DART])

    for axis in range(1 if is_first else 2):
        ahead = state[far + axis] > state[near + axis + 2]
        if not (is_new or ahead or state[far + axis + 2] < state[near + axis]):
            continue
        low, high = 0, 1 << 30
        for end in range(2 - is_new):
            first, last = _reach(board, board.tail[dart ^ end], axis, spare, search.growth, end)
            low, high = max(low, first), min(high, last)
        along, across = (board.width, 1) if axis else (1, board.width)
        for heading in range(axis, 4, 2):
            if (is_first and heading) or not (is_new or ahead == (heading < 2)):
                continue
            if symmetries == 2 and heading == 3:
                continue
            sign = 1 if heading < 2 else -1
            for line in range(y if symmetries == 2 and not axis else low, high + 1):
                price = search.growth[0, line] + (0 if is_new else search.growth[1, line])
                at = state[near + (heading ^ 2)] + sign
                if is_new and state[at * along + line * across] != FREE:
                    continue
                if place_around(heading, line) <= least:
                    continue
                if (board.faces or not is_new) and not _is_in_order(board, dart, heading, line):
                    continue
                while price <= spare:
                    board.counters[WORK] += 1
                    has_arrived = not is_new and at == state[far + heading]
                    if not has_arrived:
                        if state[at * along + line * across] != FREE:
                            break
                        price += board.prices[at * along + line * across]
                    if is_new or has_arrived:
                        column, row = (line, at) if axis else (at, line)
                        gap = max(target[0] - column, column - target[2], 0)
                        gap += max(target[1] - row, row - target[3], 0)
                        detour = UNIT * max(0, gap - 1 - steps[depth, ON_PATH])
                        offer(board, search, depth, heading, column, row, price + detour)
                        if has_arrived or touches:
                            break
                    at += sign


@inlined
def offer(board: Board, search: Search, depth: int, way: int, x: int, y: int, price: int) -> None:
    """List a move that will cost at least this much, if the allowance covers it."""
    if price <= _spare(board, search, depth, x, y):
        moves, top = search.moves, search.steps[depth, STOP]
        moves[top, TURN], moves[top, WAY] = price + below(board, _NOISE), way
        moves[top, X], moves[top, Y] = x, y
        search.steps[depth, STOP] = top + 1


@inlined
def make_move(board: Board, dart: int, new: int, heading: int, x: int, y: int) -> None:
    """Put the new node, if any, on the cell (x, y); and draw the dart, if any, to that cell."""
    state = board.state
    if new >= 0:
        for side in range(4):
            write(board, board.nodes_at + NODE_COLUMNS * new + side, y if side & 1 else x)
        paint(board, (x, y, x, y), new)
    if dart < 0:
        return
    axis = heading & 1
    line = x if axis else y
    for end in range(2):
        node = board.tail[dart ^ end]
        row = board.nodes_at + NODE_COLUMNS * node
        write(board, board.darts_at + DART_COLUMNS * (dart ^ end) + HEADING, heading ^ 2 * end)
        write(board, board.darts_at + DART_COLUMNS * (dart ^ end) + LINE, line)
        write(board, row + DRAWN + axis, state[row + DRAWN + axis] + 1)
        if not state[row + 1 - axis] <= line <= state[row + 3 - axis]:
            write(board, row + (1 if line < state[row + 1 - axis] else 3) - axis, line)
            paint(board, box_of(board, node), node)
    paint(board, cells_of(board, dart), len(board.first) - 1 + (dart >> 1))


@inlined
def _spare(board: Board, search: Search, depth: int, x: int, y: int) -> int:
    """What this step may cost if the drawing comes to hold the cell (x, y)."""
    steps, last = search.steps, len(search.allowance) - 1
    width = max(x, steps[depth, EXTENT + 2]) - min(x, steps[depth, EXTENT]) + 1
    height = max(y, steps[depth, EXTENT + 3]) - min(y, steps[depth, EXTENT + 1]) + 1
    allowed = search.allowance[min(width, last), min(height, last)]
    return int(allowed - board.counters[PRICE] - UNIT * steps[depth, RESERVE])


@inlined
def _reach(
    board: Board, node: int, axis: int, spare: int, growth: Integers, end: int
) -> tuple[int, int]:
    """The lines on which an edge along the axis can leave the node. Notes the price of each."""
    state, row, nodes = board.state, board.nodes_at + NODE_COLUMNS * node, len(board.first) - 1
    along, across = (board.width, 1) if axis else (1, board.width)
    low, high = state[row + 1 - axis], state[row + 3 - axis]
    for line in range(low, high + 1):
        growth[end, line] = 0
    for side in range(2 if state[row + DRAWN + axis] else 0):
        price = 0
        while True:
            line = high + 1 if side else low - 1
            for at in range(state[row + axis], state[row + axis + 2] + 1):
                board.counters[WORK] += 1
                cell = at * along + line * across
                dart = 2 * (state[cell] - nodes)
                if state[cell] == FREE:
                    price += board.prices[cell]
                elif dart < 0 or (board.tail[dart] != node and board.tail[dart + 1] != node):
                    price = spare + 1
            if price > spare:
                break
            growth[end, line] = price
            low, high = min(low, line), max(high, line)
    return low, high


@inlined
def _cells_to_gain(board: Board, node: int) -> int:
    """How many free cells the box must still take, so that its edges to new nodes find a way out.

    Each line that it grows by gives at most two more ways, and costs a cell unless an edge had it.
    """
    state, row, nodes = board.state, board.nodes_at + NODE_COLUMNS * node, len(board.first) - 1
    lacking = (
        board.first[node + 1] - board.first[node] - state[row + DRAWN] - state[row + DRAWN + 1]
    )
    can_grow = is_for_free = False
    for side in range(4):
        if lacking <= 0:
            break
        axis, is_open, is_paid = side & 1, True, True
        along, across = (board.width, 1) if axis else (1, board.width)
        at = state[row + side] + (1 if side & 2 else -1)
        for line in range(state[row + 1 - axis], state[row + 3 - axis] + 1):
            board.counters[WORK] += 1
            owner = state[at * along + line * across]
            dart = 2 * (owner - nodes)
            if owner == FREE:
                lacking, is_paid = lacking - 1, False
            elif dart < 0 or (board.tail[dart] != node and board.tail[dart + 1] != node):
                is_open = False
        can_grow |= is_open
        is_for_free |= is_open and is_paid
    if lacking <= 0 or is_for_free:
        return 0
    return 1 if can_grow else 1 << 30


@inlined
def _with_edges(board: Board, node: int) -> Rectangle:
    """A rectangle around the box and the edges of a node. Only there can it grow for free."""
    left, bottom, right, top = box_of(board, node)
    for index in range(board.first[node], board.first[node + 1]):
        if heading_of(board, board.around[index]) != UNDRAWN:
            cells = cells_of(board, board.around[index])
            left, bottom = min(left, cells[0]), min(bottom, cells[1])
            right, top = max(right, cells[2]), max(top, cells[3])
    return left, bottom, right, top


@inlined
def _is_in_order(board: Board, dart: int, heading: int, line: int) -> bool:
    """Is this place vacant at both ends, and between the right edges of a kept embedding?"""
    for end in range(2):
        own, place = dart ^ end, place_around(heading ^ 2 * end, line)
        node, turn = board.tail[own], 4 << 32
        degree = board.first[node + 1] - board.first[node]
        board.counters[WORK] += degree
        # The next dart by place must be the next by rank.
        nearest, its_rank, next_rank = turn, degree, degree
        for index in range(board.first[node], board.first[node + 1]):
            other = board.around[index]
            if heading_of(board, other) == UNDRAWN:
                continue
            distance = (place_of(board, other) - place) & (turn - 1)
            if not distance:
                return False
            if board.rank[own] >= 0 and board.rank[other] >= 0:
                rank = (board.rank[other] - board.rank[own]) % degree
                next_rank = min(next_rank, rank)
                if distance < nearest:
                    nearest, its_rank = distance, rank
        if its_rank != next_rank:
            return False
    return True
