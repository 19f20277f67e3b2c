"""XML as a plain tree: no namespaces, no entities, and the line of every element.

Expat does the parsing. ElementTree would drop the lines that messages name, and the offsets with
which yEd's markup is kept as it was written.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from sys import intern
from typing import NoReturn
from xml.parsers import expat

from graphfit.errors import InputError
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import cut_off

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_EXTERNAL_DTD = re.compile(r"""(<!DOCTYPE\s+\S+)\s+(?:SYSTEM|PUBLIC)(?:\s*(?:"[^"]*"|'[^']*'))+""")
_START_TAG = re.compile(rb"""<(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>""")
_ENDS_EARLY = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


@dataclass(slots=True)
class Element:
    """An element. Its tag and the names of its attributes are in lower case."""

    tag: str
    attributes: dict[str, str]
    line: int
    pieces: list[str] = field(default_factory=list)
    children: list["Element"] = field(default_factory=list)
    # Where its start tag and its end tag begin, in the bytes that ``xml_bytes`` gives.
    start: int = 0
    end: int = 0

    @property
    def place(self) -> str:
        """Where the element starts, as messages say it."""
        return f"line {self.line}"

    @property
    def text(self) -> str:
        """The text directly inside."""
        return "".join(self.pieces)

    def required(self, name: str) -> str:
        """An attribute that must be there."""
        if name not in self.attributes:
            raise InputError(f"{self.place}: <{self.tag}> lacks the attribute {name}")
        return self.attributes[name]

    def named(self, *tags: str) -> list["Element"]:
        """The children with one of the tags."""
        return [child for child in self.children if child.tag in tags]

    def walk(self) -> Iterator["Element"]:
        """This element and all inside it, in file order."""
        stack = [self]
        while stack:
            element = stack.pop()
            yield element
            stack += reversed(element.children)


def xml_bytes(text: str) -> bytes:
    """A document as it is parsed."""
    # The text is decoded already. With an external DTD, expat would drop unknown entities.
    body = _DECLARATION.sub(lambda match: re.sub(r".", " ", match[0]), text)
    body = _EXTERNAL_DTD.sub(lambda match: match[1] + "\n" * match[0].count("\n"), body, count=1)
    return body.encode(errors="replace")


def markup_of(element: Element, document: bytes, without: Iterable[Element] = ()) -> str:
    """An element as it is written, less some elements inside it, which are in file order."""
    cuts = [at for inner in without for at in (inner.start, _stop(inner, document))]
    cuts = [element.start, *cuts, _stop(element, document)]
    pieces = (document[a:b].rstrip() for a, b in zip(cuts[::2], cuts[1::2], strict=True))
    return b"".join(pieces).decode()


def _stop(element: Element, document: bytes) -> int:
    tag = _START_TAG.match(document, element.start)
    assert tag is not None
    return tag.end() if tag[0].endswith(b"/>") else document.index(b">", element.end) + 1


def parse_xml(text: str, root: str, *, deep: bool = False) -> Element:
    """The root element, which must have the tag ``root``. ``deep`` allows a deep tree."""
    require_within(text.count("<") - text.count("</"), "XML elements")
    parser = expat.ParserCreate()
    stack, numbers = [Element("", {}, 0)], count(1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        require_within(len(stack), "nodes" if deep else "levels of nesting")
        require_within(next(numbers), "XML elements")
        if not all(map(str.islower, attributes)):
            attributes = {intern(name.lower()): value for name, value in attributes.items()}
        tag = intern(tag.rpartition(":")[2].lower())
        element = Element(tag, attributes, parser.CurrentLineNumber)
        element.start = parser.CurrentByteIndex
        stack[-1].children.append(element)
        stack.append(element)

    def end(_tag: str) -> None:
        stack.pop().end = parser.CurrentByteIndex

    def refuse_entity(*_details: object) -> NoReturn:
        raise InputError(
            f"line {parser.CurrentLineNumber}: the DOCTYPE uses XML entities, which are neither "
            "expanded nor fetched; write their text in place"
        )

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: stack[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.NotStandaloneHandler = refuse_entity
    try:
        parser.Parse(xml_bytes(text), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in _ENDS_EARLY:
            raise cut_off(text, f"<{stack[-1].tag or root}>") from None
        place = f"line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"{place}: not valid XML: {cause}") from None
    found = stack[0].children[0]
    if found.tag != root:
        raise InputError(f"{found.place}: expected <{root}>, not <{found.tag}>")
    return found
