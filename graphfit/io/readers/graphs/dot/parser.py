"""The DOT language of Graphviz. Clusters name regions."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import NamedTuple

from graphfit.io.looks.remarks import Remark
from graphfit.io.looks.vocabulary import INHERITED
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.dot.attributes import (
    has_escapes,
    interpret,
    interpret_node,
    spelled,
)
from graphfit.io.readers.graphs.dot.tokens import Tokens
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note


@dataclass(eq=False)
class _Subgraph:
    """A graph or subgraph. One with a name can be opened again, and keeps its content."""

    name: str
    parent: "_Subgraph | None" = None
    attributes: Attributes = field(default_factory=dict)
    inherited: Attributes = field(default_factory=dict)
    own_defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)
    children: dict[str, "_Subgraph"] = field(default_factory=dict)

    @property
    def is_cluster(self) -> bool:
        marked = self.attributes.get("cluster", "").lower() in ("true", "yes", "1")
        return marked or self.name.lower().startswith("cluster")

    def lineage(self) -> list["_Subgraph"]:
        """This subgraph and those around it, outermost first."""
        lineage = [self]
        while lineage[-1].parent is not None:
            lineage.append(lineage[-1].parent)
        return lineage[::-1]

    def defaults(self, kind: str) -> Attributes:
        return {k: v for scope in self.lineage() for k, v in scope.own_defaults[kind].items()}


class _End(NamedTuple):
    node: str
    port: str = ""


class _Parser:
    """Reads one graph. Subgraphs nest on a stack, each with its unfinished edge statement."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._strict = bool(tokens.take("strict"))
        self._draft = Draft(directed=tokens.expect("graph", "digraph").kind == "digraph")
        self.name = tokens.name() if tokens.next.kind == "id" else ""
        self._scope = _Subgraph(self.name)
        self._subgraphs: list[_Subgraph] = []
        self._merged: dict[Hashable, Attributes] = {}
        self._chain: list[list[_End] | _Subgraph] = []
        self._outer_chains: list[list[list[_End] | _Subgraph]] = []
        tokens.expect("{")
        while self._step():
            pass

    def draft(self) -> Draft:
        """The graph, with its labels, positions and clusters interpreted."""
        draft, root, remarks = self._draft, self._scope, self._draft.remarks
        remarks.dialect, remarks.strict, left_out = "dot", self._strict, remarks.left_out
        names = {"G": str(self.name)}
        remarks.graph = spelled(root.name, root.attributes, names, left_out)
        upright = root.attributes.get("rankdir", "").upper() in ("LR", "RL")
        for node, attributes in draft.nodes.items():
            if attributes or has_escapes(str(node)):
                own = names | {"N": str(node)}
                remarks.nodes[node] = interpret_node(attributes, own, left_out, upright=upright)
        link = "->" if draft.directed else "--"
        for place, (u, v, attributes) in enumerate(draft.edges):
            if attributes:
                own = names | {"T": str(u), "H": str(v), "E": f"{u}{link}{v}"}
                draft.edge_remarks[place] = interpret(attributes, own, left_out)
        self._assign_clusters()
        for subgraph in self._subgraphs:
            if subgraph.attributes and not subgraph.is_cluster:
                said = spelled(subgraph.name, subgraph.attributes, names, {})
                remarks.subgraphs.append(replace(said, members=list(subgraph.members)))
        return draft

    def _step(self) -> bool:
        """Read a statement or one end of an edge. False at the end of the graph."""
        tokens = self._tokens
        if not self._chain:
            if tokens.take(";"):
                return True
            if tokens.take("}"):
                return self._close()
            if keyword := tokens.take("graph", "node", "edge"):
                if tokens.next.kind != "[":
                    raise tokens.error(
                        f"expected '[' after {keyword.text}; quote it if it is a name"
                    )
                own = self._scope.own_defaults.get(keyword.kind, self._scope.attributes)
                own.update(self._attributes())
                return True
        if tokens.next.kind in ("subgraph", "{"):
            self._open()
            return True
        name = tokens.name()
        if not self._chain and tokens.take("="):
            self._scope.attributes[str(name)] = tokens.name()
            return True
        nodes = [self._node(name)]
        while tokens.take(","):
            nodes.append(self._node(tokens.name()))
        self._extend(nodes)
        return True

    def _open(self) -> None:
        tokens, outer = self._tokens, self._scope
        name = tokens.name() if tokens.take("subgraph") and tokens.next.kind == "id" else ""
        tokens.expect("{")
        if name in outer.children:
            self._scope = outer.children[name]
        else:
            around = outer.inherited | outer.attributes
            inherited = {key: around[key] for key in INHERITED if key in around}
            self._scope = _Subgraph(name, outer, inherited=inherited)
            self._subgraphs.append(self._scope)
            if name:
                outer.children[name] = self._scope
        self._outer_chains.append(self._chain)
        self._chain = []
        require_within(len(self._outer_chains), "levels of nesting")

    def _close(self) -> bool:
        inner = self._scope
        if inner.parent is None:
            return False
        self._scope, self._chain = inner.parent, self._outer_chains.pop()
        self._scope.members.update(inner.members)
        self._extend(inner)
        return True

    def _node(self, name: str) -> _End:
        node, port = str(name), []
        while self._tokens.take(":"):
            port.append(self._tokens.name())
        if node not in self._draft.nodes:
            self._draft.mention(node).update(self._scope.defaults("node"))
        self._scope.members[node] = None
        return _End(node, ":".join(port))

    def _extend(self, end: list[_End] | _Subgraph) -> None:
        """Add an end to the statement, and finish it unless an edge goes on from there."""
        self._chain.append(end)
        kind, right = ("digraph", "->") if self._draft.directed else ("graph", "--")
        if self._tokens.take(right):
            return
        if self._tokens.next.kind in ("->", "--"):
            raise self._tokens.error(f"the edges of a {kind} are written {right}")
        attributes = self._attributes()
        ends = [e if isinstance(e, list) else list(map(_End, e.members)) for e in self._chain]
        self._chain = []
        if len(ends) == 1 and isinstance(end, list):
            for node, _ in end:
                self._draft.nodes[node].update(attributes)
        for sources, targets in pairwise(ends):
            require_within(len(self._draft.edges) + len(sources) * len(targets), "edges")
            for source, target in product(sources, targets):
                ports = {"_tailport": source.port, "_headport": target.port}
                ports = {name: port for name, port in ports.items() if port}
                self._edge(source.node, target.node, ports | attributes)

    def _edge(self, source: str, target: str, attributes: Attributes) -> None:
        values = self._scope.defaults("edge") | attributes
        # Graphviz takes edges for one if they have the same key, or if the graph is strict.
        if self._strict or "key" in attributes:
            pair = (source, target) if self._draft.directed else frozenset((source, target))
            identity = pair if self._strict else (pair, attributes["key"])
            if identity in self._merged:
                self._merged[identity].update({name: values[name] for name in attributes})
                return
            self._merged[identity] = values
        self._draft.connect(source, target, values)

    def _attributes(self) -> Attributes:
        tokens, attributes = self._tokens, {}
        while tokens.take("["):
            while not tokens.take("]"):
                name = str(tokens.name())
                attributes[name] = tokens.name() if tokens.take("=") else "true"
                tokens.take(",", ";")
        return attributes

    def _assign_clusters(self) -> None:
        """Each node goes to its innermost cluster; among unrelated ones, to the first."""
        draft, disputed = self._draft, {}
        for cluster in (subgraph for subgraph in self._subgraphs if subgraph.is_cluster):
            short = re.sub(r"(?i)^cluster[_ -]?", "", cluster.name) or str(cluster.name)
            names = {"G": str(cluster.name)}
            given = cluster.inherited | cluster.attributes
            said = spelled(cluster.name, given, names, draft.remarks.left_out)
            said.drawn.setdefault("label", "")
            label = said.drawn["label"] if "label" in cluster.attributes else ""
            draft.groups[cluster] = str(cluster.attributes.get("region") or label or short)
            draft.group_remarks[cluster] = said
            around = cluster.lineage()
            if outer := [subgraph for subgraph in around[1:-1] if subgraph.is_cluster]:
                draft.parents[cluster] = outer[-1]
            for node in cluster.members:
                if node in draft.parents and draft.parents[node] not in around:
                    disputed[node] = True
                    continue
                draft.parents[node] = cluster
                if draft.groups[cluster]:
                    own = draft.remarks.nodes.setdefault(node, Remark())
                    own.written.setdefault("cluster", draft.nodes[node].get("cluster"))
                    draft.nodes[node]["cluster"] = own.read["cluster"] = short
        if disputed:
            note(f"nodes named in two separate clusters stay in the first: {listed(disputed)}")


def parse_dot(text: str) -> list[FileGraph]:
    """The graphs of a DOT text."""
    tokens = Tokens(text)
    graphs = []
    while tokens.next.kind != "end":
        graphs.append(_Parser(tokens))
        tokens.take(";")
    return [FileGraph(graph.name, graph.draft) for graph in graphs]
