"""The colours and drawing helpers that all pictures share."""

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.contacts import Floats, Indices
from graphfit.plot.base.fonts import families

INK = "#1f2a37"
GREY = "#5f6875"
BORDER = "#8a929c"
ALERT = "#c8312b"
ALERT_TINT = "#f6c3bc"
FADED = "#f1f2f4"
TINTS = ("#d7e7f5", "#fbe8c8", "#d9eed5", "#eadff2", "#fbf6cf", "#d3eeec", "#eee3d8")

Bounds = tuple[float, float, float, float]

# XML cannot hold these, so an SVG with one would not open.
UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A clause that says what to try next. One with a quoted name is never taken for advice.
_ADVICE = re.compile(
    r"[^'\"]*(--[a-z]|in Python|more time|a finer grid|the method |a step of \S+ works)[^'\"]*"
)
# A caption is wrapped by its count of letters, at this mean width in ems.
_CAPTION_POINTS, _MEAN_LETTER_WIDTH = 9, 0.56
# Under a narrow drawing, a line has so many letters if the figure has room for them.
_SHORTEST_LINE = 30
# A vector file pays for each path, so beyond this many shapes, as many of one colour share one.
_FEW_SHAPES = 600


def printable(text: str) -> str:
    """Control characters, which XML cannot hold, become spaces."""
    return UNPRINTABLE.sub(" ", text)


def write(ax: Axes, x: float, y: float, text: str, **style: Any) -> Text:
    """Put a user's text on the axes as it is, never as mathematics or TeX."""
    text = printable(text)
    style = {"color": INK, "ha": "center", "va": "center", "zorder": 5, **style}
    return ax.text(x, y, text, parse_math=False, usetex=False, family=families(text), **style)


def caption(ax: Axes, text: str) -> None:
    """Say under the picture why it shows no drawing. Advice is left to the terminal."""
    width = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi * 72
    letter, page = _MEAN_LETTER_WIDTH * _CAPTION_POINTS, ax.figure.bbox.width / ax.figure.dpi * 72
    fewest = min(_SHORTEST_LINE, max(_SHORTEST_LINE // 3, int(page / letter)))
    lines = textwrap.fill(without_advice(text), max(fewest, int(width / letter)))
    write(ax, 0.5, -0.01, lines, transform=ax.transAxes, va="top", fontsize=_CAPTION_POINTS)


def without_advice(message: str) -> str:
    """A result's message without the closing clauses on what to try next.

    >>> without_advice("no fitting; to let edges bend, use --bends (in Python, bends=True)")
    'no fitting'
    """
    clauses = message.split("; ")
    while len(clauses) > 1 and _ADVICE.fullmatch(clauses[-1]):
        clauses.pop()
    return "; ".join(clauses)


def fill_areas(ax: Axes, areas: Iterable[Area], colours: Sequence[Any], **style: Any) -> None:
    """Paint areas, holes left open."""
    fill_shapes(ax, [area.shape for area in areas], colours, **style)


def fill_shapes(ax: Axes, shapes: Sequence[Shape], colours: Sequence[Any], **style: Any) -> None:
    """Paint Shapely's polygons, whose holes run the other way, in one colour or one each."""
    if not len(shapes):
        return
    parts, owners = parts_of(shapes)
    # A polygon without holes has the coordinates of its ring, which saves making one.
    has_holes = shapely.get_num_interior_rings(parts) > 0
    rings, part_of = shapely.get_rings(parts[has_holes], return_index=True)
    owners = np.append(owners[~has_holes], owners[has_holes][part_of])
    rings = np.append(parts[~has_holes], rings)
    corners, ring_of = shapely.get_coordinates(rings, return_index=True)
    codes = np.full(len(corners), Path.LINETO)
    starts = np.flatnonzero(np.diff(ring_of, prepend=-1))
    codes[starts], codes[starts - 1] = Path.MOVETO, Path.CLOSEPOLY
    fills = np.resize([to_rgba(colour) for colour in colours], (len(shapes), 4))
    path_of = np.arange(len(shapes))
    if len(shapes) > _FEW_SHAPES:
        kinds = np.unique(fills, axis=0, return_inverse=True)[1].ravel()
        path_of = kinds * len(shapes) + path_of // _FEW_SHAPES
    shape_of = owners[ring_of]
    order = np.argsort(path_of[shape_of], kind="stable")
    paths = np.split(order, np.flatnonzero(np.diff(path_of[shape_of[order]])) + 1)
    patches = [PathPatch(Path(corners[path], codes[path])) for path in paths]
    style = {"edgecolor": BORDER, "linewidth": 0.6, "joinstyle": "round", "zorder": 1, **style}
    faces = fills[shape_of[[path[0] for path in paths]]]
    ax.add_collection(PatchCollection(patches, facecolor=faces, **style), autolim=False)


def parts_of(shapes: Sequence[Shape]) -> tuple[Any, Indices]:
    """The polygons of shapes, with the number of the shape that each is from. Few are copied."""
    whole = np.array(shapes, dtype=object)
    is_plain = shapely.get_type_id(whole) == shapely.GeometryType.POLYGON
    parts, owners = shapely.get_parts(whole[~is_plain], return_index=True)
    owners = np.append(np.flatnonzero(is_plain), np.flatnonzero(~is_plain)[owners])
    return np.append(whole[is_plain], parts), owners


def measuring_renderer(dpi: float) -> Any:
    """One that measures text, without the pixels of a page that may be huge."""
    agg: Any = RendererAgg
    return agg(1, 1, dpi)


def page_units(ax: Axes) -> tuple[Floats, Floats]:
    """A scale and an offset: a point ``p`` of the data lies at ``p * scale + offset`` points."""
    points = 72 / ax.figure.dpi
    scale = np.divide(ax.bbox.size, ax.viewLim.size) * points
    return scale, np.multiply(ax.bbox.p0, points) - scale * ax.viewLim.p0


def aspect_of(bounds: Bounds, *, geographic: bool) -> float:
    """How much longer a unit of y is drawn than a unit of x."""
    # Towards a pole the stretch would grow without bound.
    latitude = min(abs(bounds[1] + bounds[3]) / 2, 80)
    return 1 / math.cos(math.radians(latitude)) if geographic else 1.0


def padded(bounds: Bounds, aspect: float, margin: float = 0.02) -> Bounds:
    """With a margin all round, which is a share of the longer side."""
    x0, y0, x1, y1 = bounds
    pad = margin * max(x1 - x0, (y1 - y0) * aspect) or 1.0
    return x0 - pad, y0 - pad / aspect, x1 + pad, y1 + pad / aspect


def frame(ax: Axes, bounds: Bounds, *, aspect: float = 1.0, margin: float = 0.02) -> None:
    """Show ``bounds`` undistorted and without axis marks."""
    x0, y0, x1, y1 = padded(bounds, aspect, margin)
    ax.set_xlim(x0, x1)
    ax.set_ylim(y0, y1)
    ax.set_aspect(aspect)
    ax.set_axis_off()
    ax.apply_aspect()


def size_for(bounds: Bounds, inches: float, *, aspect: float = 1.0) -> tuple[float, float]:
    """A figure size with the shape of ``bounds``, ``inches`` on its longer side."""
    width, height = bounds[2] - bounds[0], (bounds[3] - bounds[1]) * aspect
    scale = inches / (max(width, height) or 1.0)
    return max(width * scale, inches / 5), max(height * scale, inches / 5)
