"""The verdict on one sketch, and its truth table, in the form that the script takes."""

import json
from collections.abc import Iterator
from itertools import islice, product
from math import prod
from typing import Any

import shapely

from graphfit.api.editing.sketches import Entry, Original
from graphfit.api.fitting import fit_map
from graphfit.errors import GraphfitError
from graphfit.models.encoding import Json
from graphfit.models.gadgets.case_tables import FOUND, CaseFigure, verdict_of
from graphfit.models.result import Result
from graphfit.models.run import Deadline, Run
from graphfit.plot.base.style import without_advice
from graphfit.reductions.gadgets.cases import Case
from graphfit.reductions.gadgets.gadget import Gadget

# The table is decided for so long at a time. An edit that comes meanwhile waits no longer.
_SECONDS_AT_ONCE = 0.1
# More rows could not be taken in while editing.
_MOST_ROWS = 256
_STATUSES = {True: "feasible", False: "infeasible", None: "unknown"}


class Answer:
    """The map is decided at once, and the table a few cases at a time.

    Attributes
    ----------
    gadget, result
        None if the board is empty or no valid map; ``fault`` then says which.
    """

    def __init__(self, text: str, original: Original, time_limit: float | None) -> None:
        self.sketch: list[Entry] = json.loads(text)
        self.gadget: Gadget | None = None
        self.result: Result | None = None
        self.fault, self._text, self._time_limit = "", text, time_limit
        self._notes: list[str] = []
        self._rows: list[Json] = []
        self._waiting: list[tuple[list[str], Case, bool | None]] = []
        if not self.sketch:
            return
        try:
            self.gadget, notes = original.edited(self.sketch)
            self.result = fit_map(self.gadget.map, time_limit=time_limit)
        except GraphfitError as error:  # The view would never show an exception.
            self.fault = str(error)
            return
        self._notes = [*notes, *self.result.notes]
        self._waiting = list(islice(_cases(self.gadget), _MOST_ROWS))
        if prod(map(len, self.gadget.states.values())) > _MOST_ROWS:
            self._notes.append(f"only {_MOST_ROWS} cases are shown; the editor's table has all")

    def decide_some_cases(self) -> None:
        """At least one, if any is left."""
        pause = Deadline(_SECONDS_AT_ONCE)
        for texts, case, claim in self._waiting[len(self._rows) :]:
            figure = case.decide(Run(Deadline(self._time_limit)))
            fits = verdict_of(figure.results)
            is_false = None not in (fits, claim) and fits != claim
            row = {"texts": texts, "found": FOUND[fits], "is_false": is_false}
            row |= {"status": _STATUSES[fits], "message": f"the case {case.text}"}
            self._rows.append(row | {"marks": _marks(figure)})
            if pause.expired:
                return

    def to_json(self) -> Json:
        """The type ``Answer`` of ``script/editor/types.js``."""
        gadget, result = self.gadget, self.result
        answer = {"of": self._text, "notes": self._notes, "ports": [], "rows": [], "waiting": []}
        if gadget is None or result is None:
            status = "no map" if self.fault else "empty"
            return answer | {"status": status, "message": self.fault, "marks": None}
        return answer | {
            "status": result.status,
            "message": without_advice(result.message),
            "marks": _marks(CaseFigure(gadget.map, [result])),
            "ports": list(map(str, gadget.states)),
            "rows": self._rows,
            "waiting": [texts for texts, _, _ in self._waiting[len(self._rows) :]],
        }


def _cases(gadget: Gadget) -> Iterator[tuple[list[str], Case, bool | None]]:
    """Each with the texts of its row, and whether it is claimed to fit."""
    for states in product(*gadget.states.values()) if gadget.states else ():
        # True is also the default, which is no reason to call a row false.
        claim = None if gadget.fits is True else gadget.claims.get(states)
        yield list(map(str, states)), gadget.case(states), claim
    for port in gadget.exhaustive:
        texts = ["in no state" if other == port else "" for other in gadget.states]
        yield texts, gadget.stateless_case(port), False


def _marks(figure: CaseFigure) -> Json:
    drawing = figure.drawing
    pos: dict[Any, Any] = drawing.pos if drawing else {}
    return {
        "dots": list(pos.values()),
        "lines": [(pos[e.source], pos[e.target]) for e in drawing.edges] if drawing else [],
        "conflict": list(map(figure.regions.number, figure.conflict)),
        "areas": [
            [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(polygon)]
            for polygon in shapely.get_parts(list(figure.areas))
        ],
        "is_left": figure.is_left,
    }
