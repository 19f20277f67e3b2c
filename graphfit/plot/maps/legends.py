"""Laying out a legend in a row under a picture, where it covers nothing."""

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
_LETTER = 0.58 * _POINTS


class Swatch(NamedTuple):
    """A key's line from ``left`` to ``right``, or its dot midway."""

    key: Key
    left: float
    right: float
    y: float


class LegendLayout:
    """Blocks from left to right, wrapped at ``width``, in points from the picture's lower left."""

    def __init__(self, blocks: Iterable[Block], width: float) -> None:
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
        longest = max(len(title) - 5, *(len(key.text) for key in keys))
        heights = [max(_ROW, key.width * key.is_dot + 2) for key in keys]
        x, y = self._block(title, _SWATCH + _PADDING + _LETTER * longest, sum(heights))
        for key, height in zip(keys, heights, strict=True):
            middle, y = y - height / 2, y - height
            self.swatches.append(Swatch(key, x, x + _SWATCH, middle))
            self.texts.append(
                TextRun(key.text, x + _SWATCH + _PADDING, middle, _POINTS, align="left")
            )

    def _add_bar(self, title: str, scale: Scale) -> None:
        ramp = scale.ramp()
        x, y = self._block(title, max(_BAR + 10, _LETTER * len(title)), 2 * _ROW)
        for step, colour in enumerate(colour_codes(ramp.cmap(np.linspace(0, 1, _BAR_STEPS)))):
            # Strokes overlap, so that no seam shows.
            left, right = (
                x + _BAR * min(step + more, _BAR_STEPS) / _BAR_STEPS for more in (0, 1.5)
            )
            self.swatches.append(Swatch(Key("", colour, _BAR_WIDTH), left, right, y - _PADDING))
        sides: tuple[Align, ...] = "left", "center", "right"
        for share, side, digits in zip((0, 0.5, 1), sides, (6, 2, 6), strict=True):
            text = figure_text(float(f"{float(ramp.norm.inverse(share)):.{digits}g}"))
            self.texts.append(TextRun(text, x + _BAR * share, y - 17, _POINTS, align=side))

    def _block(self, title: str, width: float, height: float) -> tuple[float, float]:
        """Reserve room, write the title, and say where the content begins."""
        if self.boxes and self._x + width > self._width:
            self._x, self._top = _PADDING, min(box[1] for box in self.boxes) - _PADDING
        x, y = self._x, self._top - _ROW * bool(title)
        if title:
            self.texts.append(TextRun(title, x, y + _ROW / 2, _POINTS, align="left", bold=True))
        self.boxes.append((x, y - height, x + width, self._top))
        self._x = x + width + _GAP
        return x, y
