"""Graphs in JSON: lists of nodes and links, and trees of nested children."""

from collections.abc import Hashable
from typing import Any

from graphfit.errors import InputError, blaming
from graphfit.io.looks.cytoscape import styled
from graphfit.io.looks.remarks import REMARKS
from graphfit.io.readers.graphs.draft import Attributes, Draft, pick_graph, tree_draft
from graphfit.io.text.json import parse_json
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import find_field, folded, name_from_json

_EDGE_LISTS = ("links", "edges")
_OF_SHAPES = ("FeatureCollection", "Feature", "Polygon", "MultiLineString", "Topology")
_ENDS = (("source", "target"), ("from", "to"))


def parse_json_graph(text: str, pick: int | str | None) -> Draft:
    """One graph of a JSON text."""
    graphs = _graphs(parse_json(text, spelling=True, deep=True))
    data = graphs[pick_graph([_graph_name(graph) for graph in graphs], pick)]
    if _has(data, "nodes", *_EDGE_LISTS):
        return _node_link(data)
    items = data if isinstance(data, list) else [data]
    if any(_has(item, "children") for item in items) or _is_leaf(data):
        return _nested(items)
    if isinstance(data, list) and data and any(_has(item, "parent", "parentid") for item in data):
        return _parent_list(data)
    if isinstance(data, list) and data and (isinstance(data[0], list) or _has(data[0], *_ENDS[0])):
        return _node_link({"edges": data})
    if isinstance(data, dict) and data.get("type") in _OF_SHAPES:
        from graphfit.io.readers.graphs.tables.lines import lines_draft
        from graphfit.io.readers.maps.features import layer_of

        return lines_draft(layer_of(data))
    found = f"the members {listed(data)}" if isinstance(data, dict) and data else shown(data)
    raise InputError(
        f'expected "nodes" with "links" or "edges", or a tree of "name" and "children", not {found}'
    )


def _member(data: Any, *names: str) -> str | None:
    """The first of ``names`` that an object has, as the object spells it."""
    if not isinstance(data, dict):
        return None
    spelled = (name if name in data else find_field(data, name) for name in names)
    return next((name for name in spelled if name is not None), None)


def _get(data: Any, *names: str) -> Any:
    member = _member(data, *names)
    return None if member is None else data[member]


def _has(data: Any, *names: str) -> bool:
    return _member(data, *names) is not None


def _is_leaf(data: Any) -> bool:
    return _has(data, "name") and not any(isinstance(v, list | dict) for v in data.values())


def _graphs(data: Any) -> list[Any]:
    if isinstance(_get(data, "graphs"), list):
        return list(_get(data, "graphs"))
    if isinstance(data, list) and data and all(_has(item, "nodes") for item in data):
        return data
    if isinstance(elements := _get(data, "elements"), list) and not _has(data, "nodes"):
        is_edge = [_has(_get(item, "data"), "source") for item in elements]
        nodes, edges = (
            [item for item, kind in zip(elements, is_edge, strict=True) if kind == wanted]
            for wanted in (False, True)
        )
        return [data | {"nodes": nodes, "edges": edges}]
    for wrapper in ("graph", "elements"):
        if not _has(data, "nodes") and _has(_get(data, wrapper), "nodes"):
            return [data | _get(data, wrapper)]
    return [data]


def _graph_name(data: Any) -> str | None:
    name = _get(data, "name", "id", "label") or _get(_get(data, "graph"), "name")
    return name if isinstance(name, str) else None


def _flat(item: dict[str, Any]) -> Attributes:
    """Cytoscape, Graphology and JSON Graph Format keep attributes one level down."""
    inner = (item.get(name) for name in ("data", "attributes", "metadata", "position"))
    return {k: v for values in inner if isinstance(values, dict) for k, v in values.items()} | item


def _others(item: Attributes, *taken: str | None) -> Attributes:
    """The remaining attributes. Of nested ones, only those that graphfit would misread are kept."""
    return {
        name: value
        for name, value in item.items()
        if name not in taken and (not isinstance(value, list | dict) or folded(name) == "region")
    }


def _node_link(data: dict[str, Any]) -> Draft:
    directed = _get(data, "directed") or _get(_get(data, "options"), "type")
    draft = Draft(directed=directed in (True, "true", "directed"))
    nodes = _get(data, "nodes") or []
    if isinstance(nodes, dict):
        nodes = [(v if isinstance(v, dict) else {}) | {"id": k} for k, v in nodes.items()]
    lists = [data[member] for name in _EDGE_LISTS if (member := _member(data, name))]
    if not all(isinstance(items, list) for items in (nodes, *lists)):
        raise InputError('"nodes", "links" and "edges" must be lists')
    if sum(map(bool, lists)) > 1:
        raise InputError('there are both "links" and "edges"; keep one')
    edges = []
    for number, item in enumerate((item for items in lists for item in items), 1):
        with blaming(f"edge {number}"):
            edges.append(_edge(item))
    by_text = _add_nodes(draft, nodes)
    if _has(data, "adjacency") and not edges:
        edges = _adjacency(draft, _get(data, "adjacency"))
    elif not lists:
        note('there is no list of "links" or "edges", so the graph has no edges')
    ends = [end for pair, _ in edges for end in pair]
    # Older D3 files name an end by its position in the list of nodes.
    by_position = all(type(end) is int for end in ends) and (
        not any(_has(_flat(item), "id", "key") for item in nodes if isinstance(item, dict))
        and any(isinstance(item, dict) for item in nodes)
    )
    if ends and nodes and all(type(end) is int and str(end) not in by_text for end in ends):
        by_position = by_position or not any(str(key).isdecimal() for key in draft.nodes)
    keys = list(draft.nodes)
    if by_position and any(type(key) is int and key != number for number, key in enumerate(keys)):
        note('the nodes have no "id", so the ends of links were read as positions in their list')
    for number, (pair, attributes) in enumerate(edges, 1):
        if not nodes:
            source, target = (by_text.setdefault(str(end), end) for end in pair)
            draft.connect(source, target, attributes)
            continue
        if by_position:
            found = [keys[end] if 0 <= end < len(keys) else ("position", end) for end in pair]
        else:
            found = [end if end in draft.nodes else by_text.get(str(end), end) for end in pair]
        draft.connect_declared(found, attributes, f"edge {number}")
    _add_looks(draft, data, nodes, [item for items in lists for item in items])
    return draft


def _add_looks(draft: Draft, data: dict[str, Any], nodes: list[Any], edges: list[Any]) -> None:
    """The graph's own attributes, and Cytoscape's compound nodes and styles."""
    if isinstance(own := _get(data, "graph"), dict) and not _has(own, "nodes"):
        draft.remarks.graph.written = _others(own, REMARKS)
    sheet, left_out = _get(data, "style"), draft.remarks.left_out
    by_text = {str(node): node for node in draft.nodes}
    for node, item in zip(list(draft.nodes), nodes, strict=False):
        if isinstance(item, dict) and isinstance(item.get("data"), dict):
            if (group := by_text.get(str(item["data"].get("parent")), node)) != node:
                draft.parents[node] = group
                draft.groups[group] = str(draft.nodes[group].get("label") or group)
            draft.draw_node(node, styled("node", _flat(item), sheet, left_out))
    for place, item in enumerate(edges):
        if isinstance(item, dict) and isinstance(item.get("data"), dict):
            draft.draw_edge(styled("edge", _flat(item), sheet, left_out), place=place)


def _add_nodes(draft: Draft, nodes: list[Any]) -> dict[str, Hashable]:
    """Add the nodes, and return their keys by text, so that 7 and "7" match."""
    require_within(len(nodes), "nodes")
    items = [_flat(given) if isinstance(given, dict) else {"id": given} for given in nodes]
    # Names that repeat are mere labels, of nodes that links find by position.
    names = [name for item in items if isinstance(name := _get(item, "name"), str | int)]
    keys = ("id", "key", "name") if len(set(names)) == len(names) else ("id", "key")
    for number, item in enumerate(items):
        place = f"node {number + 1}"
        member = _member(item, *keys)
        with blaming(place):
            key = number if member is None else name_from_json(item[member])
        attributes = _others(item, member)
        if not _has(attributes, "label") and _has(attributes, "name"):
            attributes["label"] = _get(attributes, "name")
        draft.declare(key, attributes, place)
    return {str(key): key for key in draft.nodes}


def _edge(given: Any) -> tuple[list[Any], Attributes]:
    if isinstance(given, list) and len(given) in (2, 3):
        extra = given[2] if len(given) == 3 else {}
        attributes = _others(extra if isinstance(extra, dict) else {"weight": extra})
        return [name_from_json(end) for end in given[:2]], attributes
    item = _flat(given) if isinstance(given, dict) else {}
    for names in _ENDS:
        source, target = (_member(item, name) for name in names)
        if source and target:
            # After a simulation, D3 holds whole nodes at the ends of a link.
            ends = [_get(end, "id", "name") if isinstance(end, dict) else end
                    for end in (item[source], item[target])]  # fmt: skip
            return [name_from_json(end) for end in ends], _others(item, source, target)
    raise InputError(f'expected "source" and "target", not {shown(given)}')


def _adjacency(draft: Draft, rows: Any) -> list[tuple[list[Any], Attributes]]:
    """NetworkX's adjacency form, which lists an undirected edge at both ends."""
    if not isinstance(rows, list) or [type(row) for row in rows] != [list] * len(draft.nodes):
        raise InputError('"adjacency" must have a list of neighbours for each node')
    edges, done = [], set()
    for node, row in zip(draft.nodes, rows, strict=True):
        for item in row:
            other = name_from_json(_get(item, "id"))
            if draft.directed or other not in done:
                edges.append(([node, other], _others(item, "id")))
        done.add(node)
    return edges


def _nested(roots: list[Any]) -> Draft:
    names: list[Hashable] = []
    parents: list[int | None] = []
    attributes = {}
    stack: list[tuple[Any, int | None]] = [(root, None) for root in reversed(roots)]
    while stack:
        given, parent = stack.pop()
        item = given if isinstance(given, dict) else {"name": given}
        member = _member(item, "name", "id", "label", "title", "text")
        with blaming("the root" if parent is None else f"a child of {shown(names[parent])}"):
            name = "" if member is None or item[member] is None else name_from_json(item[member])
            # D3 moves the children of a folded node to "_children".
            lists = [value for key, value in item.items() if value and folded(key) == "children"]
            if not all(isinstance(children, list) for children in lists):
                raise InputError(f'the "children" of {shown(name)} must be a list')
        attributes[len(names)] = {k: v for k, v in _others(item, member).items() if v is not None}
        stack += [(child, len(names)) for children in lists[::-1] for child in children[::-1]]
        names.append(name)
        parents.append(parent)
        require_within(len(names), "nodes")
    return tree_draft(names, parents, attributes)


def _parent_list(items: list[Any]) -> Draft:
    draft = Draft(directed=True)
    by_text = _add_nodes(draft, items)
    for node, item in zip(list(draft.nodes), items, strict=True):
        if (parent := _get(item, "parent", "parentid")) not in (None, ""):
            key = name_from_json(parent)
            draft.connect_declared((by_text.get(str(key), key), node), {}, f"node {shown(node)}")
    return draft
