"""What all problems have in common."""

from typing import ClassVar, Protocol

from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData
from graphfit.models.tables import html_table


class Problem(Protocol):
    """A question, holding all that is needed to check an answer to it.

    It is a ``FitProblem``, an ``OrthogonalProblem``, a ``VisibilityProblem`` or a ``TreeProblem``.

    Attributes
    ----------
    task
        ``fitting``, ``orthogonal``, ``visibility`` or ``trees``.
    graph
        The graph to draw.

    Examples
    --------
    >>> from graphfit import fit_map, wheel_map
    >>> problem = fit_map(wheel_map()).problem
    >>> problem.task, problem.graph
    ('fitting', <GraphData of 5 nodes and 8 edges>)
    """

    task: ClassVar[str]

    @property
    def graph(self) -> GraphData:
        """The graph to draw."""

    @property
    def file_version(self) -> int:
        """The first version of the result file that can express this problem."""

    def to_json(self) -> Json:
        """The problem's own members in a result file."""

    @classmethod
    def from_json(cls, data: Json) -> "Problem":
        """The inverse of ``to_json``."""


class Displayed:
    """Shows a problem in a notebook as a table of its fields."""

    def _repr_html_(self) -> str:
        rows: list[list[object]] = [[type(self).__name__, ""]]
        for name in self.__dataclass_fields__:  # type: ignore[attr-defined]
            value = getattr(self, name)
            if name != "task":
                rows.append(
                    [
                        name,
                        f"{len(value):,} nodes" if isinstance(value, dict) else f"{value!r:.100}",
                    ]
                )
        return html_table(rows)
