"""The syntax of GML: keys with values, and blocks of them in brackets."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from graphfit.errors import InputError
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import cut_off, error_at, shown

_TOKEN = (
    r'\s+|#[^\n]*|(?P<mark>[\[\]])|"(?P<string>%s)"(?=[\s\]]|\Z)|(?P<word>[^\s\[\]"]+)|(?P<bad>")'
)
# By the standard a backslash is a plain character; OGDF and Gephi escape quotes with it.
_STANDARD = re.compile(_TOKEN % r'[^"]*+')
_ESCAPING = re.compile(_TOKEN % r'(?:[^"\\]++|\\.)*+', re.DOTALL)
_KEY = re.compile(r"[^\W\d][\w.-]*")


class Value(NamedTuple):
    """A string or a number as it is written, entities included."""

    key: str
    text: str
    quoted: bool


@dataclass(slots=True)
class Block:
    """What stands between a pair of brackets."""

    key: str
    line: int
    entries: list["Value | Block"] = field(default_factory=list)


def parse_blocks(text: str) -> Block:
    """A whole file as one block."""
    try:
        return _parse(text, _STANDARD)
    except InputError:
        if '\\"' not in text:
            raise
        return _parse(text, _ESCAPING)


def _parse(text: str, tokens: re.Pattern[str]) -> Block:
    stack = [Block("file", 1)]
    key: str | None = None
    line, counted_to = 1, 0
    for token in tokens.finditer(text):
        kind = token.lastgroup
        if kind is None:
            continue
        if kind == "bad":
            raise error_at(text, token.start(), "this string is not closed; is the file cut off?")
        if key is None:
            if token[0] == "]" and len(stack) > 1:
                stack.pop()
            elif kind == "word" and _KEY.fullmatch(token[0]):
                key = token[0]
            else:
                raise error_at(text, token.start(), f"expected a GML key, not {shown(token[0])}")
            continue
        if token[0] == "]":
            raise error_at(text, token.start(), f"the key {shown(key)} has no value")
        if token[0] == "[":
            require_within(len(stack), "levels of nesting")
            line, counted_to = line + text.count("\n", counted_to, token.start()), token.start()
            block = Block(key, line)
            stack[-1].entries.append(block)
            stack.append(block)
        else:
            value = re.sub(r'\\(["\\])', r"\1", token[kind]) if tokens is _ESCAPING else token[kind]
            stack[-1].entries.append(Value(key, value, kind == "string"))
        key = None
    if len(stack) > 1:
        raise cut_off(text, f"the {stack[-1].key.lower()} that starts on line {stack[-1].line}")
    if key is not None:
        raise cut_off(text, f"the entry {shown(key)}")
    return stack[0]
