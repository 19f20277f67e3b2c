"""The marks of a graph on a map: lines, arrowheads and dots, sized by their room on the page."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba, to_rgba_array

from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData, degrees
from graphfit.models.network import Network
from graphfit.plot.base import style
from graphfit.plot.base.collections import add_dots, add_lines
from graphfit.plot.maps.legends import Key, Legend
from graphfit.plot.maps.scales import Scale, Styles
from graphfit.plot.names.label import font_size

UNFITTED = "#c2571a"
_LONE = "#9aa3ad"
# In points.
_DOT = 4.7
_USUAL_FONT = 7
_LINE = 0.9
_FULL_SIZE_FROM = 20
_LARGEST_DOT = 12
_WIDEST_LINE = 4.5
_USUAL_WIDTH = 1.4
_MOST_DASHED = 400
_MANY_LONE = 20
_HUB = 5

Pairs = Collection[frozenset[Hashable]]


@dataclass
class GraphMarks:
    """A drawing, with the edges that are ``unfitted`` or at fault (``alerts``) set apart."""

    graph: GraphData
    drawing: Drawing
    network: Network
    styles: Styles
    unfitted: Pairs = ()
    alerts: Pairs = ()

    def __post_init__(self) -> None:
        self._scales = self.styles.scales(self.graph, self.network)
        pos, counts = self.drawing.pos, degrees(self.graph)
        self.points: Floats = np.reshape([pos[node] for node in self.graph.nodes], (-1, 2))
        self._number = {node: number for number, node in enumerate(self.graph.nodes)}
        ends = [self._number[node] for edge in self.graph.edges for node in edge]
        self._ends = np.reshape(np.array(ends, dtype=int), (-1, 2))
        paths = {(e.target, e.source): e.points[::-1] for e in self.drawing.edges}
        paths |= {(e.source, e.target): e.points for e in self.drawing.edges}
        self.lines = [np.array(paths[u, v], dtype=float) for u, v in self.graph.edges]
        lone = np.array([not counts[node] for node in self.graph.nodes], dtype=bool)
        # A table's unused rows would drown the network.
        self.faint = lone & (lone.sum() > _MANY_LONE and bool(self.network.positions and counts))

    @property
    def has_hubs(self) -> bool:
        """Do some nodes have far more edges than is usual?"""
        counts = np.bincount(self._ends.ravel())
        return bool(len(counts) and counts.max() >= _HUB * np.median(counts[counts > 0]))

    def extents(self) -> Floats:
        """The box of each dot and of each line, as left, bottom, right and top."""
        corners = np.concatenate([self.points, *self.lines])
        counts = np.array([1] * len(self.points) + [len(line) for line in self.lines], dtype=int)
        starts = np.cumsum(counts) - counts
        return np.hstack([side.reduceat(corners, starts) for side in (np.minimum, np.maximum)])

    def move(self, moved: Callable[[Floats], Floats]) -> None:
        """Draw every point where ``moved`` puts it."""
        self.points = moved(self.points)
        if self.lines:
            ends = np.cumsum([len(line) for line in self.lines])
            self.lines = np.split(moved(np.concatenate(self.lines)), ends[:-1])

    def by_rank(self) -> Indices:
        """The nodes' numbers: the ends of edges at fault, then the largest, then the busiest."""
        counts = np.bincount(self._ends.ravel(), minlength=len(self.points))
        sizes = scale.shares() if (scale := self._scales.get("node_size")) else counts
        at_fault = np.isin(np.arange(len(counts)), self._ends[self.among(self.alerts)])
        return np.lexsort((-counts, -sizes, ~at_fault))

    def among(self, pairs: Pairs) -> Any:
        """For each line, whether it is one of ``pairs``."""
        if not pairs:
            return np.zeros(len(self.lines), dtype=bool)
        return np.array([frozenset(edge) in pairs for edge in self.graph.edges], dtype=bool)

    def unfitted_mask(self) -> Any:
        """For each line, whether it is unfitted."""
        return self.among(self.unfitted)

    def usual_widths(self, scale: Floats) -> tuple[float, float]:
        """One width for dots and one for lines, where a unit has ``scale`` points."""
        weights = self._weights(self.points * scale)
        weight = float(np.median(weights)) if len(weights) else 1
        return 0.75 * _DOT * weight, 0.75 * _LINE * weight

    def plain_colours(self) -> tuple[Floats, Floats]:
        """Of each line and of each dot, before any attribute is shown."""
        colours = to_rgba_array([style.INK, _LONE])
        return colours[[0] * len(self.lines)], colours[self.faint.astype(int)]

    def draw(self, ax: Axes, boldness: float = 1) -> Floats:
        """Draw all marks and their legend, and say how wide each dot is, in points."""
        if not self.graph.nodes:
            return np.empty(0)
        weights = self._weights(_on_page(ax, self.points) / boldness)
        sizes = np.where(self.faint, 1.1, _DOT * weights)
        largest = _LARGEST_DOT * float(np.clip(np.median(weights), 0.45, 1))
        if scale := self._scales.get("node_size"):
            sizes = np.where(self.faint, 1.1, _dot_size(scale.shares(), largest))
        keys, widest = self._draw_lines(ax, weights, sizes, boldness) if self.lines else ([], 0)
        sizes = np.where(self.faint, 1.1 * boldness**0.5, sizes * boldness)
        colours = self.plain_colours()[1]
        if scale := self._scales.get("node_colour"):
            colours = scale.colours()
        for shown, depth, rim in ((self.faint, 2.2, 0), (~self.faint, 4, 0.13)):
            if shown.any():
                dots = self.points[shown], sizes[shown], colours[shown]
                add_dots(ax, *dots, rim=rim, zorder=depth)
        if self.faint.any():
            text = f"no edge ({self.faint.sum():,})"
            if hidden := int((~_in_view(ax, self.points)).sum()):
                text = f"{text[:-1]}, with {hidden:,} beyond the frame)"
            keys.append((text, _dot(2, _LONE)))
        _draw_legend(Legend(ax, boldness), keys, self._scales, widest, largest)
        return sizes

    def _weights(self, page: Floats) -> Floats:
        """For each vertex, the share of the full size that its neighbours on the page allow."""
        from scipy.spatial import KDTree  # SciPy is slow to import.

        others = page[~self.faint]
        if len(others) < 8:
            return np.ones(len(page))
        gaps, nearest = KDTree(others).query(page, 7)
        room = np.zeros(len(page))
        room[~self.faint] = gaps[~self.faint, 1:4].mean(axis=1)
        # Sizes that change from one vertex to the next would look as if they meant something.
        room = room[~self.faint][nearest].mean(axis=1)
        if len(others) <= _MOST_DASHED:
            room[:] = np.median(room[~self.faint])
        # Many vertices have small names, which full-sized marks would drown.
        most = min(1, font_size(len(others)) / _USUAL_FONT) ** 1.2
        weights: Floats = np.clip((room / _FULL_SIZE_FROM) ** 0.8, 0.12, most)
        return weights

    def _draw_lines(
        self, ax: Axes, weights: Floats, sizes: Floats, boldness: float
    ) -> tuple[list[Key], float]:
        unfitted, alerted = self.among(self.unfitted), self.among(self.alerts)
        # Thousands of curves show their flow only if each is faint.
        thinning = min(1, (150 / max(int((unfitted | alerted).sum()), 1)) ** 0.42)
        emphasis = 1.5 if unfitted.mean() < 0.2 else 0.9
        widths = _LINE * weights[self._ends].mean(axis=1)
        widths = np.where(unfitted, np.maximum(widths * emphasis, 0.6) * thinning**0.6, widths)
        widths = np.where(alerted, (1.8 if alerted.sum() < 20 else 0.9) * thinning, widths)
        widest = _WIDEST_LINE * float(np.clip(np.median(weights), 0.5, 1))
        if scale := self._scales.get("edge_width"):
            widest = min(widest, _USUAL_WIDTH / max(float(np.median(scale.shares())), 1e-9))
            widths = _line_width(scale.shares(), widest)
        widths, sizes = widths * boldness, sizes * boldness
        colours = np.tile(to_rgba(style.INK, 0.4 if alerted.any() else 1), (len(widths), 1))
        colours[unfitted] = to_rgba(UNFITTED)
        if scale := self._scales.get("edge_colour"):
            colours = scale.colours()
        colours[alerted] = to_rgba(style.ALERT)
        colours[unfitted | alerted, 3] = 0.85 * thinning ** (
            0.4 if scale or "edge_width" in self._scales else 0.8
        )
        # Colour sets unfitted edges apart; so do dashes, where they can be made out or must.
        dashed = bool(scale) or (
            unfitted.sum() <= _MOST_DASHED and "edge_width" not in self._scales
        )
        groups = ((unfitted, dashed, 2.6), (~unfitted & ~alerted, False, 3), (alerted, True, 3.2))
        for shown, has_dashes, depth in groups:
            order = np.flatnonzero(shown)[np.argsort(widths[shown], kind="stable")]
            if len(order):
                lines = [self.lines[number] for number in order.tolist()]
                drawn = add_lines(ax, lines, widths[order], colours[order], zorder=depth)
                if has_dashes:
                    drawn.set_linestyle([_dashes(w) for w in np.ravel(drawn.get_linewidth())])
        if self.styles.arrows:
            self._draw_arrows(ax, widths, colours, sizes)
        keys: list[Key] = []
        if unfitted.any():
            look = {
                "color": style.INK if scale else UNFITTED,
                "linestyle": _dashes(1) if dashed else "-",
            }
            keys.append((f"fitted ({(~unfitted).sum():,})", {"color": style.INK, "linewidth": 1}))
            keys.append((f"unfitted ({unfitted.sum():,})", look | {"linewidth": 1}))
        return keys, widest

    def _draw_arrows(self, ax: Axes, widths: Floats, colours: Floats, sizes: Floats) -> None:
        """Heads stand back from their dots, where the lines into a hub have parted."""
        arcs, heads, owners = {arc[:2] for arc in self.network.arcs}, [], []
        for number, (u, v) in enumerate(self.graph.edges):
            page = _on_page(ax, self.lines[number])
            for ends, points in (((u, v), page[::-1]), ((v, u), page))[: 1 + (u != v)]:
                line = shapely.LineString(points)
                if ends not in arcs or not line.length:
                    continue
                length = min(3 + 2 * widths[number], 0.25 * line.length)
                back = min(sizes[self._number[ends[1]]] / 2 + 0.1 * line.length, 0.4 * line.length)
                tip, base = shapely.get_coordinates(line.interpolate([back, back + length]))
                side = (tip - base)[::-1] * (-0.42, 0.42)
                corners = np.array([tip, base + side, 0.8 * base + 0.2 * tip, base - side])
                heads.append(ax.transData.inverted().transform(corners * ax.figure.dpi / 72))
                owners.append(number)
        patches = PolyCollection(heads, facecolors=colours[owners], linewidths=0, zorder=3.5)
        ax.add_collection(patches, autolim=False)


def _draw_legend(
    legend: Legend, keys: list[Key], scales: Mapping[str, Scale], widest: float, largest: float
) -> None:
    if keys:
        legend.add_keys("", keys)
    if scale := scales.get("edge_width"):
        legend.add_sizes(scale, lambda s: {"color": style.INK, "linewidth": _line_width(s, widest)})
    if scale := scales.get("edge_colour"):
        legend.add_colours(scale, {"linewidth": 2})
    if scale := scales.get("node_size"):
        legend.add_sizes(scale, lambda share: _dot(_dot_size(share, largest), style.INK))
    if scale := scales.get("node_colour"):
        legend.add_colours(scale, _dot(6, style.INK))


def _line_width(share: Any, widest: float) -> Any:
    return np.maximum(share * widest, 0.15)


def _dot_size(share: Any, largest: float) -> Any:
    """A dot's area is in proportion to its value."""
    return np.maximum(share**0.5 * largest, 2.4)


def _dot(size: float, colour: str) -> dict[str, Any]:
    return {"marker": "o", "markersize": size, "markeredgewidth": 0, "color": colour}


def _dashes(width: float) -> Any:
    """Matplotlib multiplies a pattern by the line's width."""
    return 0, ((3 + width) / width, (1.3 + 0.3 * width) / width)


def _on_page(ax: Axes, points: Floats) -> Floats:
    page: Floats = ax.transData.transform(points) * 72 / ax.figure.dpi
    return page


def _in_view(ax: Axes, points: Floats) -> Any:
    (x0, x1), (y0, y1) = ax.get_xlim(), ax.get_ylim()
    return ((points >= (x0, y0)) & (points <= (x1, y1))).all(axis=1)
