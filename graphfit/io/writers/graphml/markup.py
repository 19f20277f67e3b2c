"""GraphML as a tree whose names keep their prefixes, and the keys that its data need."""

from collections.abc import Mapping
from itertools import count
from xml.etree.ElementTree import Element, SubElement, TreeBuilder
from xml.parsers import expat

from graphfit.io.looks.items import is_same
from graphfit.io.text.xml import parse_xml
from graphfit.io.writers.exports import scalar_text
from graphfit.plot.base.style import UNPRINTABLE
from graphfit.plot.boxes.page import decimal

_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_HOLDS = {
    "boolean": (bool,),
    **dict.fromkeys(("int", "long"), (int,)),
    **dict.fromkeys(("float", "double"), (int, float)),
}


def parsed(markup: str, tag: str) -> Element:
    """An element that a result kept. It passes the reader's own guards first."""
    parse_xml(markup, tag)
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(markup.encode(errors="replace"), True)
    return builder.close()


def local(element: Element) -> str:
    """The tag in lower case, without its prefix."""
    return element.tag.rpartition(":")[2].lower()


def prefix_of(element: Element) -> str:
    """The start of the tag up to and with its colon, if it has one."""
    return element.tag.removesuffix(element.tag.rpartition(":")[2])


def named(element: Element, *tags: str) -> list[Element]:
    """The children with one of the tags."""
    return [child for child in element if local(child) in tags]


def add(parent: Element, tag: str, text: str | None = None, /, **given: str | float) -> Element:
    """A new last child."""
    child = SubElement(parent, tag)
    child.text = None if text is None else clean(text)
    put(child, **given)
    return child


def put(element: Element, /, **given: str | float) -> None:
    """Set attributes. Numbers are lengths."""
    for name, value in given.items():
        element.set(name, clean(value) if isinstance(value, str) else decimal(value))


def clean(text: str) -> str:
    """Text without the control characters that XML cannot hold."""
    return UNPRINTABLE.sub(lambda match: "\t" if match[0] == "\t" else " ", text)


class Keys:
    """The keys of a document, which gets more as they are needed."""

    def __init__(self, root: Element) -> None:
        self._root, self.prefix = root, prefix_of(root)
        self._keys: dict[tuple[str, str, str], Element] = {}
        for key in named(root, "key"):
            kind = "yfiles.type" if "yfiles.type" in key.attrib else "attr.name"
            name = key.get(kind, key.get("id", ""))
            self._keys.setdefault((key.get("for", "all"), kind, name), key)

    def declares(self, scope: str, name: str) -> bool:
        """Is there a key for this attribute?"""
        return any((wanted, "attr.name", name) in self._keys for wanted in (scope, "all"))

    def graphics(self, owner: Element) -> Element:
        """A new holder for the graphics of a node or an edge."""
        key = self._key(local(owner), "yfiles.type", f"{local(owner)}graphics")
        return self._new_data(owner, key)

    def fill(self, owner: Element, values: Mapping[str, object]) -> None:
        """Give an element the attributes that it does not have with these values yet."""
        present = {data.get("key"): data for data in named(owner, "data")}
        for name, value in values.items():
            if name in present and not self.declares(local(owner), name):
                continue
            key = self._key(local(owner), "attr.name", name, _TYPES[type(value)])
            data = present.get(key.get("id"))
            old = [e.text or "" for e in (named(key, "default") if data is None else [data])]
            if any(is_same(scalar_text(value), text) or is_same(value, text) for text in old):
                continue
            if type(value) not in _HOLDS.get(key.get("attr.type", ""), _TYPES):
                is_number = type(value) is float and key.get("attr.type") in ("int", "long")
                key.set("attr.type", "double" if is_number else "string")
            data = self._new_data(owner, key) if data is None else data
            data.text = clean(scalar_text(value))

    def _new_data(self, owner: Element, key: Element) -> Element:
        data = Element(f"{self.prefix}data", key=key.get("id", ""))
        owner.insert(len(named(owner, "desc", "data")), data)
        return data

    def _key(self, scope: str, kind: str, name: str, value_type: str = "") -> Element:
        for wanted in (scope, "all"):
            if (wanted, kind, name) in self._keys:
                return self._keys[wanted, kind, name]
        taken = {key.get("id") for key in named(self._root, "key")}
        free = next(f"d{n}" for n in count(len(taken)) if f"d{n}" not in taken)
        given = {"id": free, "for": scope, kind: clean(name)}
        key = Element(
            f"{self.prefix}key", given | ({"attr.type": value_type} if value_type else {})
        )
        self._root.insert(len(named(self._root, "desc", "key")), key)
        self._keys[scope, kind, name] = key
        return key
