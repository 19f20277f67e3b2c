"""The key under a picture: names that had no room on it, in columns."""

import textwrap
from collections.abc import Sequence

from graphfit.plot.base.fonts import widths
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.names.label import Measure
from graphfit.plot.names.placer import NUMBER, Entry

# The height of a row in ems. A short key still has a few rows, so that it reads as columns.
_ROW = 1.35
_FEWEST_ROWS = 3
# In ems. The second gap is the wider, so that a mark is seen to belong to the name after it.
_AFTER_MARK, _AFTER_NAME = 0.6, 2.0


def key_runs(
    entries: Sequence[Entry],
    corner: tuple[float, float],
    width: float,
    size: float,
    measure: Measure = widths,
    *,
    is_firm: bool = False,
) -> list[TextRun]:
    """The texts of a key whose upper left is ``corner``, in as few rows as ``width`` allows.

    If ``is_firm``, nothing may pass the width, so long names are wrapped.
    """
    if not entries:
        return []
    entries = _wrapped(entries, width / size, measure) if is_firm else entries
    marks = [entry.mark for entry in entries]
    names = [entry.name.replace("\n", " ") for entry in entries]
    of_marks, of_names = measure(marks), measure(names)
    between = _AFTER_MARK + _AFTER_NAME

    def columns(rows: int) -> list[tuple[float, float]]:
        parts = (slice(start, start + rows) for start in range(0, len(entries), rows))
        return [(max(of_marks[part]), max(of_names[part])) for part in parts]

    rows = _FEWEST_ROWS
    while rows < len(entries) and size * sum(a + b + between for a, b in columns(rows)) > width:
        # Steps of a tenth keep the search short for a long key.
        rows += 1 + rows // 10
    runs, x = [], corner[0]
    for column, (mark_width, name_width) in enumerate(columns(rows)):
        x += size * mark_width
        for row, index in enumerate(range(len(entries))[column * rows : (column + 1) * rows]):
            y = corner[1] - size * _ROW * (row + 0.5)
            runs.append(TextRun(marks[index], x, y, size, NUMBER, "right"))
            runs.append(TextRun(names[index], x + size * _AFTER_MARK, y, size, align="left"))
        x += size * (name_width + between)
    return [run for run in runs if run.text]


def _wrapped(entries: Sequence[Entry], ems: float, measure: Measure) -> list[Entry]:
    """A mark that is long, as one that names a neighbour may be, goes behind its name."""
    marks = measure([entry.mark for entry in entries])
    entries = [
        Entry("", f"{entry.name} ({entry.mark})") if width > ems / 3 else entry
        for entry, width in zip(entries, marks, strict=True)
    ]
    room, rows = ems - max(measure([entry.mark for entry in entries])) - _AFTER_MARK, []
    for mark, name in entries:
        lines, letters = [name.replace("\n", " ")], len(name)
        while letters > 1 and (widest := max(measure(lines))) > room:
            letters = max(1, min(letters - 1, int(letters * room / widest)))
            lines = textwrap.wrap(name, letters)
        rows += [Entry("" if row else mark, line) for row, line in enumerate(lines)]
    return rows
