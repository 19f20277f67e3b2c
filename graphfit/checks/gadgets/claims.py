"""Whether the evidence in a gadget file proves its claims.

A case fits if a checked fitting lies in it. It has no fitting if the checked refutations cover it.
To decide that, each region is cut into the faces of the overlay of all areas for its vertex, and
every choice of one face for each vertex that lies in the case must lie in one refutation. Faces are
open, which is enough: a fitting stays one when its points move a little, and so does the case.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

import shapely

from graphfit.checks.fitting.borders import Borders
from graphfit.checks.gadgets.overlay import overlay_faces
from graphfit.checks.report import MOST_FAILURES, CheckReport, check_result
from graphfit.errors import InputError
from graphfit.geometry.areas import Area, sides_of
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point, on_segment
from graphfit.models.drawing import Drawing
from graphfit.models.gadgets.record import Areas, GadgetRecord, case_text, stateless_text
from graphfit.models.graph import GraphData
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import counted

# Parts of equal area may be measured a little differently.
_ROUNDING = 1e-9
_MISSING = "the file has no proof of that; load the gadget and save it again, with enough time"


def check_gadget(record: GadgetRecord) -> CheckReport:
    """Verify the evidence, and then that it settles every claim as it was made."""
    problem = _dual_problem(record)
    failures = tuple(islice(_evidence_failures(record, problem), MOST_FAILURES))
    failures = failures or tuple(islice(_claim_failures(record), MOST_FAILURES))
    if not (count := len(record.claims) + len(record.exhaustive)):
        return CheckReport(failures, "the gadget claims nothing, so there is nothing to verify")
    confirmed = (
        f"the gadget's {counted(count, 'claim is', 'claims are')} proven, by "
        f"{counted(len(record.fittings), 'fitting')} and "
        f"{counted(len(record.refutations), 'certificate')}"
    )
    return CheckReport(failures, "" if failures else confirmed)


def _dual_problem(record: GadgetRecord) -> FitProblem:
    """An edge for every two regions whose largest parts share a border."""
    names = tuple(record.regions)
    regions = Map(record.regions, join_corners=False)
    for name, area in record.regions.items():
        if area.polygons[0].area < (1 - _ROUNDING) * max(part.area for part in area.polygons):
            raise InputError(f"the largest part of region {name!r} must be its first")
    problem = FitProblem(regions, GraphData(names, ()), {n: k for k, n in enumerate(names)})
    borders, shapes = Borders(problem), [area.shape for area in regions.areas]
    near = sorted(shapely.STRtree(shapes).query(shapes).T.tolist())
    pairs = ((names[i], names[j]) for i, j in near if i < j)
    return problem.with_edges(pair for pair in pairs if (0, 0) in borders.joined_parts(*pair))


def _evidence_failures(record: GadgetRecord, problem: FitProblem) -> Iterator[str]:
    for number, positions in enumerate(record.fittings, start=1):
        drawing = Drawing.straight(positions, problem.graph.edges)
        for failure in check_result(Result(problem, "feasible", drawing)).failures[:1]:
            yield f"fitting {number}: {failure}"
    for number, (within, conflict, certificate) in enumerate(record.refutations, start=1):
        try:
            asked = replace(problem, within=dict(within))
        except InputError as error:
            yield f"refutation {number}: {error}"
            continue
        result = Result(asked, "infeasible", conflict=list(conflict), certificate=certificate)
        for failure in check_result(result).failures[:1]:
            yield f"refutation {number}: {failure}"


def _claim_failures(record: GadgetRecord) -> Iterator[str]:
    cover = _Cover(record)

    def judged(
        text: str, should_fit: bool, inside: Sequence[Areas], outside: Sequence[Areas]
    ) -> Iterator[str]:
        fitting = next(
            (n for n, at in enumerate(record.fittings, start=1) if _is_in(at, inside, outside)), 0
        )
        claim = f"{text} is claimed {'to fit' if should_fit else 'to have no fitting'}"
        if fitting and not should_fit:
            yield f"{claim}, but fitting {fitting} is one"
        elif not fitting and not cover.refutes(inside, outside):
            yield f"{claim}, but {_MISSING}"
        elif not fitting and should_fit:
            yield f"{claim}, but it is refuted"

    for states, should_fit in record.claims.items():
        chosen = [own[state] for own, state in zip(record.ports.values(), states, strict=True)]
        yield from judged(case_text(record.ports, states), should_fit, chosen, ())
    for port in record.exhaustive:
        yield from judged(stateless_text(port), False, (), list(record.ports[port].values()))


def _is_in(at: Mapping[Hashable, Point], inside: Sequence[Areas], outside: Sequence[Areas]) -> bool:
    """Are the vertices strictly in all states ``inside``, and clear of each one ``outside``?"""

    def touches(area: Area, point: Point) -> bool:
        sides = (side for part in area.parts for ring in part for side in sides_of(ring))
        return area.holds(point) or any(on_segment(point, *side) for side in sides)

    return all(a.holds(at[n]) for state in inside for n, a in state.items()) and not any(
        all(touches(area, at[name]) for name, area in state.items()) for state in outside
    )


class _Cover:
    """The positions that the refutations rule out."""

    def __init__(self, record: GadgetRecord) -> None:
        self._refuted = [part.within for part in record.refutations]
        states = [state for port in record.ports.values() for state in port.values()]

        @cache
        def faces(name: Hashable) -> list[frozenset[Area]]:
            areas = [*{own[name] for own in (*states, *self._refuted) if name in own}]
            found = overlay_faces([record.regions[name], *areas])
            return [
                frozenset(area for k, area in enumerate(areas, start=1) if face >> k & 1)
                for face in found
                if face & 1
            ]

        self._faces: Callable[[Hashable], list[frozenset[Area]]] = faces

    def refutes(self, inside: Sequence[Areas], outside: Sequence[Areas]) -> bool:
        """Are all positions ruled out that are in all states ``inside`` and in none ``outside``?

        Vertices choose their faces in turn. All that matters of the choices so far is which states
        and which refutations still hold, so choices that agree in that are followed once.
        """
        names = [*dict.fromkeys(n for own in (*inside, *outside, *self._refuted) for n in own)]
        choices = {(frozenset(range(len(outside))), frozenset(range(len(self._refuted))))}
        for step, name in enumerate(names):
            # A refutation that confines no later vertex has ruled out whatever follows.
            later = set(names[step:])
            done = {k for k, within in enumerate(self._refuted) if later.isdisjoint(within)}
            faces = [f for f in self._faces(name) if len(_holding(inside, name, f)) == len(inside)]
            kept = {(_holding(outside, name, f), _holding(self._refuted, name, f)) for f in faces}
            choices = {
                (states & still_in, refutations & still_refuted)
                for states, refutations in choices
                if done.isdisjoint(refutations)
                for still_in, still_refuted in kept
            }
        return all(states or refutations for states, refutations in choices)


def _holding(demands: Sequence[Areas], name: Hashable, face: frozenset[Area]) -> frozenset[int]:
    """The numbers of the demands that a vertex in this face does not break."""
    return frozenset(k for k, own in enumerate(demands) if name not in own or own[name] in face)
