"""The passes that settle x: they choose sides, straighten edges and untie knots."""

from collections import Counter
from collections.abc import Iterator

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.ranked.geometry.across import Across
from graphfit.solvers.orthogonal.ranked.geometry.jogs import Stack, stacked
from graphfit.solvers.orthogonal.ranked.geometry.sides import Seat, Sides
from graphfit.solvers.orthogonal.ranked.geometry.variables import Variables
from graphfit.solvers.orthogonal.ranked.order.rows import Rows
from graphfit.solvers.orthogonal.sized import spacing

# The price of a point of a jog's length. One that is short gets up to so many times more, by half
# at the given length, so that it vanishes with its two bends.
_JOG, _SHORT_FACTOR, _SHORT = 16, 12, 12
_KNOT_PRICE = 400
# Steps in all passes, beyond which a piece gets only the fewest of them.
_STEPS_SOLVED, _FEWEST_PASSES, _MOST_PASSES = 12_000, 2, 6


def settled_across(rows: Rows, deadline: Deadline) -> Across:
    """Least total length leaves many short jogs. So each pass prices them by their last length.

    That is the reweighting by which a sum of lengths comes to count the lengths that are not 0.
    """
    sides, variables = Sides(rows), Variables(rows)
    sizes = [box.size for box in rows.piece.boxes]
    across = Across(sides, variables, sides.seats(None, set()), sizes, None)
    usual = _usual_prices(rows)
    across.solve(usual, [], deadline)
    if not rows.steps and not rows.piece.parents:
        return across
    for node, (left, right) in enumerate(across.known().spans):
        if right - left > across.outfits[node].size[0]:
            sizes[node] = right - left + (right - left) % 2, sizes[node][1]
    passes = min(max(_STEPS_SOLVED // (len(rows.steps) + 1), _FEWEST_PASSES), _MOST_PASSES)
    barred, apart = set[int](), list[tuple[int, int, int, int]]()
    for done in range(passes):
        earlier, x = across, across.x
        lengths = [abs(x[a] - x[b]) for a, b in variables.jogs]
        seats = across.seats
        if done <= passes // 2:
            seats = sides.seats(across.known(), barred)
        if done and (futile := set(_futile(across))):
            barred |= futile
            seats = {**seats, **{end: Seat(sides.heading[end]) for end in futile}}
        if done >= passes // 2:
            apart += _untying(across)
        prices = [
            price * (1 + _SHORT_FACTOR * _SHORT**2 // (_SHORT + length) ** 2)
            for price, length in zip(usual, lengths, strict=True)
        ]
        for number, step in enumerate(rows.steps):
            if any(end >= 0 and seats[end].flank >= 0 for end in (step.upper_end, step.lower_end)):
                prices[number] = max(prices[number], _JOG * _SHORT_FACTOR // 2)
        if done == 0 or seats != across.seats:
            across = Across(sides, variables, seats, sizes, earlier)
        across.solve(prices, apart, deadline)
        if deadline.expired or (across is earlier and across.x == x and done >= passes // 2):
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
        jogs: list[Pair] = [(x[a], x[b]) for a, b in map(variables.jogs.__getitem__, numbers)]
        yield level, numbers, stacked(jogs, lines)


def _usual_prices(rows: Rows) -> list[int]:
    """A column stays by its end with fewer edges. With equal prices it would jog at both."""
    degrees = Counter(end.node for end in rows.piece.ends)
    prices = []
    for step in rows.steps:
        end = max(step.upper_end, step.lower_end)
        own, other = (degrees[rows.piece.ends[e].node] for e in (end, end ^ 1))
        is_long = min(step.upper_end, step.lower_end) < 0
        is_favoured = (own, step.upper_end) < (other, 0) if own == other else own < other
        prices.append(_JOG + 2 * (is_long and is_favoured))
    return prices


def _futile(across: Across) -> Iterator[int]:
    """The ends that took a flank to save a bend, and have a jog all the same."""
    x, variables, piece = across.x, across.variables, across.piece
    for end, seat in across.seats.items():
        is_chosen = not piece.ends[end].reaches and not piece.boxes[piece.ends[end].node].pointed
        if seat.flank >= 0 and is_chosen and x[variables.pin(end)] != x[variables.onward[end]]:
            yield end


def _untying(across: Across) -> Iterator[tuple[int, int, int, int]]:
    """Gaps that part the two lines of each knot."""
    jogs, x = across.variables.jogs, across.x
    for _, numbers, stack in stacks(across):
        for upper, lower in stack.knots:
            start, stop = jogs[numbers[upper]][0], jogs[numbers[lower]][1]
            is_left = (x[start], x[jogs[numbers[upper]][1]]) < (x[stop], x[stop])
            yield (*((start, stop) if is_left else (stop, start)), spacing.LINE + 1, _KNOT_PRICE)
