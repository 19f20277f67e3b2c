"""Numba's cache of machine code, with entries that are neither stale nor damaged.

Numba renews an entry only when the kernel's own file changes, though the code holds the functions
and constants of other files too, and it fails for ever on a damaged one. Here each entry has a
seal: a digest of its bytes and of every source that the kernel's file imports, however indirectly.
An entry whose seal is wrong is compiled again.
"""

import hashlib
import inspect
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps

_IMPORT = re.compile(r"^ *from ([\w.]+) import (\([^)]*|.*)", re.MULTILINE)


class _SealedEntries(CompileResultCacheImpl):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        source = Path(inspect.getfile(function))
        root = source.parents[function.__module__.count(".")]
        # Compiler options are set beside this file.
        self._sources = _digest(source, root) + Path(__file__).with_stem("compiling").read_bytes()

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        body = dumps(super().reduce(result))
        return self._seal(body), body

    def rebuild(self, context: Any, entry: tuple[bytes, bytes]) -> Any:
        seal, body = entry
        return super().rebuild(context, pickle.loads(body)) if seal == self._seal(body) else None

    def _seal(self, body: bytes) -> bytes:
        return hashlib.sha256(self._sources + body).digest()


class KernelCache(FunctionCache):  # type: ignore[misc]
    """The cache of one kernel. No fault of its files costs more than compiling again."""

    _impl_class = _SealedEntries

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The machine code, or None if it must be compiled."""
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep the machine code, unless the disk is full or the index cannot be mended."""
        with suppress(Exception):
            super().save_overload(signature, result)


@cache
def _digest(source: Path, root: Path) -> bytes:
    """Of a file, and of all files under the root that it imports with ``from``."""
    found, seen = [source], {source}
    for path in found:
        fresh = [other for other in _read(path, root)[1] if other not in seen]
        found += fresh
        seen.update(fresh)
    return hashlib.sha256(b"".join(_read(path, root)[0] for path in found)).digest()


@cache
def _read(path: Path, root: Path) -> tuple[bytes, list[Path]]:
    """A file's digest, and the files under the root that it names in its imports."""
    text = path.read_text(encoding="utf-8")
    named: list[Path] = []
    for module, names in _IMPORT.findall(text):
        place = root.joinpath(*module.split("."))
        named += [place.with_suffix(".py"), place / "__init__.py"]
        named += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
    return hashlib.sha256(text.encode()).digest(), [p for p in dict.fromkeys(named) if p.is_file()]
