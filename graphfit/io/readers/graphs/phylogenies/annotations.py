"""What BEAST, MrBayes, FigTree and NHX write into a tree's comments, as attributes."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from graphfit.io.readers.graphs.draft import Attributes
from graphfit.io.text.values import folded

_PAIR = re.compile(
    r"""(?:^|,)\s*+&?([^=,]++)=\s*+(\{(?:[^{}]++|\{[^{}]*+\})*+\}|"[^"]*+"|'[^']*+'|[^,]*+)"""
)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]*)?(?:[eE][+-]?[0-9]{1,3})?")
# These mean something else to graphfit: BEAST's height is an age, and not that of a box.
_TAKEN = ("label", "length", "height", "width", "shape", "style", "x", "y")


def annotations_in(comments: Iterable[str]) -> Attributes:
    """The values in comments that begin with ``&``, given without their brackets.

    >>> annotations_in(['&rate=0.5,height=2,hpd={1,3.5},host="a, b"', "&&NHX:S=human", "a remark"])
    {'rate': 0.5, '&height': 2, 'hpd': [1, 3.5], 'host': 'a, b', 'S': 'human'}
    """
    attributes: Attributes = {}
    for comment in comments:
        if comment.startswith("&&NHX"):
            pairs = [part.partition("=")[::2] for part in comment.split(":") if "=" in part]
        else:
            pairs = _PAIR.findall(comment[1:]) if comment.startswith("&") else []
        for name, text in pairs:
            name = f"&{name.strip()}" if folded(name) in _TAKEN else name.strip()
            attributes[name] = _value(text.strip())
    return attributes


def _value(text: str) -> Any:
    if re.fullmatch(r"\{[^{}]*\}", text):
        items = re.findall(r"""\s*+("[^"]*+"|[^,]++)""", text[1:-1])
        return [_value(item.strip()) for item in items]
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        return text[1:-1]
    return number_or_text(text)


def number_or_text(text: str) -> int | float | str:
    """A number, unless that would spoil a code such as ``007``."""
    if not _NUMBER.fullmatch(text):
        return text
    with suppress(ValueError):
        return int(text)
    return float(text) if math.isfinite(float(text)) else text
