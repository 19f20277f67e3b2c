"""Checking an output's ending, and saving pictures that are not of a result."""

from pathlib import Path
from typing import TYPE_CHECKING

from graphfit.errors import InputError
from graphfit.io.text.files import FilePath, require_writable, write_atomically

if TYPE_CHECKING:
    from graphfit.plot.figures import Picture, Scene

PICTURE_ENDINGS = (".svg", ".png", ".pdf")


def require_ending(path: FilePath, endings: tuple[str, ...]) -> str:
    """The ending of an output that can be written, in lower case."""
    ending = Path(path).suffix.lower()
    if ending not in endings:
        raise InputError(f"{path}: the ending picks the format; use one of {', '.join(endings)}")
    require_writable(path)
    return ending


def save_scene(scene: "Scene | Picture", path: FilePath) -> None:
    """Write a picture."""
    write_atomically(path, scene.content(require_ending(path, PICTURE_ENDINGS)[1:]))
