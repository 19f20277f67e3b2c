"""The printed size of a picture. This module needs no Matplotlib, so commands check it early."""

import re

from graphfit.errors import InputError

LEGIBLE_POINTS = 6
"""The smallest text that most journals take."""
SIDE_POINTS = 2
"""The margin of a printed picture, which only keeps lines from being cut."""

_PER_INCH = {"cm": 2.54, "mm": 25.4, "in": 1, "pt": 72}
# A narrower page has no room for a legend, and a PDF ends at 200 inches.
_NARROWEST_CM, _WIDEST_CM = 3, 500
# The text of an A4 page is this high, and a poster's so many times its width.
_PAGE_INCHES, _POSTER = 9.4, 1.4


def inches_of(page_width: object) -> float:
    """A width such as ``17cm`` in inches.

    >>> inches_of("7,62 cm"), inches_of("144pt")
    (3.0, 2.0)
    """
    match = re.fullmatch(r"\s*(\d+[.,]?\d*|[.,]\d+)\s*(cm|mm|in|pt)\s*", str(page_width).lower())
    if not match:
        raise InputError(
            f"the page width is a number with cm, mm, in or pt, like 17cm, not {page_width!r:.40}"
        )
    inches = float(match[1].replace(",", ".")) / _PER_INCH[match[2]]
    if not _NARROWEST_CM <= round(inches * _PER_INCH["cm"], 6) <= _WIDEST_CM:
        raise InputError(
            f"the page width must be from {_NARROWEST_CM}cm to {_WIDEST_CM}cm, not {page_width}"
        )
    return inches


def tallest(width: float) -> float:
    """In inches. A drawing that would be taller stands in the middle of its page."""
    return max(_PAGE_INCHES, _POSTER * width)
