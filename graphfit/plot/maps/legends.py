"""A row of keys under a picture, where it covers nothing."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D, ScaledTranslation

from graphfit.plot.base import style
from graphfit.plot.maps.scales import MISSING, Scale

_POINTS = 8
_ROW = 12.5
_GAP = 22
_BAR = 110
_MARK = 22

Key = tuple[str, dict[str, Any]]
"""A text, and the style of its line or dot."""


class Legend:
    """Blocks of keys, left to right and wrapped, in points from the lower left of the axes."""

    def __init__(self, ax: Axes, zoom: float = 1) -> None:
        self._ax, self._x, self._top, self._bottom = ax, 6.0, -6.0, -6.0
        self._width = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi * 72 / zoom
        self._zoom = zoom
        corner: Any = ax.transAxes
        self._inches = (
            Affine2D().scale(zoom) + ax.figure.dpi_scale_trans + ScaledTranslation(0, 0, corner)
        )

    def add_keys(self, title: str, keys: Sequence[Key]) -> None:
        """A column of lines or dots, each with its text."""
        longest = max(len(title) - 5, *(len(text) for text, _ in keys))
        heights = [max(_ROW, look.get("markersize", 0) + 2) for _, look in keys]
        x, y = self._block(title, _MARK + 6 + 0.58 * _POINTS * longest, sum(heights))
        for (text, look), height in zip(keys, heights, strict=True):
            xs = [x + _MARK / 2] if "marker" in look else [x, x + _MARK]
            middle, y = y - height / 2, y - height
            line = Line2D([v / 72 for v in xs], [middle / 72] * len(xs), **look)
            self._add(line)
            self._write(x + _MARK + 6, middle, text)

    def add_sizes(self, scale: Scale, look: Callable[[float], dict[str, Any]]) -> None:
        """A few round values, with the look of their share of the largest."""
        values = scale.samples()
        shares = scale.shares(values)
        title = scale.title + ", either sign" * bool((scale.numbers < 0).any())
        self.add_keys(title, [(_figure(v), look(s)) for v, s in zip(values, shares, strict=True)])

    def add_colours(self, scale: Scale, look: dict[str, Any]) -> None:
        """A bar for numbers, or a key for each text."""
        if not scale.is_numeric:
            keys = [(name or "others", look | {"color": c}) for name, c in scale.kinds().items()]
            lacking = [("no value", look | {"color": MISSING})] * (None in scale.values)
            self.add_keys(scale.title, keys + lacking)
            return
        ramp, steps = scale.ramp(), 55
        x, y = self._block(scale.title, max(_BAR + 10, 0.58 * _POINTS * len(scale.title)), 2 * _ROW)
        for step in range(steps):
            xs = [(x + _BAR * min(step + reach, steps) / steps) / 72 for reach in (0, 1.5)]
            line = Line2D(xs, [(y - 6) / 72] * 2, color=ramp.cmap(step / (steps - 1)), linewidth=7)
            self._add(line)
        for share, side in ((0, "left"), (0.5, "center"), (1, "right")):
            value = float(f"{float(ramp.norm.inverse(share)):.{2 if side == 'center' else 6}g}")
            self._write(x + _BAR * share, y - 17, _figure(value), ha=side)

    def _block(self, title: str, width: float, height: float) -> tuple[float, float]:
        """Reserve room, write the title, and say where the content begins."""
        if self._x > 6 and self._x + width > self._width:
            self._x, self._top = 6, self._bottom - 6
        x, y = self._x, self._top - _ROW * bool(title)
        if title:
            self._write(x, y + _ROW / 2, title, fontweight="bold")
        self._x, self._bottom = x + width + _GAP, min(self._bottom, y - height)
        return x, y

    def _add(self, line: Line2D) -> None:
        line.set(transform=self._inches, clip_on=False, solid_capstyle="butt")
        line.set_linewidth(line.get_linewidth() * self._zoom)
        line.set_markersize(line.get_markersize() * self._zoom)
        self._ax.add_artist(line)

    def _write(self, x: float, y: float, text: str, **look: Any) -> None:
        look = {"ha": "left", "fontsize": _POINTS * self._zoom, **look}
        style.write(self._ax, x / 72, y / 72, text, transform=self._inches, **look)


def _figure(value: float) -> str:
    if 1000 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.3g}")
