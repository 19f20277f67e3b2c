"""Newick trees of any depth."""

import re
from dataclasses import dataclass, field

from graphfit.io.limits import require_within
from graphfit.io.messages import cut_off, error_at, listed, note, shown
from graphfit.io.readers.graphs.draft import Attributes, Draft, pick_graph, tree_draft
from graphfit.io.readers.values import plain_number

_TOKEN = re.compile(
    r"""\s+ | \[(?:[^\[\]]++|\[[^\[\]]*+\])*+\] | (?P<mark>[(),;])
    | :\s*+(?:\[[^\]]*+\]\s*+)*+(?P<length>(?:[^\s(),;:\[]|\n)*+)
    | '(?P<quoted>(?:[^']++|'')*+)' | "(?P<double>[^"]*+)"(?=\s*[(),;:\[]|\s*\Z)
    | (?P<word>[^(),;:\[\]'\n][^(),;:\[\]]*+) | (?P<bad>.)""",
    re.VERBOSE,
)


@dataclass
class _Tree:
    """Nodes in the order in which their brackets open, so the root is first."""

    names: list[str] = field(default_factory=lambda: [""])
    parents: list[int | None] = field(default_factory=lambda: [None])
    attributes: dict[int, Attributes] = field(default_factory=dict)
    prefix: str = ""
    wrapped: list[str] = field(default_factory=list)

    def add(self, parent: int) -> int:
        self.names.append("")
        self.parents.append(parent)
        require_within(len(self.names), "nodes")
        return len(self.names) - 1


def parse_newick(text: str, pick: int | str | None) -> Draft:
    """One tree of a Newick text."""
    trees = _trees(text)
    tree = trees[pick_graph([tree.prefix or tree.names[0] for tree in trees], pick)]
    if tree.prefix:
        note(f"{shown(tree.prefix)} before the first bracket is not Newick, and was skipped")
    if tree.wrapped:
        note(f"names that run over the end of a line were joined: {listed(tree.wrapped)}")
    return tree_draft(tree.names, tree.parents, tree.attributes)


def _trees(text: str) -> list[_Tree]:
    trees, tree = [], _Tree()
    node = 0
    # How far the current node has got: "new", "closed" (after its children), "named", "measured".
    stage = "new"
    for token in _TOKEN.finditer(text):
        kind, mark, parent = token.lastgroup, token["mark"], tree.parents[node]
        if kind is None:
            continue
        if mark == "(" and (stage == "new" or len(tree.names) == 1):
            if stage != "new":
                tree.prefix, tree.names[0] = tree.names[0], ""
            node, stage = tree.add(node), "new"
        elif mark == "," and parent is not None:
            node, stage = tree.add(parent), "new"
        elif mark == ")" and parent is not None:
            node, stage = parent, "closed"
        elif mark == ";" and parent is None:
            if stage != "new":
                trees.append(tree)
            tree, stage = _Tree(), "new"
        elif kind == "length":
            _measure(tree, node, token)
            stage = "measured"
        elif kind in ("word", "quoted", "double") and stage in ("new", "closed"):
            name = token[kind].replace("''", "'") if kind == "quoted" else token[kind]
            name = name.strip() if kind == "word" else name
            if "\n" in name:
                name = name.replace("\n", "")
                tree.wrapped.append(name)
            tree.names[node], stage = name, "named"
        else:
            raise error_at(text, token.start(), _cause(token[0], parent))
    if node != 0:
        raise cut_off(text, "a bracket")
    if stage != "new":
        if len(tree.names) == 1:
            raise error_at(text, len(text.rstrip()), "expected a Newick tree, such as (a,b);")
        note("the last tree lacks its closing semicolon")
        trees.append(tree)
    return trees


def _measure(tree: _Tree, node: int, token: re.Match[str]) -> None:
    if not token["length"]:
        return
    length = plain_number(token["length"].replace("\n", ""))
    if length is None:
        cause = f"the branch length {shown(token['length'])} is not a number"
        raise error_at(token.string, token.start(), f"{cause}; quote a name that has a colon")
    # Extended Newick adds support and probability after further colons.
    tree.attributes.setdefault(node, {"length": float(length)})


def _cause(token: str, parent: int | None) -> str:
    if token in ("'", "["):
        return f"this {token} is not closed; is the file cut off?"
    if token == ";":
        return "the tree ends with a bracket still open"
    if token in (",", ")"):
        return f"this {token!r} is outside all brackets"
    missing = "semicolon" if parent is None else "comma"
    return f"{shown(token.strip())} is not expected here; is a {missing} missing?"
