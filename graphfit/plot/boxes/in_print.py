"""The size and the texts of a drawing with boxes on a page of a given width, in points."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from graphfit.models.labels import FONT_POINTS
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.boxes.marks import Marks, PageMarks
from graphfit.plot.boxes.page import Page
from graphfit.plot.names.in_print import note_left_out
from graphfit.plot.names.label import Measure
from graphfit.plot.names.occupancy import Occupancy
from graphfit.plot.names.placer import Entry
from graphfit.plot.page_width import LEGIBLE_POINTS, tallest

# Larger text would shout beside a paper's own.
_LARGEST_POINTS = 12
# A longer key is no help.
_LONGEST_KEY = 400
# A label that grew more would reach other edges.
_MOST_ENLARGED = 1.5
# Digits are about so many ems high, and need no more of a box.
_DIGIT_HEIGHT = 0.85


class PrintedTexts(NamedTuple):
    """``runs`` have their places on the drawing's own page, and their printed sizes."""

    runs: list[TextRun]
    key: list[Entry]


def printed_height(size: tuple[float, float], font_size: float, width: float) -> float:
    """A tall drawing stays within a page, unless its text would then be too small."""
    highest = max(72 * tallest(width / 72), size[1] * (LEGIBLE_POINTS + 1) / font_size)
    return min(width * size[1] / size[0], highest)


def printed_texts(page: Page, drawn: PageMarks, zoom: float, measure: Measure) -> PrintedTexts:
    """Each name in its box if it is legible there, or else a number for the key if that is."""
    if min((run.size for run in drawn.texts), default=FONT_POINTS) * zoom >= LEGIBLE_POINTS:
        sized = [run._replace(size=min(run.size * zoom, _LARGEST_POINTS)) for run in drawn.texts]
        return PrintedTexts(sized, [])
    runs, key, total = list[TextRun](), list[Entry](), sum(bool(m.texts) for m in chain(*drawn))
    prefix = "#" * any(node.label.isdigit() for node in page.nodes)
    pairs = [pair for pair in zip(page.nodes, drawn.nodes, strict=True) if pair[1].texts]
    # From the top down, so that a number is easy to find; but narrow boxes get the short ones.
    narrow = (LEGIBLE_POINTS * measure([f"{prefix}{len(pairs)}"])[0] + 1) / zoom
    for node, own in sorted(pairs, key=lambda p: (p[0].width >= narrow, -p[0].y, p[0].x)):
        name, number = _words(own), f"{prefix}{len(key) + 1}"
        for text in (name, number)[: 1 + (len(pairs) <= _LONGEST_KEY)]:
            size = LEGIBLE_POINTS * measure([text])[0], LEGIBLE_POINTS * _DIGIT_HEIGHT
            if size[0] + 1 <= node.width * zoom and size[1] <= node.height * zoom:
                runs.append(TextRun(text, node.x, node.y, LEGIBLE_POINTS, own.texts[0].colour))
                key += [Entry(number, name)] * (text is not name)
                break
    captions = list(_captions(page, drawn, zoom, measure))
    note_left_out(total - len(runs) - len(captions), total)
    return PrintedTexts([*runs, *chain(*captions)], key)


def _words(marks: Marks) -> str:
    return " ".join(run.text.strip() for run in marks.texts)


def _captions(
    page: Page, drawn: PageMarks, zoom: float, measure: Measure
) -> Iterator[list[TextRun]]:
    """The labels of edges and frames that have room at a legible size, apart from all boxes."""
    boxes = [node.box for node in page.nodes]
    taken = Occupancy(
        [zoom * np.array([x - w / 2, y - h / 2, x + w / 2, y + h / 2]) for x, y, w, h in boxes]
    )
    for own in (*drawn.edges, *drawn.frames):
        if (
            own.texts
            and min(run.size for run in own.texts) * zoom * _MOST_ENLARGED >= LEGIBLE_POINTS
        ):
            runs = [run._replace(size=LEGIBLE_POINTS) for run in own.texts]
            if all(taken.take(_extent(run, zoom, measure), None) for run in runs):
                yield runs


def _extent(run: TextRun, zoom: float, measure: Measure) -> list[float]:
    width, height = run.size * measure([run.text])[0], run.size * _DIGIT_HEIGHT
    left = run.x * zoom - width * {"left": 0, "center": 0.5, "right": 1}[run.align]
    return [left, run.y * zoom - height / 2, left + width, run.y * zoom + height / 2]
