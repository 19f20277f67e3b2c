"""The picture of a reduction's map without a fitting."""

from graphfit.geometry.maps.map import Map
from graphfit.models.encoding import Json
from graphfit.plot.figures import Picture
from graphfit.plot.maps.chart import Chart, gadget_chart
from graphfit.plot.maps.draw import chart_scene
from graphfit.plot.maps.scene.regions import gadget_map
from graphfit.plot.names.page_growth import Medium


def roles_chart(regions: Map, legend: Json, medium: Medium, *, labels: bool = True) -> Chart:
    """Gadgets coloured by role, and fillers faded."""
    return gadget_chart(regions, gadget_map(regions, legend, labels=labels), medium, legend)


def roles_scene(
    regions: Map, legend: Json, *, labels: bool = True, page_width: str | None = None
) -> Picture:
    """The same for Matplotlib."""
    return Picture(
        lambda medium: chart_scene(roles_chart(regions, legend, medium, labels=labels), medium),
        page_width,
    )
