"""From attributes to widths, sizes and colours."""

import math
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.colors import ListedColormap, LogNorm, Normalize

from graphfit.errors import InputError
from graphfit.geometry.contacts import Floats
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData, Link, degrees
from graphfit.models.network import Network
from graphfit.models.numerals import is_missing, numbers_of
from graphfit.models.wording import listed
from graphfit.plot.maps.strands import Strand, strands_of

MISSING = "#b4bac2"
# Readers who confuse red and green can tell these apart.
_KINDS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5d3a9b", "#8c564b")
_OTHERS = "#5b6470"
# Viridis without its yellow end, which a pale map would swallow.
_RAMP = ListedColormap(mpl.colormaps["viridis"](np.linspace(0.8, 0, 256)))
# Beside one of these, a numeral is read in one way only.
_MATES = ("0.5", "0,5")
# If the largest value is so many times the median, a linear ramp gives most marks one colour.
_LOGARITHMIC_FROM = 30


class Scale(NamedTuple):
    """An attribute's value for each node or each line; None where it has none.

    If ``is_coded``, its numbers are kinds of thing, such as routes, and get a colour each.
    """

    title: str
    values: list[Any]
    is_coded: bool = False

    @property
    def is_numeric(self) -> bool:
        """Are all the values numbers?"""
        return not self.is_coded and all(v is None or _is_number(v) for v in self.values)

    @property
    def numbers(self) -> Floats:
        """The values, with NaN for none."""
        return np.array(self.values, dtype=float)

    @property
    def gaps(self) -> Any:
        """For each mark, whether it has no value."""
        return np.array([value is None for value in self.values], dtype=bool)

    def shares(self, values: Sequence[float] | None = None) -> Floats:
        """From 0 to 1, in proportion to the magnitude of the values."""
        sizes = np.abs(self.numbers if values is None else np.array(values, dtype=float))
        shares: Floats = np.nan_to_num(sizes / (np.nanmax(np.abs(self.numbers)) or 1))
        return shares

    def samples(self) -> list[float]:
        """Up to three round values for a legend, the largest first."""
        distinct = sorted(set(np.abs(self.numbers[~np.isnan(self.numbers)]).tolist()), reverse=True)
        if len(distinct) <= 3:
            return distinct
        wanted = [max(distinct[0] * share, distinct[-1]) for share in (1, 0.45, 0.12)]
        units = [10 ** math.floor(math.log10(value)) for value in wanted]
        return list(dict.fromkeys(v // unit * unit for v, unit in zip(wanted, units, strict=True)))

    def ramp(self) -> Any:
        """The colours of numbers, as a colour bar takes them."""
        low, high = np.nanmin(self.numbers), np.nanmax(self.numbers)
        middle = np.nanmedian(self.numbers)
        kind = LogNorm if low > 0 and high > _LOGARITHMIC_FROM * middle else Normalize
        return mpl.cm.ScalarMappable(kind(low, high), _RAMP.with_extremes(bad=MISSING))

    def kinds(self) -> dict[str, str]:
        """The colours of the most frequent texts. Any others share one, under the key ''."""
        counts = Counter(str(value) for value in self.values if value is not None)
        names = [name for name, _ in counts.most_common(len(_KINDS))]
        names.sort(key=float if self.is_coded else str)
        others = {"": _OTHERS} if len(counts) > len(names) else {}
        return dict(zip(names, _KINDS, strict=False)) | others

    def colours(self) -> Floats:
        """A colour for each value."""
        if self.is_numeric:
            return np.asarray(self.ramp().to_rgba(np.ma.masked_invalid(self.numbers)))
        kinds = self.kinds()
        names = [MISSING if v is None else kinds.get(str(v), _OTHERS) for v in self.values]
        return np.asarray(mpl.colors.to_rgba_array(names))


@dataclass(frozen=True)
class Styles:
    """The attributes that marks follow, and whether direction is shown."""

    edge_width: str | None = None
    edge_colour: str | None = None
    node_size: str | None = None
    node_colour: str | None = None
    arrows: bool = False

    def strands(self, links: Sequence[Link], network: Network, *, apart: bool) -> list[Strand]:
        """One for each line. If ``apart``, more where its edges differ in direction or colour."""
        rows, name = [arc.attributes for arc in network.arcs], self.edge_colour
        colour = _field(name, rows, "edge") if apart and name is not None else None
        by_direction = apart and self.arrows and bool(self.edge_width or name)
        return strands_of(links, network, by_direction=by_direction, colour=colour)

    def scales(
        self, graph: GraphData, network: Network, strands: Sequence[Strand] | None = None
    ) -> dict[str, Scale]:
        """A scale for each of the four that is given, in the order of the graph or of strands."""
        if self.arrows and not network.directed:
            raise InputError(
                "the graph is undirected, so it has no arrows; give a directed graph, or read a "
                "file with --directed (directed=True in Python)"
            )
        scales = {}
        strands = self.strands(graph.edges, network, apart=True) if strands is None else strands
        for role in ("edge_width", "edge_colour", "node_size", "node_colour"):
            if (name := getattr(self, role)) is None:
                continue
            if role.startswith("edge"):
                scale = _edge_scale(name, strands, network, is_width=role == "edge_width")
            else:
                scale = _node_scale(name, graph, network, is_size=role == "node_size")
            if not role.endswith("colour") and not scale.is_numeric:
                raise InputError(
                    f"the {role.replace('_', ' ')} needs numbers, but {name!r} has "
                    f"{_culprit(_column(name, role, network))[0]}"
                )
            scales[role] = scale
        return scales

    def doubts(self, network: Network) -> list[str]:
        """Notes on colours that are those of texts, though most of the values are numbers."""
        notes = []
        for role in ("edge_colour", "node_colour"):
            if (name := getattr(self, role)) is not None:
                culprit, is_slip = _culprit(_column(name, role, network))
                if is_slip:
                    notes.append(f"{name!r} is coloured as texts, since it has {culprit}")
        return notes


def _column(name: str, role: str, network: Network) -> list[Any]:
    rows = [arc.attributes for arc in network.arcs] if "edge" in role else network.nodes.values()
    return [v for row in rows for k, v in row.items() if k.casefold() == str(name).casefold()]


def _culprit(values: Sequence[Any]) -> tuple[str, bool]:
    """The value that keeps a column from being numbers, and whether most others are numbers."""
    others = [v for v in values if not (_is_number(v) or is_missing(str(v)))]
    is_numeral = {
        text: any(numbers_of([text, mate]) for mate in _MATES) for text in map(str, others)
    }
    if words := [value for value in others if not is_numeral[str(value)]]:
        return f"{words[0]!r:.60}", 2 * len(words) < len(values)
    if comma := next((text for text in is_numeral if "," in text), None):
        advice = "write numbers with a decimal point and no grouping"
        return f"{comma!r}, whose comma may mark decimals or thousands; {advice}", True
    return f"{next(iter(others or values), None)!r:.60}", False


def _node_scale(name: str, graph: GraphData, network: Network, *, is_size: bool) -> Scale:
    rows = [network.nodes.get(node, {}) for node in graph.nodes]
    if name == "degree" and not any(name in row for row in rows):
        counts = degrees(graph)
        return Scale(name, [counts[node] for node in graph.nodes])
    name = _field(name, rows, "node")
    values = [row.get(name) for row in rows]
    return Scale(name, values, not is_size and _are_codes(values))


def _edge_scale(name: str, strands: Sequence[Strand], network: Network, *, is_width: bool) -> Scale:
    """Edges that share a stroke add their widths. A colour is never that of a sum."""
    name = _field(name, [arc.attributes for arc in network.arcs], "edge")
    values, remark = list[Any](), ""
    every = [arc.attributes.get(name) for arc in network.arcs]
    is_coded = not is_width and _are_codes(every)
    for strand in strands:
        given = [arc.attributes[name] for arc in strand.arcs if name in arc.attributes]
        is_numeric = bool(given) and all(map(_is_number, given))
        if is_numeric and is_width:
            values.append(sum(given))
            remark = ", summed" if len(given) > 1 else remark
        elif is_numeric and len(set(given)) == 1:
            values.append(given[0])
        elif is_numeric and not is_coded:
            values.append(max(given))
            remark = ", the largest on each line"
        else:
            ordered = sorted(set(given)) if is_numeric else sorted(set(map(str, given)))
            values.append(", ".join(map(str, ordered)) or None)
    scale = Scale(name + remark, values, is_coded and not any(isinstance(v, str) for v in values))
    return _without_loops(scale, strands) if scale.is_numeric else scale


def _without_loops(scale: Scale, strands: Sequence[Strand]) -> Scale:
    """Trips within a region dwarf all others, so loops are drawn no larger than the rest."""
    is_loop = np.array([any(arc.source == arc.target for arc in s.arcs) for s in strands], bool)
    sizes = np.nan_to_num(np.abs(scale.numbers))
    most = sizes[~is_loop].max(initial=0)
    if not most or sizes.max() <= most:
        return scale
    values = [
        math.copysign(most, value) if size > most else value
        for value, size in zip(scale.values, sizes.tolist(), strict=True)
    ]
    return Scale(f"{scale.title}; loops are off the scale", values)


def _are_codes(values: Sequence[Any]) -> bool:
    """Are these a few whole numbers that recur, as those of routes, classes or voltages do?"""
    given = [value for value in values if value is not None]
    is_whole = all(_is_number(value) and value == int(value) for value in given)
    kinds = len(set(given))
    return is_whole and kinds <= len(_KINDS) and (kinds < len(given) or kinds == 1)


def _field(name: str, rows: Sequence[Json], owner: str) -> str:
    fields: Mapping[str, None] = dict.fromkeys(field for row in rows for field in row)
    for field in (name, *fields):
        if field in fields and field.casefold() == str(name).casefold():
            return field
    known = f"; they have {listed([repr(field) for field in fields], 12)}" if fields else ""
    raise InputError(f"no {owner} has the attribute {name!r}{known}")


def _is_number(value: Any) -> bool:
    is_numeric = isinstance(value, int | float) and not isinstance(value, bool)
    return is_numeric and not abs(value) > sys.float_info.max
