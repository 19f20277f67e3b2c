"""A declared coordinate system: its name, and whether it is in longitude and latitude."""

import re
from collections.abc import Mapping
from typing import Any

# The EPSG codes of geographic systems outside the block from 4000 to 4999 that are in wide use.
_GEOGRAPHIC_CODES = {6318, 6668, 6706, 7844, 8252, 9057, 9755}
# That block also holds geocentric and projected systems; these runs are free of projected ones.
_GEOGRAPHIC_RUNS = (range(4120, 4217), range(4218, 4327), range(4600, 4647), range(4657, 4766))
_PROJECTED_RUNS = (range(2000, 3800), range(3857, 3858), range(20100, 33000))
_NAME_OR_WKT = re.compile(r"\w+:[\w:.,-]+|CRS\d\dH?|WGS ?84|\w+\[.*\]|\+proj=[^/]*", re.I | re.S)


def crs_text(crs: Any) -> str | None:
    """The name or WKT of a pyproj system, a GeoJSON ``crs`` member or a text, if it has one."""
    if hasattr(crs, "to_wkt"):
        authority = crs.to_authority(min_confidence=100)
        crs = ":".join(authority) if authority else crs.to_wkt()
    elif isinstance(crs, Mapping) and isinstance(given := crs.get("properties"), Mapping):
        crs = given.get("name") or (given.get("code") and f"EPSG:{given['code']}")
    if not isinstance(crs, str) or "UNDEFINED" in crs.upper():
        return None
    # GDAL would take any other text for a file or an address to open.
    match = re.fullmatch(r"https?://www\.opengis\.net/def/crs/(\w+)/[\w.]+/(\w+)", crs.strip())
    if match:
        return ":".join(match.groups())
    return crs.strip() if _NAME_OR_WKT.fullmatch(crs.strip()) else None


def declared_geographic(crs: Any) -> bool | None:
    """The answer for anything that ``crs_text`` takes; None if it is unknown."""
    if isinstance(getattr(crs, "is_geographic", None), bool):
        return bool(crs.is_geographic)
    name = (crs_text(crs) or "").upper()
    if re.search(r"PROJC(?:S|RS)\[|LOCAL_CS\[|ENGCRS\[", name):
        return False
    if re.search(r"GEOGC(?:S|RS)\[|CRS:?(?:84|83|27)H?$|^WGS ?84$", name):
        return True
    match = re.search(r"EPSG\b.*?(\d{4,6})$", name)
    if not match:
        return None
    code = int(match[1])
    if code in _GEOGRAPHIC_CODES or any(code in run for run in _GEOGRAPHIC_RUNS):
        return True
    return False if any(code in run for run in _PROJECTED_RUNS) else None


def epsg_code(name: str | None) -> int | None:
    """The EPSG code in a name that ``crs_text`` gave, if it has one."""
    if name and re.search(r"(?:CRS:?84|^WGS ?84)$", name, re.I):
        return 4326
    match = re.fullmatch(r"(?:[\w-]+:)*EPSG:(?:[\d.]*:)?(\d{4,6})", name or "", re.I)
    return int(match[1]) if match else None
