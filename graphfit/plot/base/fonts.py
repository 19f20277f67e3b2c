"""Installed fonts for the letters that Matplotlib's font lacks, and one note for the rest.

Give ``families(text)`` to whatever draws a user's text. Nothing is searched for while the
default font has every letter.

``widths`` measures the fonts that will draw a picture. The size of a box must be the same on every
machine, so it comes from the fixed table in ``models.labels`` instead.
"""

import os
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.font_manager import FontEntry, FontProperties, findfont, fontManager, get_font
from matplotlib.ft2font import FT2Font

from graphfit.errors import give_note
from graphfit.models.wording import counted

# It has a box for every letter. Matplotlib warns of each use, unless the font is asked for.
_LAST_RESORT = "Last Resort"
# The same Han letter has other strokes in each of these regions.
_HAN_FORMS = {"zh_TW": " TC", "zh_HK": " HK", "zh": " SC", "ko": " KR", "": " JP"}
# Enough to tell which script is lacking, while the note stays short.
_LETTERS_SHOWN = 5
# The room for the box that stands for a letter which no font has, in ems.
_MISSING_GLYPH_WIDTH = 1.15

# The letters of the picture in hand that the default font lacks.
_foreign: ContextVar[set[str] | None] = ContextVar("foreign", default=None)


def families(text: str) -> list[str]:
    """The font families to draw ``text`` with: the default ones, then those it needs besides."""
    names = list(mpl.rcParams["font.family"])
    if text.isascii():
        return names
    default = findfont(FontProperties())
    foreign = [x for x in dict.fromkeys(text) if _is_drawn(x) and not _has(default, x)]
    if (collected := _foreign.get()) is not None:
        collected.update(foreign)
    fonts = [_font_with(letter) for letter in foreign]
    names += [font.name for font in fonts if font] + ([] if all(fonts) else _last_resort())
    return list(dict.fromkeys(names))


def pdf_font_type() -> int:
    """42, unless a font has PostScript outlines: Matplotlib would embed those as TrueType."""
    fonts = {_font_with(letter) for letter in _foreign.get() or ()}
    for font in filter(None, fonts):
        with Path(font.fname).open("rb") as file:
            start = file.read(16)
            if start.startswith(b"ttcf"):
                file.seek(int.from_bytes(start[12:]))
                start = file.read(4)
        if start.startswith(b"OTTO"):
            return 3
    return 42


def widths(rows: list[str], *, bold: bool = False) -> list[float]:
    """How wide each line of text is at a font size of 1, without kerning."""
    default = findfont(FontProperties())
    heavy = findfont(FontProperties(weight="bold")) if bold else None
    advance = {
        x: glyph_width(heavy, x) if heavy and _has(heavy, x) else _advance(default, x)
        for x in set("".join(rows))
    }
    return [sum(map(advance.__getitem__, row)) for row in rows]


def glyph_width(path: str, letter: str) -> float:
    """A letter's advance in the font file at ``path``, in ems and without hinting."""
    font = get_font(path)
    font.set_size(100, 72)
    # FreeType gives this advance in 16.16 fixed point.
    return float(font.load_char(ord(letter)).linearHoriAdvance) / 65536 / 100


def some_letters(letters: Sequence[str]) -> str:
    """The first few letters for a note, with code points for those that cannot be printed."""
    shown = (x if x.isprintable() else f"U+{ord(x):04X}" for x in letters[:_LETTERS_SHOWN])
    return " ".join(shown) + " ..." * (len(letters) > _LETTERS_SHOWN)


@contextmanager
def one_note(*, wanted: bool = True) -> Iterator[None]:
    """Give one note at the end for all letters that ``families`` found no font for."""
    foreign: set[str] = set()
    outer = _foreign.set(foreign)
    try:
        yield
    finally:
        _foreign.reset(outer)
    lacking = [letter for letter in foreign if _font_with(letter) is None]
    if lacking and wanted:
        give_note(
            f"the picture shows boxes for {counted(len(lacking), 'letter')} that no installed "
            f"font has ({some_letters(sorted(lacking))}); install such a font, "
            "for example one of the Noto family, or write .svg, which uses its viewer's fonts"
        )


def _is_drawn(letter: str) -> bool:
    """Controls, joiners and selectors of a variant need no glyph."""
    is_selector = "\ufe00" <= letter <= "\ufe0f" or "\U000e0100" <= letter <= "\U000e01ef"
    return unicodedata.category(letter) not in ("Cc", "Cf", "Cs") and not is_selector


@cache
def _advance(default: str, letter: str) -> float:
    """The width of a letter in the font that will draw it."""
    if not _is_drawn(letter):
        return 0.0
    if _has(default, letter):
        return glyph_width(default, letter)
    if (entry := _font_with(letter)) is None:
        return _MISSING_GLYPH_WIDTH
    return glyph_width(findfont(FontProperties(family=[entry.name])), letter)


@cache
def _font_with(letter: str) -> FontEntry | None:
    fonts = _installed()
    return next((f for f in fonts if _holds(_letters(f.fname, _face(f)), letter)), None)


def _has(path: str, letter: str) -> bool:
    return _holds(_letters(str(path), getattr(path, "face_index", 0)), letter)


def _holds(codes: Any, letter: str) -> bool:
    place = codes.searchsorted(ord(letter))
    return bool(place < len(codes) and codes[place] == ord(letter))


@cache
def _letters(path: str, face: int) -> Any:
    """The sorted code points of a font; none if it is gone, damaged or made of bitmaps."""
    with suppress(OSError, RuntimeError):
        font = FT2Font(path, face_index=face) if face else FT2Font(path)
        if font.scalable:
            return np.sort(np.fromiter(font.get_charmap(), dtype=np.int64))
    return np.zeros(0, dtype=np.int64)


@cache
def _installed() -> list[FontEntry]:
    """The plainest face of each family, those that suit a picture best first."""
    known = {os.path.realpath(font.fname) for font in fontManager.ttflist}
    # Matplotlib lists the system's fonts once, and never learns of later ones.
    for path in sorted(font_manager.findSystemFonts()):
        if os.path.realpath(path) not in known:
            with suppress(OSError, RuntimeError, ValueError, NotImplementedError):
                fontManager.addfont(path)
    locale = os.environ.get("LC_ALL") or os.environ.get("LANG") or ""
    forms = next(forms for start, forms in _HAN_FORMS.items() if locale.startswith(start))

    def rank(font: FontEntry) -> tuple[Any, ...]:
        weight = font_manager.weight_dict.get(str(font.weight), font.weight)
        plain = font.style == "normal" and font.stretch == "normal"
        sans = "Sans" in font.name or "Gothic" in font.name or "Hei" in font.name
        suits = plain, abs(int(weight) - 400) <= 100, "Mono" not in font.name, sans
        return *(not x for x in suits), not font.name.endswith(forms), font.name, font.fname

    best: dict[str, FontEntry] = {}
    for font in sorted(fontManager.ttflist, key=rank):
        if not font.name.lstrip(".").startswith((_LAST_RESORT, "LastResort")):
            best.setdefault(font.name, font)
    return list(best.values())


@cache
def _last_resort() -> list[str]:
    return [font.name for font in fontManager.ttflist if font.name.startswith(_LAST_RESORT)][:1]


def _face(font: FontEntry) -> int:
    """Its place in a collection. Before 3.11, Matplotlib knows only the first."""
    return getattr(font, "index", 0)
