"""Regions, the marks on them and their names: what the pictures of maps and trees are made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import shapely
from matplotlib.axes import Axes

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.plot.base import style
from graphfit.plot.base.fonts import widths
from graphfit.plot.figures import Scene
from graphfit.plot.maps.insets import InsetLayout
from graphfit.plot.names.draw import within, write_names
from graphfit.plot.names.label import Label, Measure
from graphfit.plot.names.page_growth import Medium, allowed_growth, needed_growth

# A large PNG is coarser, as far as its smallest names allow.
_PIXELS, _DPI = 16e6, (150, 200)


class Graph(Protocol):
    """A graph as it is drawn, in the coordinates of the chart."""

    points: Floats
    lines: list[Floats]
    faint: Any
    """For each point, whether it is mere background."""

    def draw(self, ax: Axes, boldness: float) -> Floats:
        """Draw the lines and dots, and say how wide each dot is, in points."""

    def usual_widths(self, scale: Floats) -> tuple[float, float]:
        """One width for dots and one for lines, where a unit has ``scale`` points."""

    def plain_colours(self) -> tuple[Floats, Floats]:
        """Of each line and of each dot, before any attribute is shown."""

    def unfitted_mask(self) -> Any:
        """For each line, whether it is unfitted."""


@dataclass(frozen=True)
class Chart:
    """``size`` is the page in inches before it grows for the names.

    ``underlay`` draws on the regions and below the graph.
    """

    layout: InsetLayout
    size: tuple[float, float]
    shapes: Sequence[Shape]
    fills: Sequence[Any]
    labels: Sequence[Label] = ()
    graph: Graph | None = None
    underlay: Callable[[Axes], object] | None = None
    caption: str = ""
    faint_labels: Sequence[Label] = ()
    """Those of faint points, which only a vector file has."""

    def scale(self) -> Floats:
        """The points in a unit of x and of y, on a page of ``size``."""
        x0, y0, x1, y1 = style.padded(self.layout.view, self.layout.aspect)
        units = np.array([1, self.layout.aspect])
        scale: Floats = units * (72 * np.array(self.size) / (units * (x1 - x0, y1 - y0))).min()
        return scale

    def named(self, medium: Medium) -> tuple[list[Label], Any]:
        """The labels that a medium tries to show, and the points that they keep clear of."""
        faint = self.graph.faint if self.graph else np.zeros(0, dtype=bool)
        if medium == "vector":
            return [*self.labels, *self.faint_labels], np.ones_like(faint)
        return list(self.labels), ~faint

    def growth(self, medium: Medium, measure: Measure = widths) -> float:
        """By what factor the page must grow for the names."""
        labels, kept = self.named(medium)
        dots = self.graph.points[kept] if self.graph else np.empty((0, 2))
        labels = within(labels, self.layout.view)[0]
        return needed_growth(labels, dots, self.scale(), self.size, measure)

    def scene(self, medium: Medium) -> Scene:
        """The picture on a page that suits the names and the medium."""
        growth, complete = allowed_growth(self.growth(medium), self.size, medium)
        size = self.size[0] * growth, self.size[1] * growth
        dpi = round(float(np.clip((_PIXELS / (size[0] * size[1])) ** 0.5, *_DPI)))
        # A network must not fade from a page that grew for its background.
        boldness = max(1, growth / self.growth("png")) ** 0.7 if self.faint_labels else 1
        return Scene(size, lambda ax: self.draw(ax, medium, complete, boldness), dpi)

    def draw(
        self, ax: Axes, medium: Medium = "axes", complete: bool = False, boldness: float = 1
    ) -> None:
        """Draw it all on axes of any size."""
        border = border_width(len(self.shapes)) * boldness
        style.fill_shapes(ax, self.shapes, self.fills, linewidth=border)
        style.frame(ax, self.layout.view, aspect=self.layout.aspect)
        frames = [shapely.box(*inset.frame) for inset in self.layout.insets]
        style.fill_shapes(ax, frames, ["none"], linewidth=0.5)
        for inset in self.layout.insets:
            if inset.caption:
                look: dict[str, Any] = {
                    "ha": "left",
                    "va": "bottom",
                    "color": style.GREY,
                    "size": 7,
                }
                style.write(ax, inset.frame[0], inset.frame[1], f" {inset.caption}", **look)
        if self.underlay:
            self.underlay(ax)
        graph, (labels, kept) = self.graph, self.named(medium)
        marks: tuple[Any, ...] = ()
        if graph:
            marks = graph.points[kept], graph.draw(ax, boldness)[kept] / 2, graph.lines
        if self.caption:
            style.caption(ax, self.caption)
        if labels:
            unnamed = len(self.labels) + len(self.faint_labels) - len(labels)
            write_names(ax, labels, *marks, medium=medium, complete=complete, unnamed=unnamed)


def border_width(regions: int) -> float:
    """In points."""
    return 0.6 if regions < 300 else 0.3 if regions < 1500 else 0.2
