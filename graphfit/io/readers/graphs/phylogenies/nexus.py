"""The trees of a NEXUS file. Only the one that is wanted is parsed, as a sample holds thousands."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from graphfit.errors import InputError
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.readers.graphs.phylogenies.annotations import annotations_in
from graphfit.io.readers.graphs.phylogenies.newick import Tree, end_of_comment, newick_trees
from graphfit.io.text.messages import cut_off, error_at, listed, note, shown

_QUOTED = r"""'(?P<single>(?:[^']++|'')*+)'|"(?P<double>[^"\n]*+)\""""
# An apostrophe within a word opens nothing. A comment that holds another stops the match.
_COMMAND = re.compile(
    r"""(?:[^;'"\[]++|\[[^\[\]]*+\]|(?<=\w)'|'(?:[^']++|'')*+'|"(?:[^"\n]*+")?+)*+"""
)
_WORD = re.compile(rf"\s*+(?:{_QUOTED}|(?P<mark>[=,*\[])|(?P<plain>[^\s=,\[]++))")
_STATE_SET = re.compile(r"[({][^(){}]*+[)}]?")
_OPEN_SET = re.compile(r"[({][^(){}]*+\Z")


class _Word(NamedTuple):
    text: str
    is_mark: bool
    end: int


class _Command(NamedTuple):
    """Its name in lower case, and where the rest lies, up to the semicolon."""

    name: str
    start: int
    stop: int


class _Entry(NamedTuple):
    """A tree that is not parsed yet, with what its leaves may refer to."""

    name: str
    command: _Command
    start: int
    translation: dict[str, str]
    taxa: list[str]
    has_matrix: bool = False


def parse_nexus(text: str) -> list[FileGraph]:
    """The trees of the ``TREES`` blocks and PhyloNet's ``NETWORKS``, with their taxa's names."""
    entries, skipped = _entries(text)
    if not entries:
        others = f"; its blocks are {listed(skipped)}" if skipped else ""
        raise InputError(f"the file has no TREES block with a tree{others}")
    return [FileGraph(entry.name, partial(_draft, text, entry, skipped)) for entry in entries]


def _draft(text: str, entry: _Entry, skipped: dict[str, None]) -> Draft:
    if skipped:
        note(f"skipped the blocks that hold no tree: {listed(skipped)}")
    trees = list(newick_trees(text, entry.start, entry.command.stop + 1))
    if len(trees) != 1:
        raise error_at(text, entry.start, "expected one tree, such as (a,b);")
    _name_taxa(trees[0], entry)
    draft = trees[0].draft()
    head = text[entry.command.start : entry.start]
    draft.attributes |= annotations_in(re.findall(r"\[([^\[\]]*+)\]", head))
    draft.attributes |= {"name": entry.name} if entry.name else {}
    if trees[0].rooted is not None:
        draft.attributes["rooted"] = trees[0].rooted
    return draft


def _entries(text: str) -> tuple[list[_Entry], dict[str, None]]:
    """All trees, and the names of the blocks that are not about them."""
    entries: list[_Entry] = []
    skipped: dict[str, None] = {}
    block, taxa, translation = "", list[str](), dict[str, str]()
    titled: dict[str, list[str]] = {}
    layout = ""
    for command in _commands(text):
        name, words = command.name, _words(text, command.start, command.stop)
        if name == "begin":
            block, translation = "".join(word.text for word in words).lower(), {}
            block, layout = "trees" if block == "networks" else block, ""
            taxa = [] if block == "taxa" else taxa
            skipped |= {} if block in ("taxa", "trees") else {block: None}
        elif name in ("end", "endblock"):
            block = ""
        elif not block:
            cause = f"{shown(name)} is outside all blocks; expected one such as BEGIN TREES;"
            raise error_at(text, command.start - len(name), cause)
        elif name == "taxlabels":
            taxa += [word.text for word in words if not word.is_mark]
        elif name in ("dimensions", "format"):
            layout += " " + " ".join(word.text for word in words)
        elif name == "matrix" and block in ("data", "characters") and not taxa:
            taxa = _matrix_taxa(text, command, layout)
        elif (block, name) == ("taxa", "title"):
            titled["".join(word.text for word in words).lower()] = taxa
        elif (block, name) == ("trees", "link"):
            taxa = next((titled[w.text.lower()] for w in words if w.text.lower() in titled), taxa)
        elif (block, name) == ("trees", "translate"):
            translation = translation | _translation(text, command)
        elif block == "trees" and name in ("tree", "utree", "network"):
            has_matrix = "data" in skipped
            entries.append(_entry(text, command, translation, taxa)._replace(has_matrix=has_matrix))
    if block:
        note(f"the block {shown(block)} lacks its END; is the file cut off?")
    return entries, skipped


def _commands(text: str) -> Iterator[_Command]:
    header = re.match(r"(?i)\s*+#\s*nexus\b", text)
    start = stop = header.end() if header else 0
    while start < len(text):
        stop = plain.end() if (plain := _COMMAND.match(text, stop)) else stop
        if text.startswith("[", stop):
            stop = end_of_comment(text, stop)
            continue
        if text.startswith("'", stop):
            raise error_at(text, stop, "this ' is not closed; is the file cut off?")
        words = (word for word in _words(text, start, stop) if word.text.lower() != "#nexus")
        if first := next(words, None):
            if stop == len(text) and first.text.lower() != "end":
                raise cut_off(text, f"the command {shown(first.text)}")
            yield _Command(first.text.lower(), first.end, stop)
        start = stop = stop + 1


def _words(text: str, start: int, stop: int) -> Iterator[_Word]:
    while match := _WORD.match(text, start, stop):
        start, kind = match.end(), match.lastgroup or 0
        if match["mark"] == "[":
            start = end_of_comment(text, start - 1)
        else:
            word = match[kind].replace("''", "'") if kind == "single" else match[kind]
            yield _Word(word, kind == "mark", start)


def _matrix_taxa(text: str, command: _Command, layout: str) -> list[str]:
    """The names that begin the rows of an alignment. ``layout`` is its dimensions and format.

    A row of an interleaved matrix ends with its line. Any other may run on, until it has ``NCHAR``
    states. If the rows do not come to ``NTAX``, no name is trusted.
    """
    sizes = {k.lower(): int(v) for k, v in re.findall(r"(?i)(ntax|nchar) = (\d{1,9})\b", layout)}
    if re.search(r"(?i)\b(?:transpose|nolabels)\b(?! = no)", layout):
        return []
    by_line = "nchar" not in sizes or re.search(r"(?i)\binterleaved?\b(?! = no)", layout)
    has_tokens = re.search(r"(?i)\b(?:tokens|continuous)\b", layout)
    taxa: dict[str, None] = {}
    missing, is_in_set, end = 0, False, None
    for word in _words(text, command.start, command.stop):
        starts_line = end is None or text.find("\n", end, word.end) >= 0
        end = word.end
        if starts_line if by_line else missing <= 0 and not is_in_set:
            taxa[word.text], missing = None, sizes.get("nchar", 0)
        elif not by_line:
            # Several states in brackets, as in {AG} or (0 1), are one character's.
            written = "(" * is_in_set + word.text
            states, is_in_set = _STATE_SET.sub("?", written), bool(_OPEN_SET.search(written))
            missing -= (1 if has_tokens else len(states)) - is_in_set
    return list(taxa) if len(taxa) == sizes.get("ntax", len(taxa)) else []


def _translation(text: str, command: _Command) -> dict[str, str]:
    rows: list[list[_Word]] = [[]]
    for word in _words(text, command.start, command.stop):
        if word.is_mark and word.text == ",":
            rows.append([])
        else:
            rows[-1].append(word)
    table: dict[str, str] = {}
    for key, *name in filter(None, rows):
        start = key.end - len(key.text)
        if not name or (len(name) > 1 and re.search(r"\s", text[name[0].end : name[-1].end])):
            cause = "expected a key and one name; is a comma missing, or quotes around a name?"
            raise error_at(text, start, cause)
        if key.text in table:
            raise error_at(text, start, f"the key {shown(key.text)} is translated twice")
        table[key.text] = "".join(word.text for word in name)
    return table


def _entry(text: str, command: _Command, translation: dict[str, str], taxa: list[str]) -> _Entry:
    names: list[str] = []
    for word in _words(text, command.start, command.stop):
        if word.is_mark and word.text == "=":
            return _Entry(" ".join(names), command, word.end, translation, taxa)
        names += [] if word.is_mark else [word.text]
    raise error_at(text, command.start, "expected a name, = and a tree, as in TREE t = (a,b);")


def _bare(name: str) -> str:
    return name.partition("#")[0].replace("_", " ").lower()


def _name_taxa(tree: Tree, entry: _Entry) -> None:
    """A leaf gives a key, a name or a taxon's number. A number at an inner node is its support."""
    known = {*entry.taxa, *entry.translation.values()}
    table = {str(n): taxon for n, taxon in enumerate(entry.taxa, 1) if str(n) not in known}
    table |= {key.lower(): name for key, name in entry.translation.items()}
    inner, strangers = set(tree.parents), []
    for node, name in enumerate(tree.names):
        if node in inner and not re.match(r"[^\W\d]", name):
            continue
        if name in entry.translation:
            tree.names[node] = entry.translation[name]
        elif name not in known and name.lower() in table:
            tree.names[node] = table[name.lower()]
        elif (known or entry.has_matrix) and name not in known and name.isdecimal():
            strangers.append(name)
    if strangers:
        note(f"leaves whose numbers stand for no taxon keep them as names: {listed(strangers)}")
    present = set(map(_bare, tree.names))
    taxa = entry.taxa or entry.translation.values()
    if absent := [taxon for taxon in taxa if _bare(taxon) not in present]:
        note(f"left out the taxa that are not in this tree: {listed(absent)}")
