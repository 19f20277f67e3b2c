"""Thousands of lines and dots in few Matplotlib paths: a vector file pays for each path."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from graphfit.geometry.contacts import Floats, Indices
from graphfit.plot.base.style import page_units

# Up to so many marks each keep a path of their own, and so can be edited in a vector file.
_FEW = 1000
# Longer paths save little more, and a rasteriser handles all of a path at once.
_PER_PATH = 200
# Lines of one path do not darken where they cross, so few translucent ones may share it.
_TRANSLUCENT_PATHS = 4000
# Each kind of dot costs one call of ``scatter``, and each marker an element in a vector file.
_MOST_KINDS_OF_DOT = 300
_MOST_MARKERS = 5000
# Half the length of a stroke that stands for a dot, and the widest rim of a dot, in points.
_SPECK, _WIDEST_RIM = 0.02, 0.7
# Matplotlib lifts the pen at a point that is not a number.
_BREAK = np.full((1, 2), np.nan)


def joined(lines: Sequence[Floats], per_path: int = _PER_PATH) -> list[Floats]:
    """The same polylines, several in each array if they are many."""
    if len(lines) <= _FEW:
        return list(lines)
    return _joined(lines, per_path)


def add_lines(
    ax: Axes, lines: Sequence[Floats], widths: Floats, colours: Floats, **style: Any
) -> LineCollection:
    """Draw polylines, each with its width in points and its colour as RGBA."""
    if len(lines) > _FEW:
        per_path = _PER_PATH if colours[:, 3].min() == 1 else 1 + len(lines) // _TRANSLUCENT_PATHS
        paths: list[Floats] = []
        firsts: list[int] = []
        for group in _alike(widths, colours):
            paths += _joined([lines[number] for number in group.tolist()], per_path)
            firsts += [group[0]] * (len(paths) - len(firsts))
        lines, widths, colours = paths, widths[firsts], colours[firsts]
    drawn = LineCollection(lines, colors=colours, linewidths=widths.tolist(), **style)
    ax.add_collection(drawn, autolim=False)
    return drawn


def add_dots(
    ax: Axes, points: Floats, sizes: Floats, colours: Floats, *, rim: float = 0, zorder: float
) -> None:
    """Draw dots, the largest first. ``rim`` is the share of its size that a white rim takes."""
    if len(points) > _MOST_MARKERS:
        # A round stroke of hardly any length looks the same, and can share a path.
        strokes = points[:, None] + np.array([[-_SPECK], [_SPECK]]) / page_units(ax)[0]
        look: dict[str, Any] = {"capstyle": "round", "snap": False, "zorder": zorder}
        rims = np.minimum(rim * sizes, _WIDEST_RIM)
        if rim:
            add_lines(ax, list(strokes), sizes + rims, np.ones_like(colours), **look)
        add_lines(ax, list(strokes), sizes - rims, colours, **look).set_gid("dots")
        return
    groups = list(_alike(-sizes, colours)) if len(points) > _FEW else []
    is_uniform = 0 < len(groups) <= _MOST_KINDS_OF_DOT
    for group in groups if is_uniform else [np.argsort(-sizes, kind="stable")]:
        looks = group[:1] if is_uniform else group
        ax.scatter(
            points[group, 0],
            points[group, 1],
            s=sizes[looks] ** 2,
            color=colours[looks],
            edgecolors="white",
            linewidths=np.minimum(rim * sizes[looks], _WIDEST_RIM).tolist(),
            zorder=zorder,
        )


def _alike(sizes: Floats, colours: Floats) -> Iterator[Indices]:
    """Marks whose sizes and colours the eye cannot tell apart, by rising size."""
    # Sizes fall into steps of about 6%, and each channel of a colour into 64.
    steps = np.sign(sizes) * np.rint(16 * np.log(np.abs(sizes) * 1000))
    kinds = steps * 64**4 + np.rint(colours * 63) @ (64.0 ** np.arange(4))
    order = np.argsort(kinds, kind="stable")
    yield from np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1)


def _joined(lines: Sequence[Floats], per_path: int) -> list[Floats]:
    count = -(-len(lines) // per_path)
    return [
        np.concatenate([part for line in lines[start::count] for part in (_BREAK, line)][1:])
        for start in range(count)
    ]
