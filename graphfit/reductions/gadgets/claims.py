"""Claims that something does or does not fit, with the checked results that settle them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby
from os import PathLike
from typing import cast

from graphfit.models.gadgets.case_tables import FOUND, CaseFigure, CaseTable, verdict_of
from graphfit.models.problems.fitting import FitProblem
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
    figure
        What a table draws for it. By default, the results on their own map.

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
    figure: CaseFigure | None = field(default=None, compare=False, repr=False)

    @property
    def fits(self) -> bool | None:
        """Whether the case has a fitting, or None if that was not decided."""
        return verdict_of(self.results)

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

    def save(self, path: str | PathLike[str]) -> None:
        """Write a LaTeX table for each gadget to ``path``, with a TikZ figure for each case.

        ``.tex`` is a whole document, and ``.tikz`` is for ``\\input``.
        """
        from graphfit.io.writers.tikz.case_tables import save_case_tables

        tables = [
            CaseTable(
                f"{gadget}: {part._verdict}",
                ("Case", "Claim", "Found"),
                list(map(_case_row, part.claims)),
                [note for note in self.notes if note.startswith(f"in {gadget}, ")],
            )
            for gadget, part in self._by_gadget()
        ]
        save_case_tables(tables, path)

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

    @property
    def _verdict(self) -> str:
        return "proven" if self else "FALSE" if self.failures else "undecided"

    def _by_gadget(self) -> list[tuple[str, "Verification"]]:
        groups = groupby(self.claims, lambda claim: claim.gadget)
        return [(gadget, Verification(tuple(group))) for gadget, group in groups]

    def _rows(self) -> list[tuple[object, ...]]:
        rows: list[tuple[object, ...]] = [_HEADER]
        for gadget, part in self._by_gadget():
            found = [claim.fits for claim in part.claims]
            rows.append((gadget, len(found), found.count(True), found.count(False), part._verdict))
        return rows

    def _complaints(self) -> list[str]:
        unproven = [str(claim) for claim in self.claims if not claim.holds]
        return unproven[:10] + [f"and {len(unproven) - 10} more"] * (len(unproven) > 10)


def _case_row(claim: Claim) -> tuple[list[str], CaseFigure]:
    found = FOUND[claim.fits] + " (FALSE)" * (claim.fits is not None and not claim.holds)
    if (figure := claim.figure) is None:
        figure = CaseFigure(cast(FitProblem, claim.results[0].problem).map, claim.results)
    return [claim.case.replace(", ", ",\n"), FOUND[claim.should_fit], found], figure
