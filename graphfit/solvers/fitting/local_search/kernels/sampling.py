"""Random points worth trying. They may lie outside their room, which the caller tests."""

import math

from graphfit.geometry.contacts import Indices
from graphfit.solvers.engines.compiling import bare_inner
from graphfit.solvers.fitting.local_search.kernels.sight import row
from graphfit.solvers.fitting.local_search.walls import Walls


@bare_inner
def uniform(state: Indices) -> float:
    """The next number from 0 to 1 of the 48-bit linear congruential generator in ``state[0]``."""
    # The constants are those of drand48. Its state is one array entry, so the loops allocate
    # nothing.
    state[0] = (state[0] * 0x5DEECE66D + 11) & 0xFFFFFFFFFFFF
    return float(state[0] / 281474976710656.0)


@bare_inner
def step_length(state: Indices, longest: float) -> float:
    """A length at any scale: mostly within a hundredth of ``longest``, and sometimes far below."""
    share = uniform(state)
    return longest * math.exp(-4.5 * share - 7.0 * share * share * share * share)


@bare_inner
def around(state: Indices, x: float, y: float, longest: float) -> tuple[float, float]:
    """A point near another."""
    length = 2 * step_length(state, longest)
    return x + length * (uniform(state) - 0.5), y + length * (uniform(state) - 0.5)


@bare_inner
def anywhere(walls: Walls, state: Indices, room: int) -> tuple[float, float]:
    """A point in the room's box."""
    x0, y0, x1, y1 = row(walls.boxes, walls.first_box[room] + 1)
    return x0 + (x1 - x0) * uniform(state), y0 + (y1 - y0) * uniform(state)


@bare_inner
def door_sides(walls: Walls, room: int, other: int) -> tuple[int, int]:
    """The range of ``by_door`` that leads from a room to another, or all if they are the same."""
    first, stop = walls.first_side[room], walls.first_side[room + 1]
    for bound in range(2 * (room != other)):
        low, high = first, stop
        while low < high:
            middle = (low + high) >> 1
            if walls.across[walls.by_door[middle]] < other + bound:
                low = middle + 1
            else:
                high = middle
        first, stop = (first, low) if bound else (low, stop)
    return first, stop


@bare_inner
def on_border(
    walls: Walls, state: Indices, first: int, stop: int
) -> tuple[float, float, float, float]:
    """A point on a side in this range of ``by_door``, and the direction into the room there."""
    ax, ay, bx, by = row(walls.sides, walls.by_door[first + int(uniform(state) * (stop - first))])
    share, length = uniform(state), abs(bx - ax) + abs(by - ay)
    return ax + share * (bx - ax), ay + share * (by - ay), (ay - by) / length, (bx - ax) / length


@bare_inner
def by_border(
    walls: Walls, state: Indices, room: int, first: int, stop: int
) -> tuple[float, float]:
    """A point inside such a side. These reach into passages, however thin they are."""
    x, y, dx, dy = on_border(walls, state, first, stop)
    depth = step_length(state, walls.size[room])
    return x + depth * dx, y + depth * dy
