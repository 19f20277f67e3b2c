"""What a gadget does in each case, with no claim about it."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from graphfit.models.gadgets.case_tables import FOUND, KEY, CaseFigure, CaseTable, verdict_of
from graphfit.models.gadgets.record import States
from graphfit.models.result import Result
from graphfit.models.tables import html_table, text_table

# A picture takes a twentieth of a second, and nobody scrolls past so many.
_MOST_PICTURES = 128


class TruthTable(dict[States, bool | None]):
    """A dictionary from each tuple of states to whether it fits, or None if that is undecided.

    It prints as a table, and a notebook adds a picture for each case. As ``fits`` of a gadget, it
    claims what was found.

    Attributes
    ----------
    name, ports
        Those of the gadget. A tuple has its states in the order of ``ports``.
    figures
        What is drawn for each case.
    notes
        They name the regions that are neighbours, or are not, only by a hair.

    Examples
    --------
    >>> from graphfit import wheel_gadget
    >>> table = wheel_gadget().table()
    >>> table
    wheel  Verdict
    exit   fits
    entry  fits
    >>> table["exit",], table.result("exit").status
    (True, 'feasible')
    """

    def __init__(
        self,
        name: str,
        ports: Sequence[str],
        figures: Mapping[States, CaseFigure],
        notes: Sequence[str] = (),
    ) -> None:
        super().__init__((case, verdict_of(figure.results)) for case, figure in figures.items())
        self.name, self.ports, self.figures, self.notes = name, tuple(ports), figures, tuple(notes)

    def __missing__(self, state: Any) -> bool | None:
        """With one port, its state need not be put in a tuple."""
        if (state,) not in self:
            raise KeyError(state)
        return self[state,]

    def result(self, *states: Any) -> Result | None:
        """The checked result for these ``states``, one for each port, or for a tuple of them.

        It is None if their areas leave a vertex no place, so that there was nothing to solve.
        """
        results = self.figures[states if states in self or not states else states[0]].results
        return results[-1] if results else None

    def save(self, path: str | PathLike[str]) -> None:
        """Write a LaTeX table with a figure for each case to ``path``, as ``Verification.save``."""
        from graphfit.io.writers.tikz.case_tables import save_case_tables

        save_case_tables([self._table()], path)

    def __repr__(self) -> str:
        return "\n".join([text_table(self._texts()), *(f"note: {note}" for note in self.notes)])

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        from graphfit.plot.maps.cases import case_png

        figures = list(self.figures.values())
        remarks = [KEY, *self.notes]
        if figures[_MOST_PICTURES:]:
            remarks.append(f"Only {_MOST_PICTURES} cases are drawn; result(...) draws any other.")
        pictures = list(map(case_png, figures[:_MOST_PICTURES]))
        return html_table(self._texts(), pictures, " ".join(remarks))

    def _texts(self) -> list[Sequence[str]]:
        table = self._table()
        return [table.header, *(texts for texts, _ in table.rows)]

    def _table(self) -> CaseTable:
        rows = [([*map(str, case), FOUND[self[case]]], fig) for case, fig in self.figures.items()]
        return CaseTable(self.name, [*map(str, self.ports), "Verdict"], rows, self.notes)
