"""One node that a table spells in two ways."""

import re
from collections.abc import Hashable, Mapping

from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.text.messages import listed, note

_WHOLE = re.compile(r"(0|-?[1-9][0-9]*+)([.,]0)?")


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
    """Only where all ids, or all of one column, are whole numbers: 1.0 beside 1.1 is a name."""
    pointed = {node: key for node in draft.nodes if (key := without_point(node)) != node}
    plain = (_WHOLE.fullmatch(str(node)) for node in draft.nodes if node not in pointed)
    if not pointed or not any(is_whole := list(plain)):
        return {}
    has_column = any(all(edge[end] in pointed for edge in draft.edges) for end in (0, 1))
    has_fractions = any(re.fullmatch(r"\d+[.,]\d+", str(n)) for n in draft.nodes.keys() - pointed)
    return pointed if all(is_whole) or (has_column and not has_fractions) else {}


def _rename(draft: Draft, keys: Mapping[Hashable, Hashable]) -> None:
    nodes, draft.nodes = draft.nodes, {}
    for node, attributes in nodes.items():
        draft.mention(keys.get(node, node)).update(attributes)
    draft.edges = [(keys.get(u, u), keys.get(v, v), given) for u, v, given in draft.edges]
