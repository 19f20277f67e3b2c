"""Going through every plane embedding of some edges, as far as a certificate's steps say.

Edge *k* of the order has the darts 2*k* and 2*k* + 1. A case embeds the first few edges, which are
connected. The step -1 adds edges up to the next that closes a cycle, in every way: an end goes into
any corner of its vertex, both ends into one face, and either half of the outer face may stay
outside. A step with a dart's number splits the case by how that dart leans. Any other step closes
the case with potentials. Taking edges out of a drawing leaves a drawing, so that bound holds for
all that the case could become.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from graphfit.checks.boxes.all_embeddings.prices import LEFT, RIGHT, Case, Rules, proven_excess
from graphfit.errors import InputError
from graphfit.models.encoding import Json


def least_excess(
    tail: Sequence[int], steps: Sequence[int | Json], uses: Sequence[tuple[int, int]], rules: Rules
) -> float:
    """The least over all cases. ``uses`` has the first place and the excess of disjoint parts."""
    waiting, least = [Case([], 0, {})], float("inf")
    for step in steps:
        if not waiting:
            raise InputError("there are more steps than cases")
        case = waiting.pop()
        if isinstance(step, dict):
            untouched = sum(excess for first, excess in uses if 2 * first >= len(case.after))
            own = proven_excess(case, tail, step, rules) if case.after else 0
            least = min(least, own + untouched)
        elif step == -1 and not case.leans:
            waiting += reversed(_with_next_cycle(case, tail))
        elif type(step) is int and 0 <= step < len(case.after) and step not in case.leans:
            has_room = abs(case.leans.get(step ^ 1, 0)) != rules.cap
            sides = (LEFT, RIGHT, 0) if has_room else (0,)
            waiting += (case._replace(leans={**case.leans, step: side}) for side in sides)
        else:
            raise InputError(f"{step!r:.60} is not a step that this case can take")
    if waiting:
        raise InputError("the steps leave a case open")
    return least


def _with_next_cycle(case: Case, tail: Sequence[int]) -> list[Case]:
    cases = [case]
    for new in range(len(case.after), len(tail), 2):
        known = [end in tail[:new] for end in tail[new : new + 2]]
        if new and not any(known):
            raise InputError("an edge of the order does not touch those before it")
        cases = [larger for smaller in cases for larger in _with_edge(smaller, tail[: new + 2])]
        if all(known) or tail[new] == tail[new + 1]:
            return cases
    raise InputError("no edge is left that closes a cycle")


def _with_edge(case: Case, tail: Sequence[int]) -> Iterator[Case]:
    new, face = len(case.after), case.faces()
    if not new:  # The two sides of a first loop are mirror images.
        yield Case([1, 0] if tail[0] == tail[1] else [0, 1], 0, {})
        return
    corners = ([d for d in range(new) if tail[d] == tail[end]] or [end] for end in (new, new + 1))
    for first, second in product(*corners):
        closes = max(first, second) < new
        if closes and face[first] != face[second]:
            continue
        after = [*case.after, new, new + 1]
        for corner, dart in ((first, new), (second, new + 1)):
            after[dart], after[corner] = after[corner], dart
        if not (closes and face[first] == face[case.outer]):
            yield Case(after, case.outer, {})
            continue
        yield Case(after, new, {})
        # So are those of a lone cycle.
        if max(Counter(tail).values()) > 2:
            yield Case(after, new + 1, {})
