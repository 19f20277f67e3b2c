"""Depth-first search over the moves of one edge after another, in a given order of the nodes."""

import numpy as np

from graphfit.solvers.engines.compiling import bare
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.board import (
    FREE,
    PRICE,
    TRAIL,
    WORK,
    Board,
    heading_of,
    inlined,
    place_of,
    undo,
)
from graphfit.solvers.visibility.cells.moves import (
    DART,
    EXTENT,
    GOAL,
    IS_TWIN,
    MARK,
    MOVE_COLUMNS,
    NEW,
    ON_PATH,
    PAID,
    RESERVE,
    STEP_COLUMNS,
    STOP,
    TURN,
    WAY,
    Search,
    X,
    Y,
    list_moves,
    make_move,
    offer,
)

# What ``backtrack`` returns, unless it is the depth from which to go on.
EXHAUSTED, FOUND, OVERFLOWED = 0, -1, -2
# A step has at most two moves for each cell, and few have a hundred. This many more can wait.
_WAITING_MOVES = 200_000


def new_search(board: Board, allowance: Integers, symmetries: int) -> Search:
    """Room for a search over any of the board's nodes."""
    steps = np.zeros((len(board.first) + len(board.tail) // 2 + 1, STEP_COLUMNS), np.int64)
    moves = np.empty((2 * board.nodes_at + _WAITING_MOVES, MOVE_COLUMNS), np.int64)
    growth = np.empty((2, max(board.width, board.nodes_at // board.width)), np.int64)
    return Search(steps, moves, allowance, growth, symmetries)


@bare
def plan_steps(board: Board, steps: Integers, order: Integers, count: int, turn: Integers) -> int:
    """The steps that add the first ``count`` nodes of the order. Returns the last step's number.

    ``turn`` is each node's place in the order, or -1 if it is drawn.
    """
    tail, first, last = board.tail, board.first, 0
    for place in range(count):
        node, start = order[place], last + 1
        # The node is reached from the latest of its neighbours, so that paths are unbroken.
        entry = -1
        for index in range(first[node], first[node + 1]):
            dart = board.around[index] ^ 1
            if turn[tail[dart]] < place and (entry < 0 or turn[tail[dart]] > turn[tail[entry]]):
                entry = dart
        last += 1
        steps[last, DART], steps[last, NEW] = entry, node
        for index in range(first[node], first[node + 1]):
            dart = board.around[index] ^ 1
            if turn[tail[dart]] < place and dart != entry:
                last += 1
                steps[last, DART], steps[last, NEW] = dart, -1
        for step in range(start, last + 1):
            dart, before = steps[step, DART], steps[step - 1, DART]
            steps[step, IS_TWIN] = (
                step > 1
                and min(dart, before) >= 0
                and tail[dart] == tail[before]
                and max(board.rank[dart], board.rank[before]) < 0
                and (step > start or _degree(board, node) + _degree(board, tail[before ^ 1]) == 2)
            )

    reserve, on_path, goal, source = 0, 0, -1, -1
    for step in range(last, 0, -1):
        dart, node = steps[step, DART], steps[step, NEW]
        if node != source or node < 0:
            on_path, goal = 0, -1
        if dart < 0 or tail[dart] == goal:
            goal = -1
        steps[step, RESERVE], steps[step, ON_PATH], steps[step, GOAL] = reserve, on_path, goal
        if node < 0:
            goal, source = tail[dart], tail[dart ^ 1]
        else:
            # A box of k cells has room for at most 2k + 2 edges.
            cells = max(1, (_degree(board, node) - 1) // 2)
            reserve, on_path = reserve + cells, on_path + cells
            source = tail[dart] if dart >= 0 else -1
    return last


@bare
def backtrack(board: Board, search: Search, last: int, depth: int, most_work: int) -> int:
    """Search on from ``depth``, which is 1 at first, until the board's work reaches the limit."""
    steps, moves, counters = search.steps, search.moves, board.counters
    while depth > last or counters[WORK] < most_work:
        steps[depth, MARK], steps[depth, PAID] = counters[TRAIL], counters[PRICE]
        steps[depth, STOP] = steps[depth - 1, STOP]
        if depth > last:
            if _has_its_outer_faces(board):
                return FOUND
        elif steps[depth, STOP] + 2 * board.nodes_at > len(moves):
            return OVERFLOWED
        elif steps[depth, DART] >= 0:
            list_moves(board, search, depth)
        else:
            _list_free_cells(board, search, depth)
        while steps[depth, STOP] == steps[depth - 1, STOP]:
            depth -= 1
            if not depth:
                return EXHAUSTED
        undo(board, steps[depth, MARK], steps[depth, PAID])

        best = top = steps[depth, STOP] = steps[depth, STOP] - 1
        for other in range(steps[depth - 1, STOP], top):
            if moves[other, TURN] < moves[best, TURN]:
                best = other
        counters[WORK] += 8 + (top - steps[depth - 1, STOP]) // 4
        heading, x, y = moves[best, WAY], moves[best, X], moves[best, Y]
        for column in range(MOVE_COLUMNS):
            moves[best, column] = moves[top, column]
        make_move(board, steps[depth, DART], steps[depth, NEW], heading, x, y)
        for axis in range(2):
            at, low = y if axis else x, EXTENT + axis
            steps[depth + 1, low] = min(steps[depth, low], at)
            steps[depth + 1, low + 2] = max(steps[depth, low + 2], at)
        depth += 1
    return depth


@inlined
def _degree(board: Board, node: int) -> int:
    return int(board.first[node + 1] - board.first[node])


@inlined
def _list_free_cells(board: Board, search: Search, depth: int) -> None:
    """The first node of a component may go anywhere, but that of all goes where the extent is."""
    start, stop = 0, board.nodes_at
    if depth == 1 and search.symmetries:
        start = search.steps[depth, EXTENT] + board.width * search.steps[depth, EXTENT + 1]
        stop = start + 1
    board.counters[WORK] += stop - start
    for cell in range(start, stop):
        if board.state[cell] == FREE:
            x, y = cell % board.width, cell // board.width
            offer(board, search, depth, 0, x, y, board.prices[cell])


@inlined
def _has_its_outer_faces(board: Board) -> bool:
    """A walk around an outer face turns by -4 quarters, and around any other by 4."""
    turning = 0
    board.counters[WORK] += len(board.outside) // 2
    for corner in range(0, len(board.outside), 2):
        dart, following = board.outside[corner], board.outside[corner + 1]
        wraps = place_of(board, following) <= place_of(board, dart)
        turning += 2 - (heading_of(board, following) - heading_of(board, dart) + 4 * wraps)
    return turning == -4 * board.faces
