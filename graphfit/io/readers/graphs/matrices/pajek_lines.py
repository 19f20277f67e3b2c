"""What follows the numbers on a Pajek line, as attributes with Graphviz's names."""

import re

from graphfit.errors import InputError
from graphfit.io.readers.graphs.draft import Attributes
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import finite_number, plain_number, without_entities

_WORD = re.compile(r'"(.*?)"(?!\S)|([^\s"]\S*+)|(")')
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_SHARED = {"lc": "fontcolor", "fos": "fontsize", "font": "fontname"}
_OF_VERTEX = {"ic": "fillcolor", "bc": "color", "bw": "penwidth", "sh": "shape", **_SHARED}
_OF_LINE = {"c": "color", "w": "penwidth", "l": "label", "p": "style", **_SHARED}
UNDRAWN = (
    *("s_size", "x_fact", "y_fact", "phi", "r", "q", "la", "lr", "lphi", "url"),
    *("s", "a", "ap", "lp", "h1", "h2", "a1", "a2", "k1", "k2"),
)
_AFTER_LABEL = re.compile("|".join((*_SHAPES, *_OF_VERTEX, *UNDRAWN, r"[%\[].*")), re.IGNORECASE)
_WORDS = {"empty": "plain", "dots": "dotted", "dashes": "dashed"}
# Pajek has the colours of dvips, and ten light ones. The web gives many of the names to others.
_COLOURS = """
    apricot:ffad7a aquamarine:2effb2 bittersweet:c20300 black:000000 blue:0000ff bluegreen:26ffab
    blueviolet:190df5 brickred:b80000 brown:660000 burntorange:ff7d00 cadetblue:616ec4
    canary:ffff80 carnationpink:ff5eff cerulean:0fe3ff cornflowerblue:59deff cyan:00ffff
    dandelion:ffb529 darkorchid:9933cc emerald:00ff80 forestgreen:00e000 fuchsia:7303eb
    goldenrod:ffe629 gray:808080 green:00ff00 greenyellow:d9ff4f junglegreen:03ff7a
    lavender:ff85ff lfadedgreen:e6ffcc lightcyan:ccffff lightgreen:ccffb3 lightmagenta:ffccff
    lightorange:ffccb3 lightpurple:ccccff lightyellow:ffff99 limegreen:80ff00 lskyblue:d9f3ff
    magenta:ff00ff mahogany:a60000 maroon:ad0000 melon:ff8a80 midnightblue:007091 mulberry:a314fa
    navyblue:0f75ff olivegreen:009900 orange:ff6321 orangered:ff0080 orchid:ad5cff peach:ff804d
    periwinkle:6e73ff pinegreen:00bf29 pink:ffd9f2 plum:8000ff processblue:0affff purple:8c24ff
    rawsienna:8c0000 red:ff0000 redorange:ff3b21 redviolet:9600a8 rhodamine:ff2eff
    royalblue:0080ff royalpurple:4019ff rubinered:ff00de salmon:ff789e seagreen:4fff80
    sepia:4d0000 skyblue:61ffe0 springgreen:bdff3d tan:db9470 tealblue:1ffaa3 thistle:e069ff
    turquoise:26ffcc violet:361fff violetred:ff30ff white:ffffff wildstrawberry:ff0a9c
    yellow:ffff00 yellowgreen:8fff42 yelloworange:ff9400
"""
_HEX = dict(pair.split(":") for pair in _COLOURS.split())


def words_in(text: str) -> list[str]:
    """The words of a line, without their quotes."""
    if '"' not in text:
        return text.split()
    words = []
    for match in _WORD.finditer(text):
        if match[3]:
            raise InputError("a quote is not closed; is the file cut off?")
        words.append(match[2] or match[1])
    return words


def vertex_attributes(words: list[str], *, has_quotes: bool) -> Attributes:
    """From a label, up to three coordinates, a shape, and parameters; each may be absent."""
    if not words:
        return {}
    attributes: Attributes = {"label": _text(words[0])}
    rest = words[1:]
    if rest and not (has_quotes or plain_number(rest[0]) or _AFTER_LABEL.fullmatch(rest[0])):
        raise InputError(f"{shown(rest[0])} is not expected here; quote a label that has spaces")
    for axis in "xyz":
        if rest and plain_number(rest[0]):
            attributes[axis] = finite_number(rest.pop(0), "coordinate")
    if rest and rest[0].lower() in _SHAPES:
        rest.insert(0, "sh")
    attributes |= _parameters(rest, _OF_VERTEX)
    return ({"style": "filled"} if "fillcolor" in attributes else {}) | attributes


def line_attributes(words: list[str]) -> Attributes:
    """From a value and parameters; each may be absent."""
    if words and not re.match(r"(?i)[a-z_%\[]", words[0]):
        return {"weight": finite_number(words[0], "weight")} | _parameters(words[1:], _OF_LINE)
    return _parameters(words, _OF_LINE)


def _parameters(words: list[str], names: dict[str, str]) -> Attributes:
    """Pairs of a name and a value, and time intervals. Unknown names stay as they are."""
    attributes: Attributes = {}
    rest = iter(words)
    for word in rest:
        if word.startswith("%"):
            break
        if word.startswith("["):
            while not word.endswith("]") and (more := next(rest, None)):
                word += more
            attributes["time"] = word
        elif (value := next(rest, None)) is None:
            note(f"skipped {shown(word)} at the end of a line, as it has no value")
        elif (name := names.get(word.lower())) is None:
            attributes[word] = value
        elif name.endswith("color"):
            attributes[name] = colour_named(value)
        elif name in ("shape", "style"):
            attributes[name] = _WORDS.get(value.lower(), value.lower())
        else:
            attributes[name] = _text(value)
    return attributes


def _text(word: str) -> str:
    return without_entities(word.replace("\\n", "\n"))


def colour_named(word: str) -> str:
    """``#rrggbb`` for Pajek's ways to give a colour, and any other word as it is.

    >>> [colour_named(c) for c in ("Maroon", "Gray20", "RGB(1,0.5,0)", "CMYK00FF0000", "Teal")]
    ['#ad0000', '#cccccc', '#ff8000', '#ff00ff', 'Teal']
    """
    name = word.lower()
    if name in _HEX:
        return f"#{_HEX[name]}"
    if re.fullmatch(r"gray[0-9][05]", name):
        parts = [0.0, 0.0, 0.0, int(name[4:]) / 100]
    elif match := re.fullmatch(r"rgb([0-9a-f]{6})|cmyk([0-9a-f]{8})", name):
        parts = [byte / 255 for byte in bytes.fromhex(match[1] or match[2])]
    elif re.fullmatch(r"rgb\(#,#,#\)|cmyk\(#,#,#,#\)".replace("#", r"(0?\.\d+|[01](\.0*)?)"), name):
        parts = [float(part) for part in re.findall(r"[\d.]+", name)]
    else:
        return word
    rgb = parts if len(parts) == 3 else [max(0, 1 - ink - parts[3]) for ink in parts[:3]]
    return f"#{bytes(round(255 * part) for part in rgb).hex()}"
