"""One step of annealing: erase a few nodes, and let backtracking draw them again.

The new drawing may cost a random amount more than the old, as in Metropolis's rule. If the search
finds none soon, the old one is restored. So the board holds a valid drawing after every step.
"""

import math

from graphfit.solvers.engines.compiling import bare
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.backtracking import FOUND, backtrack, plan_steps
from graphfit.solvers.visibility.cells.board import (
    DART_COLUMNS,
    DRAWN,
    FREE,
    HEADING,
    LINE,
    NODE_COLUMNS,
    PRICE,
    TRAIL,
    UNDRAWN,
    UNIT,
    WORK,
    Board,
    below,
    box_of,
    cells_of,
    heading_of,
    inlined,
    paint,
    undo,
    write,
)
from graphfit.solvers.visibility.cells.moves import Search

# One step in this many starts at a node outside the grid. The others make room for it.
_STEPS_PER_STRAY = 4
# Enough to turn a short cycle over. Larger parts are seldom redrawn within their work, which is
# kept small because many quick tries gain more than a few thorough ones.
_MOST_ERASED = 10
_WORK_PER_ERASED = 600


@bare
def anneal(
    board: Board,
    search: Search,
    carrier: Integers,
    order: Integers,
    turn: Integers,
    heat: float,
    most_work: int,
) -> bool:
    """Rebuild until all boxes lie on cells of the least price, or the work is spent.

    Without ``heat``, only the work ends it. Returns whether the boxes were found to lie there.
    A node is erased with its ``carrier``. ``order`` is scratch, and so is ``turn``, which holds -1.
    """
    counters, nodes = board.counters, len(order)
    stray = 0
    while counters[WORK] < most_work:
        # The next node that lies outside, from where the last one was found.
        for _ in range(nodes if heat else 0):
            counters[WORK] += 1
            stray = (stray + 1) % nodes
            left, bottom, right, top = box_of(board, stray)
            corners = left + bottom * board.width, right + top * board.width
            if max(board.prices[corners[0]], board.prices[corners[1]]) > UNIT:
                break
        else:
            if heat:
                return True
        start = stray if heat and not below(board, _STEPS_PER_STRAY) else below(board, nodes)
        count = _choose(board, start, 1 + below(board, _MOST_ERASED), carrier, order, turn)
        counters[TRAIL], price = 0, counters[PRICE]
        luck = (1 + below(board, 1 << 20)) / (1 << 20)
        search.allowance[0, 0] = price - int(heat * math.log(luck))
        _erase(board, order, count, turn)
        _arrange(board, order, count, turn)
        last = plan_steps(board, search.steps, order, count, turn)
        counters[WORK] += 30 * count
        # The depth is 1. For a literal, Numba would compile the search a second time.
        depth, limit = min(1, last), counters[WORK] + _WORK_PER_ERASED * count
        if backtrack(board, search, last, depth, limit) != FOUND:
            undo(board, 0, price)
        for place in range(count):
            turn[order[place]] = -1
    return False


@inlined
def _choose(
    board: Board, node: int, wanted: int, carrier: Integers, order: Integers, turn: Integers
) -> int:
    """Gather nodes that are adjacent or lie close, with all that they carry. Returns how many."""
    nodes, count, done = len(order), 0, 0
    for _ in range(3 * wanted):
        if 0 <= node < nodes and turn[node] < 0:
            order[count], turn[node] = node, nodes
            count += 1
        while done < count:
            for index in range(board.first[order[done]], board.first[order[done] + 1]):
                other = board.tail[board.around[index] ^ 1]
                if carrier[other] == order[done] and turn[other] < 0:
                    order[count], turn[other] = other, nodes
                    count += 1
            done += 1
        if count >= wanted:
            break
        node = order[below(board, count)]
        degree = board.first[node + 1] - board.first[node]
        if degree and below(board, 3):
            node = board.tail[board.around[board.first[node] + below(board, degree)] ^ 1]
        else:
            left, bottom, right, top = box_of(board, node)
            x, y = left + below(board, right - left + 3), bottom + below(board, top - bottom + 3)
            node = board.state[x - 1 + (y - 1) * board.width]
    return count


@inlined
def _erase(board: Board, order: Integers, count: int, turn: Integers) -> None:
    """Take the nodes and their edges off the board, and shrink their neighbours."""
    for place in range(count):
        node = order[place]
        paint(board, box_of(board, node), FREE)
        for index in range(board.first[node], board.first[node + 1]):
            dart = board.around[index]
            heading = heading_of(board, dart)
            if heading != UNDRAWN:
                paint(board, cells_of(board, dart), FREE)
                for end in range(2):
                    write(board, board.darts_at + DART_COLUMNS * (dart ^ end) + HEADING, UNDRAWN)
                    row = board.nodes_at + NODE_COLUMNS * board.tail[dart ^ end]
                    drawn = row + DRAWN + (heading & 1)
                    write(board, drawn, board.state[drawn] - 1)
    for place in range(count):
        for index in range(board.first[order[place]], board.first[order[place] + 1]):
            other = board.tail[board.around[index] ^ 1]
            if turn[other] < 0:
                _tighten(board, other)


@inlined
def _tighten(board: Board, node: int) -> None:
    """Shrink a box to the span of its edges, or to a random line where it has none."""
    old, row, state = box_of(board, node), board.nodes_at + NODE_COLUMNS * node, board.state
    board.counters[WORK] += board.first[node + 1] - board.first[node]
    for axis in range(2):
        low, high = state[row + axis + 2], state[row + axis]
        if low == high:
            continue
        for index in range(board.first[node], board.first[node + 1]):
            dart = board.around[index]
            heading = heading_of(board, dart)
            if heading != UNDRAWN and heading & 1 != axis:
                line = state[board.darts_at + DART_COLUMNS * dart + LINE]
                low, high = min(low, line), max(high, line)
        if low > high:
            low = high = high + below(board, low - high + 1)
        if high - low < state[row + axis + 2] - state[row + axis]:
            write(board, row + axis, low)
            write(board, row + axis + 2, high)
    new = box_of(board, node)
    if new[2] - new[0] + new[3] - new[1] < old[2] - old[0] + old[3] - old[1]:
        paint(board, old, FREE)
        paint(board, new, node)
        for index in range(board.first[node], board.first[node + 1]):
            dart = board.around[index]
            if heading_of(board, dart) != UNDRAWN:
                paint(board, cells_of(board, dart), len(board.first) - 1 + (dart >> 1))


@inlined
def _arrange(board: Board, order: Integers, count: int, turn: Integers) -> None:
    """Order the erased nodes: next comes one with many drawn neighbours, and leaves come last."""
    for place in range(count):
        best, record = place, -1
        for candidate in range(place, count):
            node, score = order[candidate], 0
            degree = board.first[node + 1] - board.first[node]
            board.counters[WORK] += degree
            for index in range(board.first[node], board.first[node + 1]):
                other = turn[board.tail[board.around[index] ^ 1]]
                score += 8 * (other < place) + 4 * (0 <= other == place - 1)
            if score:
                score = 1 + (score if degree > 1 else 0) + below(board, 6)
            if score > record:
                best, record = candidate, score
        order[place], order[best] = order[best], order[place]
        turn[order[place]] = place
