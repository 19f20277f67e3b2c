"""Names that a table's writer has changed: one node in two spellings, and a gap as a word."""

import re
from collections.abc import Hashable, Mapping

from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.text.messages import listed, note

_WHOLE = re.compile(r"(0|-?[1-9][0-9]*+)([.,]0)?")
_FRACTION = re.compile(r"-?[0-9]++[.,][0-9]++")


def without_point(name: Hashable) -> Hashable:
    """``102`` for ``102.0``, which pandas writes once a column of whole numbers has a gap."""
    match = isinstance(name, str) and name.endswith((".0", ",0")) and _WHOLE.fullmatch(name)
    return match[1] if match else name


def merge_spellings(draft: Draft) -> None:
    """Make one node of names that mean the same, with a note."""
    if not all(str(node).isascii() for node in draft.nodes):
        first: dict[str, Hashable] = {}
        keys = {node: first.setdefault(name_key(node), node) for node in draft.nodes}
        if merged := {node: key for node, key in keys.items() if key != node}:
            _rename(draft, merged)
            note(f"names whose accents are stored in two ways are one node each: {listed(merged)}")
    if pointed := _pointed_ids(draft):
        _rename(draft, pointed)
        note(f"ids that end in .0 were read as whole numbers, as the others are: {listed(pointed)}")


def _pointed_ids(draft: Draft) -> dict[Hashable, Hashable]:
    """Only among whole numbers: 1.0 beside 1.1 is a name, as of a version."""
    pointed = {node: key for node in draft.nodes if (key := without_point(node)) != node}
    others = {str(node): node for node in draft.nodes if pointed and node not in pointed}
    if not any(map(_WHOLE.fullmatch, others)) or any(map(_FRACTION.fullmatch, others)):
        return {}
    return {node: others.get(str(key), key) for node, key in pointed.items()}


def is_gap(name: Hashable) -> bool:
    """Is this what R, pandas or a database writes into an empty cell?"""
    return str(name).lower() in ("na", "n/a", "#n/a", "nan", "null", "none", "\\n")


def note_gaps(draft: Draft) -> None:
    """``NA`` may be a country, but among numbers it is hardly a node."""
    gaps = [node for node in draft.nodes if is_gap(node)]
    if gaps and all(node in gaps or _WHOLE.fullmatch(str(node)) for node in draft.nodes):
        note(f"{listed(gaps)} was read as a node; if it marks a gap, leave the cell empty")


def _rename(draft: Draft, keys: Mapping[Hashable, Hashable]) -> None:
    nodes, draft.nodes = draft.nodes, {}
    for node, attributes in nodes.items():
        draft.mention(keys.get(node, node)).update(attributes)
    draft.edges = [(keys.get(u, u), keys.get(v, v), given) for u, v, given in draft.edges]
