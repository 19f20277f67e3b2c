"""The words of the DOT language."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from graphfit.errors import InputError
from graphfit.io.text.messages import cut_off, error_at, shown
from graphfit.io.text.values import after_closing

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"""[ \t\n\f\v\xa0]+ | //[^\n]* | \#[^\n]* | /\*.*?\*/
    | (?P<mark>->|--|[{{}}\[\];,:=+])
    | "(?P<quoted>(?:[^"\\]++|\\.)*+)"
    | (?P<word>[{_LETTER}][{_LETTER}0-9]*+ | -?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?![{_LETTER}.]))
    """,
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class Html(str):
    """An id that was written between angle brackets."""

    __slots__ = ()


class Token(NamedTuple):
    """``kind`` is ``id``, ``end``, or the keyword or mark itself."""

    kind: str
    text: str
    offset: int


class Tokens:
    """A stream of tokens, of which ``next`` is the first not yet taken."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._stream = _scan(text)
        self.next = next(self._stream)

    def take(self, *kinds: str) -> Token | None:
        """The next token if it is of one of these kinds."""
        if self.next.kind not in kinds:
            return None
        token, self.next = self.next, next(self._stream)
        return token

    def expect(self, *kinds: str) -> Token:
        """The next token, which must be of one of these kinds."""
        if token := self.take(*kinds):
            return token
        wanted = " or ".join("a name" if kind == "id" else repr(kind) for kind in kinds)
        raise self.error(f"expected {wanted}, not {shown(self.next.text)}")

    def name(self) -> str:
        """The next id, joined with those that ``+`` adds to it."""
        pieces = [self.expect("id").text]
        while self.take("+"):
            pieces.append(self.expect("id").text)
        return pieces[0] if len(pieces) == 1 else "".join(pieces)

    def error(self, cause: str) -> InputError:
        """An error at the next token."""
        if self.next.kind == "end":
            return cut_off(self.text, "a graph")
        return error_at(self.text, self.next.offset, cause)


def _scan(text: str) -> Iterator[Token]:
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if match is None:
            end = _html_end(text, at)
            yield Token("id", Html(text[at + 1 : end - 1]), at)
            at = end
            continue
        if match.lastgroup == "quoted":
            yield Token("id", re.sub(r"\\.", _unescaped, match["quoted"], flags=re.DOTALL), at)
        elif match.lastgroup == "mark" or match[0].lower() in _KEYWORDS:
            yield Token(match[0].lower(), match[0], at)
        elif match.lastgroup:
            yield Token("id", match[0], at)
        at = match.end()
    yield Token("end", "", at)


def _unescaped(escape: re.Match[str]) -> str:
    return {'\\"': '"', "\\\n": ""}.get(escape[0], escape[0])


def _html_end(text: str, start: int) -> int:
    if text.startswith(('"', "/*"), start):
        raise error_at(text, start, "this string or comment is not closed; is the file cut off?")
    if text[start] != "<":
        word = text[start : start + 30].split(None, 1) or [text[start]]
        raise error_at(text, start, f"{shown(word[0])} is not DOT; put such a name in quotes")
    if end := after_closing(text, start, "<>"):
        return end
    raise error_at(text, start, "this < is not closed; is the file cut off?")
