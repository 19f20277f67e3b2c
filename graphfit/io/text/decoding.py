"""From a file's bytes to its text: in the encoding that is named, or by charset-normalizer."""

import codecs
import re

import charset_normalizer

from graphfit.errors import InputError
from graphfit.io.text.messages import error_at, note, option, shown

_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["'](?!(?i:utf))([\w.:-]+)""")
# Strings and comments are passed over, so that only the attribute counts.
_DOT_COMMENT = rb"//[^\n]*+|\#[^\n]*+|/\*.*?\*/"
_DOT_CHARSET = re.compile(
    rb"""(?:\s|%s)*+(?:strict\s++)?(?:di)?graph\b
    (?:(?!(?:charset|"charset")\s*+=)(?:"(?:[^"\\]++|\\.)*+"|%s|\w++|[^"/]|/(?!\*)))*+
    (?:charset|"charset")\s*+=\s*+"?(?:(?P<big5>big-?5)|latin-?1|l1|iso[-_]?8859-1|iso-ir-100)\b"""
    % (_DOT_COMMENT, _DOT_COMMENT),
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
# Files that people give by mistake, so that the message can say what they are.
_BINARY_KINDS = {
    b"PK\x03\x04": "a ZIP archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it, as zstd -d does",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_WORD_BEYOND_ASCII = re.compile(r"""[!#-&*+\--:=?-~]{0,20}+[^\0-\x7f][^ \t\r\n,;"'<>()]{0,20}""")
# A file's start is not plain text if more than this share is control characters. A stray one in a
# label stays below it, and the zero bytes of UTF-16 are above it.
_SAMPLE, _CONTROL_SHARE = 4096, 1 / 8
# Windows-1252 makes text of nearly any bytes, and a tenth of random ones are control characters.
_CONTROL_SHARE_IF_GUESSED = 1 / 50


def decode(content: bytes, encoding: str | None = None, *, flag: str = "--encoding") -> str:
    """The text in ``content``, with plain line ends. ``flag`` is the option that messages name.

    A byte-order mark counts for more than ``encoding``, since one name serves several files.
    """
    fix = f"name the encoding with {option('encoding', flag=flag)}"
    for start, kind in _BINARY_KINDS.items():
        if content.startswith(start):
            raise InputError(f"this is not a text file but {kind}")
    if encoding and not content.startswith(_BYTE_ORDER_MARKS):
        text = _text_in(content, encoding, fix)
    else:
        text = _detected_text(content, fix)
    # DOS tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    _require_text(text, _CONTROL_SHARE, fix)
    if "\x00" in text:
        raise error_at(
            text, text.index("\x00"), f"a NUL character is not text; remove it, or {fix}"
        )
    return text


def _require_text(text: str, share: float, fix: str) -> None:
    head = text[:_SAMPLE].rstrip("\x1a")
    if len(_CONTROL.findall(head)) > share * len(head):
        raise InputError(f"this is not a text file; if it is, {fix}")


def _text_in(content: bytes, encoding: str, fix: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise InputError(f"line {line}: the text is not valid {encoding}; {fix}") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a known text encoding, such as cp1252") from None


def _declared_encoding(content: bytes) -> str | None:
    """What XML's declaration or DOT's ``charset`` says, unless that is Unicode."""
    if match := _XML_DECLARATION.match(content):
        return match[1].decode().lower().replace(":", "_")
    if not content.isascii() and (match := _DOT_CHARSET.match(content)):
        return "big5" if match["big5"] else "latin_1"
    return None


def _detected_text(content: bytes, fix: str) -> str:
    """The shortest of the readings in Unicode and in one code page.

    The library ranks readings by how much they look like prose, which a few names among
    delimiters do not: it would take some short UTF-8 files for Chinese in UTF-16. A wrong reading
    is longer instead, as it splits a letter into several or turns ASCII into rare characters.
    """
    declared = _declared_encoding(content)
    head = content[:_SAMPLE]
    if head.count(0) > _CONTROL_SHARE * len(head):
        unmarked = ["utf_16_le", "utf_16_be"]
    else:
        unmarked = ["utf_8", declared or "cp1252"]
    readings = charset_normalizer.from_bytes(
        content,
        cp_isolation=["utf_16", "utf_32", *unmarked],
        threshold=float("inf"),
        preemptive_behaviour=False,
    )
    if not readings:
        raise InputError(
            f"this is not a text file in Unicode or {declared or 'Windows-1252'}, or it is cut off "
            f"inside a character; if it is whole, {fix}"
        )
    best = min(readings, key=lambda reading: (len(str(reading)), len(str(reading).encode())))
    text = str(best)
    if text.isascii():
        return text
    if declared and best.encoding == "utf_8":
        note(f"the file declares the encoding {declared} but is valid UTF-8, and was read as UTF-8")
    elif not declared and best.encoding == "cp1252" and (word := _WORD_BEYOND_ASCII.search(text)):
        _require_text(text, _CONTROL_SHARE_IF_GUESSED, fix)
        line = text.count("\n", 0, word.start()) + 1
        note(
            "the text is not UTF-8 and was read as Windows-1252, which gives "
            f"{shown(word[0])} on line {line}; if that is wrong, {fix}"
        )
    return text
