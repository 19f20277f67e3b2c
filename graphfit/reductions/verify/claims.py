"""Claims that something does or does not fit, with the checked results that settle them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from graphfit.models.result import Result
from graphfit.models.tables import html_table, text_table

_HEADER = ("Gadget", "Cases", "Fit", "Refuted", "Verdict")


@dataclass(frozen=True)
class Claim:
    """One row of a gadget's truth table.

    Attributes
    ----------
    gadget
        The gadget's name.
    case
        The state of each port, in words.
    should_fit
        Whether the case is claimed to have a fitting.
    results
        The last has a drawing if the case fits. Otherwise each refutes one piece of the case.

    Examples
    --------
    >>> from graphfit import wheel_gadget
    >>> claim = wheel_gadget().verify().claims[0]
    >>> claim.case, claim.fits, claim.holds
    ('wheel=exit', True, True)
    """

    gadget: str
    case: str
    should_fit: bool
    results: tuple[Result, ...]

    @property
    def fits(self) -> bool | None:
        """Whether the case has a fitting, or None if that was not decided."""
        statuses = {result.status for result in self.results}
        return True if "feasible" in statuses else None if "unknown" in statuses else False

    @property
    def holds(self) -> bool:
        """Is the claim proven?"""
        return self.fits == self.should_fit

    @property
    def result(self) -> Result | None:
        """The result that settles it: for a false claim, the counterexample."""
        return self.results[-1] if self.results else None

    def __str__(self) -> str:
        found = {True: "fits", False: "has no fitting", None: "was not decided"}[self.fits]
        settled = self.holds or self.fits is None
        expected = "" if settled else f", but should {'' if self.should_fit else 'not '}fit"
        return f"{self.gadget}: {self.case} {found}{expected}"


@dataclass(frozen=True, repr=False)
class Verification:
    """Claims and their proofs. True if all hold; prints as a table.

    Attributes
    ----------
    claims
        One for each case.
    notes
        They name the regions that are neighbours, or are not, only by a hair.

    Examples
    --------
    >>> from graphfit import wheel_gadget
    >>> verification = wheel_gadget(2.5).verify()
    >>> verification.ok, verification.failures[0].case
    (False, 'wheel in none of its states')
    """

    claims: tuple[Claim, ...]
    notes: tuple[str, ...] = ()

    @classmethod
    def joined(cls, parts: Iterable["Verification"]) -> "Verification":
        """The verifications ``parts`` as one, in their order."""
        parts = list(parts)
        notes = dict.fromkeys(note for part in parts for note in part.notes)
        return cls(tuple(claim for part in parts for claim in part.claims), tuple(notes))

    def including(self, other: "Verification") -> "Verification":
        """These claims and those of ``other``, each with those of its gadget."""
        groups: dict[str, list[Claim]] = {}
        both = Verification.joined([self, other])
        for claim in both.claims:
            groups.setdefault(claim.gadget, []).append(claim)
        return replace(both, claims=tuple(claim for group in groups.values() for claim in group))

    @property
    def ok(self) -> bool:
        """Is every claim proven?"""
        return all(claim.holds for claim in self.claims)

    @property
    def failures(self) -> list[Claim]:
        """The claims that are proven false. Each one's ``result`` draws the counterexample."""
        return [claim for claim in self.claims if claim.fits is not None and not claim.holds]

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "\n".join(
            [
                text_table(self._rows()),
                *self._complaints(),
                *(f"note: {note}" for note in self.notes),
            ]
        )

    def _repr_html_(self) -> str:
        complaints = [["Not proven"], *([complaint] for complaint in self._complaints())]
        notes = [["Notes"], *([note] for note in self.notes)]
        extras = (html_table(rows) for rows in (complaints, notes) if len(rows) > 1)
        return html_table(self._rows()) + "".join(extras)

    def _rows(self) -> list[tuple[object, ...]]:
        rows: list[tuple[object, ...]] = [_HEADER]
        for gadget, group in groupby(self.claims, lambda claim: claim.gadget):
            part = Verification(tuple(group))
            found = [claim.fits for claim in part.claims]
            verdict = "proven" if part else "FALSE" if part.failures else "undecided"
            rows.append((gadget, len(found), found.count(True), found.count(False), verdict))
        return rows

    def _complaints(self) -> list[str]:
        unproven = [str(claim) for claim in self.claims if not claim.holds]
        return unproven[:10] + [f"and {len(unproven) - 10} more"] * (len(unproven) > 10)
