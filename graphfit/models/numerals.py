"""A column of texts as numbers, in whichever notation all of its cells share."""

import re
from collections.abc import Collection

# How R, pandas, Excel, databases, Stata and statistical offices write that there is no value.
_MISSING = re.compile(r"n/?a|nan|null|none|<na>|#n/a|#div/0!|\\n|[-\u2013\u2014?:]|\.{0,3}", re.I)
# A code such as 007, +49 or 1E5 is not a number.
_INTEGER = re.compile(r"-?(0|[1-9][0-9]{0,14})")
_DECIMAL = re.compile(
    r"-?(0|[1-9][0-9]{0,14}|(?=\.))(\.[0-9]+([eE][+-]?[0-9]{1,3})?|[eE][+-][0-9]{1,2})?"
)
_GROUPS = re.compile(r"-?[1-9][0-9]{0,2}([.,'\u2019 \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*(?![0-9])")


def is_missing(text: str) -> bool:
    """Would this cell, among numbers, say that there is none?"""
    return bool(_MISSING.fullmatch(text.strip()))


def numbers_of(texts: Collection[str]) -> dict[str, float] | None:
    """The number in each text. None if one has none, or if a comma may mark decimals or thousands.

    >>> numbers_of(["1.250,5", "3,25"]), numbers_of(["1,250", "900"])
    ({'1.250,5': 1250.5, '3,25': 3.25}, None)
    """
    found = _read(texts, ".", grouped=False)
    if found is None:
        by_point, by_comma = _read(texts, "."), _read(texts, ",")
        if by_point and by_comma:
            return by_point if by_point == by_comma else None
        found = by_point or by_comma or _read(texts, ",", grouped=False)
    return found


def _read(texts: Collection[str], mark: str, *, grouped: bool = True) -> dict[str, float] | None:
    """``mark`` stands before the decimals. Without groups, a point may do so too."""
    plain = {}
    for text in texts:
        own = text.strip().replace("\u2212", "-")
        if grouped and (groups := _GROUPS.match(own)) and groups[1] != mark:
            own = groups[0].replace(groups[1], "") + own[groups.end() :]
        if grouped and mark == "," and "." in own:
            return None
        plain[text] = own.replace(mark, ".")
        if not _DECIMAL.fullmatch(plain[text]) or abs(float(plain[text])) == float("inf"):
            return None
    kind = int if all(map(_INTEGER.fullmatch, plain.values())) else float
    return {text: kind(number) for text, number in plain.items()}
