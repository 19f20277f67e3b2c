"""A partial drawing on a board of cells, in arrays that compiled code changes and restores."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair, components
from graphfit.solvers.engines.compiling import bare, inner
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.plans import Kept, Plan

_Function = TypeVar("_Function", bound=Callable[..., Any])
Rectangle: TypeAlias = tuple[int, int, int, int]

# Owners of a cell besides the nodes, and the edges, which are numbered on from the nodes.
FREE, WALL = -1, -2
# The least price of a cell. It leaves room for finer differences in whole numbers.
UNIT = 16
# A node's row: its box as in a plan, then how many horizontal and vertical edges are drawn at it.
DRAWN, NODE_COLUMNS = 4, 6
# A dart's row. The heading is UNDRAWN if its edge is.
HEADING, LINE, DART_COLUMNS, UNDRAWN = 0, 1, 2, -1
# The counters: entries in the trail, the price of all owned cells, work done, and random bits.
TRAIL, PRICE, WORK, RANDOM = range(4)
# About 50 ms between looks at the deadline.
WORK_PER_SLICE = 5_000_000


class Board(NamedTuple):
    """The cell (x, y) has the number ``x + y * width``. Those on the rim are walls.

    Attributes
    ----------
    state
        The owner of each cell, then from ``nodes_at`` and ``darts_at`` the rows of nodes and darts.
    trail
        Pairs of a place in ``state`` and its old value, for ``undo``.
    prices
        What each cell costs if it has an owner.
    tail, around, first
        The node of each dart, and the darts of node v as ``around[first[v] : first[v + 1]]``.
    rank
        The place of a dart around its node in a kept embedding, or -1 if it is not bound.
    outside
        Pairs of darts, one for each corner of the kept outer faces, of which there are ``faces``.
    """

    state: Integers
    trail: Integers
    prices: Integers
    counters: Integers
    tail: Integers
    around: Integers
    first: Integers
    rank: Integers
    outside: Integers
    faces: int
    width: int
    nodes_at: int
    darts_at: int


def inlined(function: _Function) -> _Function:
    """Compile a function into its callers. Passing a board costs more than most of them do."""
    return inner(function, _nrt=False, forceinline=True)


class Graph:
    """The graph of a plan with its kept embeddings, which all its boards share."""

    def __init__(self, plan: Plan, kept: Sequence[Kept]) -> None:
        tail, head = plan.ends.flatten(), plan.ends[:, ::-1].ravel()
        around = np.lexsort((head, tail))
        first = np.searchsorted(tail[around], np.arange(len(plan.boxes) + 1))
        rank, outside = np.full(len(tail), -1), list[int]()
        for plane, numbers in kept:
            dart = 2 * np.repeat(numbers, 2) + np.arange(len(plane.tail)) % 2
            for darts in plane.rotations:
                rank[dart[darts]] = range(len(darts))
            for corner in plane.faces[plane.outer_face]:
                outside += dart[corner], dart[plane.after[corner]]
        self._fields = tail, around, first, rank, np.array(outside, np.int64), len(kept)
        # A search may fix the drawing's turn, and its mirror image unless an embedding is kept. Nor
        # can it with several components, whose first cells move when twin edges trade places.
        is_connected = len(components(len(plan.boxes), plan.ends.tolist())) == 1
        self.symmetries = 2 if is_connected and not kept else 1
        self.neighbours = [others.tolist() for others in np.split(head[around], first[1:-1])]

    def empty_board(self, size: Pair, seed: int) -> Board:
        """A board of this size, walls included, with nothing drawn."""
        cells, nodes, darts = np.full(size[::-1], WALL), len(self.neighbours), len(self._fields[0])
        cells[1:-1, 1:-1] = FREE
        rows = np.zeros(NODE_COLUMNS * nodes, np.int64), np.full(DART_COLUMNS * darts, UNDRAWN)
        return Board(
            np.concatenate((cells.ravel(), *rows)),
            # Between two resets of the trail a cell changes at most 5 times, and a node or a dart
            # that is erased and drawn again writes fewer than 16 other places.
            np.empty(2 * (5 * cells.size + 16 * (nodes + darts)), np.int64),
            np.full(cells.size, UNIT),
            np.array((0, 0, 0, seed)),
            *self._fields,
            size[0],
            cells.size,
            cells.size + NODE_COLUMNS * nodes,
        )


def lay(board: Board, plan: Plan, corner: Pair) -> None:
    """Draw the plan on an empty board, with its origin on this cell."""
    nodes, darts = _rows(board)
    nodes[:, :DRAWN] = plan.boxes + np.tile(corner, 2)
    darts[:, HEADING] = np.column_stack((plan.heading, plan.heading ^ 2)).ravel()
    darts[:, LINE] = np.repeat(plan.line + np.where(plan.heading & 1, *corner), 2)
    np.add.at(nodes, (board.tail, DRAWN + (darts[:, HEADING] & 1)), 1)
    _paint_all(board)


def plan_on(board: Board) -> Plan:
    """The whole drawing, moved to the origin."""
    nodes, darts = _rows(board)
    corner, heading = nodes[:, :2].min(axis=0), darts[::2, HEADING].copy()
    boxes, line = nodes[:, :DRAWN] - np.tile(corner, 2), darts[::2, LINE] - corner[~heading & 1]
    return Plan(boxes, board.tail.reshape(-1, 2), heading, line)


def _rows(board: Board) -> tuple[Integers, Integers]:
    nodes, darts = board.state[board.nodes_at : board.darts_at], board.state[board.darts_at :]
    return nodes.reshape(-1, NODE_COLUMNS), darts.reshape(-1, DART_COLUMNS)


@bare
def _paint_all(board: Board) -> None:
    for node in range(len(board.first) - 1):
        paint(board, box_of(board, node), node)
    for edge in range(len(board.tail) // 2):
        paint(board, cells_of(board, 2 * edge), len(board.first) - 1 + edge)


@inlined
def below(board: Board, limit: int) -> int:
    """A random number from 0 to ``limit - 1``, by Knuth's linear congruence."""
    board.counters[RANDOM] = board.counters[RANDOM] * 6364136223846793005 + 1442695040888963407
    return int(((board.counters[RANDOM] >> 33) & 0x7FFFFFFF) * limit >> 31)


@inlined
def write(board: Board, place: int, value: int) -> None:
    """Change the state so that ``undo`` can restore it."""
    top = board.counters[TRAIL]
    board.trail[top], board.trail[top + 1] = place, board.state[place]
    board.counters[TRAIL], board.state[place] = top + 2, value


@inlined
def undo(board: Board, mark: int, price: int) -> None:
    """Go back to when the trail and the price had these values."""
    for top in range(board.counters[TRAIL] - 2, mark - 2, -2):
        board.state[board.trail[top]] = board.trail[top + 1]
    board.counters[TRAIL], board.counters[PRICE] = mark, price


@inlined
def paint(board: Board, cells: Rectangle, owner: int) -> None:
    """Give the cells to a new owner, or set them free."""
    for y in range(cells[1], cells[3] + 1):
        for cell in range(y * board.width + cells[0], y * board.width + cells[2] + 1):
            board.counters[WORK] += 1
            if board.state[cell] != owner:
                if owner == FREE:
                    board.counters[PRICE] -= board.prices[cell]
                elif board.state[cell] == FREE:
                    board.counters[PRICE] += board.prices[cell]
                write(board, cell, owner)


@inlined
def box_of(board: Board, node: int) -> Rectangle:
    """The cells of a node."""
    row, state = board.nodes_at + NODE_COLUMNS * node, board.state
    return state[row], state[row + 1], state[row + 2], state[row + 3]


@inlined
def cells_of(board: Board, dart: int) -> Rectangle:
    """The cells of a drawn edge. Between touching boxes the rectangle is empty."""
    row, state = board.darts_at + DART_COLUMNS * dart, board.state
    heading, line = state[row + HEADING], state[row + LINE]
    rising, axis = dart ^ (heading >> 1), heading & 1
    start = state[board.nodes_at + NODE_COLUMNS * board.tail[rising] + axis + 2] + 1
    end = state[board.nodes_at + NODE_COLUMNS * board.tail[rising ^ 1] + axis] - 1
    return (line, start, line, end) if axis else (start, line, end, line)


@inlined
def place_around(heading: int, line: int) -> int:
    """A number that grows counterclockwise around a box, from the foot of its east side."""
    return (heading << 32) + (-line if 0 < heading < 3 else line)


@inlined
def place_of(board: Board, dart: int) -> int:
    """``place_around`` for a drawn dart."""
    row = board.darts_at + DART_COLUMNS * dart
    return place_around(board.state[row + HEADING], board.state[row + LINE])


@inlined
def heading_of(board: Board, dart: int) -> int:
    """The direction of a dart, or ``UNDRAWN``."""
    return int(board.state[board.darts_at + DART_COLUMNS * dart + HEADING])
