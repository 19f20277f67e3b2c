"""How much of the map the picture of a fitting shows, and on how large a page."""

from typing import cast

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats
from graphfit.models.graph import degrees
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.insets import InsetLayout, atlas_layout, plain_layout
from graphfit.plot.names.page_growth import Medium

# Beyond so many regions, the page grows until a typical one is this wide, but not past a poster.
_MANY_REGIONS, _REGION_INCHES, _POSTER_INCHES = 400, 0.12, 40
# Cropping loses the map's familiar outline, so it must save much, on a map of some size.
_CROP_BELOW, _FEWEST_CROPPED = 0.6, 12
# Where land has less of the view than this, the page grows to make up for the sea.
_USUAL_LAND = 0.35
# A wheel's hub has room for its literal. The widths are the most that a PNG and a PDF take.
_HUBS_PER_INCH, _WIDEST_INCHES, _WIDEST_VECTOR = 4, 60, 180


def layout_of(result: Result, *, whole_map: bool, ties: Floats | None = None) -> InsetLayout:
    """With ``ties``, the boxes of the graph's lines and dots, far islands may go into insets."""
    regions, view = cast(FitProblem, result.problem).map, view_of(result, whole_map)
    if ties is not None and not whole_map and view == regions.bounds():
        layout = atlas_layout([a.shape for a in regions.areas], ties, geographic=regions.geographic)
        if layout.insets:
            return layout
    return plain_layout(view, geographic=regions.geographic)


def page_size(result: Result, layout: InsetLayout) -> tuple[float, float]:
    """In inches. Larger for more regions and nodes, up to a poster."""
    problem, view = cast(FitProblem, result.problem), layout.view
    shapes = np.array(layout.moved_shapes([area.shape for area in problem.map.areas]))
    shown = shapely.intersects(shapely.box(*view), shapes)
    nodes = len(degrees(problem.graph)) if problem.partial else len(problem.graph.nodes)
    # A node takes about a quarter of the room of a region, and an edge a third of that.
    items = max(int(shown.sum()), nodes / 4, len(problem.graph.edges) / 12 * problem.partial)
    width, height = size_of(layout, items, 9 if result.conflict else 16)
    if shown.sum() > _MANY_REGIONS and result.drawing is not None:
        # Far islands can leave thousands of regions a small share of the page.
        areas = shapely.area(shapes)[shown]
        typical = np.median(areas) ** 0.5 / (view[2] - view[0]) * width
        growth = float(np.clip(_REGION_INCHES / typical, 1, _POSTER_INCHES / max(width, height)))
        width, height = width * growth, height * growth
    elif problem.partial and result.drawing is not None and len(problem.map) >= _FEWEST_CROPPED:
        # Likewise the sea between a network's ends.
        land = shapely.area(shapes)[shown].sum() / shapely.box(*view).area
        growth = float(np.clip((_USUAL_LAND / land) ** 0.5, 1, max(1, 16 / max(width, height))))
        width, height = width * min(growth, 1.4), height * min(growth, 1.4)
    return width, height


def gadget_page(bounds: style.Bounds, gadget_width: float, medium: Medium) -> tuple[float, float]:
    """Wide enough for a reduction's gadgets to keep one size on the page, up to a long strip."""
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    natural = 1 / (gadget_width * _HUBS_PER_INCH)
    widest = _WIDEST_VECTOR if medium == "vector" else _WIDEST_INCHES
    scale = min(max(natural, 5 / max(width, height)), widest / max(width, height))
    return width * scale, height * scale


def view_of(result: Result, whole_map: bool) -> style.Bounds:
    """The map; or the parts that hold a real network, if those are far less."""
    problem = cast(FitProblem, result.problem)
    whole, positions = problem.map.bounds(), result.network.positions
    at = result.pos or positions
    if whole_map or not (problem.partial or positions) or len(at) < len(problem.graph.nodes):
        return whole
    nodes = (degrees(problem.graph) if positions else ()) or problem.graph.nodes
    homes = {(problem.region_of[n], problem.area_of(n).part_holding(at[n]) or 0) for n in nodes}
    shapes = [problem.map.areas[region].polygons[part] for region, part in homes]
    edges = result.drawing.edges if result.drawing else ()
    shapes += [shapely.LineString(np.array(e.points, dtype=float)) for e in edges if e.points[2:]]
    if not shapes:
        return whole
    frame = shapely.envelope(shapely.GeometryCollection(shapes))
    # A region that the frame would only just cut is shown whole.
    x0, y0, x1, y1 = frame.bounds
    wider = frame.buffer(0.08 * max(x1 - x0, y1 - y0), join_style="mitre")
    parts = (area.polygons[0] for area in problem.map.areas)
    shapes += [part for part in parts if frame.intersects(part) and wider.contains(part)]
    frame = shapely.envelope(shapely.GeometryCollection(shapes))
    if frame.area > _CROP_BELOW * shapely.box(*whole).area or len(problem.map) < _FEWEST_CROPPED:
        frame = frame | shapely.box(*whole)
    x0, y0, x1, y1 = frame.bounds
    return x0, y0, x1, y1


def size_of(layout: InsetLayout, items: float, most_inches: float) -> tuple[float, float]:
    """A page with the shape of the view, for so many regions or nodes."""
    width, height = style.size_for(layout.view, 1, aspect=layout.aspect)
    inches = min(most_inches, (3.5 + 0.65 * items**0.5) / (width * height) ** 0.5)
    return width * inches, height * inches
