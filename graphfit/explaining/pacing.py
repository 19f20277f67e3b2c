"""How many moves go into one step, so that a long proof can still be read."""

from collections.abc import Hashable, Sequence
from itertools import groupby

from graphfit.explaining.replay import Event, Look, Move

# A proof of so few moves has a step for each. A longer one begins so, until the rule is clear.
MOST_SINGLE, _SINGLE_AT_FIRST = 24, 4
# A reader will not click through more steps. Ever longer runs of moves are tried to stay within.
_MOST_STEPS = 40
_RUNS = (8, 20, 60, 200)


def in_chains(events: Sequence[Event]) -> list[Move]:
    """The same moves, with each line of thought followed to its end before the next begins."""
    moves: list[Move] = []
    for _, group in groupby((event.move for event in events), lambda m: isinstance(m, Look)):
        run = list(group)
        looks = [move for move in run if isinstance(move, Look)]
        moves += _depth_first(looks) if looks else run
    return moves


def step_groups(events: Sequence[Event]) -> list[list[Event]]:
    """The events of each step. In a long proof, one step tells a run of deductions."""
    if len(events) <= MOST_SINGLE:
        return [[event] for event in events]
    for longest in _RUNS:
        told: list[list[Event]] = []
        for number, event in enumerate(events):
            if number > _SINGLE_AT_FIRST and _continues(told[-1], event, longest):
                told[-1].append(event)
            else:
                told.append([event])
        if len(told) <= _MOST_STEPS:
            break
    return told


def shown_count(told: Sequence[Sequence[Event]]) -> int:
    """How many steps to show: all, or else those up to the end of a case."""
    ends = [n for n, group in enumerate(told[:_MOST_STEPS], start=1) if not group[-1].after]
    return len(told) if len(told) <= _MOST_STEPS else max(ends, default=_MOST_STEPS)


def _continues(run: Sequence[Event], event: Event, longest: int) -> bool:
    move = event.move
    if not (isinstance(move, Look) and isinstance(run[-1].move, Look) and event.after):
        return False
    # Short runs keep to one place on the map.
    is_near = longest > _RUNS[1] or any({move.source, move.node} & {*e.move} for e in run)
    return len(run) < longest and is_near


def _depth_first(looks: Sequence[Look]) -> list[Move]:
    """Each move right after those that last narrowed its two rooms: a post-order of that DAG."""
    latest: dict[Hashable, int] = {}
    needs = []
    for number, look in enumerate(looks):
        needs.append(sorted(latest[end] for end in look if end in latest))
        latest[look.node] = number
    done: dict[int, None] = {}
    needed = {number for own in needs for number in own}
    waiting = [number for number in reversed(range(len(looks))) if number not in needed]
    while waiting:
        if undone := [number for number in needs[waiting[-1]] if number not in done]:
            waiting.append(undone[0])
        else:
            done[waiting.pop()] = None
    return [looks[number] for number in done]
