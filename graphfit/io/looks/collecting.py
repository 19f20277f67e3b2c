"""The diagram that a NetworkX graph describes."""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from graphfit.io.looks import gml_graphics
from graphfit.io.looks.dot_labels import is_record, read_record
from graphfit.io.looks.fields import ROWS
from graphfit.io.looks.gml_graphics import blocks_in
from graphfit.io.looks.grouping import groups_of
from graphfit.io.looks.html_labels import read_markup
from graphfit.io.looks.items import LOOKS, Item
from graphfit.io.looks.ranking import RankReader
from graphfit.io.looks.remarks import REMARKS, Remark, Remarks
from graphfit.io.looks.styles import Styles, text_of
from graphfit.io.looks.vocabulary import GAPS, OUTLINES, RANKING, UNDRAWN
from graphfit.io.looks.yed import shown_rows
from graphfit.io.text.messages import note
from graphfit.models.diagrams.contents import content_size
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.looks import Cell, EdgeLook, Flow, NodeLook
from graphfit.models.diagrams.originals import NOTHING, Original, Originals
from graphfit.models.diagrams.ranks import Ranks
from graphfit.models.graph import GraphData

if TYPE_CHECKING:
    import networkx as nx

_FLOWS: dict[str, Flow] = {"": "down", "TB": "down", "LR": "right", "BT": "up", "RL": "left"}
_KEPT_BY = {"dot": "; .dot output keeps them", "yed": "; .graphml output keeps them", "plain": ""}
# A note only counts the rest, so that it stays a few lines long.
_MOST_NAMED = 20
_TITLE = "the graph's label"
_SILENT, _PLAIN_NODE, _PLAIN_EDGE = Remark(), NodeLook(), EdgeLook()


class Described(NamedTuple):
    """A graph with its looks, and the note on what pictures leave out, if they do."""

    graph: GraphData
    diagram: Diagram
    notes: list[str]


def described(graph: "nx.Graph[Any]") -> Described:
    """Read the attributes that have Graphviz's names, and the remarks of the graph's file."""
    collector = Collector(graph)
    return Described(collector.graph, collector.diagram, collector.notes())


class Collector:
    """The ``graph`` and the ``diagram``, and on request what only some drawings can follow.

    Whatever has not been asked for by the time of ``notes`` is named there as left out. Without
    ``outer_labels``, a node's ``xlabel`` becomes its last line.
    """

    def __init__(self, graph: "nx.Graph[Any]", *, outer_labels: bool = False) -> None:
        self._outer_labels = outer_labels
        self._steering: dict[str, None] = {}
        self._graph, self._data = graph, GraphData.of(graph)
        self._remarks, self._styles = Remarks.of(graph), Styles()
        self._is_dot = self._remarks.dialect == "dot"
        self._styles.left_out |= self._remarks.left_out
        self._unusable: dict[str, None] = {}
        # NetworkX's readers of DOT keep the graph's attributes and the defaults like this.
        self._shared = {
            kind: shared
            for kind in ("graph", "node", "edge")
            if isinstance(shared := graph.graph.get(kind), Mapping)
        }
        skipped = (REMARKS, "node_default", "edge_default", *self._shared)
        own = {name: value for name, value in graph.graph.items() if name not in skipped}
        self._whole = self._item("graph", own, self._remarks.graph)
        self._whole.given = self._remarks.graph.written | self._whole.given
        self._flow = self._read_flow()
        remarks = self._remarks
        self._nodes = {
            node: self._item("node", given, remarks.nodes.get(node, _SILENT))
            for node, given in graph.nodes.items()
            if given or node in remarks.nodes or self._shared or self._is_dot
        }
        self._groups, self._group_items = groups_of(self._nodes, remarks, self._styles)
        self.graph, self.diagram = self._collect()

    @property
    def states_rankdir(self) -> bool:
        """Is the flow the input's own, and not the default?"""
        return bool(text_of(self._whole.given.get("rankdir")))

    @property
    def has_ports_or_ranks(self) -> bool:
        """Does the input say anything that only a drawing in ranks can follow?"""
        return bool(self._steering.keys() - set(GAPS))

    def ranks(self, *, framed: bool) -> Ranks:
        """What the input asks of a drawing in ranks."""
        nodes = {node: item.given for node, item in self._nodes.items()}
        reader = RankReader(self.graph, nodes, self._styles)
        for index, item, is_reversed in self._edges():
            ports = {n: v for n, v in item.remark.written.items() if n not in item.changed}
            reader.add_edge(index, item.given | ports, is_reversed)
        items, groups = self._group_items, self._groups
        scopes: list[Any] = [(said.written, said.members) for said in self._remarks.subgraphs]
        # Graphviz takes any other rank of a cluster as one within the cluster around it.
        level = {key for key, item in items.items() if item.remark.written.get("rank") == "same"}
        scopes += [({"rank": "same"}, group.members) for group in groups if group.id in level]
        names = {item.remark.name: key for key, item in items.items()}
        ranks = reader.ranks(self._whole.given, scopes, groups, names)
        self._styles.left_out.pop(_TITLE, None)
        unused = GAPS if framed else (*GAPS, "lhead", "ltail")
        self._steering = {name: None for name in self._steering if name in unused}
        return ranks if framed else replace(ranks, frames={})

    def gaps(self) -> list[float | None]:
        """``nodesep`` and ``ranksep`` in points. DOT has them in inches."""
        self._steering = {name: None for name in self._steering if name not in GAPS}
        given = {n: text_of(self._whole.given.get(n)).replace("equally", "").strip() for n in GAPS}
        is_inches = self._is_dot or "graph" in self._shared
        return [self._styles.size(given, name, 72 if is_inches else 1) for name in GAPS]

    def _collect(self) -> tuple[GraphData, Diagram]:
        remarks, labels, nodes = self._remarks, dict(self._data.labels), self._nodes
        if self._is_dot:
            _keep_default_shape_apart(nodes.values())
        node_looks = {node: self._node_look(node, item, labels) for node, item in nodes.items()}
        edge_looks, edge_originals = {}, {}
        for index, item, is_reversed in self._edges():
            edge_looks[index] = self._edge_look(item, is_reversed)
            edge_originals[index] = item.original(self._unusable, reverse=is_reversed)
        groups, group_items = self._groups, self._group_items
        for item in (self._whole, *group_items.values()):
            self._name_undrawn(item.remark.written | item.given)
        background = self._styles.colour(self._whole.given, "bgcolor")
        subgraphs = [Item({}, said, remarks.dialect) for said in remarks.subgraphs]
        if any("rank" in said.written for said in remarks.subgraphs):
            self._steering["ranks"] = None
        originals = Originals(
            remarks.dialect,
            self._whole.original(self._unusable),
            self._originals(nodes),
            _differing(edge_originals, NOTHING),
            self._originals(group_items),
            remarks.strict,
            tuple(item.original(self._unusable) for item in subgraphs),
        )
        diagram = Diagram(
            _differing(node_looks, _PLAIN_NODE),
            _differing(edge_looks, _PLAIN_EDGE),
            groups,
            self._flow,
            text_of(self._whole.given.get("label")).strip("\n"),
            originals if _says_anything(originals) else Originals(),
            None if background in ("none", "#ffffff") else background,
        )
        if diagram.title:
            self._styles.left_out[_TITLE] = None
        return replace(self._data, labels=labels), diagram

    def _item(self, kind: str, given: Mapping[Any, Any], said: Remark) -> Item:
        if kind in self._shared:
            given = {**self._shared[kind], **given}
        item = Item(given, said, self._remarks.dialect)
        if kind != "graph" and "graphics" in given:
            blocks = blocks_in(given, "graphics"), blocks_in(given, "LabelGraphics")
            left_out = self._styles.left_out
            if kind == "node":
                item.given = gml_graphics.node_graphics(*blocks, left_out) | item.given
            else:
                drawn = gml_graphics.edge_graphics(*blocks, left_out, from_yed=False)
                item.given = drawn | item.given
        return item

    def _read_flow(self) -> Flow:
        word = text_of(self._whole.given.get("rankdir")).upper()
        if word not in _FLOWS:
            self._styles.refuse(self._whole.given, "rankdir")
        return _FLOWS.get(word, "down")

    def _edges(self) -> Iterator[tuple[int, Item, bool]]:
        """The edges of which anything is said, and whether NetworkX swapped their ends."""
        graph: Any = self._graph
        known = self._remarks.edges
        keyed = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges.data()
        for index, (u, v, *key, given) in enumerate(keyed):
            number = key[0] if key else 0
            said = known.get((u, v, number))
            swapped = None if said or self._data.directed else known.get((v, u, number))
            if given or said or swapped or self._shared:
                yield index, self._item("edge", given, said or swapped or _SILENT), bool(swapped)

    def _node_look(self, node: Hashable, item: Item, labels: dict[Hashable, str]) -> NodeLook:
        given, styles = item.given, self._styles
        if "label" not in item.remark.drawn or "label" in item.changed:
            given |= self._marked_up(node, given)
        if given.get("label") is not None:
            labels[node] = str(given["label"])
        elif node not in labels and (name := text_of(given.get("name"))):
            labels[node] = name
        self._name_undrawn(given)
        if ROWS not in given and LOOKS.isdisjoint(given.keys() - {"label"}):
            return _PLAIN_NODE
        look = styles.node(given, dot=self._is_dot)
        if self._is_dot:
            inches = {n for n in ("width", "height") if n in item.remark.written} - item.changed
            sizes: Any = {name: styles.size(given, name, 72) for name in sorted(inches)}
            look = replace(look, **sizes)
        beside = text_of(given.get("xlabel"))
        if self._outer_labels:
            look = replace(look, outer_label="" if look.invisible else beside)
            if beside and look.is_round:  # It may be a mere dot, of which one size is given.
                look = replace(
                    look, width=look.width or look.height, height=look.height or look.width
                )
        elif beside and look.outline == "point":
            styles.left_out["the xlabel of a point"] = None
        elif beside and look.rows:
            look = replace(look, rows=(*look.rows, (Cell(beside),)))
        elif beside:
            labels[node] = "\n".join(filter(None, (labels.get(node, str(node)), beside)))
        if text_of(given.get("shape")).lower() in ("square", "msquare"):
            needed = content_size(labels.get(node, str(node)), look, wrap=True)
            side = float(max(*needed, look.width or 0, look.height or 0))
            look = replace(look, width=side, height=side)
        return look

    def _marked_up(self, node: Hashable, given: Mapping[str, Any]) -> dict[str, Any]:
        """The fields of a record or table in a label that no file's reader has seen to."""
        label = given.get("label")
        if isinstance(label, str) and re.match(r"(?i)<\s*<table\b", label) and label[-1] == ">":
            markup = read_markup(label[1:-1])
        elif isinstance(label, str) and is_record(given.get("shape")):
            upright = self._flow in ("left", "right")
            markup = read_record(label, {"N": str(node)}, html=False, upright=upright)
        else:
            return {}
        self._styles.left_out |= dict.fromkeys(markup.left_out)
        return shown_rows(markup.rows)

    def _edge_look(self, item: Item, is_reversed: bool) -> EdgeLook:
        self._name_undrawn(item.remark.written | item.given)
        if LOOKS.isdisjoint(item.given):
            return _PLAIN_EDGE
        look = self._styles.edge(item.given, directed=self._data.directed, dot=self._is_dot)
        return look.reversed() if is_reversed else look

    def _name_undrawn(self, given: Mapping[str, Any]) -> None:
        for name in given:
            if name in UNDRAWN and text_of(given[name]):
                self._styles.left_out[UNDRAWN[name]] = None
            elif (name in RANKING or name in GAPS) and text_of(given[name]):
                self._steering[RANKING.get(name, name)] = None

    def _originals(self, items: Mapping[Hashable, Item]) -> dict[Hashable, Original]:
        found = {key: item.original(self._unusable) for key, item in items.items()}
        return _differing(found, NOTHING)

    def notes(self) -> list[str]:
        """Warn of faults in the input, and return the note for the result."""
        if refused := self._styles.refused:
            note(f"ignored values that are unknown or out of range: {_named(refused)}")
        if self._unusable:
            note(f"no output holds the attributes that are objects: {_named(self._unusable)}")
        if left_out := self._styles.left_out | self._steering:
            return [f"pictures leave out {_named(left_out)}{_KEPT_BY[self._remarks.dialect]}"]
        return []


def _keep_default_shape_apart(nodes: Collection[Item]) -> None:
    """Graphviz's default is an ellipse. A box is smaller, and will do unless the file has both."""
    shapes = (text_of(item.given.get("shape")).lower() for item in nodes)
    if any(OUTLINES.get(shape) in ("box", "rounded") for shape in shapes):
        for item in nodes:
            if not text_of(item.given.get("shape")) and not item.given.get(ROWS):
                item.given["shape"] = "ellipse"


def _named(things: Mapping[str, None]) -> str:
    more = f" and {len(things) - _MOST_NAMED:,} more" if len(things) > _MOST_NAMED else ""
    return ", ".join(list(things)[:_MOST_NAMED]) + more


def _differing(table: Mapping[Any, Any], usual: object) -> dict[Any, Any]:
    return {key: value for key, value in table.items() if value != usual}


def _says_anything(originals: Originals) -> bool:
    """A graph's name and the order of an edge's ends do not make it more than a plain graph."""
    edges = (replace(edge, reversed=False) != NOTHING for edge in originals.edges.values())
    has_attributes = bool(originals.graph.attributes.keys() - {"name"})
    nodes = (node.attributes.keys() - {"label"} or node.markup for node in originals.nodes.values())
    html = (node.html for node in originals.nodes.values())
    others = originals.groups or originals.subgraphs
    return has_attributes or bool(others) or any(edges) or any(nodes) or any(html)
