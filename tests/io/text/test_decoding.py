import codecs
import random
from itertools import product

import pytest

from graphfit.errors import InputError
from graphfit.io.text.decoding import decode
from graphfit.io.text.messages import held_notes

# Very short files, one letter beyond ASCII far into a file, and words that name another encoding.
LAYOUTS = ("{} {}", "{},{}\n", "({},{});", "1,2\n" * 700 + "{},{}\n", "# coding: cp1251\n{} {}\n")
WESTERN = [("é", "b"), ("a", "ß"), ("ÉÈ", "Ça"), ("5 €", "“x”"), ("Zürich", "Genève")]
OTHERS = [("a", "NA"), ("½¼", "Łódź"), ("Ã©", "→"), ("東京", "a b"), ("Київ", "x😀")]


def texts(names):
    return [layout.format(*pair) for layout, pair in product(LAYOUTS, names)]


def read(content, encoding=None):
    with held_notes() as notes:
        return decode(content, encoding), notes


def xml(declared, name):
    return f'<?xml version="1.0" encoding="{declared}"?>\n<node id="{name}"/>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_without_a_mark_is_read_without_a_word(encoding):
    for text in texts(WESTERN + OTHERS):
        assert read(text.encode(encoding)) == (text, [])


@pytest.mark.parametrize("named", [None, "cp1251"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_decides(encoding, named):
    for text in [*texts(WESTERN + OTHERS), "กรุงเทพมหานคร,เชียงใหม่"]:
        assert read(f"\ufeff{text}".encode(encoding), named) == (text, [])


def test_windows_1252_is_read_with_a_note():
    for text in texts(WESTERN):
        found, (note,) = read(text.encode("cp1252"))
        assert found == text and "Windows-1252" in note


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (b"a,b\n" + "Київ".encode("cp1251"), "'Êè¿â' on line 2"),
        ("a,Zürich\n".encode() + "é,b\n".encode("cp1252"), "'ZÃ¼rich' on line 1"),
    ],
)
def test_the_note_shows_a_wrong_guess(content, shown):
    (note,) = read(content)[1]
    assert shown in note and "--encoding" in note


@pytest.mark.parametrize(
    ("declared", "name"),
    [
        ("ISO-8859-1", "é"),
        ("windows-1252", "€"),
        ("ISO-8859-2", "Łódź"),
        ("windows-1251", "Київ"),
        ("Shift_JIS", "東京"),
        ("ISO-2022-JP", "東京都千代田区"),
    ],
)
def test_xml_is_read_as_it_declares_unless_it_is_utf_8(declared, name):
    text = xml(declared, name)
    assert read(text.encode(declared)) == (text, [])
    found, (note,) = read(text.encode())
    assert found == text and "is valid UTF-8" in note


def test_a_declaration_of_utf_16_in_plain_bytes_is_ignored():
    assert read(xml("UTF-16", "é").encode()) == (xml("UTF-16", "é"), [])


def test_a_named_encoding_is_not_second_guessed():
    assert read("é,b".encode(), "cp1252") == ("Ã©,b", [])
    with pytest.raises(InputError, match="line 2: the text is not valid utf-8"):
        decode("a,b\né,c\n".encode("cp1252"), "utf-8")


def test_a_stray_nul_is_located():
    with pytest.raises(InputError, match="line 2, column 2: a NUL"):
        decode(b"source,target\na\0,bc\n")


@pytest.mark.parametrize("start", [b"", codecs.BOM_UTF8])
def test_random_bytes_are_refused(start):
    for seed in range(100):
        with pytest.raises(InputError, match=r"not (a )?text"):
            decode(start + random.Random(seed).randbytes(128))
