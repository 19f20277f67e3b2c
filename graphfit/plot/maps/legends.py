"""Laying out a legend in a row under a picture, where it covers nothing."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from graphfit.plot.base.text_runs import Align, TextRun
from graphfit.plot.maps.scales import Scale
from graphfit.plot.maps.scene.legend import Block, figure_text
from graphfit.plot.maps.scene.marks import Key, colour_codes

# In points: the text, a row of it, the space around things, and that between two blocks.
_POINTS, _ROW, _PADDING, _GAP = 8, 12.5, 6, 22
# In points: a swatch is long enough for a few dashes, and a bar for three figures under it.
_SWATCH, _BAR, _BAR_WIDTH = 22, 110, 7
# A bar is so many strokes, which look smooth and need no gradient from the format.
_BAR_STEPS = 55
# A generous letter. Blocks only have to stay apart, so no font is measured.
_LETTER, _DIGIT, _BOLD_LETTER = 0.58 * _POINTS, 0.62 * _POINTS, 0.66 * _POINTS


class Swatch(NamedTuple):
    """A key's line from ``left`` to ``right``, or its dot midway."""

    key: Key
    left: float
    right: float
    y: float


class LegendLayout:
    """Blocks from left to right, wrapped at ``width``, in points from the picture's lower left.

    If ``is_firm``, nothing may pass the width, so texts are wrapped too.
    """

    def __init__(self, blocks: Iterable[Block], width: float, *, is_firm: bool = False) -> None:
        self._wrap_at = width if is_firm else math.inf
        self.swatches: list[Swatch] = []
        self.texts: list[TextRun] = []
        self.boxes: list[tuple[float, float, float, float]] = []
        """Of each block, as left, bottom, right and top."""
        self._width, self._x, self._top = width, float(_PADDING), float(-_PADDING)
        for block in blocks:
            if block.ramp:
                self._add_bar(block.title, block.ramp)
            else:
                self._add_keys(block.title, block.keys)

    def _add_keys(self, title: str, keys: Sequence[Key]) -> None:
        # A title begins above the swatches, which are about five letters long.
        texts = [self._lines(key.text, _SWATCH + _PADDING) for key in keys]
        longest = max(
            max(map(len, self._lines(title))) - 5, *(len(line) for own in texts for line in own)
        )
        heights = [
            max(_ROW * len(lines), key.width * key.is_dot + 2)
            for key, lines in zip(keys, texts, strict=True)
        ]
        x, y = self._block(title, _SWATCH + _PADDING + _LETTER * longest, sum(heights))
        for key, lines, height in zip(keys, texts, heights, strict=True):
            middle, y = y - height / 2 + _ROW * (len(lines) - 1) / 2, y - height
            self.swatches.append(Swatch(key, x, x + _SWATCH, middle))
            self.texts += [
                TextRun(line, x + _SWATCH + _PADDING, middle - _ROW * row, _POINTS, align="left")
                for row, line in enumerate(lines)
            ]

    def _add_bar(self, title: str, scale: Scale) -> None:
        ramp = scale.ramp()
        low, middle, high = (
            figure_text(float(f"{float(ramp.norm.inverse(share)):.{digits}g}"))
            for share, digits in ((0, 6), (0.5, 2), (1, 6))
        )
        # The middle figure is centred, so the longer of the others counts on both its sides.
        needed = _DIGIT * (2 * max(len(low), len(high)) + len(middle)) + 2 * _PADDING
        bar = min(max(_BAR, needed), self._wrap_at - 2 * _PADDING)
        if bar < _DIGIT * len(low + high) + _PADDING:
            low, high = (
                f"{end:.3g}".replace("e+0", "e") for end in (ramp.norm.vmin, ramp.norm.vmax)
            )
        longest = max(map(len, self._lines(title)))
        x, y = self._block(title, max(bar + 10, _LETTER * longest), 2 * _ROW)
        for step, colour in enumerate(colour_codes(ramp.cmap(np.linspace(0, 1, _BAR_STEPS)))):
            # Strokes overlap, so that no seam shows.
            left, right = (x + bar * min(step + more, _BAR_STEPS) / _BAR_STEPS for more in (0, 1.5))
            self.swatches.append(Swatch(Key("", colour, _BAR_WIDTH), left, right, y - _PADDING))
        figures: list[tuple[str, float, Align]] = [(low, 0, "left"), (high, 1, "right")]
        # In a narrow range, the rounded middle is not between the ends.
        is_between = ramp.norm.vmin < float(middle.replace(",", "")) < ramp.norm.vmax
        figures[1:1] = [(middle, 0.5, "center")] if bar >= needed and is_between else []
        for text, share, side in figures:
            self.texts.append(TextRun(text, x + bar * share, y - 17, _POINTS, align=side))

    def _lines(self, text: str, indent: float = 0) -> list[str]:
        letters = (self._wrap_at - indent - _PADDING) / _BOLD_LETTER
        return [text] if len(text) <= letters else textwrap.wrap(text, max(1, int(letters))) or [""]

    def _block(self, title: str, width: float, height: float) -> tuple[float, float]:
        """Reserve room, write the title, and say where the content begins."""
        if self.boxes and self._x + width > self._width:
            self._x, self._top = _PADDING, min(box[1] for box in self.boxes) - _PADDING
        x, y = self._x, self._top
        for line in self._lines(title) if title else ():
            y -= _ROW
            self.texts.append(TextRun(line, x, y + _ROW / 2, _POINTS, align="left", bold=True))
        self.boxes.append((x, y - height, x + width, self._top))
        self._x = x + width + _GAP
        return x, y
