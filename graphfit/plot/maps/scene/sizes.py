"""How wide the lines, dots, dashes and arrowheads of a scene are, in points.

A ``scale`` is the number of points in a unit of x and of y. Marks shrink where they are crowded at
that scale. ``boldness`` enlarges them all, for a page that will be seen from afar.
"""

from typing import Any, NamedTuple

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.plot.maps.scene.marks import (
    AT_SOURCE,
    AT_TARGET,
    GraphMarks,
    Layer,
    MapScene,
    TreeShape,
)
from graphfit.plot.names.label import font_size

LINE_WITHOUT_VALUE = 0.7
"""Such a line is grey, and must not pass for one whose value is 0."""

# The line and the dot at full size, which match names of this size.
_LINE, _DOT, _USUAL_FONT = 0.9, 4.7, 7
# Marks have their full size where vertices are this far apart, and never less than this share.
_FULL_SIZE_FROM, _LEAST_SHARE = 20, 0.12
# Room is averaged over so many vertices; in a small graph, which is seen at a glance, over all.
_NEIGHBOURS, _SMALL_GRAPH = 7, 400
# Background is just visible: a dot, and a line as a share of the others.
_FAINT_DOT, _FAINT_LINE = 1.1, 0.25 / 0.55
# Gadgets have so many vertices that their marks are finer, and shrink with a hub below this width.
_GADGET_LINE, _GADGET_DOT, _FULL_HUB = 0.55, 2.2, 18
# The largest value of an attribute gets these. A wider median line would hide the map.
_LARGEST_DOT, _WIDEST_LINE, _WIDEST_MEDIAN = 12, 4.5, 1.4
# A white rim of this share parts a dot from the lines that pass it.
_RIM = 0.13
# Beyond so many lines that are set apart, each gets thinner and fainter, at this power.
_FEW_SET_APART, _THINNING = 150, 0.42


class Sizes(NamedTuple):
    """The width of each line and each dot."""

    lines: Floats
    dots: Floats
    usual_line: float
    usual_dot: float
    """Those of a mark that nothing sets apart, which the page's script scales as it zooms."""
    widest_line: float = 0
    largest_dot: float = 0
    """Those of an attribute's largest value, before ``boldness``."""
    rim: float = 0


def sizes_of(scene: MapScene, scale: Floats | None, boldness: float = 1) -> Sizes:
    """The sizes of a scene's graph. Without a ``scale``, those that it has with room to spare."""
    graph = scene.graph
    assert graph is not None
    if graph.tree:
        area = np.inf if scale is None else scene.shapes[0].area * abs(scale.prod())
        return _tree_sizes(graph.tree, area)
    if scene.gadget_width:
        shares = np.full(len(graph.points), _gadget_share(scene, scale))
        usual = Sizes(np.empty(0), np.empty(0), _GADGET_LINE, _GADGET_DOT)
        return _fitting_sizes(graph, usual, shares, shares * _GADGET_DOT * _FAINT_LINE, boldness)
    shares = np.ones(len(graph.points)) if scale is None else _room_shares(graph, scale / boldness)
    usual = Sizes(np.empty(0), np.empty(0), _LINE, _DOT, rim=_RIM)
    return _fitting_sizes(graph, usual, shares, _FAINT_DOT * boldness**0.5, boldness)


def border_of(scene: MapScene, width: float | None, scale: Floats, boldness: float = 1) -> float:
    """The border of a region whose style has this ``width``."""
    if width is None:
        return usual_border(len(scene.shapes)) * boldness
    return width * _gadget_share(scene, scale)


def usual_border(regions: int) -> float:
    """Thinner on a map of many regions, which would otherwise be grey with borders."""
    return 0.6 if regions < 300 else 0.3 if regions < 1500 else 0.2


def thinning(layers: Indices) -> float:
    """From 1 down: thousands of curves show their flow only if each is thin and faint."""
    count = int(np.isin(layers, (Layer.UNFITTED, Layer.AT_FAULT)).sum())
    return float(min(1, (_FEW_SET_APART / max(count, 1)) ** _THINNING))


def dashes_of(width: float) -> tuple[float, float]:
    """A dash and a gap. They grow slower than the line, or short wide lines would have no gap."""
    return 3 + width, 1.3 + 0.3 * width


def line_width(share: Any, widest: float) -> Any:
    """In proportion to a value's share of the largest, but visible."""
    return np.maximum(share * widest, 0.15)


def dot_size(share: Any, largest: float) -> Any:
    """Likewise for a dot, whose area is in proportion."""
    return np.maximum(share**0.5 * largest, 2.4)


def arrowheads(graph: GraphMarks, sizes: Sizes, scale: Floats) -> tuple[list[Floats], list[int]]:
    """The corners of each head in the map's units, and its line.

    Heads stand back from their dots, where the lines into a hub have parted.
    """
    heads, owners = [], []
    for number in np.flatnonzero(graph.heads).tolist():
        page, (source, target) = graph.lines[number] * scale, graph.ends[number]
        for bit, node, points in ((AT_TARGET, target, page[::-1]), (AT_SOURCE, source, page)):
            line = shapely.LineString(points)
            if not (graph.heads[number] & bit and line.length):
                continue
            # Heads at both ends of a short line must not pass each other by much.
            length = min(3 + 2 * sizes.lines[number], 0.25 * line.length)
            back = min(sizes.dots[node] / 2 + 0.1 * line.length, 0.4 * line.length)
            tip, base = shapely.get_coordinates(line.interpolate([back, back + length]))
            side, notch = (tip - base)[::-1] * (-0.42, 0.42), 0.8 * base + 0.2 * tip
            heads.append(np.array([tip, base + side, notch, base - side]) / scale)
            owners.append(number)
    return heads, owners


def _gadget_share(scene: MapScene, scale: Floats | None) -> float:
    if scale is None or not scene.gadget_width:
        return 1
    return min(1.0, float(scene.gadget_width * scale[0]) / _FULL_HUB)


def _room_shares(graph: GraphMarks, scale: Floats) -> Floats:
    """For each vertex, the share of the full size that its neighbours on the page allow."""
    from scipy.spatial import KDTree  # SciPy is slow to import.

    page, shown = graph.points * scale, ~graph.faint
    if (count := int(shown.sum())) <= _NEIGHBOURS:
        return np.ones(len(page))
    gaps, nearest = KDTree(page[shown]).query(page, _NEIGHBOURS)
    # The nearest is the vertex itself. Its room is the mean gap to the next three. That is then
    # smoothed: sizes that change from one vertex to the next look as if they meant something.
    room = gaps[shown, 1:4].mean(axis=1)[nearest].mean(axis=1)
    if count <= _SMALL_GRAPH:
        room[:] = np.median(room[shown])
    # Many vertices have small names, which full-sized marks would drown.
    most = min(1, font_size(count) / _USUAL_FONT) ** 1.2
    shares: Floats = np.clip((room / _FULL_SIZE_FROM) ** 0.8, _LEAST_SHARE, most)
    return shares


def _fitting_sizes(
    graph: GraphMarks, usual: Sizes, shares: Floats, faint_dots: Any, boldness: float
) -> Sizes:
    # Marks that show an attribute shrink to about half at most, or their sizes could not be told.
    share = float(np.median(shares)) if len(shares) else 1
    largest, widest = _LARGEST_DOT * max(share, 0.45), _WIDEST_LINE * max(share, 0.5)
    dots = usual.usual_dot * shares
    if scale := graph.scales.get("node_size"):
        dots = dot_size(scale.shares(), largest)
    if scale := graph.scales.get("edge_width"):
        widest = min(widest, _WIDEST_MEDIAN / max(float(np.median(scale.shares())), 1e-9))
        lines = np.where(scale.gaps, LINE_WITHOUT_VALUE, line_width(scale.shares(), widest))
    else:
        lines = _by_layer(graph.layers, usual.usual_line * shares[graph.ends].mean(axis=1))
    dots = np.where(graph.faint, faint_dots, dots * boldness)
    return usual._replace(
        lines=lines * boldness, dots=dots, widest_line=widest, largest_dot=largest
    )


def _by_layer(layers: Indices, widths: Floats) -> Floats:
    """Unfitted lines and lines at fault are bold where they are few, so that they are found."""
    unfitted, at_fault = layers == Layer.UNFITTED, layers == Layer.AT_FAULT
    thin, emphasis = thinning(layers), 1.5 if unfitted.sum() < 0.2 * len(layers) else 0.9
    widths[layers == Layer.BACKGROUND] *= _FAINT_LINE
    widths[unfitted] = np.maximum(widths[unfitted] * emphasis, 0.6) * thin**0.6
    widths[at_fault] = (1.8 if at_fault.sum() < 20 else 0.9) * thin
    return widths


def _tree_sizes(tree: TreeShape, area: float) -> Sizes:
    """Lines thicken toward the root. ``area`` is the polygon's, in square points."""
    count = len(tree.subtree_sizes)
    # Marks shrink slower than the distance between nodes, so that a large tree stays visible.
    spacing = (area / count) ** 0.5
    thinnest, dot = min(_LINE, 0.13 * spacing**0.55), min(5.5, 0.4 * spacing**0.75)
    # Among many names, large dots only take their room.
    dot = min(dot, max(2.8, 40 / count**0.4))
    dots = np.full(count, dot)
    dots[tree.roots] = max(1.6 * dot, 8.5 / max(len(tree.roots), 1) ** 0.5)
    # Most subtrees are tiny beside the whole, so only a low power tells them apart.
    shares = tree.subtree_sizes[tree.lower_ends] / tree.subtree_sizes.max()
    return Sizes(thinnest + min(1.8, 0.5 * np.log10(count)) * shares**0.35, dots, thinnest, dot)
