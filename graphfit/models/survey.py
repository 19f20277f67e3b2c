"""The summary of one task run over many instances."""

import json
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphfit.models.encoding import Json
from graphfit.models.result import Result
from graphfit.models.tables import cell_text, html_table, text_table

# What fits on one screen. ``rows`` has the rest.
_SHOWN_COLUMNS = ("name", "status", "objective", "bound", "seconds", "message")
_MOST_SHOWN_ROWS = 40
_LONGEST_MESSAGE = 70


@dataclass(frozen=True, repr=False)
class Survey:
    """The outcomes of ``solve_many``. It prints as a table.

    Attributes
    ----------
    rows
        One for each instance, in the order given; ``pandas.DataFrame`` takes them. A row has
        ``name``, ``status``, ``objective``, ``bound``, ``seconds``, ``solver``, ``message``,
        ``notes`` and the task's metrics. Its status is a result's, or ``error``.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from graphfit import solve_many, wheel_map
    >>> with ThreadPoolExecutor() as threads:
    ...     survey = solve_many("fit", {"wheel": wheel_map()}, executor=threads)
    >>> survey.summary, survey.result("wheel").status
    ('1 in all: 1 feasible', 'feasible')
    """

    rows: list[Json]
    # Compressed result files, as parsed ones take many times the memory.
    _results: dict[str, bytes] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Json]:
        return iter(self.rows)

    def __repr__(self) -> str:
        return f"{text_table(self._shown())}\n{self.summary}"

    def _repr_html_(self) -> str:
        return f"{html_table(self._shown())}<p>{self.summary}</p>"

    @property
    def counts(self) -> dict[str, int]:
        """How many instances have each status."""
        return dict(Counter(row["status"] for row in self.rows).most_common())

    @property
    def summary(self) -> str:
        """The counts in a line."""
        counts = ", ".join(f"{count:,} {status}" for status, count in self.counts.items())
        return f"{len(self):,} in all: {counts or 'nothing to solve'}"

    def result(self, name: object) -> Result:
        """The full result of one instance. Raises ``KeyError`` if it ended in an error."""
        return Result.from_json(json.loads(zlib.decompress(self._results[str(name)])))

    def _shown(self) -> list[list[object]]:
        columns = [c for c in _SHOWN_COLUMNS if any(row.get(c) is not None for row in self.rows)]
        table: list[list[object]] = [list(columns or _SHOWN_COLUMNS[:2])]
        for row in self.rows[:_MOST_SHOWN_ROWS]:
            table.append([_shortened(row).get(column) for column in columns])
        if len(self) > _MOST_SHOWN_ROWS:
            table.append(
                [f"and {len(self) - _MOST_SHOWN_ROWS:,} more", *[None] * (len(columns) - 1)]
            )
        return table


def row_line(row: Json | None, name_width: int) -> str:
    """A row, or for None the header, in columns that do not depend on the rows to come."""
    cells = [cell_text(_shortened(row).get(c)) for c in _SHOWN_COLUMNS] if row else _SHOWN_COLUMNS
    return "{:{width}}  {:10}  {:>9}  {:>7}  {:>7}  {}".format(*cells, width=name_width).rstrip()


def _shortened(row: Json) -> Json:
    if row["status"] == "error" or len(row["message"]) <= _LONGEST_MESSAGE:
        return row
    return row | {"message": row["message"][: _LONGEST_MESSAGE - 3] + "..."}
