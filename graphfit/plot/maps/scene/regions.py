"""The regions of a map: tinted, or coloured by their roles in a reduction."""

from graphfit.geometry.maps.map import Map
from graphfit.models.assignments import literal_values
from graphfit.models.encoding import Json
from graphfit.plot.base import style
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.maps.scene.marks import MapScene, RegionStyle

GADGET = RegionStyle("#ffffff", "#4b5563", 0.4)
_TRUE = GADGET._replace(fill="#4fd8cf")
_ROLES = {
    "positive": (GADGET._replace(fill="#8fbfe8"), "positive literal"),
    "negative": (GADGET._replace(fill="#f3b98b"), "negative literal"),
    "hub": (GADGET, ""),
    "bridge": (GADGET._replace(fill="#a8d8a0"), "bridge"),
    "connector": (GADGET._replace(fill="#cdb9e6"), "connector"),
    "clause": (GADGET._replace(fill="#f5e07a"), "clause"),
    "filler": (RegionStyle("#f8f9fa", "#d5d9de", 0.4, layer=-1), "filler"),
}
# In widths of a hub, so that a text stays inside one: its size, and its size times its letters.
_TEXT_SIZE, _TEXT_LENGTH = 0.42, 1.35
# A vertex is about in the middle of its region, so a text shrinks and moves by these shares.
_BESIDE_VERTEX, _SHIFT = 0.75, 0.3


def plain_map(regions: Map, *, tinted: bool = True) -> MapScene:
    """The regions alone, in tints or all in one pale grey."""
    fills = tints(regions) if tinted else [style.FADED] * len(regions)
    return MapScene([area.shape for area in regions.areas], list(map(RegionStyle, fills)))


def gadget_map(
    regions: Map, legend: Json, *, labels: bool = True, with_vertices: bool = False
) -> MapScene:
    """A reduction's map. ``labels`` writes the literals and clauses, and the keys of the roles.

    If the legend has an assignment, each wheel says whether its literal is true.
    """
    roles, values, texts = legend["roles"], literal_values(legend), []
    left, _, right, _ = regions.bounds([roles.index("hub") if "hub" in roles else 0])
    for name, text in legend["texts"].items() if labels else ():
        x0, y0, x1, y1 = regions[name].bounds
        rows = [text, str(values[text]).lower()] if text in values else [text]
        is_shifted = with_vertices or len(rows) > 1
        for side, row in zip((1, -1) if y1 > 0 else (-1, 1), rows, strict=False):
            y = (y0 + y1) / 2 + is_shifted * side * _SHIFT * (y1 - y0)
            size = (right - left) * min(_TEXT_SIZE, _TEXT_LENGTH / len(row))
            texts.append(TextRun(row, (x0 + x1) / 2, y, size * _BESIDE_VERTEX**is_shifted))
    looks = [_ROLES[role][0] for role in roles]
    keys = [(text, look) for look, text in _ROLES.values() if text]
    if values:
        keys.append(("true literal", _TRUE))
        for number in _carrying_truth(regions, legend, values):
            looks[number] = _TRUE
    return MapScene(
        [area.shape for area in regions.areas],
        looks,
        texts=texts,
        region_keys=keys if labels else [],
        gadget_width=right - left,
    )


def _carrying_truth(regions: Map, legend: Json, values: dict[str, bool]) -> list[int]:
    """The hubs of true literals, and the connectors that lead from their arms."""
    roles, neighbours = legend["roles"], _neighbours(regions)
    hubs = [regions.number(name) for name, text in legend["texts"].items() if values.get(text)]
    reached = [arm for hub in hubs for arm in neighbours[hub]]
    connectors: set[int] = set()
    for region in reached:
        onward = {n for n in neighbours[region] if roles[n] == "connector"} - connectors
        connectors |= onward
        reached += onward
    return [*hubs, *connectors]


def _neighbours(regions: Map) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in regions.areas]
    for region, other in regions.doors:
        neighbours[region].append(other)
    return neighbours


def tints(regions: Map) -> list[str]:
    """Tints that differ between neighbours and are used about equally.

    This is greedy colouring in a degeneracy order. Regions with fewer neighbours than there are
    tints are set aside one by one, and tinted in reverse, so that a tint is always left. That
    empties any planar graph. Regions in several parts may stay behind, and then share a tint.
    """
    neighbours = _neighbours(regions)
    counts, most = [len(around) for around in neighbours], len(style.TINTS) - 1
    order = [region for region, count in enumerate(counts) if count <= most]
    for region in order:
        for other in neighbours[region]:
            counts[other] -= 1
            if counts[other] == most:
                order.append(other)
    order += [region for region, count in enumerate(counts) if count > most]
    chosen, uses = [""] * len(order), dict.fromkeys(style.TINTS, 0)
    for region in reversed(order):
        beside = {chosen[other] for other in neighbours[region]}
        chosen[region] = min(
            [t for t in style.TINTS if t not in beside] or uses, key=uses.__getitem__
        )
        uses[chosen[region]] += 1
    return chosen
