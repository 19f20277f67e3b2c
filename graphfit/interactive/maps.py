"""The regions of a map, tinted or coloured by their roles in a reduction."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from graphfit.geometry.maps.map import Map
from graphfit.interactive.scene import WebGround, WebPen, WebScene, facts_of, rings_of
from graphfit.models.encoding import Json
from graphfit.models.network import plain_table
from graphfit.models.wording import listed
from graphfit.plot.base import style
from graphfit.plot.maps.gadget_roles import ROLES
from graphfit.reductions.construct.switches import Switches

_FILLER_BORDER = "#d5d9de"
_GADGET_BORDER = "#4b5563"
_TRUE = "#4fd8cf"
_MOST_VALUES = 12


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


def paint_roles(scene: WebScene, regions: Map, legend: Json) -> None:
    """Colour the gadgets, and write the literals and clauses on them."""
    pens = {
        role: WebPen(_FILLER_BORDER, fill, depth=-1)
        if role == "filler"
        else WebPen(_GADGET_BORDER, fill, 0.7)
        for role, (fill, _) in ROLES.items()
    }
    scene.region_pens = [scene.pen(pens[role]) for role in legend["roles"]]
    scene.legend += [(text, scene.pen(pens[role])) for role, (_, text) in ROLES.items() if text]
    for name, text in legend["texts"].items():
        x0, y0, x1, y1 = regions[name].bounds
        # A vertex and its name are about in the middle.
        x, y = (x0 + x1) / 2, (y0 + y1) / 2 + 0.3 * (y1 - y0) * (1 if y1 > 0 else -1)
        size = (x1 - x0) * min(0.3, 1.3 / len(text))
        look = {"colour": style.INK, "align": "center", "bold": False}
        scene.texts.append({"text": text, "x": x, "y": y, "size": size, **look})
        scene.nodes.spacing = (x1 - x0) / 2
    scene.nodes.named_from = 45


def paint_values(scene: WebScene, switches: Switches, values: Mapping[int, bool]) -> None:
    """Offer the wheels for flipping, and light the connectors of the literals that are true."""
    number = switches.map.number
    if scene.fitting:
        scene.fitting["variables"] = {number(n): v for n, v in switches.variable_of.items()}
    if values:
        pen = scene.pen(WebPen(_GADGET_BORDER, _TRUE, 0.7))
        scene.legend.append(("connector of a true literal", pen))
        for name in switches.carrying(values):
            scene.region_pens[number(name)] = pen
        said = (f"x{variable} = {str(value).lower()}" for variable, value in sorted(values.items()))
        scene.message = f"{listed(list(said), _MOST_VALUES)}; {scene.message}"


def reduction_scene(regions: Map, legend: Json, summary: str) -> tuple[WebGround, WebScene]:
    """A formula's map without a fitting."""
    scene = WebScene("reduction", summary)
    paint_roles(scene, regions, legend)
    return map_ground(regions, regions.bounds(), legend["roles"]), scene
