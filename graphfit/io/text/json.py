"""JSON, without what ``json.loads`` lets pass: repeated keys and recursion on deep input.

``json`` does the parsing. It recurses, so the brackets of a deep tree alone are walked here.
"""

import json
import re
from typing import Any, Self

import numpy as np

from graphfit.errors import InputError
from graphfit.io.text.limits import LIMITS, require_within
from graphfit.io.text.messages import cut_off, error_at, shown
from graphfit.models.collector import collector_paused

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_SPACE = re.compile(r"[ \t\n\r]*")
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class WrittenFloat(float):
    """A number that remembers its spelling, so that a name such as 1.10 stays as typed."""

    __slots__ = ("text",)
    text: str

    @classmethod
    def of(cls, text: str) -> Self:
        """The number that ``text`` spells."""
        number = cls(text)
        number.text = text
        return number


def parse_json(text: str, *, spelling: bool = False, deep: bool = False) -> Any:
    """The value in a JSON text.

    Parameters
    ----------
    spelling
        Give numbers with a fraction as ``WrittenFloat``.
    deep
        Allow the nesting of a deep tree.
    """
    depth = _depth(text)
    require_within(depth, "levels of nesting in a JSON tree" if deep else "levels of nesting")
    decoder = json.JSONDecoder(
        object_pairs_hook=_members, parse_float=WrittenFloat.of if spelling else None
    )
    try:
        if depth > LIMITS["levels of nesting"]:
            return _parse_deep(text, decoder)
        with collector_paused():
            return decoder.decode(text)
    except json.JSONDecodeError as error:
        if error.msg.startswith("Unterminated") or re.fullmatch(r"[\w.+-]*\s*", text[error.pos :]):
            raise cut_off(text, "a JSON value") from None
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        raise error_at(text, error.pos, f"not valid JSON: {cause}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits") from None


def _depth(text: str) -> int:
    """The deepest nesting, as the highest running count of open brackets outside strings."""
    steps = _STRING.sub("", text).encode(errors="replace").translate(_STEPS, _NOT_BRACKETS)
    return int(np.frombuffer(steps, dtype=np.int8).cumsum(dtype=np.int32).max(initial=0))


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        for key, value in pairs:
            if members[key] is not value:
                raise InputError(f"a JSON object has two members named {shown(key)}")
    return members


def _parse_deep(text: str, decoder: json.JSONDecoder) -> Any:
    """Walks the brackets with a stack of its own, and leaves the rest to ``decoder``."""

    def after_space(offset: int) -> int:
        space = _SPACE.match(text, offset)
        return space.end() if space else offset

    # Each open container has its closing bracket and its items; keys and values alternate.
    stack: list[tuple[str, list[Any]]] = [("", [])]
    at, wants_value = 0, True
    while True:
        at = after_space(at)
        closer, items = stack[-1]
        char = text[at : at + 1]
        at_key = closer == "}" and len(items) % 2 == 0
        if char == closer and (not wants_value or (closer and not items)):
            if not closer:
                return items[0]
            if closer == "}" and not at_key:
                raise json.JSONDecodeError("Expecting ':' delimiter", text, at)
            stack.pop()
            pairs = zip(items[::2], items[1::2], strict=True)
            stack[-1][1].append(_members(list(pairs)) if closer == "}" else items)
            at, wants_value = at + 1, False
        elif not wants_value:
            separator = ":" if closer == "}" and not at_key else ","
            if char != separator or not closer:
                cause = f"Expecting {separator!r} delimiter" if closer else "Extra data"
                raise json.JSONDecodeError(cause, text, at)
            at, wants_value = at + 1, True
        elif at_key and char != '"':
            raise json.JSONDecodeError("Expecting a name in double quotes", text, at)
        elif char in ("[", "{"):
            stack.append(("]" if char == "[" else "}", []))
            at += 1
        else:
            value, at = decoder.raw_decode(text, at)
            items.append(value)
            wants_value = False
