"""Moving one block, or one group, to its best place in the order of all blocks.

This is the global sifting of Bachmaier, Brandenburg, Brunner and Hübner, "A Global k-Level Crossing
Reduction Algorithm", with noise added so that it can leave a local minimum. Two blocks that swap
change crossings only at the first and the last level that they share.

The functions run as they are on lists, and compiled on arrays, with the same result.
``blocks[field][block]`` and ``arms[field][arm]`` hold the graph. An *arm* is a step as one of its
blocks sees it: those from ``UP`` to ``DOWN`` lead up, and those from there to ``STOP`` down.
"""

from typing import Any

# WALL is 1 for the left wall of a frame, and -1 for the right.
FIRST, LAST, WEIGHT, WALL, UP, DOWN, STOP = range(7)
# The other block, the step's weight, and what orders the step among those of the other block: the
# place of its port or -1, and its place in the file with the price of leaving that order.
OTHER, LOAD, PORT, BIRTH, PRICE = range(5)
_RANDOM_BITS = 15


def pair_cost(arms: Any, place: Any, one: int, two: int) -> int:
    """What two arms cost if the block of the first lies left of that of the second."""
    a, b = arms[OTHER][one], arms[OTHER][two]
    if a != b:
        return int(arms[LOAD][one] * arms[LOAD][two]) if place[a] > place[b] else 0
    a, b = arms[PORT][one], arms[PORT][two]
    if a != b and a >= 0 and b >= 0:
        return int(arms[LOAD][one] * arms[LOAD][two]) if a > b else 0
    if arms[BIRTH][one] > arms[BIRTH][two]:
        return int(min(arms[PRICE][one], arms[PRICE][two]))
    return 0


def swap_cost(blocks: Any, arms: Any, place: Any, a: int, b: int) -> int:
    """The change of cost if ``a``, just left of ``b``, passes it. They must share a level."""
    change = 0
    for way in range(2):
        reach = blocks[way][a] - blocks[way][b]
        reach = reach if way == 0 else -reach
        if reach == 0:
            for one in range(blocks[UP + way][a], blocks[DOWN + way][a]):
                for two in range(blocks[UP + way][b], blocks[DOWN + way][b]):
                    change += pair_cost(arms, place, two, one) - pair_cost(arms, place, one, two)
        else:
            # One of them ends here, and the other runs on.
            ending, running = (a, b) if reach > 0 else (b, a)
            leftward = 0
            for one in range(blocks[UP + way][ending], blocks[DOWN + way][ending]):
                is_left = place[arms[OTHER][one]] < place[b]
                leftward += arms[LOAD][one] if is_left else -arms[LOAD][one]
            change += blocks[WEIGHT][running] * (leftward if reach > 0 else -leftward)
    return change


def passing_cost(blocks: Any, arms: Any, place: Any, a: int, b: int) -> int:
    """``swap_cost`` for two neighbours in the order, which need not share a level."""
    if blocks[FIRST][a] > blocks[LAST][b] or blocks[FIRST][b] > blocks[LAST][a]:
        return 0
    return swap_cost(blocks, arms, place, a, b)


def move(order: Any, place: Any, start: int, stop: int) -> None:
    """Take the block at ``start`` to ``stop``, and shift those between."""
    block, step = order[start], 1 if stop > start else -1
    for at in range(start, stop, step):
        order[at] = order[at + step]
        place[order[at]] = at
    order[stop], place[block] = block, stop


def next_random(state: int) -> int:
    """The linear congruential generator of the C standard, which fits 64 bits."""
    return (state * 1103515245 + 12345) & 0x7FFFFFFF


def sift_blocks(
    blocks: Any, arms: Any, order: Any, place: Any, noise: int, window: int, state: int
) -> int:
    """Each block goes to its cheapest place within ``window``, and returns the change of cost.

    Every place is made dearer by up to ``noise``, at random. Without noise a block moves only to
    gain. It stays within its own frame, and outside the others.
    """
    total, size = 0, len(order)
    for block in range(size):
        if blocks[WALL][block]:
            continue
        start, first, last = place[block], blocks[FIRST][block], blocks[LAST][block]
        state = next_random(state)
        best, gain, least = start, 0, noise * (state >> 16) >> _RANDOM_BITS
        for step in (-1, 1):
            at, change, depth = start + step, 0, 0
            while 0 <= at < size and abs(at - start) <= window:
                other = order[at]
                depth += step * blocks[WALL][other]
                if depth < 0:
                    break
                if blocks[FIRST][other] <= last and first <= blocks[LAST][other]:
                    change += step * swap_cost(blocks, arms, place, block, other)
                if depth == 0 and change < least:
                    state = next_random(state)
                    offer = change + (noise * (state >> 16) >> _RANDOM_BITS)
                    if offer < least:
                        best, gain, least = at, change, offer
                at += step
        move(order, place, start, best)
        total += gain
    return total


def slide(blocks: Any, arms: Any, order: Any, place: Any, low: int, high: int, step: int) -> int:
    """The blocks from ``low`` to ``high`` pass their next neighbour. Returns the change of cost."""
    change, at = 0, high + 1 if step > 0 else low - 1
    for _ in range(high + 1 - low):
        left = at - 1 if step > 0 else at
        change += passing_cost(blocks, arms, place, order[left], order[left + 1])
        move(order, place, left, left + 1)
        at -= step
    return change


def sift_groups(blocks: Any, arms: Any, order: Any, place: Any, window: int) -> int:
    """Each frame goes to its cheapest place with all that it holds. Returns the change of cost."""
    total, size = 0, len(order)
    for wall in range(size):
        if blocks[WALL][wall] <= 0:
            continue
        for step in (-1, 1):
            best, least, change, depth = place[wall], 0, 0, 0
            for _ in range(window):
                at = place[wall + 1] + 1 if step > 0 else place[wall] - 1
                if not 0 <= at < size or depth + step * blocks[WALL][order[at]] < 0:
                    break
                depth += step * blocks[WALL][order[at]]
                change += slide(blocks, arms, order, place, place[wall], place[wall + 1], step)
                if depth == 0 and change < least:
                    best, least = place[wall], change
            while place[wall] != best:
                slide(blocks, arms, order, place, place[wall], place[wall + 1], -step)
            total += least
    return total


def total_cost(blocks: Any, arms: Any, order: Any, place: Any) -> int:
    """The weighted crossings, and the prices of the children that are out of order."""
    total, size = 0, len(order)
    for at in range(size):
        a = order[at]
        for later in range(at + 1, size):
            b = order[later]
            if blocks[FIRST][a] > blocks[LAST][b] or blocks[FIRST][b] > blocks[LAST][a]:
                continue
            if blocks[FIRST][a] == blocks[FIRST][b]:
                for one in range(blocks[UP][a], blocks[DOWN][a]):
                    for two in range(blocks[UP][b], blocks[DOWN][b]):
                        total += pair_cost(arms, place, one, two)
            else:
                ending, running = (a, b) if blocks[FIRST][a] > blocks[FIRST][b] else (b, a)
                for one in range(blocks[UP][ending], blocks[DOWN][ending]):
                    if (place[arms[OTHER][one]] < place[running]) != (ending == a):
                        total += arms[LOAD][one] * blocks[WEIGHT][running]
            # Looking up has found all crossings but those at the ports of a common lower node.
            if blocks[LAST][a] == blocks[LAST][b]:
                for one in range(blocks[DOWN][a], blocks[STOP][a]):
                    for two in range(blocks[DOWN][b], blocks[STOP][b]):
                        if arms[OTHER][one] == arms[OTHER][two]:
                            total += pair_cost(arms, place, one, two)
    return total
