import warnings

import pytest
import shapely
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from matplotlib import font_manager
from matplotlib.figure import Figure

from graphfit import InputNote, fit_map
from graphfit.plot.base import fonts

# No font has these: the code points are not assigned.
NOWHERE = "\U00040001\U00040002\U00040003"


def row_of(*names):
    return fit_map({name: shapely.box(x, 0, x + 1, 1) for x, name in enumerate(names)})


def notes_of(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    return caught


def font_of_squares(family, letters):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in ((0, 700), (700, 700), (700, 0)):
        pen.lineTo(corner)
    pen.closePath()
    glyph, names, builder = pen.glyph(), [".notdef", "square"], FontBuilder(1000)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "square"))
    builder.setupGlyf(dict.fromkeys(names, glyph))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (750, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family})
    builder.setupOS2()
    builder.setupPost()
    return builder.font


def forget_fonts():
    for cached in (fonts._installed, fonts._font_with, fonts._advance):
        cached.cache_clear()


@pytest.fixture
def system(monkeypatch):
    """The font files of a machine that had none when Matplotlib listed them."""
    files, manager = [], font_manager.fontManager
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
    forget_fonts()
    yield files
    forget_fonts()


@pytest.mark.parametrize("ending", ["png", "pdf"])
def test_letters_without_a_font_get_one_note(system, tmp_path, ending):
    result = row_of("東京都", "千葉県", "서울")
    (note,) = notes_of(lambda: result.save(tmp_path / f"map.{ending}"))
    assert note.category is InputNote
    assert "8 letters" in str(note.message)
    assert note.filename == __file__


def test_the_advice_to_write_svg_works(system, tmp_path):
    assert not notes_of(lambda: row_of(NOWHERE, "b").save(tmp_path / "map.svg"))
    assert NOWHERE in (tmp_path / "map.svg").read_text(encoding="utf-8")


def test_own_axes_get_the_note_too(system):
    (note,) = notes_of(lambda: row_of(NOWHERE, "b").plot(Figure().add_subplot()))
    assert "3 letters" in str(note.message)


def test_a_collection_installed_later_is_used(system, tmp_path):
    collection = TTCollection()
    collection.fonts = [font_of_squares("Squares", NOWHERE), font_of_squares("Other", "x")]
    collection.save(tmp_path / "squares.ttc")
    (tmp_path / "damaged.ttf").write_bytes(b"no font")
    system += [str(tmp_path / "damaged.ttf"), str(tmp_path / "squares.ttc")]
    result = row_of(NOWHERE, "b")
    assert not notes_of(lambda: [result.save(tmp_path / f"map.{e}") for e in ("png", "pdf")])
    assert b"+Squares" in (tmp_path / "map.pdf").read_bytes()
    assert fonts.widths([NOWHERE]) == pytest.approx([2.25], abs=0.01)


def test_letters_of_the_default_font_start_no_search(monkeypatch, tmp_path):
    monkeypatch.setattr(fonts, "_font_with", lambda letter: pytest.fail(f"searched for {letter}"))
    assert not notes_of(lambda: row_of("Zürich", "Αθήνα", "Київ\u200d").save(tmp_path / "map.png"))
