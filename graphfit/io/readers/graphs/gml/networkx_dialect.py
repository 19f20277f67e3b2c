"""GML as NetworkX writes it, where every key but a few is an attribute of the user's."""

import re
from collections import defaultdict
from typing import Any

from graphfit.errors import InputError
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.gml.blocks import Block, Value
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import coordinate, folded, plain_number, typed, without_entities

_NODE_START = re.compile(r'^  node \[\r?\n    id (\d+)\r?\n    label "', re.MULTILINE)
_REFERENCE = re.compile(r"&#([0-9]{1,3});")
_LIST_START = "_networkx_list_start"


def is_from_networkx(text: str, top: Block) -> bool:
    """NetworkX does not sign its files, but lays them out in one way and numbers nodes from 0."""
    if len(top.entries) != 1 or not isinstance(graph := top.entries[0], Block):
        return False
    numbers = [str(number) for number in range(len(_blocks(graph, "node")))]
    return graph.key == "graph" and bool(numbers) and _NODE_START.findall(text) == numbers


def networkx_draft(graph: Block) -> Draft:
    """The graph. Keys keep their case, a repeated key is a list, and a block is a dictionary."""
    settings = {entry.key: entry.text for entry in graph.entries if isinstance(entry, Value)}
    draft = Draft(directed=settings.get("directed") in ("1", "true"))
    nodes = [_attributes(node, "id") for node in _blocks(graph, "node")]
    labels = [str(node.get("label", "")) for node in nodes]
    named = len(set(labels) - {""}) == len(nodes)
    keys = {str(number): label if named else str(number) for number, label in enumerate(labels)}
    unusable: dict[str, None] = {}
    for key, node in zip(keys.values(), nodes, strict=True):
        del node["id"]
        if isinstance(look := node.get("graphics"), dict):
            node |= {axis: look[axis] for axis in "xy" if axis in look}
        for name in [name for name in node if not _usable(folded(name), node[name])]:
            unusable[name] = None
            del node[name]
        draft.mention(key).update(node)
    if unusable:
        note(f"skipped values that can be no region or coordinate, in {listed(unusable)}")
    for block in _blocks(graph, "edge"):
        edge = _attributes(block, "source", "target")
        ends = [edge.pop(end, None) for end in ("source", "target")]
        for end in ends:
            if end is not None and str(end) not in keys:
                raise InputError(f"line {block.line}: no node has the edge's id {shown(str(end))}")
        found = [None if end is None else keys[str(end)] for end in ends]
        draft.connect_declared(found, edge, f"line {block.line}")
    return draft


def _blocks(graph: Block, key: str) -> list[Block]:
    return [entry for entry in graph.entries if isinstance(entry, Block) and entry.key == key]


def _attributes(element: Block, *single: str) -> Attributes:
    """The content of a node or an edge, in which the keys ``single`` may not repeat."""
    blocks = [element]
    for block in blocks:
        blocks += [entry for entry in block.entries if isinstance(entry, Block)]
    contents: dict[int, Attributes] = {}
    for block in reversed(blocks):
        found: defaultdict[str, list[Any]] = defaultdict(list)
        for entry in block.entries:
            value: Any = contents[id(entry)] if isinstance(entry, Block) else _value(entry)
            # Only a node's own numbers need to remember how they were written.
            plain = block is not element and isinstance(value, float)
            found[entry.key].append(float(value) if plain else value)
        contents[id(block)] = {key: _one_or_list(values) for key, values in found.items()}
    for key in single:
        if len(found.get(key, ())) > 1:
            raise InputError(f"line {element.line}: the {element.key} has more than one {key}")
    return contents[id(element)]


def _one_or_list(values: list[Any]) -> Any:
    if len(values) == 1:
        return values[0]
    items = values[1:] if values[0] == _LIST_START else values
    return [float(item) if isinstance(item, float) else item for item in items]


def _value(entry: Value) -> Any:
    if entry.quoted or entry.key in ("label", "region"):
        # HTML reads some small numbers as other characters, or as none.
        pieces = _REFERENCE.split(entry.text)
        text = "".join(chr(int(x)) if i % 2 else without_entities(x) for i, x in enumerate(pieces))
        return [] if text in ("[]", "()") and entry.key != "label" else text
    return typed(entry.text, "int" if entry.text.lstrip("+-").isdecimal() else "double")


def _usable(name: str, value: Any) -> bool:
    """Can this be the value of an attribute to which graphfit gives a meaning?"""
    if name in ("region", "x", "y") and isinstance(value, list | dict):
        return False
    if name in ("x", "y") and plain_number(str(value)) is not None:
        try:
            coordinate(value)
        except InputError:
            return False
    return True
