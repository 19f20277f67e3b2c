"""A scene laid out on paper: its view, its insets, its page and the names that it is to carry.

Matplotlib and TikZ both draw a chart. The interactive page has no paper, and takes the scene.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from graphfit.explaining.steps import Explanation
from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.map import Map
from graphfit.models.assignments import assignment_text
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.base.fonts import widths
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.maps.insets import InsetLayout, atlas_layout, plain_layout
from graphfit.plot.maps.label_choice import fitting_labels, region_labels, tree_labels
from graphfit.plot.maps.scene.fitting import fitting_scene
from graphfit.plot.maps.scene.marks import Flags, MapScene
from graphfit.plot.maps.scene.regions import plain_map
from graphfit.plot.maps.scene.trees import tree_scene
from graphfit.plot.maps.viewport import gadget_page, layout_of, page_size, size_of
from graphfit.plot.names.draw import within
from graphfit.plot.names.label import Label, Measure
from graphfit.plot.names.page_growth import Medium, needed_growth
from graphfit.plot.page_width import LEGIBLE_POINTS

# Shares of the longer side. A formula's map is a long strip, which the usual one would dwarf.
_MARGIN, _GADGET_MARGIN = 0.02, 0.004
# In points: a gadget's text is no larger than running text, and never vanishes.
_TEXT_POINTS = 1, 11
# The share of their size that marks have in print, beside more than so many names.
_FINE, _FEW_NAMES = 0.8, 20
# A few lines of a caption. The wheels show all values.
_MOST_VALUES = 40


@dataclass(frozen=True)
class Chart:
    """``scene`` has its islands in the insets already.

    ``size`` is the page in inches before it grows for the names. ``faint_labels`` are those of
    faint dots, which only a vector file has.
    """

    scene: MapScene
    layout: InsetLayout
    size: tuple[float, float]
    labels: Sequence[Label] = ()
    faint_labels: Sequence[Label] = ()
    caption: str = ""
    margin: float = _MARGIN

    @property
    def frame(self) -> style.Bounds:
        """The view with its margin."""
        return style.padded(self.layout.view, self.layout.aspect, self.margin)

    def scale(self) -> Floats:
        """The points in a unit of x and of y, on a page of ``size``."""
        x0, y0, x1, y1 = self.frame
        units = np.array([1, self.layout.aspect])
        scale: Floats = units * (72 * np.array(self.size) / (units * (x1 - x0, y1 - y0))).min()
        return scale

    def named(self, medium: Medium) -> tuple[list[Label], Flags]:
        """The labels that a medium tries to show, and the dots that they keep clear of."""
        faint = self.scene.graph.faint if self.scene.graph else np.zeros(0, dtype=bool)
        if medium == "vector":
            return [*self.labels, *self.faint_labels], np.ones_like(faint)
        return list(self.labels), ~faint

    def growth(self, medium: Medium, measure: Measure = widths) -> float:
        """By what factor the page must grow for the names."""
        labels, kept = self.named(medium)
        dots = self.scene.graph.points[kept] if self.scene.graph else np.empty((0, 2))
        labels = within(labels, self.layout.view)[0]
        return needed_growth(labels, dots, self.scale(), self.size, measure)

    def boldness(self, growth: float, measure: Measure = widths) -> float:
        """A network must not fade from a page that grew for the names of its background."""
        return max(1, growth / self.growth("png", measure)) ** 0.7 if self.faint_labels else 1

    @property
    def printed_boldness(self) -> float:
        """Many names are set small in print, and marks of the usual size would drown them."""
        return _FINE if len(self.labels) > _FEW_NAMES else 1

    def in_print(self, scale: Floats) -> "Chart":
        """If the scene's own texts would be too small at this scale, they are placed as names."""
        if all(run.size >= LEGIBLE_POINTS for run in self.texts(scale)):
            return self
        # The colours and the caption tell the values too.
        runs = [run for run in self.scene.texts if run.text not in ("true", "false")]
        names = [Label(run.text, (run.x, run.y), None, True, LEGIBLE_POINTS) for run in runs]
        return replace(self, scene=replace(self.scene, texts=()), labels=[*self.labels, *names])

    def texts(self, scale: Floats) -> list[TextRun]:
        """Those of the scene, with their sizes in points."""
        sizes = np.clip([run.size * scale[0] for run in self.scene.texts], *_TEXT_POINTS).round(1)
        pairs = zip(self.scene.texts, sizes.tolist(), strict=True)
        return [run._replace(size=size) for run, size in pairs]


def map_chart(regions: Map, medium: Medium, *, labels: bool = True) -> Chart:
    """A map alone."""
    scene, layout = (
        plain_map(regions),
        plain_layout(regions.bounds(), geographic=regions.geographic),
    )
    if medium != "axes":
        layout = atlas_layout(scene.shapes, np.empty((0, 4)), geographic=regions.geographic)
    scene = scene.moved(layout.moved) if layout.insets else scene
    names = region_labels(regions, scene.shapes, range(len(regions)), layout.view) if labels else []
    return Chart(scene, layout, size_of(layout, len(regions), most_inches=12), names)


def gadget_chart(
    regions: Map, scene: MapScene, medium: Medium, legend: Json, caption: str = ""
) -> Chart:
    """A reduction's map, whose regions are too many to name. Its assignment stands under it."""
    caption = caption or assignment_text(legend, _MOST_VALUES)
    size = gadget_page(regions.bounds(), scene.gadget_width or 1, medium)
    layout = plain_layout(regions.bounds(), geographic=False)
    return Chart(scene, layout, size, caption=caption, margin=_GADGET_MARGIN)


def fitting_chart(
    result: Result,
    medium: Medium,
    explanation: Explanation,
    *,
    labels: bool = True,
    whole_map: bool = False,
    view: style.Bounds | None = None,
    **options: Any,
) -> Chart:
    """A fitting, or the ``view`` of a conflict. ``options`` are those of ``fitting_scene``."""
    problem = cast(FitProblem, result.problem)
    regions, scene = problem.map, fitting_scene(result, explanation, labels=labels, **options)
    if scene.gadget_width:
        return gadget_chart(regions, scene, medium, result.details, _caption(result))
    if view:
        layout = plain_layout(view, geographic=regions.geographic)
    else:
        # On a user's axes, data must stay where the user can draw over it.
        ties = scene.graph.extents() if scene.graph and medium != "axes" else None
        layout = layout_of(result, whole_map=whole_map, ties=ties)
    scene = scene.moved(layout.moved) if layout.insets else scene
    names: list[Label] = []
    faint: list[Label] = []
    if labels and scene.graph:
        names, faint = fitting_labels(result, scene.graph, scene.shapes, layout.view)
    elif labels:
        names = region_labels(regions, scene.shapes, range(len(regions)), layout.view)
    return Chart(scene, layout, page_size(result, layout), names, faint, _caption(result))


def tree_chart(result: Result, *, labels: bool = True, **options: Any) -> Chart:
    """A tree in its polygon. ``options`` are those of ``tree_scene``."""
    problem, scene = cast(TreeProblem, result.problem), tree_scene(result, **options)
    layout = plain_layout(problem.area.shape.bounds, geographic=problem.geographic)
    # The area of the page grows with the nodes, from a figure in a paper to a small poster.
    inches = min(18, 5.5 + 0.1 * len(problem.graph.nodes) ** 0.5)
    size = style.size_for(layout.view, inches, aspect=layout.aspect)
    names = tree_labels(problem.graph, scene.graph) if scene.graph and labels else []
    return Chart(scene, layout, size, names, caption=_caption(result))


def _caption(result: Result) -> str:
    return "" if result.drawing else f"{result.status}: {result.message}"
