"""From the editor's list of names and boxes to regions and a gadget, and back."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import Any, NamedTuple, TypedDict

from graphfit.generators.maps import Rectangle
from graphfit.models.wording import listed
from graphfit.reductions.gadgets.confinements import as_rectangle
from graphfit.reductions.gadgets.gadget import Gadget
from graphfit.reductions.gadgets.outlines import Outline, after, stretch


class Entry(TypedDict):
    """A region on the board. ``source`` is its number in the original, or None if it is new."""

    name: str
    box: list[float]
    source: int | None


class Edited(NamedTuple):
    """A gadget, and what the edits have cost it."""

    gadget: Gadget
    notes: Sequence[str] = ()


class Original:
    """What the editor was opened on. Every sketch is read against it, so no rounding adds up."""

    def __init__(self, gadget: Gadget | None) -> None:
        self._gadget = gadget
        self._names: list[Any] = list(gadget.rectangles) if gadget else []
        self._areas = gadget.map.areas if gadget else []

    def sketch(self) -> list[Entry]:
        """The board at the start."""
        return [
            Entry(name=str(name), box=list(area.shape.bounds), source=number)
            for number, (name, area) in enumerate(zip(self._names, self._areas, strict=True))
        ]

    def polygons(self) -> dict[int, Any]:
        """The rings of the regions that are no rectangles, by their numbers."""
        return {
            number: [ring for part in area.parts for ring in part]
            for number, area in enumerate(self._areas)
            if as_rectangle(area) is None
        }

    def grid_step(self) -> float:
        """A power of ten that is at most half as long as a typical region is thick."""
        boxes = [area.shape.bounds for area in self._areas]
        thickness = median([min(x1 - x0, y1 - y0) for x0, y0, x1, y1 in boxes] or [2])
        return float(f"1e{math.floor(math.log10(thickness / 2))}")

    def regions(self, sketch: Sequence[Entry]) -> dict[Any, Outline]:
        """The outlines by name. They may overlap."""
        return {self._name(entry): self._outline(entry) for entry in sketch}

    def edited(self, sketch: Sequence[Entry]) -> Edited:
        """The states' areas stretch with their regions. A port goes if one of its regions does."""
        regions, gadget = self.regions(sketch), self._gadget
        if gadget is None:
            return Edited(Gadget(regions, fits=None))
        now = {self._names[e["source"]]: e for e in sketch if e["source"] is not None}
        states = {
            port: {
                state: {self._name(now[n]): self._carried(o, now[n]) for n, o in areas.items()}
                for state, areas in own.items()
            }
            for port, own in gadget.states.items()
            if all(name in now for areas in own.values() for name in areas)
        }
        if not (lost := [repr(port) for port in gadget.states if port not in states]):
            return Edited(replace(gadget, rectangles=regions, states=states))
        note = f"a region of the port {listed(lost)} is deleted, so the port is left out"
        note += ", and the truth table is no longer claimed" * bool(gadget.claims)
        exhaustive = [port for port in gadget.exhaustive if port in states]
        return Edited(Gadget(regions, states, None, exhaustive, gadget.name), [note])

    def _name(self, entry: Entry) -> Any:
        """A key that is no text stays what it was, unless the region is renamed."""
        old = entry["name"] if entry["source"] is None else self._names[entry["source"]]
        return old if str(old) == entry["name"] else entry["name"]

    def _outline(self, entry: Entry) -> Outline:
        if entry["source"] is None or as_rectangle(self._areas[entry["source"]]):
            return _box(entry)
        return self._carried(self._areas[entry["source"]].shape, entry)

    def _carried(self, outline: Outline, entry: Entry) -> Outline:
        old = self._areas[entry["source"] or 0].shape.bounds
        return outline if old == _box(entry) else after(stretch(old, _box(entry)), outline)


def _box(entry: Entry) -> Rectangle:
    """The script writes large doubles like integers, which they are not exactly."""
    doubles = map(float, entry["box"])
    x0, y0, x1, y1 = (int(v) if v.is_integer() and abs(v) < 2**53 else v for v in doubles)
    return x0, y0, x1, y1
