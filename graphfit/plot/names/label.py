"""A name that wants a place, and the place that it gets."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.models.labels import FONT_POINTS, LINE_POINTS
from graphfit.plot.base.fonts import widths
from graphfit.plot.base.style import INK

Box: TypeAlias = Sequence[float]
"""Left, bottom, right and top."""
Measure: TypeAlias = Callable[[list[str]], list[float]]
"""The widths of lines of text at a font size of 1."""

# In ems: the height of a line, and the room at each end that keeps two names apart.
_LINE = LINE_POINTS / FONT_POINTS
_SIDE_ROOM = 0.1


class Label(NamedTuple):
    """A text beside the dot at ``point``, or around that point if ``centred``.

    It prefers to stay inside ``home``. Labels of a lower ``tier`` choose their places first.
    """

    text: str
    point: tuple[float, float]
    home: Shape | None = None
    centred: bool = False
    size: float = 7
    colour: str = INK
    tier: int = 0


class Placed(NamedTuple):
    """A label's box. ``text`` is the name, or the number that stands for it."""

    label: Label
    text: str
    box: Box
    align: Literal["center", "left", "right"]
    """The side that faces the dot, which stays put if a viewer's font is narrower."""
    leader: Box | None
    """The two ends of a line from the point to the box."""
    is_crossed: bool

    @property
    def spot(self) -> tuple[float, float]:
        """Where the text is aligned."""
        left, bottom, right, top = self.box
        room = _SIDE_ROOM * self.label.size
        x = {"left": left + room, "center": (left + right) / 2, "right": right - room}
        return x[self.align], (bottom + top) / 2


def font_size(count: int) -> float:
    """The size in points for so many names. Smaller print keeps a large page within bounds."""
    return 8.5 if count <= 20 else 7 if count <= 400 else 6 if count <= 2000 else 5


def half_extents(labels: Sequence[Label], measure: Measure = widths) -> Floats:
    """Half the width and half the height of each label's box."""
    counts = np.array([label.text.count("\n") + 1 for label in labels])
    rows = np.array(measure("\n".join(label.text for label in labels).split("\n")))
    widest = np.maximum.reduceat(rows, np.cumsum(counts) - counts)
    sizes = np.array([label.size for label in labels])[:, None]
    # Hinting can make a text a little wider than its letters' sum.
    halves: Floats = sizes * np.c_[0.51 * widest + _SIDE_ROOM, _LINE / 2 * counts]
    return halves
