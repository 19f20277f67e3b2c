"""The picture of where each vertex can lie."""

from collections.abc import Hashable, Mapping

import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.map import Map
from graphfit.plot.base import style
from graphfit.plot.figures import Scene
from graphfit.plot.maps.label_choice import region_labels
from graphfit.plot.maps.scene.sizes import usual_border
from graphfit.plot.names.draw import write_names

_KEYS = {"can lie here": "#5b9bd5", "undecided": "#cfe2f5", "cannot": "#ffffff"}


def ranges_scene(
    regions: Map, reached: Mapping[Hashable, Shape], possible: Mapping[Hashable, Shape]
) -> Scene:
    """Both sets of shapes by region name. Regions that were not studied are grey."""
    size = style.size_for(regions.bounds(), 3.5 + len(regions) ** 0.5 / 2)
    return Scene(size, lambda ax: _draw(ax, regions, reached, possible))


def _draw(
    ax: Axes, regions: Map, reached: Mapping[Hashable, Shape], possible: Mapping[Hashable, Shape]
) -> None:
    fills = ["white" if name in possible else style.FADED for name in regions]
    view = regions.bounds()
    style.fill_areas(ax, regions.areas, fills, linewidth=usual_border(len(regions)))
    style.frame(ax, view, aspect=style.aspect_of(view, geographic=regions.geographic))
    for shapes, key in ((possible, "undecided"), (reached, "can lie here")):
        pieces = [Area(part) for part in shapely.get_parts(list(shapes.values())) if part.area]
        style.fill_areas(ax, pieces, [_KEYS[key]], linewidth=0)
    style.fill_areas(ax, regions.areas, ["none"], edgecolor=style.INK)
    keys = [Patch(facecolor=c, edgecolor=style.BORDER, label=text) for text, c in _KEYS.items()]
    ax.legend(
        handles=keys,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=3,
        frameon=False,
        fontsize=8,
    )
    outlines = [area.shape for area in regions.areas]
    write_names(ax, region_labels(regions, outlines, range(len(regions)), view), complete=True)
