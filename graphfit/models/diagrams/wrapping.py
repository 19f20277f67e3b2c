"""Breaking long lines. Saved results are checked against these rules, so they must not change."""

import math
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable
from itertools import chain

from graphfit.models.labels import LINE_POINTS, line_width

# Lengths are in tenths of a point, as ``line_width`` gives them. A word may overrun the limit up to
# this length, since a broken name is hard to read.
_LONGEST_WORD = 2400
# A long text becomes a block of about this shape, rather than a tall column.
_WIDTH_OVER_HEIGHT = 4
# Chinese and Japanese have no spaces, and break between any two letters but beside brackets
# and before stops.
_IDEOGRAPH = "[\u2e80-\u9fff\uf900-\ufaff\uff00-\uff9f\U00020000-\U0003ffff]"
_CLOSING = (
    "[\\s.,:;!?)\\]\u3001\u3002\u3005\u3009\u300b\u300d\u300f\u3011\u3099\u309a\u30fc\u30fb"
    "\uff01\uff09\uff0c\uff0e\uff1a\uff1b\uff1f\ufe00-\ufe0f]"
)
_OPENING = "[(\\[\u3008\u300a\u300c\u300e\u3010\uff08]"
_BETWEEN_WORDS = re.compile(
    f"(?<=[^ ] )|(?:(?<={_IDEOGRAPH})|(?<=[^ ])(?={_IDEOGRAPH}))(?<!{_OPENING})(?!{_CLOSING})"
)
# The joints of a long word, the best first.
_JOINTS = (
    re.compile(r"(?<=[/\\;,|&])(?![/\\;,|&) ])"),
    re.compile(r"(?<=[-_.:=(])(?=\w)"),
    re.compile("(?<=[a-z])(?=[A-Z])"),
)


def wrapped(text: str, points: int, indent: str = "") -> str:
    """``text`` with lines wider than ``points`` broken into lines of about equal width.

    Only the spaces at a break are dropped. A word stays whole unless it is very long, and a very
    long text gets longer lines rather than a tall column. ``indent`` goes after each new break.
    """
    lines = (_wrapped_line(line, 10 * points) for line in text.split("\n"))
    return "\n".join(line.replace("\n", "\n" + indent) for line in lines)


def _wrapped_line(line: str, limit: int) -> str:
    """Fill lines greedily, at the least width that needs no more lines than the limit does.

    A greater width never needs more lines, so bisection finds it. That evens out the lines.
    """
    if (total := line_width(line)) <= limit:
        return line
    limit = max(limit, math.isqrt(total * 10 * LINE_POINTS * _WIDTH_OVER_HEIGHT))
    pieces = [
        piece
        for word in _BETWEEN_WORDS.split(line)
        for piece in _pieces(word, max(limit, _LONGEST_WORD))
    ]
    widths = [(line_width(piece.rstrip(" ")), line_width(piece)) for piece in pieces]
    widest = max(bare for bare, _ in widths)
    count, starts = len(_line_starts(widths, max(limit, widest))), _line_starts(widths, widest)
    if len(starts) > count:
        narrowest = bisect_left(
            range(limit), True, widest, key=lambda width: len(_line_starts(widths, width)) <= count
        )
        starts = _line_starts(widths, narrowest)
    spans = zip(starts, [*starts[1:], len(pieces)], strict=True)
    return "\n".join("".join(pieces[start:stop]).rstrip(" ") for start, stop in spans)


def _pieces(word: str, longest: int) -> list[str]:
    """A word that is too long falls apart at its joints, or else into its letters."""
    if line_width(word) <= longest:
        return [word]
    pieces = [word]
    ways: list[Callable[[str], list[str]]] = [joint.split for joint in _JOINTS]
    for apart in (*ways, _letters):
        parts = (apart(piece) if line_width(piece) > longest else [piece] for piece in pieces)
        pieces = list(chain.from_iterable(parts))
    return pieces


def _letters(word: str) -> list[str]:
    letters: list[str] = []
    for letter in word:
        is_attached = unicodedata.category(letter) in ("Mn", "Mc", "Me", "Cf")
        if letters and (is_attached or letters[-1].endswith("\u200d")):
            letters[-1] += letter
        else:
            letters.append(letter)
    return letters


def _line_starts(widths: list[tuple[int, int]], limit: int) -> list[int]:
    """Fill lines in turn. Each piece has a width without the spaces after it, and one with."""
    starts, used = [0], 0
    for index, (bare, spaced) in enumerate(widths):
        if used and bare and used + bare > limit:
            starts.append(index)
            used = 0
        used += spaced
    return starts
