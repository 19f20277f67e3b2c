"""Drawing a chart with Matplotlib."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import Affine2D, ScaledTranslation

from graphfit.geometry.contacts import Floats
from graphfit.plot.base import style
from graphfit.plot.base.collections import add_dots, add_lines
from graphfit.plot.base.text_artist import add_texts
from graphfit.plot.figures import Scene
from graphfit.plot.maps.chart import Chart
from graphfit.plot.maps.legends import LegendLayout
from graphfit.plot.maps.scene.legend import Block, legend_of
from graphfit.plot.maps.scene.marks import GraphMarks, Layer, MapScene, Overlay, RegionStyle
from graphfit.plot.maps.scene.sizes import Sizes, arrowheads, border_of, dashes_of, sizes_of
from graphfit.plot.names.draw import write_names
from graphfit.plot.names.page_growth import Medium, allowed_growth

# A large PNG is coarser, as far as its smallest names allow.
_PIXELS, _DPI = 16e6, (150, 200)
# In points: the longest key of a reduction's map.
_REGION_KEY = 74
# Regions are at 1, overlays at 2 or 4.5, arrowheads at 3.5, dots at 2.2 or 4, and names above.
_Z_ORDERS = {Layer.BACKGROUND: 2.1, Layer.UNFITTED: 2.6, Layer.PLAIN: 3, Layer.AT_FAULT: 3.2}


def chart_scene(
    chart: Chart, medium: Medium, annotate: Callable[[Axes], object] | None = None
) -> Scene:
    """The chart on a page that suits its names and the medium.

    ``annotate`` adds to the framed axes before the names are placed, so they avoid its texts.
    """
    growth, complete = allowed_growth(chart.growth(medium), chart.size, medium)
    size, boldness = (chart.size[0] * growth, chart.size[1] * growth), chart.boldness(growth)
    boldness = chart.printed_boldness if medium == "print" else boldness
    dpi = round(float(np.clip((_PIXELS / (size[0] * size[1])) ** 0.5, *_DPI)))

    def draw(ax: Axes) -> None:
        style.frame(ax, chart.layout.view, aspect=chart.layout.aspect, margin=chart.margin)
        scale = style.page_units(ax)[0]
        shown = chart.in_print(scale) if medium == "print" else chart
        scene = shown.scene
        _draw_regions(ax, scene, scale, boldness)
        _draw_region_keys(ax, scene, medium)
        _draw_insets(ax, chart)
        for overlay in scene.overlays:
            _draw_overlay(ax, overlay)
        if annotate:
            annotate(ax)
        labels, kept = shown.named(medium)
        obstacles: tuple[Any, ...] = ()
        if graph := scene.graph:
            sizes = sizes_of(scene, scale, boldness)
            graph = graph.spread(sizes.lines, scale)
            _draw_graph(ax, graph, sizes, scale)
            _draw_legend(ax, legend_of(graph, sizes, chart.frame), boldness, medium)
            obstacles = graph.points[kept], sizes.dots[kept] / 2, graph.lines
        if scene.texts:
            add_texts(ax, chart.texts(scale))
        if chart.caption:
            style.caption(ax, chart.caption)
        if labels:
            unnamed = len(shown.labels) + len(shown.faint_labels) - len(labels)
            write_names(ax, labels, *obstacles, medium=medium, complete=complete, unnamed=unnamed)

    return Scene(size, draw, dpi)


def _draw_regions(ax: Axes, scene: MapScene, scale: Floats, boldness: float) -> None:
    """One collection for each kind of border."""
    groups: dict[RegionStyle, list[int]] = defaultdict(list)
    for number, region in enumerate(scene.regions):
        groups[region._replace(fill="")].append(number)
    for kind in sorted(groups, key=lambda kind: kind.layer):
        shapes = [scene.shapes[number] for number in groups[kind]]
        fills = [scene.regions[number].fill for number in groups[kind]]
        width = border_of(scene, kind.width, scale, boldness)
        style.fill_shapes(ax, shapes, fills, edgecolor=kind.border, linewidth=width)


def _draw_region_keys(ax: Axes, scene: MapScene, medium: Medium) -> None:
    """Above the map, in one row if the page may grow."""
    keys = [Patch(facecolor=r.fill, edgecolor=style.BORDER, label=t) for t, r in scene.region_keys]
    if keys:
        look: dict[str, Any] = {"ncols": len(keys), "frameon": False, "fontsize": 7}
        if medium == "print":
            width = ax.bbox.width * 72 / ax.figure.dpi
            look |= {"ncols": max(1, int(width / _REGION_KEY)), "borderaxespad": 0.1}
            look |= {"columnspacing": 1, "handlelength": 1.2, "handletextpad": 0.5}
        ax.legend(handles=keys, loc="lower left", bbox_to_anchor=(0, 1), **look)


def _draw_insets(ax: Axes, chart: Chart) -> None:
    frames = [shapely.box(*inset.frame) for inset in chart.layout.insets]
    style.fill_shapes(ax, frames, ["none"], linewidth=0.5)
    look: dict[str, Any] = {"ha": "left", "va": "bottom", "color": style.GREY, "size": 7}
    for inset in chart.layout.insets:
        if inset.caption:
            style.write(ax, inset.frame[0], inset.frame[1], f" {inset.caption}", **look)


def _draw_overlay(ax: Axes, overlay: Overlay) -> None:
    shapes, colour, width = overlay.shapes, overlay.colour, overlay.width
    look: dict[str, Any] = {"zorder": 4.5 if overlay.above_graph else 2}
    if overlay.dimension == 0:
        xs, ys = shapely.get_coordinates(shapes).T
        ax.scatter(xs, ys, width**2, color=colour, linewidths=0, **look)
        return
    look |= {"linewidth": width, "linestyle": _line_style(overlay.dashes, width)}
    if overlay.dimension == 1:
        lines = list(map(shapely.get_coordinates, shapes))
        ax.add_collection(LineCollection(lines, colors=colour, **look), autolim=False)
    else:
        hatch = "////" if overlay.hatched else None
        style.fill_shapes(ax, shapes, ["none"], edgecolor=colour, hatch=hatch, **look)


def _draw_graph(ax: Axes, graph: GraphMarks, sizes: Sizes, scale: Floats) -> None:
    # Round ends close the gaps where a tree's thick lines meet at a small dot.
    look = {"capstyle": "round", "joinstyle": "round"} if graph.tree else {}
    painted = graph.painting_order(sizes.lines)
    for layer, depth in _Z_ORDERS.items():
        if len(order := painted[graph.layers[painted] == layer]):
            lines = [graph.lines[number] for number in order.tolist()]
            widths, colours = sizes.lines[order], graph.line_colours[order]
            drawn = add_lines(ax, lines, widths, colours, zorder=depth, **look)
            if graph.dashed[order].any():
                widths = np.ravel(drawn.get_linewidth())
                drawn.set_linestyle([_line_style(dashes_of(w), w) for w in widths])
    heads, owners = arrowheads(graph, sizes, scale)
    if heads:
        colours = graph.line_colours[owners]
        patches = PolyCollection(heads, facecolors=colours, linewidths=0, zorder=3.5)
        ax.add_collection(patches, autolim=False)
    for shown, depth, rim in ((graph.faint, 2.2, 0.0), (~graph.faint, 4, sizes.rim)):
        if shown.any():
            dots = graph.points[shown], sizes.dots[shown], graph.dot_colours[shown]
            add_dots(ax, *dots, rim=rim, zorder=depth)


def _draw_legend(ax: Axes, blocks: list[Block], zoom: float, medium: Medium) -> None:
    width = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi * 72
    legend = LegendLayout(blocks, width / zoom, is_firm=medium == "print")
    corner: Any = ax.transAxes
    points = (
        Affine2D().scale(zoom / 72) + ax.figure.dpi_scale_trans + ScaledTranslation(0, 0, corner)
    )
    for key, left, right, y in legend.swatches:
        look: dict[str, Any] = {"color": key.colour, "transform": points, "clip_on": False}
        if key.is_dot:
            look |= {"marker": "o", "markersize": key.width * zoom, "markeredgewidth": 0}
            ax.add_artist(Line2D([(left + right) / 2], [y], **look))
        else:
            look |= {"linewidth": key.width * zoom, "solid_capstyle": "butt"}
            dashes = _line_style(dashes_of(key.width) if key.dashed else (), key.width)
            ax.add_artist(Line2D([left, right], [y, y], linestyle=dashes, **look))
    for run in legend.texts:
        look = {"ha": run.align, "fontsize": run.size * zoom, "transform": points}
        style.write(ax, run.x, run.y, run.text, **look, fontweight="bold" if run.bold else None)


def _line_style(dashes: tuple[float, ...], width: float) -> Any:
    """Matplotlib multiplies a pattern by the line's width."""
    return (0, tuple(length / width for length in dashes)) if dashes else "solid"
