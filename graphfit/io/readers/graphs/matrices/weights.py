"""Spatial weights: GAL and GWT files, and libpysal's ``W`` and ``Graph`` objects."""

import re
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import networkx as nx

from graphfit.errors import InputError
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, shown
from graphfit.io.text.values import coordinate

ID_FIELD = "weights_id_field"
"""A graph attribute that all weights have: the property of the map that holds their ids, or ''."""
OBSERVATIONS = "weights_observations"
"""A graph attribute of a GWT file that leaves its islands out: how many nodes it is about."""
MAY_OMIT = "weights_may_omit"
"""A graph attribute of weights that may leave their islands out, and do not say how many."""

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_Link = tuple[Hashable, Hashable, Attributes]
_Rows = Iterator[tuple[int, list[str]]]


def parse_gal(text: str) -> Draft:
    """A header, and for each node a line with its number of neighbours and a line with them."""
    draft, count, rows = _begin(text)
    links: list[_Link] = []
    for line, words in rows:
        if len(words) != 2 or not _is_count(words[1]):
            raise InputError(
                f"line {line}: expected a node and its number of neighbours, not {listed(words)}"
            )
        node, wanted = words[0], int(words[1])
        draft.declare(node, {}, f"line {line}")
        others: list[str] = []
        while len(others) < wanted and (row := next(rows, None)):
            others += row[1]
        if len(others) != wanted:
            raise InputError(
                f"line {line}: node {shown(node)} is to have {wanted} neighbours, but has "
                f"{len(others)}{'; is the file cut off?' * (len(others) < wanted)}"
            )
        links += ((node, other, {}) for other in others)
        require_within(len(links), "edges")
    if len(draft.nodes) != count:
        raise InputError(f"the header says {count:,} nodes, but the file has {len(draft.nodes):,}")
    if strangers := dict.fromkeys(v for _, v, _ in links if v not in draft.nodes):
        raise InputError(f"some neighbours have no entry of their own: {listed(strangers)}")
    return _connected(draft, links)


def parse_gwt(text: str) -> Draft:
    """A header, and a line with two nodes and a weight for each pair."""
    draft, count, rows = _begin(text)
    links: list[_Link] = []
    for line, words in rows:
        try:
            source, target, weight = words
            links.append((source, target, {"weight": coordinate(weight)}))
        except ValueError:
            raise InputError(
                f"line {line}: expected two nodes and a weight, not {listed(words)}"
            ) from None
        draft.mention(source)
        require_within(len(links), "edges")
    _connected(draft, links)
    if len(draft.nodes) > count:
        raise InputError(f"the header says {count:,} nodes, but the file has {len(draft.nodes):,}")
    if len(draft.nodes) < count:
        draft.attributes[OBSERVATIONS] = count
    return draft


def listed_weights(rows: Draft) -> Draft:
    """From the rows of libpysal's adjacency list, which may or may not have the islands."""
    links = [
        (u, v, given | {"weight": coordinate(given["weight"])} if "weight" in given else given)
        for u, v, given in rows.edges
    ]
    return _connected(Draft(nodes=rows.nodes, attributes={ID_FIELD: "", MAY_OMIT: True}), links)


def weights_graph(source: Any) -> "nx.Graph[Any] | None":
    """The graph of an object that has ``neighbors`` and ``weights`` by id; else None."""
    if not all(hasattr(getattr(source, name, None), "items") for name in ("neighbors", "weights")):
        return None
    weights, draft = source.weights, Draft(attributes={ID_FIELD: ""})
    for node in getattr(source, "id_order", source.neighbors):
        draft.mention(_plain(node))
    links = (
        (_plain(node), _plain(other), {"weight": float(weight)})
        for node, others in source.neighbors.items()
        for other, weight in zip(others, weights[node], strict=True)
    )
    return _connected(draft, links).finish()


def _plain(key: Any) -> Hashable:
    plain: Hashable = key.item() if hasattr(key, "item") else key
    return plain


def _connected(draft: Draft, links: Iterable[_Link]) -> Draft:
    """Symmetric weights are undirected. A node's weight of 0 on itself only marks an island."""
    values = {(u, v): given for u, v, given in links if u != v or given.get("weight") != 0}
    draft.directed = any(values.get((v, u)) != given for (u, v), given in values.items())
    done = set()
    for (u, v), given in values.items():
        if draft.directed or (v, u) not in done:
            draft.connect(u, v, given)
            done.add((u, v))
    return draft


def _rows(text: str) -> _Rows:
    for line, content in enumerate(text.split("\n"), 1):
        if words := [quoted or plain for quoted, plain in _WORD.findall(content)]:
            yield line, words


def _begin(text: str) -> tuple[Draft, int, _Rows]:
    """An empty draft, the number of nodes, and the rows below the header.

    The header is that number alone, or as in ``0 49 columbus POLYID`` with the ids' property.
    The first number there is a flag, which means nothing here.
    """
    rows = _rows(text)
    line, words = next(rows, (1, [""]))
    count = words[0] if len(words) == 1 else words[1]
    if not _is_count(count) or (len(words) > 1 and not _is_count(words[0])):
        raise InputError(
            f"line {line}: expected the number of nodes, alone or after a flag, not {listed(words)}"
        )
    return Draft(attributes={ID_FIELD: words[-1] if len(words) > 3 else ""}), int(count), rows


def _is_count(word: str) -> bool:
    return word.isdecimal() and len(word) < 10
