"""The TikZ picture of a map or polygon with a graph on it, laid out like the SVG."""

import unicodedata
from functools import cache
from typing import Any

import numpy as np
import shapely
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties, findfont, get_font

from graphfit.errors import NothingToWriteError
from graphfit.geometry.contacts import Floats
from graphfit.io.writers.tikz.picture import FONT, TikzPicture
from graphfit.io.writers.tikz.text import escaped
from graphfit.models.labels import FONT_POINTS
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.base.text_runs import TextRun, runs
from graphfit.plot.maps import fitting, trees
from graphfit.plot.maps.chart import Chart, border_width
from graphfit.plot.maps.graph_marks import UNFITTED
from graphfit.plot.names.candidates import Ground
from graphfit.plot.names.draw import segments_of, within
from graphfit.plot.names.key import key_runs
from graphfit.plot.names.label import Placed
from graphfit.plot.names.page_growth import allowed_growth
from graphfit.plot.names.placer import NUMBER, Entry, place

# In points.
_INVISIBLE = 0.08
_ABOVE_KEY = 10
_ONE_LINE = "inner sep=0pt, text height=7.5pt, text depth=2.5pt"
_ANCHORS = {"left": "west", "center": "center", "right": "east"}
# The document's font may be wider than the one that the names were placed for.
_FIT = (
    r"\def\graphfitname#1#2{\setbox0\hbox{#2}\ifdim\wd0>#1pt"
    r"\resizebox{#1pt}{!}{\box0}\else\box0\fi}"
)


def map_picture(result: Result, **options: Any) -> TikzPicture:
    """Regions, then edges, then dots with their names. ``options`` are those of the chart."""
    if result.drawing is None:
        raise NothingToWriteError(f"the status is {result.status}, so there is no drawing to write")
    if result.problem.task == "trees":
        sheet = _Sheet(trees.chart_of(result, **options))
    else:
        sheet = _Sheet(fitting.chart_of(result, insets=True, **options))
    sheet.add_regions()
    sheet.add_graph(directed=result.problem.graph.directed)
    return sheet.picture


class _Sheet:
    """A chart with its names placed, in points from the lower left of all that it has."""

    def __init__(self, chart: Chart) -> None:
        assert chart.graph is not None
        self._chart, self._graph = chart, chart.graph
        growth = allowed_growth(chart.growth("vector", _widths), chart.size, "vector")[0]
        self._scale = chart.scale() * growth
        view = style.padded(chart.layout.view, chart.layout.aspect)
        self._offset = -self._scale * view[:2]
        width, height = self._on_page(view[2:]).tolist()
        self._dot, self._line = self._graph.usual_widths(self._scale)
        self._radii = np.where(self._graph.faint, 0.55, self._dot / 2)
        self._runs = [
            TextRun(inset.caption, x + 3, y + 6, 7, style.GREY, "left")
            for inset in chart.layout.insets
            for x, y in self._on_page([inset.frame[:2]]).tolist()
            if inset.caption
        ]
        taken = [(r.x, r.y - 4, r.x + r.size * _widths([r.text])[0], r.y + 4) for r in self._runs]
        segments = segments_of(self._graph.lines)
        ground = Ground(self._scale, self._offset, self._graph.points, self._radii, segments, taken)
        labels, beyond = within(chart.named("vector")[0], view)
        self._placed, key = place(labels, ground, keyed=True, measure=_widths)
        key += [Entry("beyond the frame", label.text) for label in beyond]
        boxes = np.array([(0, 0, width, height), *(name.box for name in self._placed)])
        size = float(np.median([label.size for label in labels] or [7]))
        self._runs += key_runs(key, (0, boxes[:, 1].min() - _ABOVE_KEY), width, size, _widths)
        floor = min([boxes[:, 1].min(), *(run.y - run.size for run in self._runs)])
        self._shift = -np.array([boxes[:, 0].min(), floor])
        right, top = (boxes[:, 2:].max(axis=0) + self._shift).tolist()
        self.picture = TikzPicture((right, top))

    def add_regions(self) -> None:
        """The regions in their tints, and the frames of insets."""
        picture, chart = self.picture, self._chart
        border, width = (
            picture.colour(style.BORDER),
            picture.length(border_width(len(chart.shapes))),
        )
        picture.styles["region"] = f"draw={border}, line width={width}, even odd rule"
        on_page = shapely.transform(chart.shapes, self._on_page)
        # Coasts have more corners than can be seen, and than TeX has memory for.
        for shape, fill in zip(shapely.simplify(on_page, _INVISIBLE), chart.fills, strict=True):
            rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(shape)))
            outline = "\n    ".join(f"{self._path(ring[:-1])} -- cycle" for ring in rings)
            self._add(f"path[region, line join=round, fill={picture.colour(fill)}] {outline}")
        for inset in chart.layout.insets:
            low, high = map(self._at, self._on_page(np.reshape(inset.frame, (2, 2))))
            self._add(f"path[draw={border}] {low} rectangle {high}")

    def add_graph(self, *, directed: bool) -> None:
        """The edges, the leaders, the dots and the names."""
        picture, graph = self.picture, self._graph
        ink, unfitted = picture.colour(style.INK), graph.unfitted_mask()
        # An arrow's tip would be hidden under the dot.
        tip = f", -latex, shorten >={picture.length(self._dot / 2)}" * directed
        picture.styles |= {
            "link": f"draw={ink}, line width={picture.length(self._line)}, line join=round{tip}",
            "dot": f"fill={ink}",
            "leader": f"draw={picture.colour(NUMBER)}, line width={picture.length(0.4)}",
            "backing": "fill=white, fill opacity=0.72",
            "caption": f"{_ONE_LINE}, text={ink}, font={FONT}",
        }
        if unfitted.any():
            opacity = min(1, (150 / unfitted.sum()) ** 0.4)
            look = f"draw={picture.colour(UNFITTED)}, densely dashed, draw opacity={opacity:.2f}"
            picture.styles["unfitted"] = look
        of_lines, of_dots = graph.plain_colours()
        for number in np.argsort(~unfitted, kind="stable").tolist():
            look = ", unfitted" if unfitted[number] else self._own("draw", of_lines[number])
            self._add(f"path[link{look}] {self._path(self._on_page(graph.lines[number]))}")
        for name in self._placed:
            if name.is_crossed:
                self._add(
                    f"path[backing] {self._at(name.box[:2])} rectangle {self._at(name.box[2:])}"
                )
            if name.leader:
                self._add(f"path[leader] {self._path(np.reshape(name.leader, (2, 2)))}")
        for at, radius, colour in zip(
            self._on_page(graph.points), self._radii, of_dots, strict=True
        ):
            circle = f"{self._at(at)} circle[radius={picture.length(radius)}]"
            self._add(f"path[dot{self._own('fill', colour)}] {circle}")
        picture.definitions.append(_FIT)
        for run in (*(run for name in self._placed for run in _lines_of(name)), *self._runs):
            scale = picture.shrink * run.size / FONT_POINTS
            look = f"anchor={_ANCHORS[run.align]}, scale={scale:.4g}{self._own('text', run.colour)}"
            text = rf"\graphfitname{{{1.02 * FONT_POINTS * _widths([run.text])[0]:.1f}}}"
            self._add(
                f"node[caption, {look}] at {self._at(run[1:3])} {{{text}{{{escaped(run.text)}}}}}"
            )

    def _own(self, key: str, colour: Any) -> str:
        """An option for a colour, unless it is that of the style."""
        code = to_hex(colour)
        return "" if code == style.INK else f", {key}={self.picture.colour(code)}"

    def _on_page(self, points: Any) -> Floats:
        page: Floats = np.asarray(points) * self._scale + self._offset
        return page

    def _at(self, point: Any) -> str:
        return self.picture.at(*(self._shift + point).tolist())

    def _path(self, points: Floats) -> str:
        return self.picture.path((points + self._shift).tolist())

    def _add(self, command: str) -> None:
        self.picture.commands.append(f"\\{command};")


def _lines_of(name: Placed) -> list[TextRun]:
    label = name.label
    return runs(name.text, TextRun("", *name.spot, label.size, label.colour, name.align))


def _widths(rows: list[str]) -> list[float]:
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
