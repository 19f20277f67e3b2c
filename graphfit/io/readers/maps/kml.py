"""The placemarks of KML and KMZ files. Links to other files are not followed."""

import re
import zipfile
import zlib
from contextlib import suppress
from io import BytesIO
from typing import Any

from graphfit.errors import InputError, blaming
from graphfit.io.readers.maps.features import Feature, Layer
from graphfit.io.readers.maps.layers import pick_layer
from graphfit.io.text.decoding import decode
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.xml import Element, parse_xml
from graphfit.models.wording import counted

_OTHER_KINDS = {"point": "point", "linestring": "linestring", "track": "linestring"}


def kml_layer(text: str, layer: str | None) -> Layer:
    """All placemarks, or those in the folders named ``layer``."""
    roots = [parse_xml(text, "kml")]
    if links := sum(element.tag == "networklink" for element in roots[0].walk()):
        note(f"skipped {counted(links, 'network link')}; other files are never fetched")
    if layer is not None:
        folders = [e for e in roots[0].walk() if e.tag in ("folder", "document") and _name(e)]
        if not folders:
            raise InputError(f"there is no layer {shown(layer)}: the file has no named folder")
        pick_layer(list(dict.fromkeys(map(_name, folders))), layer)
        roots = [folder for folder in folders if _name(folder) == layer]
    marks = {id(e): e for root in roots for e in root.walk() if e.tag == "placemark"}
    return Layer([_feature(mark) for mark in marks.values()], geographic=True)


def kmz_text(content: bytes, encoding: str | None) -> str:
    """The main document of a KMZ archive, which is the first at its top."""
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if m.filename.lower().endswith(".kml")]
            if not members:
                raise InputError("the archive holds no KML file")
            main = min(members, key=lambda member: member.filename.count("/"))
            require_within(main.file_size, "bytes")
            document = archive.read(main)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, OSError, EOFError):
        raise InputError("the KMZ archive is damaged, encrypted or cut off") from None
    if len(members) > 1:
        note(f"read {shown(main.filename)}, and not the other KML files in the archive")
    return decode(document, encoding, flag="--map-encoding")


def _name(element: Element) -> str:
    return "".join(child.text for child in element.named("name")).strip()


def _feature(mark: Element) -> Feature:
    properties: dict[str, str] = {"name": _name(mark)} if _name(mark) else {}
    geometries: list[Any] = []
    for element in mark.walk():
        if element.tag in ("data", "simpledata") and "name" in element.attributes:
            value = (element.named("value") or [element])[0].text.strip()
            properties.setdefault(element.attributes["name"], value)
        elif element.tag == "polygon":
            rims = element.named("outerboundaryis") + element.named("innerboundaryis")
            rings = [_ring(e) for rim in rims for e in rim.walk() if e.tag == "coordinates"]
            geometries.append({"type": "Polygon", "coordinates": rings})
        elif element.tag in _OTHER_KINDS:
            geometries.append(_other(element))
    geometry = {"type": "GeometryCollection", "geometries": geometries or [None]}
    return Feature(geometry, mark.place, properties, mark.attributes.get("id"))


def _other(element: Element) -> dict[str, Any]:
    """A line or a point. Maps skip these, so a fault in one is no error."""
    kind, corners = _OTHER_KINDS[element.tag], []
    with suppress(InputError):
        corners = [corner for child in element.named("coordinates") for corner in _ring(child)]
    return {"type": kind, "coordinates": corners[0] if corners and kind == "point" else corners}


def _ring(coordinates: Element) -> list[list[float]]:
    corners = []
    with blaming(coordinates.place):
        for position in re.sub(r"\s*,\s*", ",", coordinates.text).split():
            try:
                corner = [float(number) for number in position.split(",")]
            except ValueError:
                corner = []
            if len(corner) not in (2, 3):
                raise InputError(f"expected longitude,latitude and not {shown(position)}")
            corners.append(corner[:2])
    return corners
