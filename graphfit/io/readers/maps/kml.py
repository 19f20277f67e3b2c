"""The placemarks of KML and KMZ files. Only links within an archive are followed."""

import posixpath
import re
import zipfile
from contextlib import nullcontext, suppress
from io import BytesIO
from typing import Any
from urllib.parse import unquote

from graphfit.errors import InputError, blaming
from graphfit.io.readers.maps.features import Feature, Layer
from graphfit.io.readers.maps.layers import ZIP_ERRORS, pick_layer
from graphfit.io.text.decoding import decode
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.xml import Element, parse_xml
from graphfit.models.wording import counted

_WITH_HEIGHT = re.compile(r"\s*+[^\s,]++\s*+,\s*+[^\s,]++\s*+,")
_OTHER_KINDS = {"point": "point", "linestring": "linestring", "track": "linestring"}


def kml_layer(text: str, layer: str | None) -> Layer:
    """All placemarks, or those in the folders named ``layer``."""
    return _layer_of(_parsed(text), layer)


def kmz_layer(content: bytes, encoding: str | None, layer: str | None) -> Layer:
    """The same of an archive's main document, and of those in the archive that it links to."""
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            root = _linked_documents(archive, encoding)
    except (*ZIP_ERRORS, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError("the KMZ archive is damaged, encrypted or cut off") from None
    return _layer_of(root, layer)


def _linked_documents(archive: zipfile.ZipFile, encoding: str | None) -> Element:
    """The first document at the top. Each link in it becomes a folder that holds its target."""
    unread = {
        _member_key(member.filename): member
        for member in archive.infolist()
        if member.filename.lower().endswith(".kml") and "__MACOSX" not in member.filename
    }
    if not unread:
        raise InputError("the archive holds no KML file")
    known, top, size = set(unread), Element("folder", {}, 0), 0
    main = min(unread, key=lambda name: (name.count("/"), name != "doc.kml"))
    waiting = [(top, main, unread.pop(main))]
    while waiting:
        holder, key, member = waiting.pop()
        require_within(size := size + member.file_size, "bytes")
        with blaming(shown(member.filename)) if len(known) > 1 else nullcontext():
            root = _parsed(decode(archive.read(member), encoding, flag="--map-encoding"))
        holder.children.append(root)
        for link in [element for element in root.walk() if element.tag == "networklink"]:
            href = "".join(e.text for e in link.walk() if e.tag == "href").strip()
            # Relative to the document by the standard, and to the archive by some writers.
            ways = (posixpath.join(posixpath.dirname(key), href), href)
            keys = (_member_key(spelt) for way in ways for spelt in (way, unquote(way)))
            if (target := next(filter(known.__contains__, keys), None)) is not None:
                link.tag = "folder"
                waiting += [(link, target, unread.pop(target))] if target in unread else []
    if unread:
        names = [member.filename for member in unread.values()]
        note(f"read {shown(main)}, and not the other KML files in the archive: {listed(names)}")
    return top


def _parsed(text: str) -> Element:
    require_within(text.count("</Placemark>"), "regions")
    return parse_xml(text, "kml")


def _member_key(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).casefold()


def _layer_of(root: Element, layer: str | None) -> Layer:
    roots = [root]
    if layer is not None:
        folders = [e for e in root.walk() if e.tag in ("folder", "document") and _name(e)]
        if not folders:
            raise InputError(f"there is no layer {shown(layer)}: the file has no named folder")
        pick_layer(list(dict.fromkeys(map(_name, folders))), layer)
        roots = [folder for folder in folders if _name(folder) == layer]
    marks = {id(e): e for folder in roots for e in folder.walk() if e.tag == "placemark"}
    if links := sum(element.tag == "networklink" for element in root.walk()):
        told = f"{counted(links, 'network link')}; other files are never fetched"
        if not marks:
            raise InputError(f"there is no polygon, only {told}")
        note(f"skipped {told}")
    require_within(len(marks), "regions")
    texts = (e.text for mark in marks.values() for e in mark.walk() if e.tag == "coordinates")
    require_within(sum(map(_corners_in, texts)), "corners")
    return Layer([_feature(mark) for mark in marks.values()], geographic=True)


def _corners_in(text: str) -> int:
    """Judged by the commas, since the corners themselves could fill the memory."""
    return text.count(",") // (2 if _WITH_HEIGHT.match(text) else 1)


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
        spaced = " ".join(coordinates.text.split())
        for position in spaced.replace(" ,", ",").replace(", ", ",").split():
            try:
                corner = [float(number) for number in position.split(",")]
            except ValueError:
                corner = []
            if len(corner) not in (2, 3):
                raise InputError(f"expected longitude,latitude and not {shown(position)}")
            corners.append(corner[:2])
    return corners
