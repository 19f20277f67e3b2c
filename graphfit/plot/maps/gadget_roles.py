"""The picture of a reduction's map without a fitting."""

from graphfit.geometry.maps.map import Map
from graphfit.models.encoding import Json
from graphfit.plot.figures import Picture
from graphfit.plot.maps.chart import gadget_chart
from graphfit.plot.maps.draw import chart_scene
from graphfit.plot.maps.scene.regions import gadget_map


def roles_scene(regions: Map, legend: Json, *, labels: bool = True) -> Picture:
    """Gadgets coloured by role, and fillers faded."""
    scene = gadget_map(regions, legend, labels=labels)
    return Picture(lambda medium: chart_scene(gadget_chart(regions, scene, medium), medium))
