"""Graphs in JSON: lists of nodes and links, and trees of nested children."""

from collections.abc import Hashable
from functools import partial
from typing import Any

from graphfit.errors import InputError, blaming
from graphfit.io.looks.cytoscape import styled
from graphfit.io.looks.remarks import REMARKS
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft, tree_draft
from graphfit.io.readers.graphs.json.elk import elk_draft, is_elk
from graphfit.io.readers.graphs.json.members import has, others, spelling_of, value_of
from graphfit.io.readers.graphs.tables.spellings import merge_spellings, without_point
from graphfit.io.text.json import parse_json
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import folded, name_from_json

_EDGE_LISTS = ("links", "edges")
_OF_SHAPES = ("FeatureCollection", "Feature", "Polygon", "MultiLineString", "Topology")
_READ_LISTS = (*_EDGE_LISTS, "nodes", "vertices", "elements", "adjacency")
_ENDS = (("source", "target"), ("from", "to"))


def parse_json_graph(text: str) -> list[FileGraph]:
    """The graphs of a JSON text."""
    graphs = _graphs(parse_json(text, spelling=True, deep=True))
    return [FileGraph(_graph_name(graph), partial(_draft, graph)) for graph in graphs]


def _draft(data: Any) -> Draft:
    if is_elk(data):
        return elk_draft(data)
    if has(data, "nodes", *_EDGE_LISTS) and (has(data, "nodes") or not has(data, "children")):
        return _node_link(data)
    items = data if isinstance(data, list) else [data]
    if isinstance(data, list) and data and all(map(_has_ends, data)):
        return _node_link({"edges": data})
    if any(has(item, "children") for item in items) or _is_leaf(data):
        return _nested(items)
    if isinstance(data, list) and data and any(has(item, "parent", "parentid") for item in data):
        return _parent_list(data)
    if isinstance(data, list) and data and (isinstance(data[0], list) or has(data[0], *_ENDS[0])):
        return _node_link({"edges": data})
    if isinstance(data, dict) and data.get("type") in _OF_SHAPES:
        from graphfit.io.readers.graphs.tables.lines import lines_draft
        from graphfit.io.readers.maps.features import layer_of

        return lines_draft(layer_of(data))
    found = f"the members {listed(data)}" if isinstance(data, dict) and data else shown(data)
    raise InputError(
        f'expected "nodes" with "links" or "edges", or a tree of "name" and "children", not {found}'
    )


def _has_ends(item: Any) -> bool:
    return any(has(item, source) and has(item, target) for source, target in _ENDS)


def _require_no_edges(item: dict[str, Any], owner: str, *read: str | None) -> list[str]:
    """The lists in an object that are not ``read``. Without its edges it would be another graph."""
    skipped = [k for k, v in item.items() if v and isinstance(v, list) and k not in read]
    for name in skipped:
        first = item[name][0]
        if _has_ends(first) or has(first, "sources") or folded(name) == "edges":
            raise InputError(
                f"{owner} has edges in {shown(name)}, which is not read; list all nodes in "
                '"nodes" and all edges in "edges"'
            )
    return skipped


def _may_name_nodes(items: list[Any]) -> bool:
    """A position or a colour is a list too, but of numbers."""
    return isinstance(items[0], str | dict)


def _note_skipped(names: dict[str, None]) -> None:
    if names:
        note(f"skipped the lists that nodes have in {listed(names)}; they give no nodes or edges")


def _is_leaf(data: Any) -> bool:
    return has(data, "name") and not any(isinstance(v, list | dict) for v in data.values())


def _graphs(data: Any) -> list[Any]:
    if isinstance(value_of(data, "graphs"), list):
        return list(value_of(data, "graphs"))
    if isinstance(data, list) and data and all(has(item, "nodes") or is_elk(item) for item in data):
        return data
    if isinstance(elements := value_of(data, "elements"), list) and not has(data, "nodes"):
        is_edge = [has(value_of(item, "data"), "source") for item in elements]
        nodes, edges = (
            [item for item, kind in zip(elements, is_edge, strict=True) if kind == wanted]
            for wanted in (False, True)
        )
        return [data | {"nodes": nodes, "edges": edges}]
    for wrapper in ("graph", "elements"):
        if is_elk(value_of(data, wrapper)):
            return [value_of(data, wrapper)]
        if not has(data, "nodes") and has(value_of(data, wrapper), "nodes"):
            return [data | value_of(data, wrapper)]
    return [data]


def _graph_name(data: Any) -> str | None:
    name = value_of(data, "name", "id", "label") or value_of(value_of(data, "graph"), "name")
    return name if isinstance(name, str) else None


def _flat(item: dict[str, Any]) -> Attributes:
    """Cytoscape, Graphology and JSON Graph Format keep attributes one level down."""
    inner = (item.get(name) for name in ("data", "attributes", "metadata", "position"))
    return {k: v for values in inner if isinstance(values, dict) for k, v in values.items()} | item


def _node_link(data: dict[str, Any]) -> Draft:
    directed = value_of(data, "directed") or value_of(value_of(data, "options"), "type")
    draft = Draft(directed=directed in (True, "true", "directed"))
    nodes = value_of(data, "nodes", "vertices") or []
    if value_of(data, "hyperedges"):
        raise InputError("a hyperedge cannot be drawn; use plain edges")
    _require_no_edges(data, "the graph", *(spelling_of(data, name) for name in _READ_LISTS))
    if isinstance(nodes, dict):
        nodes = [(v if isinstance(v, dict) else {}) | {"id": k} for k, v in nodes.items()]
    lists = [data[member] for name in _EDGE_LISTS if (member := spelling_of(data, name))]
    if not all(isinstance(items, list) for items in (nodes, *lists)):
        raise InputError('"nodes", "links" and "edges" must be lists')
    if sum(map(bool, lists)) > 1:
        raise InputError('there are both "links" and "edges"; keep one')
    require_within(len(nodes), "nodes")
    require_within(sum(map(len, lists)), "edges")
    edges = []
    for number, item in enumerate((item for items in lists for item in items), 1):
        with blaming(f"edge {number}"):
            edges.append(_edge(item))
    by_text = _add_nodes(draft, nodes)
    if has(data, "adjacency") and not edges:
        edges = _adjacency(draft, value_of(data, "adjacency"))
    elif not lists:
        note('there is no list of "links" or "edges", so the graph has no edges')
    ends = [end for pair, _ in edges for end in pair]
    # Older D3 files name an end by its position in the list of nodes.
    by_position = all(type(end) is int for end in ends) and (
        not any(has(_flat(item), "id", "key") for item in nodes if isinstance(item, dict))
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
    if not nodes:
        merge_spellings(draft)
    _add_looks(draft, data, nodes, [item for items in lists for item in items])
    return draft


def _add_looks(draft: Draft, data: dict[str, Any], nodes: list[Any], edges: list[Any]) -> None:
    """The graph's own attributes, and Cytoscape's compound nodes and styles."""
    if isinstance(own := value_of(data, "graph"), dict) and not has(own, "nodes"):
        draft.remarks.graph.written = others(own, REMARKS)
    sheet, left_out = value_of(data, "style"), draft.remarks.left_out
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
    names = [name for item in items if isinstance(name := value_of(item, "name"), str | int)]
    keys = ("id", "key", "name") if len(set(names)) == len(names) else ("id", "key")
    skipped: dict[str, None] = {}
    for number, item in enumerate(items):
        place = f"node {number + 1}"
        member = spelling_of(item, *keys)
        with blaming(place):
            key = number if member is None else name_from_json(item[member])
        lists = _require_no_edges(item, place, member, "classes")
        skipped |= {name: None for name in lists if _may_name_nodes(item[name])}
        attributes = others(item, member)
        if not has(attributes, "label") and has(attributes, "name"):
            attributes["label"] = value_of(attributes, "name")
        draft.declare(key, attributes, place)
    _note_skipped(skipped)
    by_text = {str(key): key for key in draft.nodes}
    # pandas writes whole numbers as 7.0 in a column that has a gap.
    twins = {f"{text}.0": key for text, key in by_text.items() if text.isdecimal()}
    return twins | {str(without_point(text)): key for text, key in by_text.items()} | by_text


def _edge(given: Any) -> tuple[list[Any], Attributes]:
    if isinstance(given, list) and len(given) in (2, 3):
        extra = given[2] if len(given) == 3 else {}
        attributes = others(extra if isinstance(extra, dict) else {"weight": extra})
        return [name_from_json(end) for end in given[:2]], attributes
    item = _flat(given) if isinstance(given, dict) else {}
    for names in _ENDS:
        source, target = (spelling_of(item, name) for name in names)
        if source and target:
            # After a simulation, D3 holds whole nodes at the ends of a link.
            ends = [value_of(end, "id", "name") if isinstance(end, dict) else end
                    for end in (item[source], item[target])]  # fmt: skip
            return [name_from_json(end) for end in ends], others(item, source, target)
    raise InputError(f'expected "source" and "target", not {shown(given)}')


def _adjacency(draft: Draft, rows: Any) -> list[tuple[list[Any], Attributes]]:
    """NetworkX's adjacency form, which lists an undirected edge at both ends."""
    if not isinstance(rows, list) or [type(row) for row in rows] != [list] * len(draft.nodes):
        raise InputError('"adjacency" must have a list of neighbours for each node')
    edges, done = [], set()
    for node, row in zip(draft.nodes, rows, strict=True):
        for item in row:
            other = name_from_json(value_of(item, "id"))
            if draft.directed or other not in done:
                edges.append(([node, other], others(item, "id")))
        done.add(node)
    return edges


def _nested(roots: list[Any]) -> Draft:
    names: list[Hashable] = []
    parents: list[int | None] = []
    attributes = {}
    skipped: dict[str, None] = {}
    stack: list[tuple[Any, int | None]] = [(root, None) for root in reversed(roots)]
    while stack:
        given, parent = stack.pop()
        item = given if isinstance(given, dict) else {"name": given}
        member = spelling_of(item, "name", "id", "label", "title", "text")
        with blaming("the root" if parent is None else f"a child of {shown(names[parent])}"):
            name = "" if member is None or item[member] is None else name_from_json(item[member])
            # D3 moves the children of a folded node to "_children".
            lists = [value for key, value in item.items() if value and folded(key) == "children"]
            if not all(isinstance(children, list) for children in lists):
                raise InputError(f'the "children" of {shown(name)} must be a list')
        read = (key for key in item if folded(key) == "children")
        unread = _require_no_edges(item, f"the node {shown(name)}", member, *read)
        skipped |= {key: None for key in unread if _may_name_nodes(item[key])}
        attributes[len(names)] = {k: v for k, v in others(item, member).items() if v is not None}
        stack += [(child, len(names)) for children in lists[::-1] for child in children[::-1]]
        names.append(name)
        parents.append(parent)
        require_within(len(names), "nodes")
    _note_skipped(skipped)
    return tree_draft(names, parents, attributes)


def _parent_list(items: list[Any]) -> Draft:
    draft = Draft(directed=True)
    by_text = _add_nodes(draft, items)
    for node, item in zip(list(draft.nodes), items, strict=True):
        if (parent := value_of(item, "parent", "parentid")) not in (None, ""):
            key = name_from_json(parent)
            draft.connect_declared((by_text.get(str(key), key), node), {}, f"node {shown(node)}")
    return draft
