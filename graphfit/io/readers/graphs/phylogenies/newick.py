"""Newick trees of any depth, and the networks of extended Newick."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft, tree_draft
from graphfit.io.readers.graphs.phylogenies.annotations import annotations_in
from graphfit.io.readers.graphs.phylogenies.networks import hybrids_of, network_draft
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import cut_off, error_at, listed, note, shown
from graphfit.io.text.values import after_closing, plain_number

_TOKEN = re.compile(
    r"""\s+ | \[(?P<comment>(?:[^\[\]]++|\[[^\[\]]*+\])*+)\] | (?P<mark>[(),;])
    | :\s*+(?:\[[^\]]*+\]\s*+)*+(?P<length>(?:[^\s(),;:\[]|\n)*+)
    | '(?P<quoted>(?:[^']++|'')*+)' | "(?P<double>[^"]*+)"(?=\s*[(),;:\[]|\s*\Z)
    | (?P<word>[^(),;:\[\]'\n][^(),;:\[\]]*+) | (?P<bad>.)""",
    re.VERBOSE,
)


@dataclass
class Tree:
    """Nodes in the order in which their brackets open, so the root is first.

    ``fields`` are what follows each colon of a node that may be a hybrid, and ``quoted`` the nodes
    in whose names a ``#`` means nothing.
    """

    names: list[str] = field(default_factory=lambda: [""])
    parents: list[int | None] = field(default_factory=lambda: [None])
    attributes: dict[int, Attributes] = field(default_factory=dict)
    comments: dict[int, list[str]] = field(default_factory=dict)
    prefix: str = ""
    wrapped: list[str] = field(default_factory=list)
    fields: dict[int, list[float | None]] = field(default_factory=dict)
    quoted: set[int] = field(default_factory=set)

    def add(self, parent: int) -> int:
        """Give a node a further child, and return that."""
        self.names.append("")
        self.parents.append(parent)
        require_within(len(self.names), "nodes")
        return len(self.names) - 1

    @property
    def rooted(self) -> bool | None:
        """What a comment ``[&R]`` or ``[&U]`` says, if there is one."""
        said = {"&R", "&U"} & {comment.upper() for comment in self.comments.get(0, ())}
        return "&R" in said if said else None

    def draft(self) -> Draft:
        """The tree with its annotations. FigTree's colour goes to the branch above its node."""
        if self.prefix:
            note(f"{shown(self.prefix)} before the first bracket is not Newick, and was skipped")
        if self.wrapped:
            note(f"names that run over the end of a line were joined: {listed(self.wrapped)}")
        annotated = {
            node: annotations_in(comments) | self.attributes.get(node, {})
            for node, comments in self.comments.items()
        }
        given = self.attributes | annotated
        if hybrids := hybrids_of(self.names, self.parents, self.quoted):
            return network_draft(self.names, self.parents, given, hybrids, self.fields)
        draft = tree_draft(self.names, self.parents, given)
        if self.rooted is False:
            draft.remarks.roots = []
        for node, attributes in annotated.items():
            if node and re.fullmatch("#[0-9a-fA-F]{6}", colour := str(attributes.get("!color"))):
                draft.edges[node - 1][2]["color"] = colour
        return draft


def parse_newick(text: str) -> Iterator[FileGraph]:
    """The trees of a Newick text."""
    for tree in newick_trees(text, 0, len(text)):
        yield FileGraph(tree.prefix or tree.names[0], tree.draft)


def end_of_comment(text: str, start: int) -> int:
    """Where the text goes on after the comment that opens at ``start``. Comments may nest."""
    if end := after_closing(text, start, "[]"):
        return end
    raise error_at(text, start, _cause("[", None))


def _tokens(text: str, start: int, stop: int) -> Iterator[re.Match[str]]:
    while token := _TOKEN.match(text, start, stop):
        if token["bad"] == "[":
            start = end_of_comment(text, start)
        else:
            start = token.end()
            yield token


def newick_trees(text: str, start: int, stop: int) -> Iterator[Tree]:
    """The trees in a stretch of a text.

    One pass keeps the current node: ``(`` goes down to a first child, ``,`` on to a sibling, and
    ``)`` back up. The list of parents stands in for a stack.
    """
    tree, node = Tree(), 0
    # How far the current node has got: "new", "closed" (after its children), "named", "measured".
    stage = "new"
    for token in _tokens(text, start, stop):
        kind, mark, parent = token.lastgroup, token["mark"], tree.parents[node]
        if kind is None:
            continue
        if kind == "comment":
            tree.comments.setdefault(node, []).append(token[kind])
        elif mark == "(" and (stage == "new" or len(tree.names) == 1):
            if stage != "new":
                tree.prefix, tree.names[0] = tree.names[0], ""
            node, stage = tree.add(node), "new"
        elif mark == "," and parent is not None:
            node, stage = tree.add(parent), "new"
        elif mark == ")" and parent is not None:
            node, stage = parent, "closed"
        elif mark == ";" and parent is None:
            if stage != "new":
                yield tree
            tree, stage = Tree(), "new"
        elif kind == "length":
            _measure(tree, node, token, is_first=stage != "measured")
            stage = "measured"
        elif kind in ("word", "quoted", "double") and stage in ("new", "closed"):
            name = token[kind].replace("''", "'") if kind == "quoted" else token[kind]
            name = name.strip() if kind == "word" else name
            if "\n" in name:
                name = name.replace("\n", "")
                tree.wrapped.append(name)
            tree.names[node], stage = name, "named"
            if kind != "word" and "#" in name:
                tree.quoted.add(node)
        elif kind == "word" and stage == "named" and token[kind].startswith("#"):
            tree.names[node] += token[kind].strip()
            tree.quoted.discard(node)
        else:
            raise error_at(text, token.start(), _cause(token[0], parent))
    if node != 0:
        raise cut_off(text, "a bracket")
    if stage != "new":
        if len(tree.names) == 1:
            raise error_at(text, len(text.rstrip()), "expected a Newick tree, such as (a,b);")
        note("the last tree lacks its closing semicolon")
        yield tree


def _measure(tree: Tree, node: int, token: re.Match[str], *, is_first: bool) -> None:
    if "[" in token[0]:
        tree.comments.setdefault(node, []).extend(re.findall(r"\[([^\]]*+)\]", token[0]))
    length = plain_number(token["length"].replace("\n", ""))
    if token["length"] and length is None:
        cause = f"the branch length {shown(token['length'])} is not a number"
        raise error_at(token.string, token.start(), f"{cause}; quote a name that has a colon")
    # Extended Newick adds support and probability after further colons.
    if "#" in tree.names[node]:
        tree.fields.setdefault(node, []).append(float(length) if length else None)
    if length and is_first:
        tree.attributes[node] = {"length": float(length)}


def _cause(token: str, parent: int | None) -> str:
    if token in ("'", "["):
        return f"this {token} is not closed; is the file cut off?"
    if token == ";":
        return "the tree ends with a bracket still open"
    if token in (",", ")"):
        return f"this {token!r} is outside all brackets"
    missing = "semicolon" if parent is None else "comma"
    return f"{shown(token.strip())} is not expected here; is a {missing} missing?"
