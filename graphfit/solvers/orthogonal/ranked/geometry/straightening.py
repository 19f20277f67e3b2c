"""The passes that settle x: they place labels, choose sides, straighten edges and untie knots."""

from collections.abc import Iterator
from itertools import pairwise

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.ranked.geometry.across import Across
from graphfit.solvers.orthogonal.ranked.geometry.gaps import Wish, pull
from graphfit.solvers.orthogonal.ranked.geometry.items import Choices
from graphfit.solvers.orthogonal.ranked.geometry.jogs import Stack, stacked
from graphfit.solvers.orthogonal.ranked.geometry.label_spots import is_crowded, label_spots
from graphfit.solvers.orthogonal.ranked.geometry.sides import Seat, Sides
from graphfit.solvers.orthogonal.ranked.geometry.variables import Variables
from graphfit.solvers.orthogonal.ranked.order.rows import Rows
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, TOP
from graphfit.solvers.orthogonal.sized import spacing

# The price of a point of a jog's length. One that is short gets up to so many times more, by a
# quarter of that at the given length, so that it vanishes with its two bends.
_JOG, _SHORT_FACTOR, _SHORT = 16, 16, 16
_CHEAP_JOG = 4
# The prices of a parent that is off the middle of its children, and of two lines that are too near.
_CENTRING, _PARTING = 48, 400
# A shorter jog looks like a flaw.
_SHORTEST_JOG = 6
# Steps in all passes, beyond which a piece gets only the fewest of them.
_STEPS_SOLVED, _FEWEST_PASSES, _MOST_PASSES = 7_000, 1, 7
# Each time that many labels choose again, some find a gap that has opened meanwhile.
_ROUNDS_FOR_A_CROWD = 4


def settled_across(rows: Rows, deadline: Deadline) -> Across:
    """Least total length leaves many short jogs. So each pass prices them by their last length.

    That is the reweighting by which a sum of lengths comes to count the lengths that are not 0. The
    first half of the passes may change sides, and the second mends what is left.
    """
    sides, variables = Sides(rows), Variables(rows)
    usual = _usual_prices(sides)
    choices = Choices(sides.seats(None, set()), [box.size for box in rows.piece.boxes], {}, True)
    across = Across(sides, variables, choices, None)
    across.solve(usual, [], deadline)
    passes = min(max(_STEPS_SOLVED // (len(rows.steps) + 1), _FEWEST_PASSES), _MOST_PASSES)
    has_labels = any(map(rows.texts, range(len(rows.piece.links))))
    for done in range(min(passes, _ROUNDS_FOR_A_CROWD) if is_crowded(rows) else has_labels):
        if not (done and deadline.expired):
            choices = choices._replace(spots=label_spots(rows, across.gaps_beside_columns()))
            across = Across(sides, variables, choices, across)
            across.solve(usual, [], deadline)
    if not rows.steps and not rows.piece.parents:
        return across
    barred, apart = set[int](), list[Wish]()
    for done in range(passes):
        earlier, x, is_late = across, across.x, 2 * done >= passes
        futile = set(_futile(across)) if done > 1 or is_late else set()
        barred |= futile
        seats = across.seats if is_late else sides.seats(across.known(), barred)
        seats = {**seats, **{end: Seat(sides.heading[end]) for end in futile}}
        prices = _prices(across, usual, seats) if done or not _is_tree(rows) else usual
        if is_late:
            apart += _untying(across)
        if done == passes - 1 and passes > 2:
            apart += _lengthening(across, prices)
        sizes = across.stretched_sizes() if choices.may_stretch else choices.sizes
        choices = Choices(seats, sizes, choices.spots, False)
        if choices != across.choices:
            across = Across(sides, variables, choices, earlier)
        across.solve(prices, [*apart, *_centring(earlier, is_late)], deadline)
        if deadline.expired:  # This pass may have been cut short, so the one before it counts.
            earlier.x = x
            return earlier
        if across.x == x and all(x[a] == x[b] for a, b in across.jogs):
            break
    return across


def stacks(across: Across) -> Iterator[tuple[int, list[int], Stack]]:
    """For each level: the steps that leave it, by their numbers, and the stack of their jogs."""
    rows, x, variables = across.rows, across.x, across.variables
    leaving: dict[int, list[int]] = {}
    for number, step in enumerate(rows.steps):
        leaving.setdefault(rows.blocks[step.upper].bottom, []).append(number)
    for level, numbers in leaving.items():
        lines = [
            x[variables.of_block[n]] for n in rows.rows[level] if rows.blocks[n].bottom > level
        ]
        jogs: list[Pair] = [(x[a], x[b]) for a, b in map(across.jogs.__getitem__, numbers)]
        legs: dict[int, list[int]] = {}
        for at, number in enumerate(numbers):
            legs.setdefault(rows.steps[number].edge, []).append(at)
        twins = [(own[0], own[1]) for own in legs.values() if own[1:]]
        yield level, numbers, stacked(jogs, lines, twins)


def _usual_prices(sides: Sides) -> list[int]:
    """A column stays by its end in the smaller fan. With equal prices it would jog at both.

    An edge that is turned back gives way, which keeps the main line straight.
    """
    fans = {end: len(fan) for fan in sides.fans.values() for end in fan}
    prices = []
    for step in sides.rows.steps:
        end, is_long = max(step.upper_end, step.lower_end), min(step.upper_end, step.lower_end) < 0
        is_favoured = (fans[end], end == step.upper_end) < (fans[end ^ 1], True)
        upper_end = end if end == step.upper_end else end ^ 1
        is_back = upper_end & 1 != sides.piece.links[step.edge].is_reversed
        prices.append((_CHEAP_JOG if is_back else _JOG) + 2 * (is_long and is_favoured))
    return prices


def _prices(across: Across, usual: list[int], seats: dict[int, Seat]) -> list[int]:
    """An end that has just taken a flank, or will, counts as having a short jog."""
    prices, x = [], across.x
    for price, step, (a, b) in zip(usual, across.rows.steps, across.jogs, strict=True):
        length = abs(x[a] - x[b])
        if any(end >= 0 and seats[end].flank >= 0 for end in (step.upper_end, step.lower_end)):
            length = min(length, _SHORT // 2)
        prices.append(price + price * _SHORT_FACTOR * _SHORT**2 // (_SHORT + length) ** 2)
    return prices


def _futile(across: Across) -> Iterator[int]:
    """The ends that took a flank to save a bend, and have a jog all the same."""
    x, variables, piece = across.x, across.variables, across.piece
    for end, seat in across.seats.items():
        is_chosen = not piece.ends[end].reaches and not piece.boxes[piece.ends[end].node].pointed
        if seat.flank >= 0 and is_chosen and x[variables.pin(end)] != x[across.onward[end]]:
            yield end


def _is_tree(rows: Rows) -> bool:
    """Do all edges lead away from one root, or to it, and is none bound to a port?"""
    ends = rows.piece.ends
    is_rooted = any(len({end.node for end in ends[role::2]}) == len(ends) // 2 for role in (0, 1))
    is_acyclic = len(rows.piece.links) < len(rows.piece.boxes)
    return is_rooted and is_acyclic and not any(end.reaches for end in ends)


def _centring(across: Across, is_exact: bool) -> Iterator[Wish]:
    """In a tree, a parent is no further from its outer children than if it lay halfway.

    That lets the children draw together. Once it ``is_exact``, the parent is no nearer either.
    """
    piece, rows = across.piece, across.rows
    halves = [(right - left) // 2 for left, right in across.known().spans]
    for heading in (BOTTOM, TOP) if _is_tree(rows) else ():
        # From the leaves on, so that each parent goes by where its children belong.
        middles = [across.x[2 * node] + half for node, half in enumerate(halves)]
        for node in sorted(
            range(len(halves)), key=rows.levels.__getitem__, reverse=heading == BOTTOM
        ):
            children = [piece.ends[end ^ 1].node for end in across.sides.fans[node, heading]]
            if children:
                middles[node] = (middles[children[0]] + middles[children[-1]]) // 2
            for one, two in pairwise(children):  # In different ranks, nothing else orders them.
                yield 2 * one, 2 * two, halves[one] - halves[two] + 1, _PARTING
            # Among more children, a straight edge to a middle one may pull it aside.
            price = _PARTING if len(children) == 2 else _CENTRING
            for u, v in ((node, children[0]), (children[-1], node)) if children[1:] else ():
                gap = middles[v] - halves[v] - middles[u] + halves[u]
                yield from pull(2 * u, 2 * v, gap, price)[: 1 + is_exact]


def _untying(across: Across) -> Iterator[Wish]:
    """Gaps that part the two lines of each knot."""
    jogs, x = across.jogs, across.x
    for _, numbers, stack in stacks(across):
        for upper, lower in stack.knots:
            start, stop = jogs[numbers[upper]][0], jogs[numbers[lower]][1]
            is_left = (x[start], x[jogs[numbers[upper]][1]]) < (x[stop], x[stop])
            yield (*((start, stop) if is_left else (stop, start)), spacing.LINE + 1, _PARTING)


def _lengthening(across: Across, prices: list[int]) -> Iterator[Wish]:
    """Jogs that would not vanish become cheap, so that their ends return to their ideal places.

    A tiny one becomes a proper one.
    """
    for number, ends in enumerate(across.jogs):
        low, high = sorted(ends, key=across.x.__getitem__)
        if across.x[low] < across.x[high]:
            prices[number] = _CHEAP_JOG
            yield low, high, _SHORTEST_JOG, _PARTING
