"""Phylogenetic networks, in which a hybrid is written once under each of its parents.

The copies share a tag such as ``#H1``. See Cardona, Rosselló and Valiente, "Extended Newick: It Is
Time for a Standard Representation of Phylogenetic Networks".
"""

import re
from collections.abc import Mapping, Sequence, Set

from graphfit.io.readers.graphs.draft import Attributes, Draft, tree_draft

_TAGGED = re.compile(r"([^#]*+)##?([A-Za-z]*+\d++)")
_BRANCH_FIELDS = ("length", "support", "probability")


def hybrids_of(
    names: Sequence[str], parents: Sequence[int | None], quoted: Set[int]
) -> list[dict[int, str]]:
    """For each hybrid, its copies with their names less the tag.

    Names such as ``clone#1`` have a ``#`` too, and PAML marks branches so. A tag without a usual
    type is therefore a hybrid's only if a copy is a leaf that has no name of its own.
    """
    tagged: dict[str, dict[int, str]] = {}
    for node, name in enumerate(names):
        if "#" in name and node not in quoted and (match := _TAGGED.fullmatch(name)):
            tagged.setdefault(match[2], {})[node] = match[1].strip()
    inner = set(parents) if tagged else set()
    hybrids = []
    for tag, copies in tagged.items():
        leaves = [name for node, name in copies.items() if node not in inner]
        above = {name for node, name in copies.items() if node in inner}
        has_reference = "" in leaves or not above.isdisjoint(leaves)
        is_typed = re.match(r"(?:H|LGT|R)\d", tag) and len(set(leaves)) <= 1
        if len(copies) > 1 and (has_reference or is_typed):
            hybrids.append(copies)
    return hybrids


def network_draft(
    names: Sequence[str],
    parents: Sequence[int | None],
    attributes: Mapping[int, Attributes],
    hybrids: list[dict[int, str]],
    fields: Mapping[int, list[float | None]],
) -> Draft:
    """Edges point away from the root. One into a hybrid has the numbers of its own branch."""
    names, given = list(names), dict(attributes)
    first = {node: min(copies) for copies in hybrids for node in copies}
    for copies in hybrids:
        kept = min(copies)
        names[kept] = next(filter(None, copies.values()), names[kept])
        said = (attributes.get(node, {}) for node in copies)
        given[kept] = {k: v for values in said for k, v in values.items() if k != "length"}
    nodes = [node for node in range(len(names)) if first.get(node, node) == node]
    draft = tree_draft(
        [names[node] for node in nodes],
        [None] * len(nodes),
        {place: given[node] for place, node in enumerate(nodes) if node in given},
    )
    draft.directed, draft.remarks.roots = True, []
    keys = dict(zip(nodes, draft.nodes, strict=True))
    for node, parent in enumerate(parents):
        if parent is not None:
            numbers = fields.get(node, ()) if node in first else ()
            branch = {k: v for k, v in zip(_BRANCH_FIELDS, numbers, strict=False) if v is not None}
            draft.connect(keys[first.get(parent, parent)], keys[first.get(node, node)], branch)
    return draft
