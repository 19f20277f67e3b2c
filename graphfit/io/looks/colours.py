"""Colours as Graphviz, the web and Matplotlib spell them."""

import colorsys
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from numbers import Real
from typing import Any

_HEX = re.compile(r"#([0-9a-f]{6})([0-9a-f]{2})?")
_FRACTION = r"(\d+\.?\d*|\.\d+)"
_HSV = re.compile(rf"{_FRACTION}[ ,]+{_FRACTION}[ ,]+{_FRACTION}(?:[ ,]+{_FRACTION})?")
_RGB = re.compile(rf"rgba?\((\d{{1,3}}),(\d{{1,3}}),(\d{{1,3}})(?:,{_FRACTION})?\)")
# The names to which the web gives other colours than X11 does.
_WEB = {
    "gray": "#808080",
    "grey": "#808080",
    "green": "#008000",
    "maroon": "#800000",
    "purple": "#800080",
}


def colour_of(value: Any, scheme: str = "") -> str | None:
    """``#rrggbb``, ``none``, or None for no colour. A translucent one is as it looks on white.

    >>> [colour_of(c) for c in ("Gray50", "0.5 1 1", "#ff000080", "/set19/2", (0, 0, 1), "x")]
    ['#7f7f7f', '#00ffff', '#ff7f7f', '#377eb8', '#0000ff', None]
    """
    if isinstance(value, str):
        return _of_text(value.strip().lower(), scheme)
    if isinstance(value, int) and scheme:
        return _of_text(str(value), scheme)
    parts = value.tolist() if hasattr(value, "tolist") else value
    is_numbers = isinstance(parts, list | tuple) and all(isinstance(p, Real) for p in parts)
    if is_numbers and len(parts) in (3, 4) and all(0 <= part <= 1 for part in parts):
        return _on_white(parts[:3], *parts[3:])
    return None


def colours_in(text: str) -> list[str]:
    """The colours of a list such as ``red;0.3:blue``."""
    return [name for part in text.split(":") if (name := part.partition(";")[0].strip())]


@lru_cache(maxsize=4096)
def _of_text(text: str, scheme: str) -> str | None:
    if re.fullmatch("#[0-9a-f]{3}", text):
        text = "#" + "".join(2 * digit for digit in text[1:])
    if match := _HEX.fullmatch(text):
        rgb = [byte / 255 for byte in bytes.fromhex(match[1])]
        return _on_white(rgb, int(match[2] or "ff", 16) / 255)
    if match := _HSV.fullmatch(text):
        *hsv, alpha = (min(1.0, float(part or 1)) for part in match.groups())
        return _on_white(colorsys.hsv_to_rgb(*hsv), alpha)
    text = text.replace(" ", "")
    if match := _RGB.fullmatch(text):
        rgb = [min(1.0, int(part) / 255) for part in match.groups()[:3]]
        return _on_white(rgb, min(1.0, float(match[4] or 1)))
    if text.startswith("/"):
        named, _, text = text[1:].rpartition("/")
        scheme = named or scheme
    if text in ("none", "transparent", "invis"):
        return "none"
    if re.fullmatch("[0-9]{1,2}", text):
        return _brewer().get((scheme, int(text)))
    if re.fullmatch(r"[bgrcmykw]|c[0-9]|(tab|xkcd):\w+", text):
        return _of_matplotlib(text.upper() if re.fullmatch("c[0-9]", text) else text)
    return (_WEB.get(text) if scheme == "svg" else None) or _x11().get(text)


def _on_white(rgb: Sequence[float], alpha: float = 1.0) -> str:
    if alpha == 0:
        return "none"
    return "#" + bytes(round(255 * (alpha * part + 1 - alpha)) for part in rgb).hex()


@cache
def _x11() -> dict[str, str]:
    words = files("graphfit.data").joinpath("colours.txt").read_text("ascii").split()
    return dict(zip(words[::2], words[1::2], strict=True))


def _of_matplotlib(name: str) -> str | None:
    from matplotlib.colors import is_color_like, to_hex

    return to_hex(name) if is_color_like(name) else None


@cache
def _brewer() -> dict[tuple[str, int], str]:
    lines = files("graphfit.data").joinpath("schemes.txt").read_text("ascii").splitlines()
    return {
        (scheme, number): f"#{colour}"
        for scheme, *colours in map(str.split, lines)
        for number, colour in enumerate(colours, 1)
    }
