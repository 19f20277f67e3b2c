"""Numbers, names and labels as people write them."""

import math
import re
from collections.abc import Hashable, Iterable
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Rational, Real
from typing import Any, TypeVar

from graphfit.errors import InputError
from graphfit.io.text.json import WrittenFloat
from graphfit.io.text.messages import shown

_Key = TypeVar("_Key", bound=Hashable)

LONGITUDES = ("lon", "longitude", "lng", "long", "longitudedeg", "decimallongitude", "stoplon")
LATITUDES = ("lat", "latitude", "latitudedeg", "decimallatitude", "stoplat")
"""The names of such columns, as ``folded`` gives them."""

_NUMBER = re.compile(r"[+-]?(?:(?:\d++\.?\d*+|\.\d+)(?:e[+-]?\d+)?|nan|inf|infinity)", re.I | re.A)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'\u2019 \xa0\u202f])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]*);")


@lru_cache(maxsize=1024, typed=True)
def folded(name: Hashable) -> str:
    """A column or attribute name without what people vary: case, spaces and underscores."""
    return re.sub(r"[\s_-]+", "", str(name)).casefold()


def find_field(fields: Iterable[_Key], wanted: str) -> _Key | None:
    """The field named ``wanted``, or else the first that differs only in case and spaces."""
    target = folded(wanted)
    close = [field for field in fields if field == wanted or folded(field) == target]
    return next((field for field in close if field == wanted), close[0] if close else None)


def plain_number(text: str) -> str | None:
    """A number respelled with a decimal point and no grouping, or None if ``text`` is not one.

    >>> [plain_number(text) for text in ("1,5", "1.234,5", "1,234.5", "1.234", "a")]
    ['1.5', '1234.5', '1234.5', '1.234', None]
    """
    text = text.strip().replace("\u2212", "-")
    pointed = text.replace(",", ".")
    if _NUMBER.fullmatch(pointed):
        return pointed
    grouped = _GROUPED.fullmatch(text)
    return text.replace(grouped[1], "").replace(",", ".") if grouped else None


def finite_number(text: str, what: str) -> float:
    """The number in a text. ``what`` names it in the error if there is none."""
    if not math.isfinite(number := float(plain_number(text) or "nan")):
        raise InputError(f"the {what} {shown(text)} is not a finite number")
    return number


def whole_number(text: str, what: str) -> int:
    """A count or an index. ``what`` names it in the error if the text is none."""
    # Python refuses to convert thousands of digits, and no count has a hundred.
    if not (text.isascii() and text.isdecimal() and len(text) < 100):
        raise InputError(f"the {what} {shown(text)} is not a whole number from 0 up")
    return int(text)


def coordinate(value: Any) -> float:
    """A finite double from a number or its text. Integers and fractions are never rounded."""
    number: Any = value
    if isinstance(value, str) and (text := plain_number(value)):
        number = Decimal(text) if re.fullmatch(r"[+-]?\d+(\.0*)?", text) else float(text)
    if isinstance(number, bool) or not isinstance(number, Real | Decimal):
        raise InputError(f"the coordinate {shown(value)} is not a number")
    try:
        double = float(number)
    except (OverflowError, ValueError):
        raise InputError("a coordinate is too large to be a finite number") from None
    if not math.isfinite(double):
        raise InputError(f"the coordinate {shown(value)} is not a finite number")
    if _is_rounded(number, double):
        raise InputError(
            f"no double can carry the coordinate {shown(value)} exactly; move or scale the "
            "coordinates to integers below 2**53"
        )
    return double


def _is_rounded(number: Any, double: float) -> bool:
    """Decimal fractions are expected to round; integers and true fractions are not."""
    if isinstance(number, Integral) or (isinstance(number, Decimal) and int(number) == number):
        return int(double) != int(number)
    return isinstance(number, Rational) and bool(double != number)


def name_from_json(value: Any) -> Hashable:
    """A name from JSON. Text and integers stay; other numbers become their text as typed."""
    if isinstance(value, WrittenFloat):
        return value.text
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | int):
        return value
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return tuple(float(item) if isinstance(item, float) else item for item in value)
    raise InputError(f"{shown(value)} cannot be a name; use text or a number")


def after_closing(text: str, start: int, brackets: str) -> int | None:
    """Where the text goes on after the bracket that opens at ``start``, if that is closed.

    >>> after_closing("(a (b)) c", 0, "()"), after_closing("<a <b>", 0, "<>")
    (7, None)
    """
    depth = 0
    for bracket in re.compile(f"[{re.escape(brackets)}]").finditer(text, start):
        depth += 1 if bracket[0] == brackets[0] else -1
        if not depth:
            return bracket.end()
    return None


def without_entities(text: str) -> str:
    """Text with references such as ``&amp;`` replaced, and any other ``&`` left alone.

    ``html.unescape`` alone would also replace the start of ``&copy=1``.
    """
    if "&" not in text:
        return text
    import html.entities

    def character(match: re.Match[str]) -> str:
        known = match[0][1] == "#" or match[0][1:] in html.entities.html5
        return html.unescape(match[0]) if known else match[0]

    return _ENTITY.sub(character, text)


def markup_text(markup: str) -> str:
    """The words of an HTML-like label."""
    text = re.sub(r"(?i)<br\b[^<>]*>|</(?:tr|p|div|li)>", "\n", re.sub(r"\s+", " ", markup))
    text = re.sub(r"<[^<>]*>", "", re.sub(r"(?i)</td>", " ", text))
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return without_entities("\n".join(line for line in lines if line))


def editor_label(label: str) -> str:
    """A label from yEd or OGDF, which mark the ones that are markup by their first tag."""
    return markup_text(label) if re.match(r"(?i)<html>|<label\s", label) else label


def typed(text: str, kind: str) -> Any:
    """An attribute as the type that its file declares; as text if it is not of that type."""
    try:
        if kind in ("int", "integer", "long", "short"):
            return int(text)
        if kind in ("float", "double"):
            return WrittenFloat.of(text.strip())
    except ValueError:
        return text
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(text.strip().lower(), text)
    return text
