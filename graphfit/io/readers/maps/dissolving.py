"""Making one region of the features that have the same name or id."""

from collections.abc import Sequence

import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.maps.features import Feature
from graphfit.io.readers.maps.names import identities
from graphfit.io.readers.maps.shapes import multipolygon_of
from graphfit.io.text.messages import listed, note, option


def dissolved(
    polygons: Sequence[tuple[Feature, Shape]], name_field: str
) -> list[tuple[Feature, Shape]]:
    """One feature for each name, where its first part stood, with what all its parts agree on."""
    groups: dict[object, list[tuple[Feature, Shape]]] = {}
    names = identities([feature for feature, _ in polygons], name_field)
    for number, (name, polygon) in enumerate(zip(names, polygons, strict=True)):
        groups.setdefault(number if name is None else name, []).append(polygon)
    if len(groups) == len(polygons):
        note(
            "no two features have the same name or id, so none were dissolved; choose the property "
            f"that they share with {option('name_field')}"
        )
    regions, lost = [], dict[object, None]()
    for parts in groups.values():
        first, kept = parts[0][0], {}
        for field in dict.fromkeys(field for part, _ in parts for field in part.properties):
            values = [v for part, _ in parts if (v := part.properties.get(field)) not in (None, "")]
            if len(set(map(_spelling, values))) > 1:
                lost[field] = None
            else:
                kept[field] = values[0] if values else None
        shape = _union([shape for _, shape in parts])
        regions.append((first._replace(geometry=shape, properties=kept), shape))
    if lost:
        note(f"a dissolved region lacks the properties in which its parts differ: {listed(lost)}")
    return regions


def _spelling(value: object) -> str:
    return name_key(getattr(value, "text", None) or str(value))


def _union(shapes: list[Shape]) -> Shape:
    """Parts that are not valid stay as they are, for mending to see."""
    if len(shapes) == 1:
        return shapes[0]
    return shapely.union_all(shapes) if shapely.is_valid(shapes).all() else multipolygon_of(shapes)
