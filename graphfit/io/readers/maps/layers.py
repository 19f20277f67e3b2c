"""Choosing among the layers of a file."""

import lzma
import zipfile
import zlib
from collections.abc import Sequence

from graphfit.errors import InputError
from graphfit.io.text.messages import listed, note, option, shown

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, RuntimeError, OSError, EOFError)
"""What a damaged, encrypted or cut archive of layers raises."""


def pick_layer(names: Sequence[str], wanted: str | None) -> str:
    """The layer that is wanted, or else the first, with a note."""
    if not names:
        raise InputError("no layer has geometry")
    if wanted is not None:
        if wanted not in names:
            raise InputError(f"there is no layer {shown(wanted)}; the layers are {listed(names)}")
        return wanted
    if len(names) > 1:
        note(f"read the layer {shown(names[0])} of {listed(names)}; choose with {option('layer')}")
    return names[0]


def require_no_layer(wanted: str | None) -> None:
    """Refuse to pick a layer in a format that has none."""
    if wanted is not None:
        raise InputError(f"{option('layer')} is for TopoJSON, KML, GeoPackages and ZIP files")
