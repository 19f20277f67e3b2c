"""What stands above a conflict, where it covers nothing: the legend, and a locator."""

from collections.abc import Sequence
from typing import Any

import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from graphfit.geometry.maps.map import Map
from graphfit.plot.base import style
from graphfit.plot.base.fonts import widths
from graphfit.plot.maps.scene import overlays

DOOR: dict[str, Any] = {"color": overlays.DOOR.colour, "linewidth": overlays.DOOR.width}

_POINTS = 8
# The locator is no taller than a few rows of the legend beside it.
_LOCATOR_POINTS = 100, 54
# A view with more of the map than this shows where it is without a locator.
_LOCATE_BELOW = 0.3
# The locator's mark is at least this share of it, or it could not be found.
_SMALLEST_MARK = 0.05


def patch_key(text: str, look: dict[str, Any]) -> Artist:
    """A swatch for the legend."""
    return Patch(label=text, **{"edgecolor": style.BORDER, "linewidth": 0.5, **look})


def line_key(text: str, look: dict[str, Any]) -> Artist:
    """A line or a dot for the legend."""
    return Line2D([], [], label=text, **look)


def size_in_points(ax: Axes) -> tuple[float, float]:
    """The width and height of the axes."""
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def draw_margin(ax: Axes, keys: Sequence[Artist], regions: Map, view: style.Bounds) -> None:
    """The legend; and beside it the whole map, if the view is a small part of that."""
    width, whole = size_in_points(ax)[0], shapely.box(*regions.bounds())
    if (shapely.box(*view) & whole).area < _LOCATE_BELOW * whole.area:
        width -= _draw_locator(ax, regions, whole.bounds, view)
    lengths = [(ems + 3.1) * _POINTS for ems in widths([str(key.get_label()) for key in keys])]
    for columns in range(len(keys), 0, -1):
        rows, longer = divmod(len(keys), columns)
        starts = [column * rows + min(column, longer) for column in range(columns + 1)]
        needed = sum(max(lengths[starts[c] : starts[c + 1]]) for c in range(columns))
        if needed <= width or columns == 1:
            look: dict[str, Any] = {"frameon": False, "fontsize": _POINTS, "borderaxespad": 0.1}
            look |= {"columnspacing": 1.2, "handlelength": 1.6, "handletextpad": 0.6}
            ax.legend(handles=keys, loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, **look)
            return


def _draw_locator(ax: Axes, regions: Map, bounds: style.Bounds, view: style.Bounds) -> float:
    """Returns its width in points."""
    width, height = size_in_points(ax)
    aspect = style.aspect_of(bounds, geographic=regions.geographic)
    across, up = bounds[2] - bounds[0], (bounds[3] - bounds[1]) * aspect
    scale = min(min(_LOCATOR_POINTS[0], width / 3) / across, _LOCATOR_POINTS[1] / up)
    shares = across * scale / width, up * scale / height
    locator = ax.inset_axes((1 - shares[0], 1 + 3 / height, *shares), label="locator")
    shapes = shapely.simplify([area.shape for area in regions.areas], 0.2 / scale)
    style.fill_shapes(locator, shapes, ["#cfd4db"], edgecolor="#cfd4db", linewidth=0.3)
    style.frame(locator, bounds, aspect=aspect, margin=1e-3)
    least = shapely.box(*view).centroid.buffer(_SMALLEST_MARK * max(across, up) / 2)
    mark = (shapely.box(*view) & shapely.box(*bounds) | least).envelope
    look: dict[str, Any] = {"edgecolor": style.ALERT, "linewidth": 0.9, "clip_on": False}
    style.fill_shapes(locator, [mark], ["none"], **look)
    return across * scale + _POINTS
