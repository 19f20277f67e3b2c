"""Pajek networks, and the partitions and vectors of a project file."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from graphfit.errors import InputError, blaming
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.matrices.adjacency import Entry, halved
from graphfit.io.readers.graphs.matrices.pajek_lines import (
    UNDRAWN,
    line_attributes,
    vertex_attributes,
    words_in,
)
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import finite_number, whole_number

_HEADING = re.compile(r"(?m)^[ \t]*+\*[ \t]*+([A-Za-z]++)(.*)")
_LINES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_VALUES = ("partition", "vector")
_OTHER_OBJECTS = ("permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    """A heading such as ``*Arcs``, the rest of its line, and the text below it."""

    kind: str
    rest: str
    line: int
    body: str

    def rows(self) -> Iterator[tuple[str, str]]:
        """The place and the text of each line that is neither empty nor a comment."""
        for line, text in enumerate(map(str.strip, io.StringIO(self.body)), start=self.line):
            if text and text[0] != "%":
                yield f"line {line}", text


@dataclass
class _Object:
    """A network, or something else that a project holds."""

    kind: str
    name: str
    sections: list[_Section] = field(default_factory=list)


def parse_pajek(text: str, *, both_ways: bool = False) -> list[FileGraph]:
    """The networks. ``both_ways`` keeps the two arcs of each pair in a symmetric matrix."""
    objects = _objects(text)
    networks = [each for each in objects if each.kind == "network"]
    if not networks:
        raise InputError("expected a network, which begins with *Vertices and their number")
    others = [each for each in objects if each.kind != "network"]
    return [FileGraph(each.name, partial(_draft, each, others, both_ways)) for each in networks]


def _draft(chosen: _Object, others: list[_Object], both_ways: bool) -> Draft:
    if not chosen.sections or chosen.sections[0].kind != "vertices":
        raise InputError("the network does not begin with *Vertices and their number")
    network = _Network(chosen.sections[0])
    for section in chosen.sections[1:]:
        network.add_lines(section, both_ways)
    skipped = [each for each in others if not network.add_values(each)]
    if skipped:
        names = [f"{each.kind} {each.name}".strip() for each in skipped]
        note(f"skipped what gives no value to each vertex of this network: {listed(names)}")
    draft = network.draft()
    draft.attributes |= {"name": chosen.name} if chosen.name else {}
    return draft


def _sections(text: str) -> Iterator[_Section]:
    section, start = _Section("", "", 1, ""), 0
    for heading in _HEADING.finditer(text):
        section.body = text[start : heading.start()]
        yield section
        line = section.line + section.body.count("\n")
        section, start = _Section(heading[1].lower(), heading[2].strip(), line, ""), heading.end()
    section.body = text[start:]
    yield section


def _objects(text: str) -> list[_Object]:
    objects: list[_Object] = []
    for section in _sections(text):
        kind = section.kind
        if kind in ("network", *_VALUES, *_OTHER_OBJECTS):
            objects.append(_Object(kind, section.rest.strip('"')))
        elif kind == "vertices" and (not objects or objects[-1].sections):
            objects.append(_Object("network", "", [section]))
        elif kind in ("vertices", *_LINES) and objects:
            objects[-1].sections.append(section)
        elif kind in _LINES:
            raise InputError(f"line {section.line}: expected *Vertices and their number first")
        elif kind == "events":
            raise InputError(
                f"line {section.line}: *Events are not read; save the network with time intervals"
            )
        elif kind:
            note(f"line {section.line}: skipped the unknown section {shown('*' + kind)}")
        if kind in ("", "network") and (row := next(section.rows(), None)):
            note(f"{row[0]}: skipped the text before *Vertices, from {shown(row[1])} on")
    return objects


class _Network:
    """Vertices are numbered from 1. In a two-mode network, those of the first mode come first."""

    def __init__(self, section: _Section) -> None:
        with blaming(f"line {section.line}"):
            sizes = [whole_number(w, "size") for w in section.rest.partition("%")[0].split()]
            if len(sizes) not in (1, 2) or sizes[-1] > sizes[0]:
                raise InputError(
                    "expected the number of vertices, and perhaps how many are of the first mode"
                )
            require_within(sizes[0], "nodes")
        self._count, self._first_mode = sizes[0], sizes[1] if sizes[1:] else 0
        self._vertices: dict[int, Attributes] = {}
        self._lines: list[tuple[Entry, bool]] = []
        for place, text in section.rows():
            with blaming(place):
                first, *rest = words_in(text)
                if (number := self._number(first)) in self._vertices:
                    raise InputError(f"two vertices have the number {number}")
                self._vertices[number] = vertex_attributes(rest, has_quotes='"' in text)

    def add_lines(self, section: _Section, both_ways: bool) -> None:
        """Add the arcs or edges of a section."""
        with blaming(f"line {section.line}"):
            # As in: *Arcs :2 "likes". A bare number is a count, which some programs write.
            relation = words_in(section.rest[1:]) if section.rest.startswith(":") else []
        shared = {"relation": " ".join(relation[1:]) or relation[0]} if relation else {}
        entries, directed = list[Entry](), section.kind.startswith("arcs")
        if section.kind == "matrix":
            entries = self._matrix(section)
            half = entries if self._first_mode else None if both_ways else halved(entries)
            entries, directed = (entries, True) if half is None else (half, False)
        else:
            for place, text in section.rows():
                with blaming(place):
                    entries += self._row(words_in(text), is_list=section.kind.endswith("list"))
                require_within(len(self._lines) + len(entries), "edges")
        self._lines += (((u, v, shared | values), directed) for u, v, values in entries)

    def add_values(self, source: _Object) -> bool:
        """Make a partition or vector an attribute, if it has a value for each vertex."""
        rows = [row for section in source.sections for row in section.rows()]
        if source.kind not in _VALUES or len(rows) != self._count:
            return False
        name = re.sub(r"(?i)\.(clu|vec)$", "", source.name) or source.kind
        while name in self._vertices.get(1, ()):
            name += "'"
        for number, (place, text) in enumerate(rows, start=1):
            with blaming(place):
                value = finite_number(text, "value")
            is_class = source.kind == "partition" and value.is_integer()
            self._vertices.setdefault(number, {})[name] = int(value) if is_class else value
        return True

    def draft(self) -> Draft:
        """Labels are the keys if they all differ. Otherwise numbers are."""
        numbers, draft = range(1, self._count + 1), Draft()
        rows = [self._vertices.get(number, {}) for number in numbers]
        keys = [row.get("label") or str(n) for n, row in zip(numbers, rows, strict=True)]
        keys = keys if len(set(keys)) == len(keys) else list(map(str, numbers))
        # NetworkX writes this position for a node that has none.
        is_unplaced = all(row.get("x") == row.get("y") == 0 for row in rows)
        for number, key, row in zip(numbers, keys, rows, strict=True):
            mode = {"bipartite": int(number > self._first_mode)} if self._first_mode else {}
            kept = {k: v for k, v in row.items() if not (is_unplaced and k in ("x", "y"))}
            draft.nodes[key] = kept | mode
        draft.direct({directed for _, directed in self._lines})
        for (u, v, values), directed in self._lines:
            plain = {"dir": "none"} if draft.directed and not directed else {}
            draft.connect(keys[u - 1], keys[v - 1], values | plain)
        given = {name.lower() for row in (*rows, *(e[2] for e in draft.edges)) for name in row}
        draft.remarks.left_out |= {f"Pajek's {name}": None for name in UNDRAWN if name in given}
        return draft

    def _number(self, word: str) -> int:
        if not 1 <= (number := whole_number(word, "vertex")) <= self._count:
            raise InputError(f"there is no vertex {number}: they run from 1 to {self._count}")
        return number

    def _row(self, words: list[str], *, is_list: bool) -> list[Entry]:
        relation = {"relation": words.pop(0)[:-1]} if re.fullmatch(r"\d+:", words[0]) else {}
        if len(words) < (1 if is_list else 2):
            raise InputError("expected the numbers of two vertices; is the file cut off?")
        source = self._number(words[0])
        if is_list:
            return [(source, self._number(word), relation) for word in words[1:]]
        return [(source, self._number(words[1]), relation | line_attributes(words[2:]))]

    def _matrix(self, section: _Section) -> list[Entry]:
        """A row may run over several lines. With two modes, the columns are the second."""
        rows, columns = self._first_mode or self._count, self._count - self._first_mode
        entries: list[Entry] = []
        seen = 0
        for place, text in section.rows():
            with blaming(place):
                for word in text.split():
                    if seen == rows * columns:
                        raise InputError(f"the matrix has more than {rows} by {columns} values")
                    if word != "0" and (weight := finite_number(word, "value")):
                        row, column = divmod(seen, columns)
                        entries.append((row + 1, self._first_mode + column + 1, {"weight": weight}))
                        require_within(len(self._lines) + len(entries), "edges")
                    seen += 1
        if seen < rows * columns:
            raise InputError(
                f"line {section.line}: the matrix has {seen:,} of its {rows * columns:,} values; "
                "is the file cut off?"
            )
        return entries
