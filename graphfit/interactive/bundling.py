"""Joining the script's modules into one, so that users need no build step.

The modules then share a scope. They import by name only, never under another name, and no two
may define the same name at the top level.
"""

import posixpath
import re
from functools import cache
from graphlib import TopologicalSorter
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "([\w./]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default )", re.MULTILINE)
_TYPES = re.compile(r"^ */\*\*(?:(?!\*/).)*\*/\n", re.MULTILINE | re.DOTALL)


@cache
def bundle(entry: str) -> str:
    """One module with all that ``entry`` needs, each part after those that it imports."""
    sources, needs, waiting = dict[str, str](), dict[str, list[str]](), [entry]
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name] = _source(name)
            paths = (f"{name}/../{path}" for path in _IMPORT.findall(sources[name]))
            needs[name] = list(map(posixpath.normpath, paths))
            waiting += needs[name]
    order = TopologicalSorter(needs)
    parts = (_EXPORT.sub("", _IMPORT.sub("", sources[name])) for name in order.static_order())
    return "".join(_TYPES.sub("", part) for part in parts)


def style_sheet(name: str = "viewer.css") -> str:
    """By default, the style that the page and all widgets share."""
    return _source(name)


def _source(name: str) -> str:
    return files("graphfit.interactive").joinpath("script", name).read_text(encoding="utf-8")
