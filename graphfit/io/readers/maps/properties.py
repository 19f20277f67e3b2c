"""Finding a feature's property by the name that a user typed."""

import re
from collections.abc import Mapping
from typing import Any

from graphfit.io.text.values import find_field

_LANGUAGE = re.compile(r"[a-z]{2,3}(?:[-_]\w+)*|primary|default", re.I)


def property_in(properties: Mapping[Any, Any], name: str) -> Any:
    """The value, or None if it is blank. A name such as ``tags.level`` reaches into an object."""
    value: Any = properties
    field = name if name in properties else find_field(properties, name)
    for step in [field] if field is not None else str(name).split("."):
        if not isinstance(value, Mapping):
            return None
        value = value.get(step if step in value else find_field(value, step))
    return None if isinstance(value, str) and not value.strip() else value


def language_of(value: Any) -> str | None:
    """Of a text in several languages, as IMDF has it, the one to show: English, or the first."""
    if not isinstance(value, Mapping):
        return None
    given = [
        k for k, v in value.items() if v and isinstance(v, str) and _LANGUAGE.fullmatch(str(k))
    ]
    return min(given, key=lambda k: (k != "primary", not re.match(r"en\b", k)), default=None)


def spoken(value: Any) -> Any:
    """A text in several languages in one of them, and any other value as it is."""
    if isinstance(value, Mapping) and not any(value.values()):
        return None
    return value if (language := language_of(value)) is None else value[language]
