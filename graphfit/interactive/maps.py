"""The scene of a map or polygon, in the form that the script takes."""

from collections.abc import Sequence

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.map import Map
from graphfit.interactive.scene import WebGround, WebPen, WebScene, facts_of, rings_of
from graphfit.models.network import plain_table
from graphfit.plot.base import style
from graphfit.plot.maps.scene.legend import Block, legend_of
from graphfit.plot.maps.scene.marks import GraphMarks, MapScene, Overlay, RegionStyle, colour_codes
from graphfit.plot.maps.scene.sizes import Sizes, dashes_of, sizes_of, usual_border

# Pixels for a point. The script's lines are bolder than on paper, and need longer dashes to match.
_PIXELS = 2
# A share of the usual dot. A smaller one could not be pointed at.
_SMALLEST_DOT = 0.5
# The script takes an overlay's dot by its radius, in usual lines: so many for each point across.
_DOT_RADIUS = 2 / 3
# Widths keep so many binary digits. Marks with the same pen are painted at once, which is quicker.
_WIDTH_BITS = 4
# Among gadgets, names show only when vertices are this many pixels apart. Before, they hide all.
_GADGETS_NAMED_FROM = 45


def paint_scene(page: WebScene, scene: MapScene) -> None:
    """Give every mark of the scene its pen, and the page its legend."""
    pens = {region: page.pen(_region_pen(region)) for region in dict.fromkeys(scene.regions)}
    page.region_pens = [pens[region] for region in scene.regions]
    page.legend += [(text, page.pen(_region_pen(region))) for text, region in scene.region_keys]
    page.texts = [run._asdict() for run in scene.texts]
    if scene.graph:
        sizes = sizes_of(scene, None)
        _paint_graph(page, scene.graph, sizes)
        for block in legend_of(scene.graph, sizes):
            page.legend += [(text, page.pen(pen)) for text, pen in _legend_entries(block)]
    for overlay in scene.overlays:
        _paint_overlay(page, overlay)
    if scene.gadget_width:
        page.nodes.spacing, page.nodes.named_from = scene.gadget_width / 2, _GADGETS_NAMED_FROM


def _region_pen(region: RegionStyle) -> WebPen:
    """The script thins the usual border itself, as it zooms."""
    width = round(region.width / usual_border(1), 2) if region.width else 1
    return WebPen(region.border, region.fill, width, depth=region.layer)


def _paint_graph(page: WebScene, graph: GraphMarks, sizes: Sizes) -> None:
    lines = list(
        zip(
            colour_codes(graph.line_colours),
            _rounded(sizes.lines / sizes.usual_line),
            graph.dashed.tolist(),
            graph.layers.tolist(),
            strict=True,
        )
    )
    pens = {}
    for line in dict.fromkeys(lines):
        colour, width, dashed, layer = line
        dashes = _in_pixels(dashes_of(width * sizes.usual_line)) if dashed else ()
        pens[line] = page.pen(WebPen(colour, None, width, dashes, layer))
    page.edges.pens = [pens[line] for line in lines]
    page.edges.arrows = {line: heads for line, heads in enumerate(graph.heads.tolist()) if heads}
    widths = _rounded(np.maximum(sizes.dots / sizes.usual_dot, _SMALLEST_DOT))
    dots = zip(colour_codes(graph.dot_colours), widths, graph.faint.tolist(), strict=True)
    page.nodes.pens = [page.pen(WebPen(None, c, width, (), -faint)) for c, width, faint in dots]


def _paint_overlay(page: WebScene, overlay: Overlay) -> None:
    """The script shades the room of a vertex that is held, so a fence needs no hatching."""
    pen = WebPen(overlay.colour, None, overlay.width / usual_border(1), _in_pixels(overlay.dashes))
    if overlay.dimension == 0:
        pen = WebPen(fill=overlay.colour, width=_DOT_RADIUS * overlay.width)
    pen = pen._replace(width=round(pen.width, 2))
    for shape in overlay.shapes:
        lines = shapely.get_parts(shape.boundary if overlay.dimension == 2 else shape)
        page.shapes.append(
            page.shape([shapely.get_coordinates(x).ravel().tolist() for x in lines], pen)
        )
    if overlay.name == "cut":
        page.legend.append((overlay.name, page.pen(pen)))


def _legend_entries(block: Block) -> list[tuple[str, WebPen]]:
    """Sizes change with the zoom, so an attribute that they show is only named."""
    entries = [(f"{block.role.replace('_', ' ')}: {block.title}", WebPen())] * bool(block.role)
    if block.ramp:
        values = np.unique(np.nanquantile(block.ramp.numbers, (0, 0.5, 1), method="nearest"))
        colours = zip(values.tolist(), colour_codes(block.ramp.ramp().to_rgba(values)), strict=True)
        return entries + [(f"{value:g}", WebPen(fill=colour)) for value, colour in colours]
    for key in block.keys if not block.role or block.role.endswith("colour") else ():
        line = WebPen(key.colour, dashes=_in_pixels(dashes_of(key.width)) if key.dashed else ())
        entries.append((key.text, WebPen(fill=key.colour) if key.is_dot or block.role else line))
    return entries


def _rounded(widths: Floats) -> list[float]:
    fractions, exponents = np.frexp(widths)
    rounded: list[float] = np.ldexp(
        np.rint(fractions * 2**_WIDTH_BITS), exponents - _WIDTH_BITS
    ).tolist()
    return rounded


def _in_pixels(dashes: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(_PIXELS * length, 1) for length in dashes)


def map_ground(regions: Map, view: style.Bounds, roles: Sequence[str] = ()) -> WebGround:
    """The shapes and names of the regions, with the properties that were read."""
    names = [regions.label(name) for name in regions]
    rows = plain_table([row for _, row in regions.provenance.records]) or [{} for _ in names]
    facts = {}
    for number, (key, row) in enumerate(zip(regions, rows, strict=True)):
        known = {"key": key, "role": roles[number] if roles else None} | row
        if shown := [fact for fact in facts_of(known) if fact[1] != names[number]]:
            facts[number] = shown
    aspect = style.aspect_of(view, geographic=regions.geographic)
    rings = [rings_of(area) for area in regions.areas]
    return WebGround(view, aspect, names, rings, facts, _spots(regions, roles))


def _spots(regions: Map, roles: Sequence[str]) -> list[tuple[float, float, float]]:
    """The centroid of each largest part; or, if that is near the border, the deepest point."""
    parts = np.array([area.polygons[0] for area in regions.areas])
    middles, areas = shapely.centroid(parts), shapely.area(parts)
    depths = shapely.distance(middles, shapely.boundary(parts)) * shapely.contains(parts, middles)
    shallow = depths < 0.5 * areas / shapely.length(parts)
    circles = shapely.maximum_inscribed_circle(parts[shallow], np.sqrt(areas[shallow]) / 20)
    middles[shallow] = shapely.get_point(circles, 0)
    rooms = np.sqrt(areas) * ([role != "filler" for role in roles] or 1)
    spots = np.column_stack([shapely.get_coordinates(middles), rooms])
    return [(x, y, room) for x, y, room in spots.tolist()]
