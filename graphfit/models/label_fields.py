"""The names in pictures, from an attribute that the user chose."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from graphfit.errors import InputError, give_note
from graphfit.models.network import Network
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import counted, listed

# Enough for the columns of most tables.
_FIELDS_LISTED = 20


def labels_from(rows: Mapping[Hashable, Mapping[Any, Any]], field: str) -> dict[Hashable, str]:
    """The text of each node that has the attribute. ``id`` is the key, unless nodes have one."""
    known = [*dict.fromkeys(name for row in rows.values() for name in row)]
    matches = [name for name in known if _folded(name) == _folded(field)]
    if not matches and _folded(field) == "id":
        return {node: str(node) for node in rows}
    name = field if field in known or not matches else matches[0]
    labels = {node: text for node, row in rows.items() if (text := _text(row.get(name)))}
    if not labels:
        filled = [repr(n) for n in known if any(_text(row.get(n)) for row in rows.values())]
        names = listed([*dict.fromkeys([*filled, "'id'"])], _FIELDS_LISTED)
        raise InputError(f"no node has the attribute {field!r} to show; they have {names}")
    if bare := [repr(node) for node in rows if node not in labels]:
        give_note(
            f"{counted(len(bare), 'node has', 'nodes have')} no {name!r}, and pictures show the "
            f"usual name there: {listed(bare)}"
        )
    return labels


def relabelled(
    problem: FitProblem,
    network: Network,
    field: str,
    given: Mapping[Hashable, Mapping[Any, Any]] | None = None,
) -> FitProblem:
    """The problem with these names. ``given`` has the nodes' attributes as they were typed."""
    regions, graph, rows = problem.map, problem.graph, {}
    records = regions.provenance.records
    for node in graph.nodes:
        region, row = problem.region_name(node), dict(network.nodes.get(node, {}))
        usual = {"region": regions.label(region), "label": graph.labels.get(node)}
        if str(node) == str(region) or graph.label(node) == regions.label(region):
            usual["name"] = regions.label(region)
        # The network has made a number of room 1.10, and the map still has its text.
        for name, text in records[problem.region_of[node]][1].items() if records else ():
            if name in row and _is_spelling(text, row[name]):
                row[name] = text
        row |= {k: v for k, v in (given or {}).get(node, {}).items() if k in row}
        present = set(map(_folded, row))
        rows[node] = row | {name: text for name, text in usual.items() if name not in present}
    return replace(problem, graph=replace(graph, labels=graph.labels | labels_from(rows, field)))


def _is_spelling(text: Any, number: Any) -> bool:
    try:
        return isinstance(text, str) and float(text.replace(",", ".")) == number
    except ValueError:
        return False


def _folded(name: Any) -> str:
    return re.sub(r"[\s_-]+", "", str(name)).casefold()


def _text(value: Any) -> str:
    """Empty for a missing value. Tables keep integers as floats beside a blank."""
    if isinstance(value, Mapping):  # A name in several languages.
        value = value.get("en") or next(iter(value.values()), None)
    if isinstance(value, float):
        value = None if value != value else int(value) if value.is_integer() else value
    return "" if value is None or not str(value).strip() else str(value)
