"""The groups of a diagram: those of its file, and one for each other region."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from graphfit.io.looks.items import Item
from graphfit.io.looks.remarks import Remarks
from graphfit.io.looks.styles import Styles, text_of
from graphfit.models.diagrams.looks import Group
from graphfit.models.encoding import written_key


def groups_of(
    nodes: Mapping[Hashable, Item], remarks: Remarks, styles: Styles
) -> tuple[tuple[Group, ...], dict[Hashable, Item]]:
    """The groups that hold a node, each after its parent, and what the file says of them."""
    members: list[list[Hashable]] = [[] for _ in remarks.groups]
    names = [said.read["region"] for said in remarks.groups]
    first = {name: index for index, name in reversed(list(enumerate(names)))}
    regions: dict[Hashable, list[Hashable]] = {}
    for node, item in nodes.items():
        region = item.attributes.get("region")
        if item.remark.group is not None and "region" not in item.changed:
            members[item.remark.group].append(node)
        elif isinstance(region, Hashable) and text_of(region):
            region = written_key(region)
            inside = members[first[region]] if region in first else regions.setdefault(region, [])
            inside.append(node)
    groups: dict[int, Group] = {}
    items: dict[Hashable, Item] = {}
    taken: dict[Hashable, int] = dict.fromkeys(regions, 1)
    for index, parent in _from_outside([said.group for said in remarks.groups], members):
        said = remarks.groups[index]
        item = Item({}, replace(said, read={}), remarks.dialect)
        given = {} if said.markup else said.written
        look = styles.group(given | said.drawn, dot=remarks.dialect == "dot")
        key = _unique(names[index] or said.name or "group", taken)
        label = str(said.drawn.get("label", names[index]))
        outer = None if parent is None else groups[parent].id
        groups[index], items[key] = Group(key, label, tuple(members[index]), outer, look), item
    if len(groups) < len(names):
        styles.left_out["groups without nodes"] = None
    others = (Group(region, str(region), tuple(inside)) for region, inside in regions.items())
    return (*groups.values(), *others), items


def _from_outside(
    parents: list[int | None], members: list[list[Hashable]]
) -> list[tuple[int, int | None]]:
    """Each group that holds a node at some depth, with its parent. A cycle is cut open."""
    placed: dict[int, int | None] = {}
    for start in range(len(parents)):
        chain: dict[int, None] = {}
        at = start if members[start] else None
        while at is not None and at not in placed and at not in chain:
            chain[at] = None
            at = parents[at]
        outer = at if at in placed else None
        for index in reversed(chain):
            placed[index], outer = outer, index
    return list(placed.items())


def _unique(name: str, taken: dict[Hashable, int]) -> str:
    key = name
    while key in taken:
        taken[name] += 1
        key = f"{name} ({taken[name]})"
    taken[key] = 1
    return key
