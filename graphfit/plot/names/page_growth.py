"""How large a page the names need, and how large each kind of picture can be."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from graphfit.geometry.contacts import Floats
from graphfit.plot.base.fonts import widths
from graphfit.plot.names.label import Label, Measure, half_extents

Medium: TypeAlias = Literal["vector", "png", "screen", "axes", "print"]
"""An SVG or PDF file, a PNG file, a notebook's preview, Matplotlib axes, or a page of set width."""

# Viewers of PDF stop at 200 inches, and a key needs some of them.
_LONGEST_INCHES = {"vector": 180, "png": 60, "screen": 16, "axes": 16}
# A PNG is held in memory whole, and this is 40 million pixels at 200 dpi.
_PNG_SQUARE_INCHES = 1000
# The distance to the 4th nearest dot tells the room for a name, and to the 12th a tight crowd.
_NEIGHBOURS = (4, 12)
# The points around a name that count as its room.
_PADDING = 3
# The area around a dot that its name needs, and the most that a page may have, in padded boxes.
_ROOM = 1.45
_MOST_ROOM = 25
# In square points for each dot, and in times the area that the other names need.
_ROOM_IN_CROWD, _MOST_FOR_CROWDS = 220, 6
# Leaders and the key make up for a page that has this share of the side that it needs.
_ENOUGH = 0.65
# Below this share most names would be left out anyway, so the page does not grow at all.
_HOPELESS = 0.4


def needed_growth(
    labels: Sequence[Label],
    dots: Floats,
    scale: Floats,
    size: tuple[float, float],
    measure: Measure = widths,
) -> float:
    """By what factor a page of ``size`` inches must grow for most names to lie at their points.

    ``scale`` is the number of points in a unit of x and of y. The disc out to a dot's k-th nearest
    neighbour, divided by k, estimates the area that the dot has to itself. The page grows until
    that is enough for most names. A quantile, not the maximum, keeps a few close dots from blowing
    it up.
    """
    from scipy.spatial import KDTree  # SciPy is slow to import.

    if len(labels) < 2:
        return 1.0
    points = np.array([label.point for label in labels], dtype=float)
    others = np.vstack([dots, points[[label.centred for label in labels]]]) * scale
    counts = np.minimum(_NEIGHBOURS, len(others) - 1)
    reach = KDTree(others).query(points * scale, (counts + 1).tolist())[0]
    around, in_crowd = np.maximum(np.pi * reach**2 / counts, 1e-12).T
    boxes = 4 * (half_extents(labels, measure) + _PADDING).prod(axis=1)
    # A small picture may go into a paper, where a few leaders are better than smaller print.
    share = np.interp(len(labels), (200, 2000), (0.7, 0.85))
    usual = max(1, np.quantile(_ROOM * boxes / around, share))
    # But no leader finds a way into the middle of a tight crowd.
    crowded = min(_ROOM_IN_CROWD / np.quantile(in_crowd, 0.01), _MOST_FOR_CROWDS * usual)
    most = _MOST_ROOM * boxes.sum() / (size[0] * size[1] * 72**2)
    return float(max(1, min(max(usual, crowded), most)) ** 0.5)


def allowed_growth(needed: float, size: tuple[float, float], medium: Medium) -> tuple[float, bool]:
    """The growth that the medium takes, and whether the picture is then to carry every name."""
    if medium == "print":
        return 1.0, True
    most = _LONGEST_INCHES[medium] / max(size)
    if medium == "png":
        most = min(most, (_PNG_SQUARE_INCHES / (size[0] * size[1])) ** 0.5)
    growth = min(needed, max(most, 1))
    if medium == "vector":
        return growth, True
    is_complete = growth >= _ENOUGH * needed and medium != "axes"
    return growth if growth >= _HOPELESS * needed else 1.0, is_complete
