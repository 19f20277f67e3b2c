"""Pictures of drawings whose nodes are boxes."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.path import Path

from graphfit.errors import give_note
from graphfit.models.collector import collector_paused
from graphfit.models.labels import FONT_POINTS, LINE_POINTS
from graphfit.models.result import Result
from graphfit.models.wording import counted
from graphfit.plot.base import style
from graphfit.plot.base.fonts import widths
from graphfit.plot.base.text_artist import add_texts
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.boxes.in_print import printed_height, printed_texts
from graphfit.plot.boxes.infeasible import infeasible_scene
from graphfit.plot.boxes.marks import DASHES, Marks, PageMarks, Shape, marks
from graphfit.plot.boxes.page import MARGIN, Page, page_of
from graphfit.plot.figures import Scene
from graphfit.plot.names.draw import is_editable, page_sides
from graphfit.plot.names.in_print import printed_key
from graphfit.plot.names.page_growth import Medium

# A file may be as large as its text needs; a figure that is shown must fit a screen.
_LONGEST_INCHES = {"vector": math.inf, "png": math.inf, "screen": 24, "axes": 24}
_FILE_DPI, _SCREEN_DPI = 200, 96
# Pixels cost time and memory, so a PNG takes more than usual only to make its text legible.
_USUAL_PIXELS, _MOST_PIXELS, _LONGEST_PIXELS = 12e6, 30e6, 30_000
# Text below the first height is a smear, and is left out. The second is worth more pixels.
_SMALLEST_TEXT_PIXELS, _GOOD_TEXT_PIXELS = 5, 9
# A thinner line would fade away.
_THINNEST_PIXELS = 0.4
# On paper the thinnest line is then a quarter of a point.
_PRINT_DPI = 115
# Up to so many shapes each keep a path of their own, and so can be edited in a vector file.
_FEW_SHAPES = 1_000
_SHAPES_PER_PATH = 200
# Matplotlib's own texts can be restyled, but each takes milliseconds.
_FEW_TEXTS = 300


def scene(result: Result, medium: Medium, *, labels: bool = True) -> Scene:
    """The drawing at the size at which its text has 10 points, as far as the medium allows."""
    if result.drawing is None:
        return infeasible_scene(result, labels=labels)
    with collector_paused(len(result.drawing.edges)):
        page = page_of(result)
    if medium == "print":
        return _printed(page, labels=labels)
    # Equal boxes may have room for larger text. The page shrinks by that, but at most by half.
    enlargement = min(page.font_size / FONT_POINTS, 2)
    width, height = ((side + 2 * MARGIN) / 72 / enlargement for side in page.size)
    longest = max(width, height)
    is_plain = not (page.wrap or page.frames or any(any(edge.labels) for edge in page.edges))
    # A small plain drawing grows towards 2 inches, by half at most.
    scale = min(max(1.0, 2 / longest), 1.5 if is_plain else 1, _LONGEST_INCHES[medium] / longest)
    size = width * scale, height * scale
    text_inches = page.font_size / enlargement * scale / 72
    dpi = {"png": _resolution(size, text_inches), "screen": _SCREEN_DPI}.get(medium)
    is_legible = dpi is None or text_inches * dpi >= _SMALLEST_TEXT_PIXELS

    def draw(ax: Axes) -> None:
        with collector_paused(len(page.edges)):
            drawn = marks(page)
            zoom = _draw_shapes(ax, page, drawn, dpi)
            if labels and is_legible:
                _draw_texts(ax, drawn, zoom, editable=medium == "axes")
            elif labels and (count := sum(bool(item.texts) for item in chain(*drawn))):
                give_note(
                    f"the PNG leaves out {counted(count, 'name')}, which would be too small to "
                    "read; write .svg or .pdf, which hold every name"
                )

    if dpi:  # A long, thin drawing is still some pixels high.
        size = max(size[0], 4 / dpi), max(size[1], 4 / dpi)
    return Scene(size, draw, dpi or _FILE_DPI)


def _printed(page: Page, *, labels: bool) -> Scene:
    size = page.size[0] + 2 * MARGIN, page.size[1] + 2 * MARGIN

    def draw(ax: Axes) -> None:
        with collector_paused(len(page.edges)):
            drawn = marks(page)
            zoom = _draw_shapes(ax, page, drawn, _PRINT_DPI)
            runs, key = printed_texts(page, drawn, zoom, widths) if labels else ([], [])
        scale, offset = style.page_units(ax)
        top = ax.bbox.y0 * 72 / ax.figure.dpi
        for run in printed_key(key, page_sides(ax), top, widths):
            x, y = ((run[1:3] - offset) / scale).tolist()
            runs.append(run._replace(x=x, y=y))
        if not is_editable(ax, "print") or len(runs) > _FEW_TEXTS:
            add_texts(ax, runs)
            return
        for run in runs:
            _write(ax, run, 1)

    def height_at(inches: float) -> float:
        return printed_height(size, page.font_size, 72 * inches) / 72

    return Scene((size[0] / 72, size[1] / 72), draw, height_at=height_at)


def _resolution(size: tuple[float, float], text_inches: float) -> float:
    usual, most = (
        min(_FILE_DPI, math.sqrt(pixels / math.prod(size)), _LONGEST_PIXELS / max(size))
        for pixels in (_USUAL_PIXELS, _MOST_PIXELS)
    )
    if most * text_inches < _SMALLEST_TEXT_PIXELS:
        return usual
    return max(usual, min(most, _GOOD_TEXT_PIXELS / text_inches))


def _draw_shapes(ax: Axes, page: Page, drawn: PageMarks, dpi: float | None) -> float:
    """Fit the page into the axes. Returns how many points one of the page's becomes."""
    bounds = -MARGIN, -MARGIN, page.size[0] + MARGIN, page.size[1] + MARGIN
    style.frame(ax, bounds, margin=1e-9)
    zoom = float(ax.bbox.width / ax.figure.dpi * 72 / (page.size[0] + 2 * MARGIN))
    # Lines thicken more slowly than the text grows, and only up to 1.3 points.
    stroke = min(0.9 * zoom * (page.font_size / FONT_POINTS) ** 0.6, 1.3)
    stroke = max(stroke, _THINNEST_PIXELS * 72 / dpi if dpi else 0)
    layers = (
        [[shape] for frame in drawn.frames for shape in frame.shapes],
        _bundles([edge.shapes[:1] for edge in drawn.edges]),
        _bundles([edge.shapes[1:] for edge in drawn.edges]),
        _bundles([node.shapes for node in drawn.nodes]),
    )
    for zorder, bundles in zip((0.5, 1, 2, 3), layers, strict=True):
        if bundles:
            ax.add_collection(_collection(bundles, stroke, zorder), autolim=False)
    return zoom


def _bundles(items: list[list[Shape]]) -> list[list[Shape]]:
    """Each path costs time, so many shapes of one style and one turn of painting share a path.

    ``base.collections`` does this for open lines. These shapes have fills, and an order.
    """
    if sum(map(len, items)) <= _FEW_SHAPES:
        return [[shape] for shapes in items for shape in shapes]
    alike = defaultdict(list)
    for shapes in items:
        for turn, shape in enumerate(shapes):
            alike[turn, shape[1:]].append(shape)
    return [
        alike[key][start : start + _SHAPES_PER_PATH]
        for key in sorted(alike, key=lambda key: key[0])
        for start in range(0, len(alike[key]), _SHAPES_PER_PATH)
    ]


def _collection(bundles: list[list[Shape]], stroke: float, zorder: float) -> PathCollection:
    looks = [bundle[0] for bundle in bundles]
    # Matplotlib measures dashes in line widths.
    dashes: Any = [
        (0, [length / min(1, look.width) for length in DASHES[look.dashes]])
        if look.stroke and DASHES[look.dashes]
        else "solid"
        for look in looks
    ]
    return PathCollection(
        [_path(bundle) for bundle in bundles],
        facecolors=[look.fill or "none" for look in looks],
        edgecolors=[look.stroke or "none" for look in looks],
        linewidths=[stroke * look.width if look.stroke else 0 for look in looks],
        linestyles=dashes,
        joinstyle="miter",
        capstyle="butt",
        snap=False,
        zorder=zorder,
    )


def _path(shapes: list[Shape]) -> Path:
    if shapes[0].form == "ellipse":  # Its ring has the four extremes at its quarters.
        ends = np.array([shape.points[:: len(shape.points) // 4] for shape in shapes])
        circle, middles = Path.unit_circle(), ends.mean(axis=1, keepdims=True)
        curves = middles + (ends.max(axis=1, keepdims=True) - middles) * circle.vertices
        return Path(curves.reshape(-1, 2), np.tile(np.asarray(circle.codes), len(shapes)))
    is_closed = shapes[0].form != "line"
    rings = [shape.points + shape.points[:is_closed] for shape in shapes]
    corners = np.fromiter(chain.from_iterable(chain.from_iterable(rings)), float).reshape(-1, 2)
    stops = np.cumsum([len(ring) for ring in rings])
    codes = np.full(len(corners), Path.LINETO)
    codes[0] = codes[stops[:-1]] = Path.MOVETO
    if is_closed:
        codes[stops - 1] = Path.CLOSEPOLY
    path = Path(corners, codes)
    path.should_simplify = False
    return path


def _draw_texts(ax: Axes, drawn: PageMarks, zoom: float, *, editable: bool) -> None:
    """On a caller's axes, a few texts are Matplotlib's own, so that they can be restyled."""
    texts = drawn.texts
    if not editable or len(texts) > _FEW_TEXTS or zoom * FONT_POINTS < 1:
        add_texts(ax, [TextRun(*run[:3], run.size * zoom, *run[4:]) for run in texts])
        return
    for run in _blocks(chain(drawn.nodes, drawn.edges, drawn.frames)):
        _write(ax, run, zoom)


def _write(ax: Axes, run: TextRun, zoom: float) -> None:
    look = {"color": run.colour, "ha": run.align, "weight": "bold" if run.bold else "normal"}
    style.write(ax, run.x, run.y, run.text, size=run.size * zoom, va="center_baseline", **look)


def _blocks(items: Iterable[Marks]) -> Iterator[TextRun]:
    """The lines of a label, joined again."""
    for item in items:
        blocks: list[list[TextRun]] = []
        for run in item.texts:
            if blocks and _follows(run, blocks[-1]):
                blocks[-1].append(run)
            else:
                blocks.append([run])
        for lines in blocks:
            text = "\n".join(line.text for line in lines)
            yield lines[0]._replace(text=text, y=(lines[0].y + lines[-1].y) / 2)


def _follows(run: TextRun, block: Sequence[TextRun]) -> bool:
    last, step = block[-1], run.size * LINE_POINTS / FONT_POINTS
    return (run.x, run[3:]) == (last.x, last[3:]) and math.isclose(last.y - run.y, step)
