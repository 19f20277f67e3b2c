"""TopoJSON, turned into the GeoJSON features that it stands for."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.io.readers.maps.layers import pick_layer
from graphfit.io.readers.maps.shapes import corner_array, kind_of, multipolygon_of, polygon_of
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import shown

_POLYGONAL = ("polygon", "multipolygon")


def topology_features(topology: Mapping[str, Any], layer: str | None) -> list[dict[str, Any]]:
    """The features of the object named ``layer``, or of the one with the most polygons."""
    objects, arcs = topology.get("objects"), topology.get("arcs", [])
    if not isinstance(objects, Mapping) or not isinstance(arcs, list):
        raise InputError('a Topology needs an object "objects" and a list "arcs"')
    counts = {
        name: sum(kind_of(leaf) in _POLYGONAL for leaf in _leaves(item))
        for name, item in objects.items()
    }
    chosen = objects[pick_layer(sorted(counts, key=lambda name: -counts[name]), layer)]
    require_within(len(_members(chosen)), "regions")
    decoder, features = _Decoder(arcs, topology.get("transform")), []
    for number, member in enumerate(_members(chosen), 1):
        with blaming(f"feature {number}"):
            shapes = [decoder.geometry(leaf) for leaf in _leaves(member)]
        geometry = {"type": "GeometryCollection", "geometries": shapes or [None]}
        own = {key: member.get(key) for key in ("id", "properties")} if member else {}
        features.append({"type": "Feature", "geometry": geometry, **own})
    return features


def _members(item: Any) -> list[Any]:
    members = item.get("geometries") if kind_of(item) == "geometrycollection" else [item]
    if not isinstance(members, list) or not all(isinstance(m, Mapping | None) for m in members):
        raise InputError(f"expected TopoJSON geometries, not {shown(members)}")
    return members


def _leaves(item: Any) -> list[Any]:
    leaves, stack = [], [item]
    while stack:
        if kind_of(item := stack.pop()) == "geometrycollection":
            stack += reversed(_members(item))
        else:
            leaves.append(item)
    return leaves


class _Decoder:
    """Decodes each arc once, so that neighbours get the very same doubles."""

    def __init__(self, arcs: list[Any], transform: Any) -> None:
        self._corners = 0
        self._arcs = _positions(arcs)
        if transform is not None:
            if not isinstance(transform, Mapping) or {"scale", "translate"} - set(transform):
                raise InputError('the "transform" needs a "scale" and a "translate"')
            with blaming('the "transform"'):
                scale, shift = corner_array([transform["scale"], transform["translate"]])
            self._arcs = [steps.cumsum(axis=0) * scale + shift for steps in self._arcs]

    def geometry(self, item: Any) -> Any:
        """A Shapely polygon; a GeoJSON line; for any other kind, enough to name it in a note."""
        kind = kind_of(item)
        if kind in ("linestring", "multilinestring"):
            with suppress(InputError):  # Maps skip lines, so a fault in one is no error.
                parts = [item.get("arcs")] if kind == "linestring" else _list(item.get("arcs"))
                lines = [self._ring(part).tolist() for part in parts if _list(part)]
                if kind == "linestring":
                    return {"type": "LineString", "coordinates": lines and lines[0]}
                return {"type": "MultiLineString", "coordinates": lines}
        if kind not in _POLYGONAL:
            return {"type": item["type"]} if kind else None
        arcs = _list(item.get("arcs"))
        parts = [self._polygon(rings) for rings in ([arcs] if kind == "polygon" else arcs)]
        return parts[0] if len(parts) == 1 else multipolygon_of(parts)

    def _polygon(self, rings: Any) -> Shape:
        return polygon_of([self._ring(ring) for ring in _list(rings) if _list(ring)])

    def _ring(self, numbers: list[Any]) -> Floats:
        ring = np.concatenate([self._arc(number) for number in numbers])
        distinct: Floats = ring[np.append(True, (ring[1:] != ring[:-1]).any(axis=1))]
        return distinct

    def _arc(self, number: Any) -> Floats:
        if isinstance(number, float) and number.is_integer():
            number = int(number)
        if type(number) is not int or not -len(self._arcs) <= number < len(self._arcs):
            raise InputError(f"there is no arc {shown(number)} among the {len(self._arcs):,}")
        arc = self._arcs[number] if number >= 0 else self._arcs[~number][::-1]
        # An arc can be named so often that a small file would fill the memory.
        self._corners += len(arc) - 1
        require_within(self._corners, "corners")
        return arc


def _positions(arcs: list[Any]) -> list[Floats]:
    """The arcs as arrays, converted all at once since there are many and most are short."""
    for number, arc in enumerate(arcs):
        if not isinstance(arc, list) or not arc:
            raise InputError(f"arc {number}: expected a list of positions, not {shown(arc)}")
    with blaming('the "arcs"'):
        positions = corner_array(list(chain.from_iterable(arcs)))
    return [positions[a:b] for a, b in pairwise(accumulate(map(len, arcs), initial=0))]


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list of arcs, not {shown(value)}")
    return value
