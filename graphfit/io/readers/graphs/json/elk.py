"""ELK's JSON, as elkjs takes and returns it, with the older edges of KLay too."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.json.members import others
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import shown
from graphfit.io.text.values import coordinate, name_from_json

_RANKDIRS = {"DOWN": "TB", "RIGHT": "LR", "UP": "BT", "LEFT": "RL"}
_COMPASS = {"NORTH": "n", "EAST": "e", "SOUTH": "s", "WEST": "w"}
_LABELS = {"HEAD": "headlabel", "TAIL": "taillabel"}
# These are followed, or only say how ELK is to work.
_SETTLED = ("algorithm", "direction", "hierarchyHandling", "side", "portConstraints")
_SIZES = ("width", "height")

_Object = dict[str, Any]


class _End(NamedTuple):
    """What an id in an edge stands for: a node, and for a port the side that it is on."""

    node: Hashable
    compass: str = ""


def is_elk(data: Any) -> bool:
    """Are the ``children`` nodes of a graph? A tree's have no edges, options, ports or boxes."""
    if not isinstance(data, dict) or not isinstance(data.get("children"), list) or "nodes" in data:
        return False
    stack, are_boxes = [data], bool(data["children"])
    while stack:
        item = stack.pop()
        if not isinstance(item, dict) or (item is not data and "id" not in item):
            return False
        if "layoutOptions" in item or isinstance(item.get("edges"), list):
            return True
        if isinstance(children := item.get("children"), list) and children:
            stack += children
        else:
            are_boxes &= "name" not in item and all(size in item for size in _SIZES)
    return are_boxes


def elk_draft(root: _Object) -> Draft:
    """A node with children is a group. An edge may be listed in any node."""
    draft = Draft(directed=True)
    ends: dict[str, _End] = {}
    edges = _objects(root, "edges")
    if rankdir := _RANKDIRS.get(_options(root, draft).get("direction", "")):
        draft.remarks.graph.written["rankdir"] = rankdir
    # The whole graph's own ports belong to no node, so each is one.
    outermost = [*_objects(root, "children"), *_objects(root, "ports")]
    require_within(len(outermost), "nodes")
    stack: list[tuple[_Object, Hashable, int, float, float]]
    stack = [(item, None, 0, 0.0, 0.0) for item in reversed(outermost)]
    while stack:
        item, group, depth, left, top = stack.pop()
        require_within(depth, "levels of nesting")
        node = _id(item, "node")
        with blaming(f"node {shown(node)}"):
            left, top = left + _number(item, "x"), top + _number(item, "y")
            children = _objects(item, "children")
            _add_node(draft, ends, item, node, None if children else (left, top))
            edges += _objects(item, "edges")
        if group is not None:
            draft.parents[node] = group
        if children:
            draft.groups[node] = str(draft.nodes[node].get("label") or node)
        stack += ((child, node, depth + 1, left, top) for child in reversed(children))
    for number, edge in enumerate(edges, 1):
        with blaming(f"edge {shown(edge.get('id', number))}"):
            _add_edge(draft, ends, edge)
    return draft


def _add_node(
    draft: Draft,
    ends: dict[str, _End],
    item: _Object,
    node: Hashable,
    corner: tuple[float, float] | None,
) -> None:
    """``corner`` is the upper left one of a box, with y pointing down. A group has none."""
    attributes = others(item, "id", "x", "y", "$H", *_SIZES) | _texts(item)
    if corner:
        width, height = (_number(item, name) for name in _SIZES)
        attributes |= {name: item[name] for name in _SIZES if _number(item, name)}
        if "x" in item and "y" in item:
            attributes |= {"x": corner[0] + width / 2, "y": -corner[1] - height / 2}
    _options(item, draft)
    _add_end(ends, node, _End(node))
    draft.mention(node).update(attributes)
    for port in _objects(item, "ports"):
        compass = _COMPASS.get(_options(port, draft).get("side", ""), "")
        _add_end(ends, _id(port, "port"), _End(node, compass))
        if not compass:
            draft.remarks.left_out["ports that name no side"] = None
        if _texts(port):
            draft.remarks.left_out["the labels of ports"] = None


def _add_end(ends: dict[str, _End], key: Hashable, end: _End) -> None:
    if ends.setdefault(str(key), end) is not end:
        raise InputError(f"two nodes or ports have the id {shown(key)}")


def _add_edge(draft: Draft, ends: dict[str, _End], edge: _Object) -> None:
    taken = ("id", "source", "target", "sourcePort", "targetPort", "container")
    attributes, nodes = others(edge, *taken) | _texts(edge), []
    for role, side in (("source", "tailport"), ("target", "headport")):
        single = edge.get(f"{role}Port", edge.get(role))
        given = edge.get(f"{role}s", [] if single is None else [single])
        if not isinstance(given, list) or not given:
            raise InputError(f'expected "{role}s" with the id of a node or port')
        if len(given) > 1:
            raise InputError(f"a hyperedge, with several {role}s, cannot be drawn; use plain edges")
        end = ends.get(str(name_from_json(given[0])))
        if end is None:
            raise InputError(f"its {role} {shown(given[0])} is not among the nodes and ports")
        nodes.append(end.node)
        attributes |= {side: end.compass} if end.compass else {}
    _options(edge, draft)
    draft.connect(nodes[0], nodes[1], attributes)


def _objects(item: _Object, name: str) -> list[_Object]:
    found = item.get(name) or []
    if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
        raise InputError(f'"{name}" must be a list of objects, not {shown(found)}')
    return list(found)


def _id(item: _Object, kind: str) -> Hashable:
    if item.get("id") is None:
        raise InputError(f'a {kind} has no "id": {shown(item)}')
    return name_from_json(item["id"])


def _number(item: _Object, name: str) -> float:
    return coordinate(item.get(name) or 0)


def _options(item: _Object, draft: Draft | None = None) -> dict[str, str]:
    """Layout options by the last word of their names. ``draft`` hears of those not followed."""
    holders = (item.get(name) for name in ("properties", "layoutOptions"))
    found = {}
    for name, value in (pair for h in holders if isinstance(h, dict) for pair in h.items()):
        word = name.rpartition(".")[2].replace("portSide", "side")
        found[word] = value.upper() if isinstance(value, str) else ""
        if draft and word not in _SETTLED:
            draft.remarks.left_out[f"the option {name:.60}"] = None
    return found


def _texts(item: _Object) -> Attributes:
    """Several labels in one place are the lines of one."""
    lines: dict[str, list[str]] = {}
    for label in _objects(item, "labels"):
        if label.get("text") not in (None, ""):
            place = _LABELS.get(_options(label).get("placement", ""), "label")
            lines.setdefault(place, []).append(str(name_from_json(label["text"])))
    return {place: "\n".join(texts) for place, texts in lines.items()}
