"""What a table of a gadget's cases shows, in a notebook or in LaTeX."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.map import Map
from graphfit.models.drawing import Drawing
from graphfit.models.result import Result

FOUND = {True: "fits", False: "no fitting", None: "undecided"}
KEY = (
    "Green areas hold the vertices that a case confines, and grey ones are the states that it "
    "leaves. Red regions have no fitting on their own."
)


class CaseFigure(NamedTuple):
    """A case on its map. With ``is_left``, the case is that no state's ``areas`` hold."""

    regions: Map
    results: Sequence[Result]
    areas: Sequence[Shape] = ()
    is_left: bool = False

    @property
    def drawing(self) -> Drawing | None:
        """The fitting, if the case has one."""
        return self.results[-1].drawing if self.results else None

    @property
    def conflict(self) -> list[Hashable]:
        """If the case is refuted, the regions that it takes to refute all its pieces."""
        if verdict_of(self.results) is not False:
            return []
        return list(dict.fromkeys(name for result in self.results for name in result.conflict))


class CaseTable(NamedTuple):
    """Each row has a text for each column of the ``header``, and then a figure."""

    title: str
    header: Sequence[str]
    rows: Sequence[tuple[Sequence[str], CaseFigure]]
    notes: Sequence[str] = ()


def verdict_of(results: Sequence[Result]) -> bool | None:
    """Whether a case fits, from the results for its pieces. A case without pieces is empty."""
    statuses = {result.status for result in results}
    return True if "feasible" in statuses else None if "unknown" in statuses else False
