"""``threshold``: where the verdict on a family of gadgets or maps changes."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral, Real
from typing import Any, NamedTuple

from graphfit.api.fitting import fit_map
from graphfit.checks.report import check_result
from graphfit.errors import InputError, blaming
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.models.tables import html_table, text_table
from graphfit.models.wording import listed
from graphfit.reductions.gadgets.claims import Verification
from graphfit.reductions.gadgets.gadget import Gadget
from graphfit.reductions.gadgets.truth_tables import TruthTable
from graphfit.reductions.verify.lemmas import wheel_gadget

Answer = Result | Verification | TruthTable

# Right at a threshold the solver may never end. A member is given up after so many times what the
# slowest so far took, but not before so many seconds.
_PATIENCE, _LEAST_SECONDS = 20, 5.0
# More undecided members than these are taken for a whole stretch, and only its ends are sought.
_MOST_ISOLATED = 3


class _UndecidedEndError(InputError):
    """Without a verdict at both ends there is no bracket."""


@dataclass(frozen=True, repr=False)
class Threshold:
    """Two members of a family with different verdicts. It prints as a table.

    Attributes
    ----------
    low, high
        Their parameters. The verdict changes at least once between them.
    below, above
        The checked verdicts there: a ``Result`` for a map, a ``Verification`` for a gadget, and a
        ``TruthTable`` for a gadget that claims nothing.
    notes
        Why the bracket is wider than was asked, if it is.

    Examples
    --------
    >>> from graphfit import threshold, wheel_gadget
    >>> threshold(wheel_gadget, 2, 5, tolerance=0.5)
    Side   Parameter  Verdict
    below  2.75       FALSE: wheel in none of its states fits
    above  3.125      proven
    """

    low: float
    high: float
    below: Any
    above: Any
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join([text_table(self._rows()), *(f"note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        return html_table(self._rows(), caption=" ".join(self.notes))

    def _rows(self) -> list[tuple[str, ...]]:
        return [
            ("Side", "Parameter", "Verdict"),
            ("below", repr(self.low), _in_words(self.below, self.above)),
            ("above", repr(self.high), _in_words(self.above, self.below)),
        ]


class _Member(NamedTuple):
    """``verdict`` says whether all is well, and ``cases`` which fit; each None if undecided."""

    parameter: float
    answer: Answer
    verdict: bool | None
    cases: Hashable | None


def threshold(
    family: Callable[[Any], Any],
    low: float,
    high: float,
    tolerance: float | None = None,
    *,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Threshold:
    """Bracket a parameter at which the verdict on a family changes, by bisection.

    For a map the verdict is whether it fits. For a gadget it is whether its claims hold; or, if
    that is the same at both ends or it claims nothing, which of its cases fit.

    Parameters
    ----------
    family
        A function from a number to a ``Gadget``, to a map as ``fit_map`` takes it, or to the
        ``Result`` of a solve of your own.
    low, high
        Parameters with different verdicts. If the verdict changes often, one change is found.
    tolerance
        The widest bracket that will do; by default a thousandth of the first. If it is an integer
        and both ends are, the family gets only integers.
    time_limit
        Seconds, after which the bracket so far is returned, with a note. A member that takes far
        longer than the others is passed over, and never counts as either verdict.
    progress
        Called with a few words on each member.

    Raises
    ------
    InputError
        If the two ends have the same verdict, or one of them is not decided in time.

    Examples
    --------
    >>> from graphfit import threshold, two_wheel_map
    >>> found = threshold(two_wheel_map, 2, 4, tolerance=0.1)
    >>> found.low, found.high, found.below.status, found.above.status
    (3.1875, 3.25, 'feasible', 'infeasible')
    """
    run = Run(Deadline.of(time_limit), progress=progress)
    if not callable(family):
        raise InputError(f"the family must be a function of one number, not {family!r:.60}")
    if not (all(isinstance(x, Real) and math.isfinite(x) for x in (low, high)) and low < high):
        raise InputError(f"low and high must be numbers with low < high, not {low!r} and {high!r}")
    if tolerance is None:
        tolerance = (high - low) / 1000
    if not (isinstance(tolerance, Real) and tolerance > 0):
        raise InputError(f"the tolerance must be a number above 0, not {tolerance!r}")
    kind = int if all(isinstance(x, Integral) for x in (low, high, tolerance)) else float
    return _Bisection(family, kind(low), kind(high), run).narrowed(tolerance)


def two_state_ratio(
    *, steps: int = 12, time_limit: TimeLimit = DEFAULT_TIME_LIMIT
) -> tuple[float, float]:
    """The ``threshold`` of the arms' aspect ratio at which a wheel becomes two-state.

    At the first ratio returned, a fitting has the top arm's vertex midway between the states. At
    the second, a certificate shows that none has. The search starts from 1 and 8.

    The answer is 3. For arms of a by 1, put each vertex on its arm's outer side, at distance x from
    the exit end. The four can follow each other around the wheel just if x² - (a + 1)x + (a + 1) >
    0. The discriminant is (a + 1)(a - 3), so from 3 on some x are ruled out.

    Parameters
    ----------
    steps
        From 0 to 30. The two ratios differ by less than ``2**-steps``.
    time_limit
        Seconds, after which the ratios found so far are returned.

    Examples
    --------
    >>> two_state_ratio(steps=0)
    (2.75, 3.625)
    """
    if not 0 <= steps <= 30:
        raise InputError(f"steps must be from 0 to 30, not {steps!r}")

    def wheel(ratio: float) -> Gadget:
        return wheel_gadget(max(ratio, 1.125))  # Arms of ratio 1 leave no hub.

    try:
        found = threshold(wheel, 1.0, 8.0, 2.0**-steps, time_limit=time_limit)
    except _UndecidedEndError:
        return 1.0, 8.0
    return found.low, found.high


class _Bisection:
    """Both ends are decided at all times. Members that stay undecided cut the bracket in pieces."""

    def __init__(self, family: Callable[[Any], Any], low: float, high: float, run: Run) -> None:
        self._family, self._run, self._seconds = family, run, _LEAST_SECONDS
        self._low, self._high = (self._member(end, run.deadline) for end in (low, high))
        self._by_cases = {self._low.verdict, self._high.verdict} != {True, False}
        for end in (self._low, self._high):
            if self._key(end) is None:
                raise _UndecidedEndError(
                    f"the verdict at {end.parameter!r} was not decided; move that end, or give a "
                    "longer time_limit"
                )
        if self._key(self._low) == self._key(self._high):
            words = _in_words(self._low.answer, self._high.answer)
            raise InputError(
                f"the verdict is the same at {low!r} and at {high!r} ({words}), so they bracket no "
                "change; give ends whose verdicts differ"
            )

    def narrowed(self, tolerance: float) -> Threshold:
        """Halve the bracket, or the widest of its pieces."""
        undecided: list[float] = []
        notes: tuple[str, ...] = ()
        while (high := self._high.parameter) - (low := self._low.parameter) > tolerance:
            undecided = sorted(t for t in undecided if low < t < high)
            pieces = list(pairwise([low, *undecided, high]))
            pieces = pieces if len(undecided) <= _MOST_ISOLATED else [pieces[0], pieces[-1]]
            a, b = max(pieces, key=lambda piece: piece[1] - piece[0])
            middle = (a + b) // 2 if isinstance(a, int) else a / 2 + b / 2
            if self._run.deadline.expired:
                notes = ("time ran out before the bracket was as narrow as the tolerance",)
            elif undecided and (b - a <= tolerance / 4 or not a < middle < b):
                notes = (f"the verdict was not decided at {listed(list(map(repr, undecided)))}",)
            elif not a < middle < b:
                notes = ("no double lies between the two ends",)
            if notes:
                break
            seconds = min(self._seconds, self._run.deadline.remaining)
            member = self._member(middle, self._run.deadline.after(seconds))
            if (key := self._key(member)) is None:
                undecided.append(middle)
            elif key == self._key(self._low):
                self._low = member
            else:
                self._high = member
        return Threshold(low, high, self._low.answer, self._high.answer, notes)

    def _key(self, member: _Member) -> Hashable | None:
        return member.cases if self._by_cases else member.verdict

    def _member(self, parameter: float, deadline: Deadline) -> _Member:
        self._run.report(f"trying {parameter!r}")
        watch = deadline.after(None)
        with blaming(f"at {parameter!r}"):
            answer = _answer(self._family(parameter), deadline)
        verdict, cases = _verdicts(answer)
        if None not in cases:
            self._seconds = max(self._seconds, _PATIENCE * watch.elapsed)
        return _Member(parameter, answer, verdict, None if None in cases else tuple(cases))


def _answer(member: Any, deadline: Deadline) -> Answer:
    if isinstance(member, Result):
        if not (report := check_result(member)):
            raise InputError(f"the family's result fails its check: {report.failures[0]}")
        return member
    if not isinstance(member, Gadget):
        return fit_map(member, time_limit=deadline)
    has_claims = member.claims or member.exhaustive
    return (member.verify if has_claims else member.table)(time_limit=deadline)


def _verdicts(answer: Answer) -> tuple[bool | None, list[bool | None]]:
    if isinstance(answer, Result):
        fits = None if answer.status == "unknown" else answer.drawing is not None
        return fits, [fits]
    if isinstance(answer, TruthTable):
        return None, list(answer.values())
    holds = True if answer else False if answer.failures else None
    return holds, [claim.fits for claim in answer.claims]


def _in_words(answer: Answer, other: Answer) -> str:
    """What sets an answer apart from the one across the threshold."""
    if isinstance(answer, Result):
        return answer.status
    if isinstance(answer, TruthTable):
        changed = [
            f"{', '.join(map(str, case)) or 'the map'} {'fits' if fits else 'has no fitting'}"
            for case, fits in answer.items()
            if isinstance(other, TruthTable) and other.get(case) != fits
        ]
        return "; ".join(changed) or f"{sum(map(bool, answer.values()))} of {len(answer)} cases fit"
    false = (f"{c.case} {'fits' if c.fits else 'has no fitting'}" for c in answer.failures)
    return "proven" if answer else f"FALSE: {'; '.join(false)}"
