"""Pictures of the reduction's maps: gadgets coloured by role, fillers faded."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch

from graphfit.geometry.maps.map import Map
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.plot.base import style
from graphfit.plot.base.collections import add_dots, add_lines
from graphfit.plot.base.text_artist import add_texts
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.figures import Picture, Scene
from graphfit.plot.names.page_growth import Medium

ROLES = {
    "positive": ("#8fbfe8", "positive literal"),
    "negative": ("#f3b98b", "negative literal"),
    "hub": ("#ffffff", ""),
    "bridge": ("#a8d8a0", "bridge"),
    "connector": ("#cdb9e6", "connector"),
    "clause": ("#f5e07a", "clause"),
    "filler": ("#f8f9fa", "filler"),
}
_HUBS_PER_INCH = 4
_WIDEST_INCHES, _WIDEST_VECTOR = 60, 180


def roles_size(regions: Map, legend: Json, medium: Medium = "axes") -> tuple[float, float]:
    """Wide enough for the gadgets to keep one size on the page, up to a long strip."""
    bounds = regions.bounds()
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    natural = 1 / (_gadget_size(regions, legend) * _HUBS_PER_INCH)
    widest = _WIDEST_VECTOR if medium == "vector" else _WIDEST_INCHES
    scale = min(max(natural, 5 / max(width, height)), widest / max(width, height))
    return width * scale, height * scale


def roles_scene(regions: Map, legend: Json, *, labels: bool = True) -> Picture:
    """The picture of a reduction's map."""

    def draw(ax: Axes) -> None:
        draw_roles(ax, regions, legend, labels=labels)

    return Picture(lambda medium: Scene(roles_size(regions, legend, medium), draw))


def draw_roles(
    ax: Axes,
    regions: Map,
    legend: Json,
    drawing: Drawing | None = None,
    *,
    labels: bool = True,
) -> None:
    """Draw the map with a fitting on it. Edges at fillers are faint."""
    bounds, roles = regions.bounds(), legend["roles"]
    style.frame(ax, bounds, margin=0.004)
    left, right = ax.transData.transform([(0, 0), (_gadget_size(regions, legend), 0)])[:, 0]
    hub_points = (right - left) * 72 / ax.figure.dpi
    weight = min(1.0, hub_points / 18)
    for filler, outline in ((True, "#d5d9de"), (False, "#4b5563")):
        chosen = [n for n, role in enumerate(roles) if (role == "filler") == filler]
        fills = [ROLES[roles[n]][0] for n in chosen]
        areas = [regions.areas[n] for n in chosen]
        style.fill_areas(ax, areas, fills, edgecolor=outline, linewidth=0.4 * weight)
    if drawing:
        faint = {name for name, role in zip(regions, roles, strict=True) if role == "filler"}
        _draw_fitting(ax, drawing, faint, weight)
    if labels:
        runs = []
        for name, text in legend["texts"].items():
            x0, y0, x1, y1 = regions[name].bounds
            # A fitting's vertex is about in the middle, so the text makes way.
            shift = 0.3 * (y1 - y0) * (1 if y1 > 0 else -1) if drawing else 0
            size = min(11, hub_points * min(0.42, 1.35 / len(text)) * (0.75 if drawing else 1))
            runs.append(TextRun(text, (x0 + x1) / 2, (y0 + y1) / 2 + shift, max(round(size, 1), 1)))
        add_texts(ax, runs)
        keys = [Patch(facecolor=c, edgecolor=style.BORDER, label=t) for c, t in ROLES.values() if t]
        ax.legend(
            handles=keys,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=6,
            frameon=False,
            fontsize=7,
        )


def _draw_fitting(ax: Axes, drawing: Drawing, faint: Collection[object], weight: float) -> None:
    pos = drawing.pos
    for at_filler, colour, width in ((True, "#b4bac2", 0.25), (False, style.INK, 0.55)):
        edges = [e for e in drawing.edges if (e.source in faint or e.target in faint) == at_filler]
        lines = list(np.array([[pos[edge.source], pos[edge.target]] for edge in edges]))
        dots = np.reshape([p for n, p in pos.items() if (n in faint) == at_filler], (-1, 2))
        widths = np.full(max(len(lines), len(dots)), width * weight)
        colours = np.tile(to_rgba(colour), (len(widths), 1))
        add_lines(ax, lines, widths[: len(lines)], colours[: len(lines)], zorder=3)
        if len(dots):
            add_dots(ax, dots, 4 * widths[: len(dots)], colours[: len(dots)], zorder=4 - at_filler)


def _gadget_size(regions: Map, legend: Json) -> float:
    """The width of a wheel's hub, which sets the scale of lines and texts."""
    number = legend["roles"].index("hub") if "hub" in legend["roles"] else 0
    x0, _, x1, _ = regions.bounds([number])
    return x1 - x0
