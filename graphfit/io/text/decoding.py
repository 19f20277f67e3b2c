"""From a file's bytes to its text, whichever system saved it."""

import codecs
import re

from graphfit.errors import InputError
from graphfit.io.text.messages import error_at, note, option, shown

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BINARY_KINDS = {
    b"PK\x03\x04": "a ZIP archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
# Western text has neither long runs of accented letters nor symbols between letters.
_OTHER_CODE_PAGE = re.compile(
    r"[\xa1-\xff]{4}|[\xa2-\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbe][^\W\d_]"
)
_SAMPLE = 4096


def decode(content: bytes, encoding: str | None = None, *, flag: str = "--encoding") -> str:
    """The text in ``content``, with plain line ends. ``flag`` is the option that messages name."""
    fix = f"name the encoding with {option('encoding', flag=flag)}"
    for start, kind in _BINARY_KINDS.items():
        if content.startswith(start):
            raise InputError(f"this is not a text file but {kind}")
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content) or _declared(content)
    try:
        text = content.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        text = _windows_text(content, error, known, fix)
    except (LookupError, ValueError):
        raise InputError(f"{known!r} is not a known text encoding, such as cp1252") from None
    # DOS tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if len(_CONTROL.findall(text, 0, _SAMPLE)) > min(len(text), _SAMPLE) / 8:
        raise InputError(f"this is not a text file; if it is, {fix}")
    if "\x00" in text:
        raise error_at(
            text, text.index("\x00"), f"a NUL character is not text; remove it, or {fix}"
        )
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[0:_SAMPLE:2], content[1:_SAMPLE:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 4 + 4 * low.count(0):
            return name
    return None


def _declared(content: bytes) -> str | None:
    match = _DECLARED.match(content)
    name = match[1].decode().lower() if match else "utf"
    # A declaration that reads as ASCII is not in UTF-16, whatever it says.
    if name.startswith("utf"):
        return None
    if not content.isascii() and _is_utf8(content):
        note(f"the file declares the encoding {name} but is valid UTF-8, and was read as UTF-8")
        return None
    return name


def _is_utf8(content: bytes) -> bool:
    return len(content.decode(errors="ignore").encode()) == len(content)


def _windows_text(content: bytes, error: UnicodeDecodeError, known: str | None, fix: str) -> str:
    before = content[: error.start].decode(known or "utf-8", errors="replace")
    line = before.count("\n") + 1
    unfinished = error.reason in ("unexpected end of data", "truncated data")
    if unfinished and (known or not before.isascii()):
        raise InputError(f"line {line}: the file ends inside a character; is it cut off?")
    refusal = InputError(f"line {line}: the text is not valid {known or 'UTF-8'}; {fix}")
    # Valid UTF-8 letters elsewhere mean a mixture, which no one code page reads rightly.
    if known or not content.decode(errors="ignore").isascii():
        raise refusal
    try:
        text = content.decode("cp1252")
    except UnicodeDecodeError:
        raise refusal from None
    if _OTHER_CODE_PAGE.search(text):
        raise refusal
    around = text[max(0, error.start - 20) : error.start + 20]
    word = next(word for word in re.split(r"""[ \t\r\n,;"'<>()]""", around) if not word.isascii())
    note(
        f"the text is not UTF-8 and was read as Windows-1252, which gives {shown(word)} on "
        f"line {line}; if that is wrong, {fix}"
    )
    return text
