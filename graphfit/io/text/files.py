"""Getting text from files, and bytes into them without ever leaving half a file."""

import os
import re
import stat
from contextlib import suppress
from pathlib import Path
from typing import Any

from graphfit.errors import InputError
from graphfit.io.text.decoding import decode
from graphfit.io.text.json import parse_json
from graphfit.io.text.messages import note
from graphfit.io.text.streams import PACKED_ENDINGS, StandardInput, opened, read_to_limit, unpacked
from graphfit.io.text.streams import FilePath as FilePath

_FENCED = re.compile(r"(\s*+)```\w*+ *+(\n.*\n)```\s*+", re.DOTALL)


def ending_of(path: FilePath) -> str:
    """The ending that names a file's format: lower case, trimmed, and without one like ``.gz``."""
    if isinstance(path, StandardInput) and path.stream is not None:
        return ""
    name = Path(Path(path).name.lower().strip())
    return (Path(name.stem) if name.suffix in PACKED_ENDINGS else name).suffix.replace(" ", "")


def read_bytes(path: FilePath, count: int | None = None) -> bytes:
    """The content of a file, or its first ``count`` bytes."""
    with opened(path) as stream:
        return read_to_limit(stream) if count is None else stream.read(count)


def read_text(path: FilePath, encoding: str | None = None, *, flag: str = "--encoding") -> str:
    """The text of a file, plain or compressed. The caller adds the path to errors and notes."""
    return text_of(_content(path), encoding, flag=flag)


def text_of(content: bytes, encoding: str | None = None, *, flag: str = "--encoding") -> str:
    """The text in all the bytes of a file."""
    text = decode(content, encoding, flag=flag)
    if fenced := _FENCED.fullmatch(text):
        note("skipped the Markdown fence around the text")
        text = fenced[1] + fenced[2]
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def encodings_for(encoding: str | None, *paths: FilePath | None) -> list[str | None]:
    """The encoding for each input of a task. An input that is no file is given as None.

    One name serves all the files, so of several it is not forced on those that are UTF-8.
    """
    files = [path for path in paths if path is not None]
    if encoding is not None and not files:
        raise InputError("encoding is an option for files, and no path is given")
    if encoding is not None and len(files) > 1:
        files = [path for path in files if not _has_utf8_letters(path)]
    return [encoding if path in files else None for path in paths]


def _has_utf8_letters(path: FilePath) -> bool:
    try:
        return Path(path).is_file() and not _content(path).decode().isascii()
    except (ValueError, OSError):  # Reading the file will say what is wrong with it.
        return False


def _content(path: FilePath) -> bytes:
    with unpacked(path) as stream:
        return read_to_limit(stream)


def path_or_none(source: object) -> FilePath | None:
    """An argument that is a path, or else None."""
    return source if isinstance(source, str | os.PathLike) else None


def read_json(path: FilePath) -> Any:
    """The content of a JSON file."""
    return parse_json(read_text(path))


def require_writable(path: FilePath) -> None:
    """Refuse, before any work is done, a path that cannot be written."""
    try:
        target = _real_path(path)
        if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
            raise InputError(f"{path}: is a folder, not a file")
        if not target.parent.is_dir():
            folder = target.parent if Path(path).is_symlink() else Path(path).parent
            raise InputError(f"{path}: the folder {folder} does not exist")
        with suppress(FileNotFoundError):
            if not stat.S_ISREG(target.stat().st_mode):
                raise InputError(f"{path}: is a device or a pipe, not a file")
            if not os.access(target, os.W_OK):
                raise InputError(f"{path}: no permission to write")
        # Permission bits do not tell of read-only disks, quotas or access lists; trying does.
        draft = _draft_beside(target)
        draft.touch(exist_ok=False)
        draft.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_atomically(path: FilePath, content: bytes) -> None:
    """Replace a file in one step, so that a failure leaves an existing one whole.

    The standard library has no such call, and ``tempfile`` would leave a new file private to its
    owner.
    """
    target = _real_path(path)
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _real_path(path: FilePath) -> Path:
    # Path.resolve raises RuntimeError on a loop of links before Python 3.13.
    return Path(os.path.realpath(path))


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".graphfit-{os.urandom(8).hex()}")
