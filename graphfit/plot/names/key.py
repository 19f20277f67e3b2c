"""The key under a picture: names that had no room on it, in columns."""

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
) -> list[TextRun]:
    """The texts of a key whose upper left is ``corner``, in as few rows as ``width`` allows."""
    if not entries:
        return []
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
