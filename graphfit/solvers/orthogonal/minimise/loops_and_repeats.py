"""A kept embedding does not say where loops and repeated edges go, so all places are open."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.problems.orthogonal import Method
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
    fewest_bends_shape,
)
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules

# Work is counted in the darts of all placements made. Their number grows exponentially, and beyond
# this budget the bound is the weaker one of the graph without those edges.
_WORK = 100_000
_EXACT_WORK = 2_000_000


def best_placement(shaped: ShapeResult, method: Method, effort: float, run: Run) -> ShapeResult:
    """The best shape among all placements if they are few, and a bound that covers them all.

    Placements are solved in the order of their flow bounds, and skipped once that cannot beat the
    best.
    """
    plane, rules = shaped.network.planarised.plane, shaped.network.rules
    firsts: dict[frozenset[int], int] = {}
    for edge, ends in enumerate(plane.edges):
        if ends[0] != ends[1] or (plane.size == 1 and not firsts):
            firsts.setdefault(frozenset(ends), edge)
    if 2 * len(firsts) == len(plane.tail):
        return shaped
    best, bound = shaped, shaped.network.planarised.forced_bends
    if method == "linear":
        return best._replace(bound=bound)
    with suppress(OutOfTimeError):
        core = plane.restricted_to(list(firsts.values()))
        bound = max(bound, _bound_without_extras(plane, core, rules, run.deadline))
        if _bends(best) <= bound:
            return best._replace(bound=bound)
        order = [*firsts.values(), *sorted(set(range(len(plane.tail) // 2)) - {*firsts.values()})]
        work = _EXACT_WORK if method == "exact" else _WORK * effort
        placements = _placements(plane, core, order, work, run.deadline)
        if placements is None:
            return best._replace(bound=bound)
        floors = [_flow_bound(planarised, rules, run.deadline) for planarised in placements]
        least = _bends(best)
        for index in sorted(range(len(floors)), key=floors.__getitem__):
            if floors[index] < _bends(best):
                other = fewest_bends_shape(
                    placements[index], rules, method, effort, run, run.deadline
                )
                best, least = min(best, other, key=_bends), min(least, other.bound)
        if best.solution is not None:
            bound = max(bound, int(least))
    return best._replace(bound=bound)


def _bends(shaped: ShapeResult) -> float:
    return float("inf") if shaped.solution is None else shaped.solution.bends


def _flow_bound(planarised: Planarisation, rules: Rules, deadline: Deadline) -> float:
    relaxed = BendNetwork(planarised, rules).relaxation(deadline)
    return float("inf") if relaxed is None else relaxed.solution.bends


def _bound_without_extras(
    plane: PlaneGraph, core: PlaneGraph, rules: Rules, deadline: Deadline
) -> int:
    """What is left of a drawing is a drawing. A loop has 3 bends, and few copies are straight."""
    copies = Counter(map(frozenset, plane.edges))
    copies.subtract(map(frozenset, core.edges))
    # Beside a straight edge, each other copy has 2 bends; the straight one may be an extra.
    extras = sum(3 * n if len(ends) == 1 else n * (n > 1) for ends, n in copies.items())
    rest = _flow_bound(Planarisation.of(core), rules, deadline)
    return extras + (0 if rest == float("inf") else int(rest))


def _placements(
    plane: PlaneGraph, core: PlaneGraph, order: list[int], work: float, deadline: Deadline
) -> list[Planarisation] | None:
    """All ways to add the rest of the edges in ``order`` to the core; None if they are too many."""
    level = [core]
    for edge in order[len(core.tail) // 2 :]:
        found: dict[tuple[int, ...], PlaneGraph] = {}
        for smaller in level:
            for larger in _with_edge(smaller, (plane.tail[2 * edge], plane.tail[2 * edge + 1])):
                deadline.check()
                if (work := work - len(larger.tail)) < 0:
                    return None
                found.setdefault(_code(larger), larger)
        level = list(found.values())
    starts = [2 * place for place in sorted(range(len(order)), key=order.__getitem__)]
    return [Planarisation(whole, plane.size, starts) for whole in level]


def _with_edge(plane: PlaneGraph, ends: Pair) -> Iterator[PlaneGraph]:
    """The edge from any corner to any other of one face. Either part may stay the outer face."""
    new = len(plane.tail)
    for first in plane.rotations[ends[0]]:
        for second in plane.rotations[ends[1]]:
            if plane.face_of[first] == plane.face_of[second]:
                after = [*plane.after, 0, 0]
                for corner, dart in ((first, new), (second, new + 1)):
                    after[dart], after[corner] = after[corner], dart
                larger = replace(plane, tail=[*plane.tail, *ends], after=after)
                if plane.face_of[first] == plane.outer_face:
                    yield from (replace(larger, outer=dart) for dart in (new, new + 1))
                else:
                    yield larger


def _code(plane: PlaneGraph) -> tuple[int, ...]:
    """The same for two embeddings that differ only in which copy of an edge is which."""
    tail, outside = plane.tail, plane.faces[plane.outer_face]
    least = min((tail[dart], tail[dart ^ 1]) for dart in outside)

    def from_dart(start: int) -> tuple[int, ...]:
        number, darts, code = {start: 0}, [start], list[int]()
        for dart in darts:
            for other in (dart ^ 1, plane.after[dart]):
                if other not in number:
                    number[other] = len(darts)
                    darts.append(other)
            code += tail[dart], number[dart ^ 1], number[plane.after[dart]]
        return tuple(code)

    return min(from_dart(dart) for dart in outside if (tail[dart], tail[dart ^ 1]) == least)
