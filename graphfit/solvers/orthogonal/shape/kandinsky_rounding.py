"""From the relaxed flow to a valid Kandinsky shape, by fixing what the network cannot decide.

If each dart may lean to one side only, and each edge's cap is shared out among its darts, then
every flow within those caps is a valid shape. So sides and shares are read off the last flow, such
that its angles stay possible, and the network is solved again under them. The early rounds fix only
the darts at fault. The last quarter of the rounds fix all. Free choices are random, so further
rounds may save bends.

The same restricted flow, with random tie-break costs, gives other shapes with no more bends.
Compaction chooses among those.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Solution, TieBreakCosts
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT, bundles

# Below this size, a corner in a path may cost as little as a straight angle. A larger graph gets
# too few variants to sort out the paths that fold badly.
_FOLDED_DARTS = 600


def round_to_valid_shape(
    network: BendNetwork,
    start: Solution,
    bound: int,
    rounds: int,
    rng: np.random.Generator,
    deadline: Deadline,
) -> Solution | None:
    """The best valid solution of up to ``rounds`` flows, each restricted around the one before.

    Without a cap on bends, or from a valid ``start``, the last one is valid.
    """
    best, current = start if network.is_valid(start) else None, start
    fixed = np.zeros(len(network.tail), bool)
    try:
        for left in reversed(range(rounds)):
            if best is not None and best.bends == bound:
                break
            # At first only the darts that were at fault are fixed, which costs fewer bends.
            fixed |= best is not None or left < max(1, rounds // 4)
            fixed |= np.isin(network.tail, network.tail[current.leaning_both_ways]) | (
                network.excess(current) > 0
            )
            sides = fixed * _sides(network, current, rng.choice((LEFT, RIGHT), len(fixed)))
            caps = _caps(network, current, rng)
            if caps is not None:
                caps = np.where(fixed | fixed[network.reverse], caps, network.dart_cap)
            current = network.solve(deadline, sides, caps) or current
            if network.is_valid(current) and (best is None or current.bends < best.bends):
                best = current
    except OutOfTimeError:
        pass
    return best


class ShapePreferences(NamedTuple):
    """Tie-break costs, and the side to which each dart would like to lean."""

    tie_breaks: TieBreakCosts
    sides: Integers


def random_preferences(network: BendNetwork, rng: np.random.Generator) -> ShapePreferences:
    """Preferences for straight paths, and for edges spread evenly around their boxes.

    A lean costs 3, plus 4 if it closes a corner at which an even spread would pass to the next side
    of the box, plus 2 if it turns towards the middle of that spread's side. That makes at most 9.
    """
    count = len(network.tail)
    place = places_around(network.planarised.plane, rng)
    quarter, within = np.floor(place), place % 1
    wanted_side = np.where(within < 0.5, RIGHT, LEFT)
    ends_side = 4 * (quarter != quarter[network.after])
    tie_breaks = TieBreakCosts(
        straight=rng.integers(0, 2, count),
        reflex=corner_costs(count, rng),
        right=3 + ends_side + 2 * (wanted_side == LEFT),
        left=3 + ends_side[network.before] + 2 * (wanted_side == RIGHT),
    )
    return ShapePreferences(tie_breaks, wanted_side)


def shape_variant(
    network: BendNetwork,
    solution: Solution,
    preferences: ShapePreferences,
    rng: np.random.Generator,
    deadline: Deadline,
) -> Solution | None:
    """A solution by these preferences with no more bends, if one is found."""
    caps = _caps(network, solution, rng)
    for sides in (preferences.sides, _sides(network, solution, preferences.sides)):
        other = network.solve(deadline, sides, caps, preferences.tie_breaks)
        if other is not None and other.bends <= solution.bends and network.is_valid(other):
            return other
    return None


def corner_costs(darts: int, rng: np.random.Generator) -> Integers:
    """What turning a path costs. A small graph may fold, since several trials are compared."""
    return rng.integers(1 if darts < _FOLDED_DARTS else 2, 4, darts)


def places_around(plane: PlaneGraph, rng: np.random.Generator) -> NDArray[np.float64]:
    """Where from 0 to 4 each dart of a crowded vertex would be if the sides shared them evenly."""
    place = np.zeros(len(plane.tail))
    for darts in plane.rotations:
        if len(darts) > 4:
            place[darts] = (np.arange(len(darts)) + rng.integers(len(darts))) / len(darts) * 4 % 4
    return place


def _sides(network: BendNetwork, solution: Solution, default: Integers) -> Integers:
    """A side for each dart, such that the solution's angles stay possible."""
    right, left = solution.leans_right, solution.leans_left
    sides = np.where(right != left, left - right, default)
    leaning_both_ways = set(solution.leaning_both_ways.tolist())
    for darts in (
        bundles(network.planarised.plane, solution.angle.tolist()) if leaning_both_ways else ()
    ):
        if not leaning_both_ways.isdisjoint(darts):
            # The darts before the middle one lean right, the rest left; keep most as they are.
            middle = int(np.argmax(np.cumsum([0, *(2 * right[darts[:-1]] - 1)])))
            sides[darts[:middle]], sides[darts[middle + 1 :]] = RIGHT, LEFT
    return sides


def _caps(network: BendNetwork, solution: Solution, rng: np.random.Generator) -> Integers | None:
    """Shares each edge's bends out among its darts, first to those that use them now."""
    if network.rules.max_bends is None:
        return None
    used = solution.right_turns.tolist()
    caps, luck = [0] * len(used), rng.random(len(used)).tolist()
    for chain in network.planarised.chains:
        darts = sorted([*chain, *(dart ^ 1 for dart in chain)], key=luck.__getitem__)
        spare = network.dart_cap
        for dart in darts:
            caps[dart] = min(spare, used[dart])
            spare -= caps[dart]
        for rank, dart in enumerate(darts):
            caps[dart] += spare // len(darts) + (rank < spare % len(darts))
    return np.array(caps)
