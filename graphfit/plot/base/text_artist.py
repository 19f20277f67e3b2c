"""One artist for any number of texts. A Matplotlib ``Text`` takes milliseconds to draw."""

import inspect
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox

from graphfit.geometry.contacts import Floats
from graphfit.models.labels import FONT_POINTS, LINE_POINTS
from graphfit.plot.base.fonts import families
from graphfit.plot.base.style import printable
from graphfit.plot.base.text_backends import typeset
from graphfit.plot.base.text_runs import BASELINE, Align, TextRun
from graphfit.plot.base.text_style import SMALLEST_FONT, TextStyle

# Kerning lays out each line anew, so it is kept for pictures with little text.
_MOST_KERNED_LETTERS = 2_000
# How far letters reach below and above the baseline, in ems.
_DESCENT, _ASCENT = 0.24, 0.8


class _Batch(NamedTuple):
    """Lines of one style. ``drops`` are the distances in ems from ``spots`` down to baselines."""

    style: TextStyle
    lines: list[str]
    spots: Floats
    drops: Floats
    widths: Floats


class Texts(Artist):
    """Texts at places in data coordinates, with sizes in points. They stay text in SVG and PDF.

    A text of several lines is a block with its middle at ``y``. Few distinct styles are quickest.
    """

    zorder = 5

    def __init__(self, runs: Iterable[TextRun]) -> None:
        super().__init__()
        self.runs = list(runs)
        styles: dict[tuple[Any, ...], list[tuple[str, float, float, float]]] = defaultdict(list)
        for run in self.runs:
            lines = printable(run.text).split("\n")
            for index, line in enumerate(lines):
                drop = BASELINE + (index - (len(lines) - 1) / 2) * LINE_POINTS / FONT_POINTS
                if line.strip():
                    styles[run[3:]].append((line, run.x, run.y, drop))
        self._batches = [_batch(rows, *style) for style, rows in styles.items()]

    def extents(self) -> Floats:
        """Left, bottom, right and top of every line, in pixels."""
        found = [np.empty((0, 4))]
        for batch in self._batches:
            em = batch.style.size * self.figure.dpi / 72
            x, y = self._anchors(batch, em).T
            left = x - batch.style.before * em * batch.widths
            right = left + em * batch.widths
            found.append(np.c_[left, y - _DESCENT * em, right, y + _ASCENT * em])
        return np.concatenate(found)

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        """What all the texts cover, in pixels."""
        if not len(boxes := self.extents()):
            return Bbox.null()
        return Bbox([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])

    def draw(self, renderer: Any) -> None:
        """Draw style by style."""
        # To find a tight page, Matplotlib first draws with a renderer whose methods it has replaced
        # by empty functions. Not noticing that would only cost time.
        if not self.get_visible() or inspect.isfunction(renderer.draw_text):
            return
        kern = sum(len(run.text) for run in self.runs) <= _MOST_KERNED_LETTERS
        renderer.open_group("texts", self.get_gid())
        for batch in self._batches:
            anchors = self._anchors(batch, renderer.points_to_pixels(batch.style.size))
            typeset(renderer, batch.style, batch.lines, anchors, kern=kern)
        renderer.close_group("texts")
        self.stale = False

    def _anchors(self, batch: _Batch, em: float) -> Floats:
        anchors: Floats = self.get_transform().transform(batch.spots)
        anchors[:, 1] -= em * batch.drops
        return anchors


def add_texts(ax: Axes, runs: Iterable[TextRun], **style: Any) -> Texts:
    """Put users' texts on the axes as they are, unclipped. ``style`` is for ``Artist.set``."""
    texts = Texts(runs)
    ax.add_artist(texts)
    texts.set(clip_on=False, **style)
    return texts


def _batch(rows: list[Any], size: float, colour: str, align: Align, bold: bool) -> _Batch:
    lines, numbers = [row[0] for row in rows], np.array([row[1:] for row in rows], dtype=float)
    weight = "bold" if bold else "normal"
    font = FontProperties(
        family=families("".join(lines)), size=max(size, SMALLEST_FONT), weight=weight
    )
    style = TextStyle(font, size, colour, align)
    return _Batch(style, lines, numbers[:, :2], numbers[:, 2], style.widths(lines))
