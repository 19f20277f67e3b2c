"""Placing names beside points so that they cover neither each other nor the drawing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties, findfont, get_font

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, segment_array
from graphfit.plot.style import INK, write

_DIRECTIONS = np.array([(np.cos(a), np.sin(a)) for a in np.linspace(0, 2 * np.pi, 17)[:-1]])
_NEAR_GAPS = (3.5, 7.0)
_FAR_GAPS = (14.0, 24.0, 36.0, 52.0)
_BACKING = {"boxstyle": "round,pad=0.08", "facecolor": "white", "alpha": 0.75, "linewidth": 0}


class Label(NamedTuple):
    """A text beside a point, or on it if ``centred``. It prefers to stay inside ``home``."""

    text: str
    point: tuple[float, float]
    home: Shape
    centred: bool = False
    radius: float = 0
    """Of the dot at the point."""


def place_labels(
    ax: Axes,
    labels: Sequence[Label],
    *,
    dots: Sequence[tuple[float, float]] = (),
    lines: Sequence[Any] | None = (),
    size: float = 7.5,
    leaders: bool = True,
) -> None:
    """Write labels, the most cramped first. Without ``leaders``, skip those with no room.

    ``lines`` is None where there are too many to avoid. Every name then gets a backing.
    """
    points_per_pixel = 72 / ax.figure.dpi
    to_data = ax.transData.inverted()

    def on_page(points: object) -> Floats:
        pixels: Floats = ax.transData.transform(np.reshape(np.asarray(points), (-1, 2)))
        return pixels * points_per_pixel

    segments = on_page([pair for line in lines or () for pair in pairwise(line)])
    ink = shapely.STRtree(shapely.linestrings(segment_array(segments)))
    marks = shapely.STRtree(shapely.points(on_page(dots)))
    taken = np.empty((0, 4))
    leader_lines: list[Shape] = []
    for label in sorted(labels, key=lambda label: label.home.area):
        anchor, half = on_page(label.point)[0], _half_extent(label.text, size)
        gaps = np.repeat(_NEAR_GAPS + (_FAR_GAPS if leaders else ()), len(_DIRECTIONS))
        ways = np.resize(_DIRECTIONS, (len(gaps), 2))
        centres = (
            anchor
            + ways * (gaps[:, None] + max(label.radius - 2.5, 0))
            + half * np.clip(ways * 1.5, -1, 1)
        )
        if label.centred:
            centres, gaps = np.vstack([anchor, centres]), np.append(-10.0, gaps)
        corners = np.hstack([centres - half, centres + half])
        boxes = shapely.box(*corners.T)
        clashes = (corners[:, None, :2] < taken[:, 2:]) & (corners[:, None, 2:] > taken[:, :2])
        covered = clashes.all(axis=2).sum(axis=1) + _hits(
            marks, shapely.buffer(boxes, 2, quad_segs=1)
        )
        covered += _hits(shapely.STRtree(leader_lines), boxes)
        crossed = _hits(ink, boxes) + (lines is None)
        probes = centres[:, None] + half * np.array([(-0.8, 0), (0, 0), (0.8, 0)])
        in_data = to_data.transform(probes.reshape(-1, 2) / points_per_pixel)
        away = ~shapely.contains_xy(label.home, *in_data.T).reshape(-1, 3)
        # A name that is nearer to another dot than to its own would be misread.
        nearest = np.full(len(boxes), np.inf)
        if len(dots) and not label.centred:
            nearest = marks.query_nearest(boxes, return_distance=True, all_matches=False)[1]
        misleading = nearest < shapely.distance(boxes, shapely.Point(anchor)) - 0.01
        cost = 1000 * covered + 25 * misleading + 12 * crossed + 7 * away.sum(axis=1) + 1.3 * gaps
        best = int(cost.argmin())
        if not leaders and (covered[best] or away[best].any()):
            continue
        taken = np.vstack([taken, corners[best]])
        x, y = in_data[3 * best + 1]
        write(ax, x, y, label.text, fontsize=size, bbox=_BACKING if crossed[best] else None)
        if gaps[best] >= _FAR_GAPS[0] or misleading[best] or (label.centred and away[best, 1]):
            tip = np.clip(anchor, corners[best, :2], corners[best, 2:])
            leader_lines.append(shapely.LineString([anchor, tip]))
            ends = to_data.transform(np.array([anchor, tip]) / points_per_pixel)
            ax.plot(
                *ends.T,
                color=INK,
                linewidth=0.6,
                linestyle=(0, (1, 1.2)),
                zorder=2.5,
                clip_on=False,
            )


def _hits(tree: shapely.STRtree, boxes: Shape) -> np.ndarray:
    return np.bincount(tree.query(boxes, "intersects")[0], minlength=len(boxes))


def _half_extent(text: str, size: float) -> Floats:
    font = get_font(findfont(FontProperties()))
    font.set_size(size, 72)
    rows = text.split("\n")
    width = max(
        sum(
            font.load_char(ord(c)).linearHoriAdvance / 65536
            if font.get_char_index(ord(c))
            else size
            for c in row
        )
        for row in rows
    )
    return np.array([width / 2 + 0.8, 0.58 * size * len(rows)])
