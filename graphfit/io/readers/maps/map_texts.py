"""The features in a text file: GeoJSON, TopoJSON, KML, WKT, or a table."""

import re
from collections.abc import Collection
from typing import Any

from graphfit.errors import InputError
from graphfit.io.readers.maps.corner_tables import corner_layer
from graphfit.io.readers.maps.features import Feature, Layer, layer_of
from graphfit.io.readers.maps.geometry_tables import geometry_layer
from graphfit.io.readers.maps.layers import require_no_layer
from graphfit.io.readers.maps.names import needs_spelling
from graphfit.io.readers.maps.shapes import WKT_START, has_wkt
from graphfit.io.readers.maps.sizes import require_short_lines, require_small_json
from graphfit.io.text.json import parse_json
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import held_notes, note, shown
from graphfit.io.text.values import after_closing

_TWO_OBJECTS = re.compile(r"(?:\s*+\{.*\}[^\S\n]*+(?:\n|\Z)){2}")


def parse_map_text(
    text: str, name_field: str, layer: str | None = None, fields: Collection[str] = ()
) -> Layer:
    """The features of a text in any of the formats. ``fields`` will choose among them."""
    start = re.sub(r"\A(?:[\s\x1e]|//[^\n]*+)*+", "", text)
    if start.startswith(("{", "[")):
        require_small_json(text)
    elif not start.startswith("<"):
        require_short_lines(text)
    if re.match(r"\[\s*\(", start):
        return layer_of(
            parse_json(re.sub(r",(?=\s*\])", "", text.translate({40: "[", 41: "]"}))), layer
        )
    if re.match(r"\{|\[(?!.*\]\s*,?\n\s*\[\s*[-\d])|\[\s*[\[{]", start):
        # Keeping the spelling of every coordinate would take longer than all other reading.
        found = layer_of(_json_values(text, spelling=False), layer)
        if needs_spelling(found.features, name_field):
            with held_notes():
                return layer_of(_json_values(text, spelling=True), layer)
        return found
    if start.startswith("<"):
        from graphfit.io.readers.maps.kml import kml_layer

        return kml_layer(text, layer)
    require_no_layer(layer)
    if (tabled := geometry_layer(text)) is not None:
        return tabled
    return _wkt_lines(text) if has_wkt(text) else corner_layer(text, name_field, fields)


def _json_values(text: str, *, spelling: bool) -> Any:
    """The JSON value, or the list of them in a file with one feature on each line."""
    if not _TWO_OBJECTS.match(text):
        return parse_json(text.replace("\x1e", " "), spelling=spelling)
    lines = text.replace("\x1e", "").split("\n")
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    values = []
    for number, line in filled:
        try:
            values.append(parse_json(line, spelling=spelling))
        except InputError as error:
            raise InputError(f"line {number}, {str(error).removeprefix('line 1, ')}") from None
    return values


def _wkt_lines(text: str) -> Layer:
    """Geometries one after another, each perhaps with a name before or after it on its line."""
    text = re.sub(r"(?m)^[ \t]*#.*", "", text)
    layer, end, line = Layer(), 0, 1
    start = WKT_START.search(text)
    while start:
        above, _, before = text[end : start.start()].rpartition("\n")
        if above.strip() and end:
            raise InputError(f"line {line + 1}: expected WKT, not {shown(above.strip())}")
        if above.strip():
            note(f"skipped the heading {shown(above.strip())}")
        line += text.count("\n", end, start.start())
        place, end = f"line {line}", _wkt_end(text, start)
        geometry, following = text[start.start() : end], WKT_START.search(text, end)
        line += geometry.count("\n")
        after = ""
        if following is None or text.find("\n", end, following.start()) >= 0:
            line_end = text.find("\n", end)
            after = text[end : len(text) if line_end < 0 else line_end]
            end += len(after)
        before, after = (side.strip(' \t,;:|="') for side in (before, after))
        if (before and after) or after.startswith(("(", ")")):
            raise InputError(f"line {line}: {shown(after)} is not expected after the geometry")
        name = before or after
        layer.features.append(Feature(geometry, place, {"name": name} if name else {}))
        require_within(len(layer.features), "regions")
        if start["srid"]:
            layer = layer.declaring(f"EPSG:{start['srid']}")
        start = following
    if text[end:].strip():
        raise InputError(f"line {line + 1}: {shown(text[end:].strip())} is not WKT; is it cut off?")
    return layer


def _wkt_end(text: str, start: re.Match[str]) -> int:
    if not start[0].endswith("("):
        return start.end()
    return after_closing(text, start.end() - 1, "()") or len(text)
