"""An order of the blocks with few crossings, and then with children as the file lists them."""

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from graphfit.models.run import Run
from graphfit.solvers.orthogonal.ranked.order import sifting
from graphfit.solvers.orthogonal.ranked.order.blocks import Blocks, Step
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, LEFT, RIGHT, TOP

# Two things that cross cost the product of their weights. Two children out of order cost 1, which
# never adds up to a crossing, unless the file insists on the order.
_EDGE, _WALL, _UNSEEN = 1_000, 1_500, 2
CROSSING = _EDGE * _EDGE
_INSISTED = 100 * CROSSING
# While noise is added, this price leads whole branches towards the file's order.
_GUIDING = CROSSING // 20
# Pairs of blocks looked at, which is about a second of compiled code, and the most rounds and runs
# that are still of use to a small graph.
_WORK, _MOST_ROUNDS, _MOST_RUNS = 1.2e8, 300, 12
# Up to so many pairs, plain Python is done before Numba has loaded.
_MOST_WORK_IN_PYTHON = 400_000
# How far a block may move at once, which keeps a round linear in a huge graph.
_WINDOW = 2_000
# The noise at the start of a run, in crossings. It falls to nothing.
_NOISE, _POLISHING_NOISE = 10, 3
_SETTLING_ROUNDS, _ROUNDS_PER_GROUP_MOVE, _SMOOTHING_ROUNDS = 6, 8, 30


class Ordered(NamedTuple):
    """The blocks from left to right, after their cost so that the best is the least."""

    cost: int
    order: list[int]


class OrderSearch:
    """Sifting with falling noise, from a depth-first order and from a smoothed one."""

    def __init__(self, blocks: Blocks, run: Run) -> None:
        self._blocks, self._run, self._random = blocks, run, random.Random(run.seed)
        self._size = len(blocks.all)
        self._pairs = self._size * min(self._size, _WINDOW) + len(blocks.steps) ** 2 // 8
        self._table, self._arms = _tables(blocks, 1)
        self._guided = _tables(blocks, _GUIDING)[1]
        self._moves: Any = sifting
        self._work = 0

    def best(self, effort: float) -> Ordered:
        """The file's order wins a tie. A tree has it at once, and then nothing is searched."""
        start = self._blocks.nested(_depth_first(self._blocks))
        if _is_plain_tree(self._blocks):
            return Ordered(0, start)
        best = self.settled(start)
        budget = int(effort * _WORK / self._pairs)
        rounds = min(budget, _MOST_ROUNDS, 2 * self._size)
        for order in self._starts(start, min(budget // max(rounds, 1), _MOST_RUNS)):
            if best.cost == 0 or self._run.deadline.expired:
                break
            found = self.settled(self._annealed(order, rounds, _NOISE))
            mirrored = self.settled(self._blocks.nested(_places(found.order[::-1])))
            best = min(best, found, mirrored, key=lambda ordered: ordered.cost)
        return best

    def polished(self, start: list[int], effort: float) -> Ordered:
        """The best near an order that is good already."""
        best = self.settled(start)
        rounds = min(int(effort * _WORK / self._pairs) // 2, _MOST_ROUNDS, 2 * self._size)
        if best.cost >= CROSSING:
            found = self.settled(self._annealed(best.order, rounds, _POLISHING_NOISE))
            best = min(best, found, key=lambda ordered: ordered.cost)
        return best

    def settled(self, start: list[int]) -> Ordered:
        """The local minimum next to an order."""
        order, place = self._state(start, _SETTLING_ROUNDS)
        graph = self._table, self._arms, order, place
        for _ in range(_SETTLING_ROUNDS):
            if self._run.deadline.expired:
                break
            gain = self._moves.sift_blocks(*graph, 0, _WINDOW, 0)
            if not gain + self._moves.sift_groups(*graph, _WINDOW):
                break
        return Ordered(int(self._moves.total_cost(*graph)), list(map(int, order)))

    def _starts(self, start: list[int], runs: int) -> Iterator[list[int]]:
        for run in range(runs):
            places = _places(start) if run == 0 else [self._random.random() for _ in start]
            yield start if run == 1 else self._blocks.nested(_smoothed(self._blocks, places))

    def _annealed(self, start: list[int], rounds: int, most: int) -> list[int]:
        order, place = self._state(start, rounds)
        graph = self._table, self._guided, order, place
        for done in range(rounds):
            if self._run.deadline.expired:
                break
            noise = most * CROSSING * (rounds - done) // rounds
            self._moves.sift_blocks(*graph, noise, _WINDOW, self._random.getrandbits(31))
            if done % _ROUNDS_PER_GROUP_MOVE == 0:
                self._moves.sift_groups(*graph, _WINDOW)
        return list(map(int, order))

    def _state(self, order: list[int], rounds: int) -> tuple[Any, Any]:
        """The order and each block's place, in the form for the code that will do these rounds."""
        self._work += rounds * self._pairs
        if self._moves is sifting and self._work > _MOST_WORK_IN_PYTHON:
            from graphfit.solvers.orthogonal.ranked.order import machine_code

            machine_code.prepare(self._run)
            self._moves = machine_code
            tables = (np.array(t, np.int64) for t in (self._table, self._arms, self._guided))
            self._table, self._arms, self._guided = tables
        place = list(map(int, _places(order)))
        if self._moves is sifting:
            return order[:], place
        return np.array(order, np.int64), np.array(place, np.int64)


def _places(order: list[int]) -> list[float]:
    places = [0.0] * len(order)
    for place, block in enumerate(order):
        places[block] = place
    return places


def _is_plain_tree(blocks: Blocks) -> bool:
    lower = [step.lower for step in blocks.steps]
    has_ports = any(end.reaches for end in blocks.piece.ends)
    return len(set(lower)) == len(lower) and not blocks.piece.parents and not has_ports


def _depth_first(blocks: Blocks) -> list[float]:
    """When each block is reached, from the top down. Where more paths join than part, upward."""
    below: list[list[int]] = [[] for _ in blocks.all]
    above: list[list[int]] = [[] for _ in blocks.all]
    for step in blocks.steps:
        below[step.upper].append(step.lower)
        above[step.lower].append(step.upper)
    if all(len(own) < 2 for own in below):
        below, above = above, below
    reached: dict[int, None] = {}
    waiting = [block for block, own in enumerate(above) if not own][::-1]
    while waiting:
        if (block := waiting.pop()) not in reached:
            reached[block] = None
            waiting += below[block][::-1]
    return _places(list(reached))


def _smoothed(blocks: Blocks, start: list[float]) -> list[float]:
    """Each block moves to the mean of its neighbours, and all are spread out again, many times."""
    steps = np.array([step[1:3] for step in blocks.steps], np.int64).reshape(-1, 2)
    ends, others, places = steps.ravel(), steps[:, ::-1].ravel(), np.array(start)
    degrees = np.bincount(ends, minlength=len(start)) + 1
    for _ in range(_SMOOTHING_ROUNDS):
        places = (places + np.bincount(ends, places[others], len(start))) / degrees
        places = np.argsort(np.argsort(places, kind="stable")).astype(float)
    smoothed: list[float] = places.tolist()
    return smoothed


def _tables(blocks: Blocks, price: int) -> tuple[Any, Any]:
    """The graph as ``sifting`` reads it, with this price for two children out of order."""
    piece = blocks.piece
    own: list[tuple[list[Step], list[Step]]] = [([], []) for _ in blocks.all]
    for step in blocks.steps:
        own[step.lower][0].append(step)
        own[step.upper][1].append(step)
    rows, arms = [], list[tuple[int, ...]]()
    for block, (up, down) in zip(blocks.all, own, strict=True):
        wall = {"left": 1, "right": -1}.get(block.kind, 0)
        is_hidden = block.kind == "column" and piece.links[block.owner].hidden
        offsets = len(arms), len(arms) + len(up), len(arms) + len(up) + len(down)
        weight = _WALL if wall else _UNSEEN if is_hidden else _EDGE
        rows.append((block.top, block.bottom, weight, wall, *offsets))
        arms += [_arm(blocks, step, step.upper, step.upper_end, BOTTOM, price) for step in up]
        arms += [_arm(blocks, step, step.lower, step.lower_end, TOP, price) for step in down]
    return [*map(list, zip(*rows, strict=True))], [*map(list, zip(*arms, strict=True))] or [[]]


def _arm(
    blocks: Blocks, step: Step, other: int, end: int, side: int, price: int
) -> tuple[int, ...]:
    """A step that meets the block ``other`` with this ``end``, on this ``side``."""
    piece, link = blocks.piece, blocks.piece.links[step.edge]
    is_tie = blocks.all[step.upper].kind == "tie"
    load = _UNSEEN if link.hidden or is_tie else _EDGE
    if end < 0:
        # The source of an edge within a rank had better be on the left.
        at_node = max(step.upper_end, step.lower_end)
        return other, load, -1, at_node, price * is_tie
    reaches = {reach[0]: reach[1] + reach[2] for reach in piece.ends[end].reaches}
    port = -1
    if side in reaches:
        port = int((reaches[side] + 2) * _EDGE)
    elif (LEFT in reaches) != (RIGHT in reaches):
        # Of the ends on one flank, the nearest takes the innermost lane.
        flank = LEFT if LEFT in reaches else RIGHT
        nearness = int((reaches[flank] * (1 if side == BOTTOM else -1) + 1) * _EDGE / 2)
        port = nearness if flank == LEFT else 4 * _EDGE - nearness
    elif LEFT not in reaches and (far := reaches.get(TOP + BOTTOM - side)):
        # An end that wraps around its box had better take the nearer flank.
        port = 0 if far < 0 else 4 * _EDGE
    is_child = side == BOTTOM and end & 1 == link.is_reversed and not link.hidden
    return (
        other,
        load,
        port,
        step.edge,
        is_child * (_INSISTED if piece.boxes[other].ordered else price),
    )
