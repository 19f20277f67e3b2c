"""Finding a short proof by cases: follow sight until it stops, and then split a room in two.

This is constraint propagation with look-ahead branching. Each vertex has a room. Propagation keeps
a vertex to where it may see its neighbour's room. When that stalls, some cuts are tried on both
sides, and the one that fails soonest opens a case. The certificate's own cuts are among those on
offer, but halves come first since they are easier to say. The search may give up, and is never
trusted: ``replay`` verifies what it finds.
"""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from graphfit.explaining.replay import Close, Look, Move, Rooms, Suppose, room_of
from graphfit.explaining.sight import Cut, Sight

# Trying more cuts in a round gives shorter proofs, but leaves effort for fewer cases.
_MOST_TRIED = 48
# A round ends when only this share is left of the effort that it began with.
_RESERVE = 0.75
# A case that refutes less of a room than this share costs the reader steps and gains little.
_SLIVER = 0.02


class _Trial(NamedTuple):
    """A supposition, and what follows from it. If that is a contradiction, only what it needs."""

    case: Suppose
    looks: list[Look]
    fails: bool
    share: float


def find_moves(sight: Sight) -> list[Move] | None:
    """Moves that refute the problem; None if there are none. Raises ``OutOfEffortError``."""
    rooms: Rooms = {}
    looks, failed = _follow(sight, rooms, sight.neighbours)
    moves: list[Move] = [*looks]
    opened: list[tuple[Suppose, Rooms]] = []
    while opened or not failed:
        if failed:
            case, rooms = opened.pop()
            moves.append(Close(*case))
            cut = case.cut.other()
        elif chosen := _next_case(sight, rooms, [move.node for move in moves]):
            case, cut = chosen, chosen.cut
            opened.append((case, dict(rooms)))
            moves.append(case)
        else:
            return None
        rooms[case.node] = cut.of(room_of(sight, rooms, case.node))
        looks, failed = _follow(sight, rooms, [case.node])
        moves += looks
    return _used(moves)


def _follow(sight: Sight, rooms: Rooms, changed: Iterable[Hashable]) -> tuple[list[Look], bool]:
    """Narrow the rooms, nearest first, and say whether one came out empty."""
    waiting = deque(changed)
    queued = set(waiting)
    looks: list[Look] = []
    while waiting:
        source = waiting.popleft()
        queued.remove(source)
        for node in sight.neighbours[source]:
            before = room_of(sight, rooms, node)
            after = sight.seen(source, room_of(sight, rooms, source), node, before)
            if sight.is_progress(node, before, after):
                rooms[node] = after
                looks.append(Look(source, node))
                if not after:
                    return looks, True
                if node not in queued:
                    queued.add(node)
                    waiting.append(node)
    return looks, False


def _next_case(sight: Sight, rooms: Rooms, history: Sequence[Hashable]) -> Suppose | None:
    """A cut whose two sides fail soonest; or else one that fails on one side, or says most."""
    nodes = [*dict.fromkeys([*reversed(history), *sight.neighbours])]
    nodes = [node for node in nodes if not room_of(sight, rooms, node).is_pin]
    halves = ((n, cut) for n in nodes for cut in sight.halves(room_of(sight, rooms, n)))
    own = ((node, cut) for node in nodes for cut in sight.own_cuts(node))
    pairs: list[tuple[_Trial, _Trial]] = []
    for cuts in (halves, own):
        pairs += _tried(sight, rooms, cuts)
        if closing := [pair for pair in pairs if pair[0].fails and pair[1].fails]:
            best = min(closing, key=lambda pair: sum(len(trial.looks) ** 2 for trial in pair))
            return best[0].case
    failing = [(one, rest) for p in pairs for one, rest in (p, p[::-1]) if one.fails]
    if failing := [(one, rest) for one, rest in failing if one.share > _SLIVER] or failing:
        return max(failing, key=lambda pair: pair[0].share * (1 + len(pair[1].looks)))[0].case
    if not pairs:
        return None
    return max(pairs, key=lambda pair: (1 + len(pair[0].looks)) * (1 + len(pair[1].looks)))[0].case


def _tried(
    sight: Sight, rooms: Rooms, cuts: Iterable[tuple[Hashable, Cut]]
) -> Iterator[tuple[_Trial, _Trial]]:
    """Both sides of the first cuts that part a room. Each round takes a share of the effort."""
    count, reserve = 0, _RESERVE * sight.effort.left
    for node, cut in cuts:
        room = room_of(sight, rooms, node)
        sight.effort.spend(len(room))
        sides = [(side, side.of(room)) for side in (cut.other(), cut)]
        if not all(part for _, part in sides):
            continue
        trials = []
        for side, part in sides:
            looks, fails = _follow(sight, rooms | {node: part}, [node])
            if fails:
                looks = [move for move in _used(looks) if isinstance(move, Look)]
            trials.append(_Trial(Suppose(node, side), looks, fails, part.area / (room.area or 1)))
        yield trials[0], trials[1]
        count += 1
        if count == _MOST_TRIED or sight.effort.left < reserve:
            return


def _used(moves: Sequence[Move]) -> list[Move]:
    """The moves whose rooms lead to a contradiction. Each case, and the whole, ends in one.

    Going backward, a move is needed if it narrows a room that a later needed move reads.
    """
    kept: list[Move] = []
    needed: set[Hashable] = set()
    outer: list[set[Hashable]] = []
    skipped = 0
    for move in reversed(moves):
        if skipped or (needed and isinstance(move, Close) and move.node not in needed):
            skipped += isinstance(move, Close) - isinstance(move, Suppose)
        elif isinstance(move, Close):
            kept.append(move)
            outer.append(needed)
            needed = set()
        elif isinstance(move, Suppose):
            kept.append(move)
            needed |= outer.pop()
        elif not needed or move.node in needed:
            kept.append(move)
            needed |= {move.source, move.node}
    return kept[::-1]
