"""Where the names, the legend and the key of a chart lie when LaTeX sets them."""

import textwrap
import unicodedata
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, get_font

from graphfit.geometry.contacts import Floats
from graphfit.plot.base import style
from graphfit.plot.base.text_runs import TextRun, runs
from graphfit.plot.maps.chart import Chart
from graphfit.plot.maps.legends import LegendLayout
from graphfit.plot.maps.scene.legend import Block, legend_of
from graphfit.plot.maps.scene.marks import NO_GRAPH, Key
from graphfit.plot.maps.scene.sizes import sizes_of
from graphfit.plot.names.candidates import Ground
from graphfit.plot.names.draw import segments_of, within
from graphfit.plot.names.in_print import note_left_out, place_in_print, printed_key
from graphfit.plot.names.key import key_runs
from graphfit.plot.names.label import Placed
from graphfit.plot.names.page_growth import allowed_growth
from graphfit.plot.names.placer import Entry, place
from graphfit.plot.page_width import SIDE_POINTS, tallest

# In points: the space above the key, and a line that is wide enough to show a region's fill.
_ABOVE_KEY, _FILL_SWATCH = 10, 7
# A caption is wrapped by its count of letters, at this mean width in ems.
_CAPTION_POINTS, _LETTER_WIDTH = 9, 0.5


class Sheet:
    """A chart on its page, in points from the lower left of its frame.

    Attributes
    ----------
    size, shift
        The whole page, and what moves a point onto it: names and keys reach beyond the frame.
    width
        In inches, if the page is to have that.
    swatches
        Those of the legend, before they are enlarged by ``boldness``.
    """

    def __init__(self, chart: Chart, width: float | None = None) -> None:
        self.width, self.graph = width, chart.scene.graph or NO_GRAPH
        if width is None:
            growth = allowed_growth(chart.growth("vector", tex_widths), chart.size, "vector")[0]
            self.scale, self.boldness = chart.scale() * growth, chart.boldness(growth, tex_widths)
        else:
            room = replace(chart, size=(width - 2 * SIDE_POINTS / 72, tallest(width)))
            self.scale, self.boldness = room.scale(), chart.printed_boldness
            chart = chart.in_print(self.scale)
        self.chart = chart
        self._offset = -self.scale * chart.frame[:2]
        self.frame_size: list[float] = self.on_page(chart.frame[2:]).tolist()
        self.sizes = sizes_of(replace(chart.scene, graph=self.graph), self.scale, self.boldness)
        self.graph = self.graph.spread(self.sizes.lines, self.scale)
        beside = 0 if width is None else (72 * width - self.frame_size[0]) / 2
        self._sides = -beside, self.frame_size[0] + beside
        self.texts = [
            run._replace(x=x, y=y)
            for run in chart.texts(self.scale)
            for x, y in [self.on_page(run[1:3]).tolist()]
        ]
        taken = [*self._add_inset_captions(), *self._add_legend()]
        taken += self._add_caption(min([0, *(box[1] for box in taken)]))
        self.placed, key, size = self._place_names(taken)
        boxes = np.array([(0, 0, *self.frame_size), *taken, *(name.box for name in self.placed)])
        corner = 0, boxes[:, 1].min() - _ABOVE_KEY
        if width is None:
            self.texts += key_runs(key, corner, self.frame_size[0], size, tex_widths)
        else:
            self.texts += printed_key(key, self._sides, corner[1], tex_widths)
        floor = min([boxes[:, 1].min(), *(run.y - run.size for run in self.texts)])
        self.texts[:0] = [run for name in self.placed for run in _lines_of(name)]
        self.shift = -np.array([boxes[:, 0].min(), floor])
        right, top = (boxes[:, 2:].max(axis=0) + self.shift).tolist()
        self.size = right, top
        if width is not None:
            self.shift[0], self.size = beside, (72 * width, top)

    def on_page(self, points: Any) -> Floats:
        """Where points of the chart are."""
        page: Floats = np.asarray(points) * self.scale + self._offset
        return page

    def _add_inset_captions(self) -> list[Any]:
        """Returns their boxes."""
        captions = [
            TextRun(inset.caption, x + 3, y + 6, 7, style.GREY, "left")
            for inset in self.chart.layout.insets
            for x, y in [self.on_page(inset.frame[:2]).tolist()]
            if inset.caption
        ]
        self.texts += captions
        return [(r.x, r.y - 4, r.x + r.size * tex_widths([r.text])[0], r.y + 4) for r in captions]

    def _add_caption(self, top: float) -> list[Any]:
        """Returns the boxes of its lines."""
        width, size = self.frame_size[0], _CAPTION_POINTS
        lines = textwrap.wrap(
            self.chart.caption,
            max(30 if self.width is None else 1, int(width / (_LETTER_WIDTH * size))),
        )
        runs = [TextRun(x, width / 2, top - 1.3 * size * n, size) for n, x in enumerate(lines, 1)]
        self.texts += runs
        return [(0, run.y - size, width, run.y + size / 2) for run in runs]

    def _add_legend(self) -> list[Any]:
        """Returns the boxes of its blocks."""
        zoom, region_keys = self.boldness, self.chart.scene.region_keys
        blocks = [Block("", [Key(text, look.fill, _FILL_SWATCH)]) for text, look in region_keys]
        blocks += legend_of(self.graph, self.sizes, self.chart.frame)
        legend = LegendLayout(blocks, self.frame_size[0] / zoom, is_firm=self.width is not None)
        self.swatches = legend.swatches
        self.texts += [
            r._replace(x=r.x * zoom, y=r.y * zoom, size=r.size * zoom) for r in legend.texts
        ]
        return [[zoom * side for side in box] for box in legend.boxes]

    def _place_names(self, taken: list[Any]) -> tuple[list[Placed], list[Entry], float]:
        """Those with a place, those that go into the key, and the size of its text."""
        wanted = self.chart.named("vector" if self.width is None else "print")[0]
        labels, beyond = within(wanted, self.chart.frame)
        if not (labels or beyond):
            return [], [], 7
        points, segments = self.graph.points, segments_of(self.graph.lines)
        ground = Ground(self.scale, self._offset, points, self.sizes.dots / 2, segments, taken)
        if self.width is None:
            placed, key = place(labels, ground, keyed=True, measure=tex_widths)
        else:
            frame = 0, 0, *self.frame_size
            placed, key = place_in_print(labels, ground, frame, self._sides, tex_widths)
            total = len(labels) + len(beyond) + len(self.chart.faint_labels)
            is_complete = bool(key) or len(placed) == len(labels)
            beyond = beyond if is_complete else []
            note_left_out(total - len(beyond) - len(labels if is_complete else placed), total)
        key += [Entry("beyond the frame", label.text) for label in beyond]
        return placed, key, float(np.median([label.size for label in labels] or [7]))


def _lines_of(name: Placed) -> list[TextRun]:
    label = name.label
    return runs(name.text, TextRun("", *name.spot, label.size, label.colour, name.align))


def tex_widths(rows: list[str]) -> list[float]:
    """In Computer Modern, at a font size of 1."""
    return [sum(map(_advance, unicodedata.normalize("NFD", row))) for row in rows]


@cache
def _advance(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if not letter.isascii():
        return 1.0 if ord(letter) > 0x2FF else 0.7
    if not (letter.isalnum() or letter in " .,:;-()/"):
        return 0.7
    font = get_font(findfont(FontProperties(family=["cmr10"])))
    font.set_size(100, 72)
    return float(font.load_char(ord(letter)).linearHoriAdvance) / 65536 / 100
