"""Names, texts and lists of attributes in the DOT language."""

import re
from collections.abc import Mapping
from typing import TypeAlias

from graphfit.io.looks.dot_labels import UNWRAPPED
from graphfit.io.readers.graphs.dot.tokens import Html
from graphfit.io.writers.exports import scalar_text
from graphfit.plot.base.style import printable
from graphfit.plot.boxes.page import decimal

Attributes: TypeAlias = dict[str, object]

# DOT cannot spell a lone backslash before a quote or the end of a line.
UNSPELLABLE = r'(?<!\\)((?:\\\\)*)\\(?=["\n]|\Z)'
# Graphviz decodes entities, and leaves any other ampersand alone.
_ENTITY = re.compile(r"&(?=#?\w*;)")
_BARE = re.compile(
    r"(?!(?:node|edge|(?:sub|di)?graph|strict)\Z)[a-z_]\w*|-?\d+(\.\d+)?", re.I | re.A
)
_LINE_ENDS = {"center": "\\n", "left": "\\l", "right": "\\r"}
# Graphviz reads no longer string in one piece.
_LONGEST = 4000


def quoted(text: str) -> str:
    """A string that holds DOT's escapes already."""
    text = re.sub(UNSPELLABLE, r"\1\\\\", text.replace("\0", " "))
    pieces = re.findall(rf"(?:\\.|[^\\]){{1,{_LONGEST // 2}}}", text, re.DOTALL) or [""]
    return " + ".join('"' + piece.replace('"', '\\"') + '"' for piece in pieces)


def listing(attributes: Mapping[str, object]) -> str:
    """The attributes between brackets."""
    pairs = (f"{_word(name)}={_word(value, name)}" for name, value in attributes.items())
    return f"[{', '.join(pairs)}]"


def _word(value: object, name: str = "") -> str:
    if isinstance(value, Html):
        return f"<{value}>"
    text = scalar_text(value)
    return text if _BARE.fullmatch(text) and not name.endswith("label") else quoted(text)


def escaped(text: str, align: str = "center") -> str:
    """The label that Graphviz shows as ``text``."""
    text = _ENTITY.sub("&amp;", printable(text)).replace("\\", "\\\\")
    end = _LINE_ENDS[align]
    return text.replace("\n", end) + (end if align != "center" else "")


def wrapped_label(
    name: str, whole: object, text: str, shown: str, align: str = "center"
) -> Attributes:
    """Graphviz does not wrap, so a label gets line breaks, and its first form is kept too."""
    if shown == text:
        return {name: whole}
    return {name: escaped(shown, align), UNWRAPPED + name: whole}


def point(*numbers: float) -> str:
    """A point or a rectangle."""
    return ",".join(map(decimal, numbers))
