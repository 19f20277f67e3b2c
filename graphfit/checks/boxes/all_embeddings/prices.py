"""The excess that potentials prove for one plane graph.

The walk round a face turns by 4 quarters. Adding each face's equation, times its potential, to the
number of bends changes nothing, and adding an edge's cap, times a toll, can only lower it. The sum
then falls into a constant, a price for each bend and a term for each vertex. If no price is
negative, free bends only add; and each vertex is given the cheapest angles and leans that it can
have at all. So no shape has a smaller excess.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from graphfit.errors import InputError
from graphfit.models.encoding import Json

RIGHT, LEFT = -1, 1
_Corner = tuple[int, tuple[tuple[int, int], ...]]
"""What a quarter saves in the corner after a dart, and the price of each way the dart may lean."""


class Rules(NamedTuple):
    """The model, the cap, and each vertex's spare leans."""

    kandinsky: bool
    cap: int | None
    spare: Sequence[int]


class Case(NamedTuple):
    """The next dart counter-clockwise for each, a dart of the outer face, and the fixed leans."""

    after: list[int]
    outer: int
    leans: Mapping[int, int]

    def faces(self) -> list[int]:
        """The face left of each dart. Faces are numbered by their first darts."""
        face, count = [-1] * len(self.after), 0
        for dart in range(len(face)):
            count += face[dart] < 0
            while face[dart] < 0:
                face[dart], dart = count - 1, self.after[dart] ^ 1
        return face


def proven_excess(case: Case, tail: Sequence[int], leaf: Json, rules: Rules) -> float:
    """It is infinite if the fixed leans leave no shape."""
    face, darts = case.faces(), range(len(case.after))
    potentials = leaf["potentials"]
    tolls = [0] * len(face) if rules.cap is None else leaf["tolls"]
    if len(potentials) != max(face) + 1 or len(tolls) != len(face):
        raise InputError("a case lacks a potential for each face, or a toll for each dart")
    if not all(type(value) is int for value in (*potentials, *tolls)) or min(tolls) < 0:
        raise InputError("potentials must be whole numbers, and tolls not negative")
    own = [potentials[number] for number in face]
    right_turn = [1 + own[dart ^ 1] - own[dart] for dart in darts]
    if any(price + toll < 0 for price, toll in zip(right_turn, tolls, strict=True)):
        raise InputError("the potentials give a bend a negative price")
    total: float = 2 * sum(own) - 4 * sum(potentials) + 8 * own[case.outer]
    for dart in darts if rules.cap is not None else ():
        fixed = abs(case.leans.get(dart, 0)) + abs(case.leans.get(dart ^ 1, 0))
        total -= tolls[dart] * ((rules.cap or 0) - fixed)

    def ways(dart: int) -> tuple[tuple[int, int], ...]:
        turns = {RIGHT: dart, LEFT: dart ^ 1}
        if side := case.leans.get(dart):
            return ((side, right_turn[turns[side]]),)
        may_lean = rules.kandinsky and dart not in case.leans
        return (0, 0), *((side, right_turn[d] + tolls[d]) for side, d in turns.items() if may_lean)

    for vertex, first in {tail[dart]: dart for dart in darts}.items():
        around = [first]
        while case.after[around[-1]] != first:
            around.append(case.after[around[-1]])
        best = max(own[dart] for dart in around)
        corners = tuple((best - own[dart], ways(dart)) for dart in around)
        total += _cheapest(corners, rules.spare[vertex]) - 4 * best
    return total


@lru_cache(maxsize=4096)
def _cheapest(corners: tuple[_Corner, ...], spare: int) -> float:
    """The best leans around a vertex. All quarters that they leave go to its best corner.

    A corner needs a quarter unless its first dart leans right or its second left, and there are
    four. A state has the first and the last lean, the quarters used, and the darts without a lean.
    """
    costs = {(side, side, 0, int(not side)): price for side, price in corners[0][1]}
    for number, (loss, _) in enumerate(corners, start=1):
        following: dict[tuple[int, int, int, int], int] = {}
        for (first, last, quarters, straight), cost in costs.items():
            is_new = number < len(corners)
            for side, price in corners[number][1] if is_new else [(first, 0)]:
                needs = last != RIGHT and side != LEFT
                if quarters + needs <= 4:
                    state = first, side, quarters + needs, straight + (is_new and not side)
                    total = cost + price + needs * loss
                    following[state] = min(total, following.get(state, total))
        costs = following
    values = (cost - min(spare, len(corners) - state[3]) for state, cost in costs.items())
    return min(values, default=float("inf"))
