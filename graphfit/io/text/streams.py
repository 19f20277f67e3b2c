"""The bytes of an input, be it a file, a pipe or standard input, and plain or compressed."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, TypeAlias

from graphfit.errors import InputError
from graphfit.io.text.limits import require_within

FilePath: TypeAlias = str | os.PathLike[str]

PACKED_ENDINGS = (".gz", ".xz", ".lzma", ".bz2")

# Each kind of compression, with its module and its first bytes. Text may begin with BZh too.
_PACKINGS = {
    "gzip": ("gzip", rb"\x1f\x8b"),
    "xz": ("lzma", rb"\xfd7zXZ\x00|\]\x00\x00"),
    "bzip2": ("bz2", rb"BZh[1-9](?:1AY&SY|\x17rE8P)"),
}
# GDAL and the readers of archives go by a file's ending, which standard input lacks.
_CONTAINERS = {
    ".gpkg": rb"(?s)SQLite format 3\x00.{52}GP",
    ".kmz": rb"(?s)PK\x03\x04.{26}[ -~]*?(?:\.kml|layers/)",
    ".zip": rb"PK\x03\x04",
}
# Large enough for few calls, and small beside the limit on bytes, which it may overshoot.
_CHUNK = 1 << 22


class StandardInput(os.PathLike[str]):
    """A command's ``-``, which stands wherever a path does.

    ``opened`` reads the stream itself. Whatever needs a real file, as GDAL and other processes do,
    gets a copy in ``folder``.
    """

    def __init__(self, stream: io.BufferedReader, folder: str) -> None:
        self.stream: io.BufferedReader | None = stream
        self._copy = Path(folder, "input")

    def __str__(self) -> str:
        return "standard input"

    def __fspath__(self) -> str:
        if self.stream is not None:
            try:
                content = read_to_limit(self.stream)
                ending = next(
                    (e for e, start in _CONTAINERS.items() if re.match(start, content)), ""
                )
                self._copy = self._copy.with_suffix(ending)
                self._copy.write_bytes(content)
            except OSError as error:
                cause = f"cannot be copied to {self._copy.parent}: {error.strerror}"
                raise InputError(cause) from None
            self.stream = None
        return str(self._copy)

    def __getstate__(self) -> dict[str, Any]:
        os.fspath(self)
        return vars(self)


def is_read_once(path: FilePath) -> bool:
    """Is this a pipe, which has nothing left for a second reader?"""
    if isinstance(path, StandardInput):
        return path.stream is not None
    try:
        return Path(path).is_fifo() or Path(path).is_char_device()
    except (OSError, ValueError):  # Reading the file will say what is wrong with it.
        return False


@contextmanager
def opened(path: FilePath) -> Iterator[io.BufferedReader]:
    """The bytes as they are stored. A failure to read them is an ``InputError``."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path, not {type(path).__name__}")
    try:
        if isinstance(path, StandardInput) and path.stream is not None:
            yield path.stream
            return
        try:
            stream = Path(path).open("rb")  # noqa: SIM115
        except ValueError as error:
            raise InputError(f"cannot be read: {error}") from None
        with stream:
            require_within(os.fstat(stream.fileno()).st_size, "bytes")
            yield stream
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


@contextmanager
def unpacked(path: FilePath) -> Iterator[io.BufferedReader]:
    """As ``opened``, but a compressed file gives its content."""
    with opened(path) as stream:
        head = stream.peek()
        name = next((name for name, (_, start) in _PACKINGS.items() if re.match(start, head)), None)
        if name is None:
            yield stream
            return
        import lzma
        import zlib

        try:
            with io.BufferedReader(import_module(_PACKINGS[name][0]).open(stream)) as content:
                yield content
        except (OSError, EOFError, zlib.error, lzma.LZMAError):
            raise InputError(f"the {name} file is damaged or cut off") from None


def read_to_limit(stream: io.BufferedReader) -> bytes:
    """All that is left. A pipe or a compressed stream does not tell its size beforehand."""
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        content.write(chunk)
        require_within(content.tell(), "bytes")
    return content.getvalue()
