"""What is known of a map or polygon besides its shapes: where it lies, and what reading did."""

import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from graphfit.errors import InputError


def name_key(name: Hashable) -> str:
    """Names match as text, however an accent is composed."""
    return unicodedata.normalize("NFC", str(name))


@dataclass(frozen=True)
class Provenance:
    """Where a map or polygon lies, and what reading did to it.

    A result keeps all of this but ``records``.

    Attributes
    ----------
    crs
        The declared coordinate system, as a name or as WKT.
    west
        If longitudes were moved by 360 degrees to make the map whole: they then run from here.
    labels
        The text that pictures show for a region, by its name as text, where the two differ.
    mending
        If the map was mended: ``changes``, ``borders_gained`` and ``borders_lost``.
    records
        For each region, the id and the properties of its feature.

    Examples
    --------
    >>> Provenance(crs="EPSG:2056", labels={"0": "Bern"}).details()
    {'crs': 'EPSG:2056', 'region_labels': {'0': 'Bern'}}
    """

    crs: str | None = None
    west: float | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    mending: Mapping[str, Any] | None = None
    records: Sequence[tuple[Any, Mapping[Any, Any]]] = field(default=(), repr=False)

    @cached_property
    def keys_by_label(self) -> dict[str, list[str]]:
        """The inverse of ``labels``."""
        keys: dict[str, list[str]] = {}
        for key, label in self.labels.items():
            keys.setdefault(name_key(label), []).append(key)
        return keys

    def details(self) -> dict[str, Any]:
        """The members for a result's ``details``. A plain map has none."""
        members = {
            "crs": self.crs,
            "longitudes_from": self.west,
            "region_labels": dict(self.labels) or None,
            "mending": self.mending,
        }
        return {name: value for name, value in members.items() if value is not None}

    def of_region(self, name: Hashable) -> "Provenance":
        """The provenance of the region ``name`` when it is taken out of its map."""
        changes = self.mending["changes"] if self.mending else []
        own = [change for change in changes if str(change["region"]) == str(name)]
        mending = {"changes": own, "borders_gained": [], "borders_lost": []} if own else None
        return Provenance(self.crs, self.west, mending=mending)

    def followed_by(self, later: "Provenance") -> "Provenance":
        """The provenance of a map that was read again, which gave the provenance ``later``."""
        mending = later.mending or self.mending
        if self.mending and later.mending:
            mending = {name: [*self.mending[name], *more] for name, more in later.mending.items()}
        return replace(self, west=self.west if later.west is None else later.west, mending=mending)

    @classmethod
    def from_details(cls, details: Mapping[str, Any]) -> "Provenance":
        """The inverse of ``details``."""
        kinds = {"crs": str, "longitudes_from": float, "region_labels": dict, "mending": dict}
        for name, kind in kinds.items():
            if not isinstance(details.get(name, kind()), int | float if kind is float else kind):
                raise InputError(f"the detail {name!r} is damaged")
        labels = {name: str(text) for name, text in details.get("region_labels", {}).items()}
        return cls(
            details.get("crs"), details.get("longitudes_from"), labels, details.get("mending")
        )
