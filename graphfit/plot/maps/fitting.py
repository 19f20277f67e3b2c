"""Choosing the Matplotlib picture of a map, or of the result of a fitting."""

from typing import Any

from graphfit.explaining.steps import Explanation
from graphfit.geometry.maps.map import Map
from graphfit.models.result import Result
from graphfit.plot.figures import Picture, Scene
from graphfit.plot.maps.balance import balance_scene
from graphfit.plot.maps.chart import fitting_chart, map_chart
from graphfit.plot.maps.conflicts.scenes import conflict_scene
from graphfit.plot.maps.draw import chart_scene
from graphfit.plot.names.page_growth import Medium


def map_scene(regions: Map, *, labels: bool = True, page_width: str | None = None) -> Picture:
    """The picture of a map alone."""
    return Picture(
        lambda medium: chart_scene(map_chart(regions, medium, labels=labels), medium), page_width
    )


def scene(result: Result, medium: Medium, explanation: Explanation, **options: Any) -> Scene:
    """The map with the fitting on it. ``options`` are those of ``fitting_chart``."""
    if result.status == "infeasible":
        return conflict_scene(result, medium, explanation, **options)
    if "cuts" in result.details:
        return balance_scene(result, medium, **options)
    return chart_scene(fitting_chart(result, medium, explanation, **options), medium)
