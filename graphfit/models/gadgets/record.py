"""What a gadget file holds: regions, states and claims, and the evidence for the claims."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias, TypeVar

import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.predicates import Point
from graphfit.models.encoding import (
    Json,
    key_from_json,
    key_to_json,
    keys_by_written_key,
    number_from_json,
    point_from_json,
    point_to_json,
)

FORMAT = "graphfit-gadget"
VERSION = 1

Areas: TypeAlias = Mapping[Hashable, Area]
"""An area for each of some regions, by the region's name."""
States: TypeAlias = tuple[Any, ...]
"""One state for each port, in the order of the ports."""
_Value = TypeVar("_Value")


class RefutedPart(NamedTuple):
    """The proof that no fitting has these vertices ``within`` these areas."""

    within: Areas
    conflict: Sequence[Hashable]
    certificate: Json


@dataclass(frozen=True)
class GadgetRecord:
    """The evidence is not filed under the claims: the check finds what settles each."""

    name: str
    regions: Areas
    ports: Mapping[Hashable, Mapping[Hashable, Areas]]
    claims: Mapping[States, bool]
    exhaustive: Sequence[Hashable]
    fittings: Sequence[Mapping[Hashable, Point]] = ()
    refutations: Sequence[RefutedPart] = ()

    def to_json(self) -> Json:
        """The content of a gadget file."""
        for states in self.ports.values():
            keys_by_written_key(states, "state")
        keys_by_written_key(self.ports, "port")
        return {
            "format": FORMAT,
            "version": VERSION,
            "name": self.name,
            "regions": _areas_to_json(self.regions),
            "ports": [
                {"name": key_to_json(port), "states": _states_to_json(states)}
                for port, states in self.ports.items()
            ],
            "claims": [{"states": key_to_json(s), "fits": fits} for s, fits in self.claims.items()],
            "exhaustive": list(map(key_to_json, self.exhaustive)),
            "fittings": [
                [point_to_json(positions[name]) for name in self.regions]
                for positions in self.fittings
            ],
            "refutations": [
                {
                    "within": _areas_to_json(within),
                    "conflict": list(map(key_to_json, conflict)),
                    "certificate": certificate,
                }
                for within, conflict, certificate in self.refutations
            ],
        }

    @classmethod
    def from_json(cls, data: Json) -> "GadgetRecord":
        """The inverse of ``to_json``. Only the form is verified here."""
        if data["version"] != VERSION:
            raise InputError(
                f"{FORMAT} version {data['version']!r:.20} is not known to this release, which "
                f"reads version {VERSION}; upgrade graphfit"
            )
        regions = _areas_from_json(data["regions"])
        record = cls(
            str(data["name"]),
            regions,
            _unique((p["name"], _states_from_json(p["states"])) for p in data["ports"]),
            _unique((claim["states"], claim["fits"]) for claim in data["claims"]),
            list(map(key_from_json, data["exhaustive"])),
            [dict(zip(regions, map(point_from_json, f), strict=True)) for f in data["fittings"]],
            [
                RefutedPart(
                    _areas_from_json(part["within"]),
                    list(map(key_from_json, part["conflict"])),
                    part["certificate"],
                )
                for part in data["refutations"]
            ],
        )
        record._require_known_names()
        return record

    def _require_known_names(self) -> None:
        confined = [areas for states in self.ports.values() for areas in states.values()]
        for areas in (*confined, *(part.within for part in self.refutations)):
            if strangers := areas.keys() - self.regions.keys():
                raise InputError(f"the gadget has no region {min(strangers, key=str)!r:.60}")
        if strangers := set(self.exhaustive) - self.ports.keys():
            raise InputError(f"the gadget has no port {min(strangers, key=str)!r:.60}")
        for states, fits in self.claims.items():
            require_case(states, self.ports)
            if not isinstance(fits, bool):
                raise InputError(f'"fits" must be true or false, not {fits!r:.60}')


def require_case(states: object, ports: Mapping[Any, Iterable[Any]]) -> None:
    """Refuse what is not one state for each port."""
    if not (
        isinstance(states, tuple)
        and len(states) == len(ports)
        and all(state in known for state, known in zip(states, ports.values(), strict=True))
    ):
        raise InputError(f"{states!r:.200} is not one state for each of {list(ports)}")


def case_text(ports: Iterable[Hashable], states: States) -> str:
    """A case as messages name it."""
    pairs = zip(ports, states, strict=True)
    return ", ".join(f"{port}={state}" for port, state in pairs) or "the map"


def stateless_text(port: Hashable) -> str:
    """The case that an exhaustive port rules out."""
    return f"{port} in none of its states"


def plain_box(area: Area) -> tuple[float, ...] | None:
    """``(x0, y0, x1, y1)`` if that gives this very area, whose sides a certificate may number."""
    if area.parts != Area(shapely.box(*area.shape.bounds)).parts:
        return None
    return tuple(int(v) if v.is_integer() and abs(v) < 2**53 else v for v in area.shape.bounds)


def _areas_to_json(areas: Areas) -> list[Json]:
    return [
        {"region": key_to_json(name), "outline": plain_box(area) or area.to_json()}
        for name, area in areas.items()
    ]


def _states_to_json(states: Mapping[Hashable, Areas]) -> list[Json]:
    return [{"name": key_to_json(s), "areas": _areas_to_json(a)} for s, a in states.items()]


def _areas_from_json(entries: Iterable[Json]) -> Areas:
    return _unique((entry["region"], _area_from_json(entry["outline"])) for entry in entries)


def _states_from_json(entries: Iterable[Json]) -> Mapping[Hashable, Areas]:
    return _unique((entry["name"], _areas_from_json(entry["areas"])) for entry in entries)


def _area_from_json(outline: Any) -> Area:
    if isinstance(outline, dict):
        return Area.from_json(outline)
    x0, y0, x1, y1 = map(number_from_json, outline)
    if not (x0 < x1 and y0 < y1):
        raise InputError(f"{outline!r:.80} is not [x0, y0, x1, y1] with x0 < x1 and y0 < y1")
    return Area(shapely.box(x0, y0, x1, y1))


def _unique(entries: Iterable[tuple[Any, _Value]]) -> dict[Any, _Value]:
    """A second entry must not silently replace the one that a reader of the file sees first."""
    values: dict[Any, _Value] = {}
    for written, value in entries:
        if (key := key_from_json(written)) in values:
            raise InputError(f"{written!r:.60} is listed twice")
        values[key] = value
    return values
