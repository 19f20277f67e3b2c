"""The small figure of one case of a gadget, for a row of a table."""

from dataclasses import replace

from graphfit.explaining.steps import Explanation
from graphfit.geometry.maps.map import Map
from graphfit.models.gadgets.case_tables import CaseFigure
from graphfit.plot.base import style
from graphfit.plot.maps.chart import Chart
from graphfit.plot.maps.draw import chart_scene
from graphfit.plot.maps.insets import plain_layout
from graphfit.plot.maps.label_choice import region_labels
from graphfit.plot.maps.scene.fitting import AT_FAULT, fitting_scene
from graphfit.plot.maps.scene.marks import MapScene, RegionStyle
from graphfit.plot.maps.scene.regions import plain_map

_CONFINED = RegionStyle("#86cf9a", "#2c7d4a", 0.4, layer=2)
_LEFT = RegionStyle("#6b728059", "#6b7280", 0.4, layer=2)
# In inches: four or five cases fill a page, and the figure with the names spans its text.
_CASE_INCHES, _NAMED_INCHES = (3.0, 1.6), (5.5, 2.6)


def case_chart(figure: CaseFigure) -> Chart:
    """The areas of the states, and the fitting or the conflict. No names fit at this size."""
    scene = plain_map(figure.regions, tinted=False)
    regions = list(scene.regions)
    for name in figure.conflict:
        regions[figure.regions.number(name)] = AT_FAULT
    regions += [_LEFT if figure.is_left else _CONFINED] * len(figure.areas)
    graph = fitting_scene(figure.results[-1], Explanation()).graph if figure.drawing else None
    scene = MapScene([*scene.shapes, *figure.areas], regions, graph)
    return _within(scene, figure.regions, _CASE_INCHES)


def named_chart(regions: Map) -> Chart:
    """The gadget with the names of its regions, to stand above its cases."""
    chart = _within(plain_map(regions), regions, _NAMED_INCHES)
    names = region_labels(regions, chart.scene.shapes, range(len(regions)), chart.layout.view)
    return replace(chart, labels=names)


def case_png(figure: CaseFigure) -> bytes:
    """The figure at the size of a screen."""
    return chart_scene(case_chart(figure), "screen").for_notebook()


def _within(scene: MapScene, regions: Map, inches: tuple[float, float]) -> Chart:
    layout = plain_layout(regions.bounds(), geographic=False)
    x0, y0, x1, y1 = style.padded(layout.view, 1, Chart.margin)
    scale = min(inches[0] / (x1 - x0), inches[1] / (y1 - y0))
    return Chart(scene, layout, (scale * (x1 - x0), scale * (y1 - y0)))
