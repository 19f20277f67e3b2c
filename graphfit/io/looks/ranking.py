"""The attributes that steer a drawing in ranks: ``rank``, ``minlen``, ports and their like."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, get_args

import networkx as nx

from graphfit.io.looks.fields import OWN_PORTS, ROWS
from graphfit.io.looks.styles import Given, Styles, text_of
from graphfit.models.diagrams.looks import Cell, Group
from graphfit.models.diagrams.ports import COMPASS, Port
from graphfit.models.diagrams.ranks import FIRST, LAST, LONGEST_EDGE, RankKind, Ranks, SharedRank
from graphfit.models.graph import GraphData

_ENDS = "tail", "head"


class RankReader:
    """Collects the wishes of a graph's items. ``styles`` keeps the values that mean nothing."""

    def __init__(self, graph: GraphData, nodes: Mapping[Hashable, Given], styles: Styles) -> None:
        self._graph, self._nodes, self._styles = graph, nodes, styles
        self._lengths: dict[int, int | None] = {}
        self._ports: dict[int, Port] = {}
        self._frame_names: dict[int, str] = {}

    def add_edge(self, index: int, given: Given, is_reversed: bool) -> None:
        """``is_reversed``: the problem has the edge's ends the other way round than the file."""
        if text_of(given.get("constraint")).strip().lower() in ("false", "no", "0"):
            self._lengths[index] = None
        elif (length := self._styles.number(given, "minlen", LONGEST_EDGE)) not in (None, 1):
            self._lengths[index] = int(length or 0)
        for role, word in enumerate(_ENDS):
            end = 2 * index + (role ^ is_reversed)
            if name := text_of(given.get(f"l{word}")):
                self._frame_names[end] = name
            if name := text_of(given.get(f"{word}port")):
                port = self._port(self._graph.edges[index][end & 1], name, f"{word}port")
                self._ports |= {end: port} if port != Port() else {}

    def ranks(
        self,
        whole: Given,
        subgraphs: Iterable[tuple[Given, Iterable[Hashable]]],
        groups: Sequence[Group],
        names: Mapping[str, Hashable],
    ) -> Ranks:
        """``subgraphs`` are attributes with members, and ``names`` the file's names of groups."""
        number = {node: place for place, node in enumerate(self._graph.nodes)}
        known = {str(node): place for node, place in number.items()}
        scopes = [
            (given, [known[str(node)] for node in members if str(node) in known])
            for given, members in subgraphs
        ]
        ordering = [(whole, list(number.values())), *scopes]
        ordering += [(given, [number[node]]) for node, given in self._nodes.items()]
        ordered = {n for given, nodes in ordering if given.get("ordering") == "out" for n in nodes}
        if any(given.get("ordering") == "in" for given, _ in ordering):
            self._styles.left_out["ordering=in"] = None
        frames = self._frames(groups, names)
        return Ranks(self._shared(scopes), self._lengths, self._ports, frames, (*sorted(ordered),))

    def _port(self, node: Hashable, text: str, attribute: str) -> Port:
        """As in Graphviz, a cell's name goes before a compass point of the same spelling."""
        given = self._nodes.get(node, {})
        rows = [row for row in given.get(ROWS) or () if row]
        cells = {
            name.casefold(): (row, place)
            for row in reversed(range(len(rows)))
            for place, cell in enumerate(rows[row])
            if (name := Cell(*cell).port)
        }
        if (text := text.casefold()) in cells:
            return Port(cells[text])
        parts = re.fullmatch(r"(?s)(.*?)(?:(?:^|:)([ns]?[ew]?|[c_]))?", text)
        name, compass = parts.groups("") if parts else (text, "")
        # The name of a label's only field, or of its whole table, stands for the node.
        if name and name not in cells and name not in given.get(OWN_PORTS, ()):
            self._styles.refuse({attribute: f"{node}:{text}"}, attribute)
        return Port(cells.get(name), compass if compass in COMPASS else "")

    def _shared(self, scopes: list[tuple[Given, list[int]]]) -> tuple[SharedRank, ...]:
        """Sets with a common node are one, and so are all that ask to be first, or last."""
        sets: Any = nx.utils.UnionFind()
        extremes: dict[tuple[str, ...], tuple[Any, int]] = {}
        for given, nodes in scopes:
            kind = text_of(given.get("rank")).strip().lower()
            if kind in get_args(RankKind) and nodes:
                sets.union(*nodes)
                for extreme in (e for e in (FIRST, LAST) if kind in e):
                    before, node = extremes.get(extreme, (kind, nodes[0]))
                    sets.union(node, nodes[0])
                    extremes[extreme] = max(before, kind, key=extreme.index), node
            elif kind and nodes:
                self._styles.refuse(given, "rank")
        kinds: dict[int, RankKind] = {}
        for kind, node in extremes.values():
            if kinds.setdefault(sets[node], kind) != kind:
                self._styles.refuse({"rank": kind}, "rank")
        found = (SharedRank(kinds.get(sets[min(s)], "same"), (*sorted(s),)) for s in sets.to_sets())
        return tuple(sorted(rank for rank in found if rank.kind != "same" or rank.nodes[1:]))

    def _frames(self, groups: Sequence[Group], names: Mapping[str, Hashable]) -> dict[int, int]:
        place = {group.id: number for number, group in enumerate(groups)}
        home = {node: group.id for group in groups for node in group.members}

        def holds(wanted: Hashable, node: Hashable) -> bool:
            at = home.get(node)
            while at is not None and at != wanted:
                at = groups[place[at]].parent
            return at is not None

        found = {}
        for end, name in self._frame_names.items():
            group, edge = names.get(name, name), self._graph.edges[end >> 1]
            if holds(group, edge[end & 1]) and not holds(group, edge[1 - end % 2]):
                found[end] = place[group]
            else:
                self._styles.refuse({f"l{_ENDS[end & 1]}": name}, f"l{_ENDS[end & 1]}")
        return found
