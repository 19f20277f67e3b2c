"""Refusing a text that is past a limit, before parsing it would fill the memory."""

import re

from graphfit.io.text.limits import LIMITS, count_matches, require_within

_POSITION = re.compile(r"\[\s*+-?[\d.][^\[\],]*+,")
_ROW_OF_NUMBERS = re.compile(r"^[^\n\d#]*+\d", re.MULTILINE)
# A count that also takes in other things is certain only so many times past its limit.
_MARGIN = 1.25
# No feature of a map has more objects in it than this, with its properties.
_OBJECTS_IN_FEATURE = 20


def require_small_json(text: str) -> None:
    """The exact counts follow when it has been parsed."""
    require_within(max(text.count('"Feature"'), text.count("{") // _OBJECTS_IN_FEATURE), "regions")
    if text.count("[") > (most := int(_MARGIN * LIMITS["corners"])):
        require_within(int(count_matches(_POSITION, text, 2 * most) / _MARGIN), "corners")


def require_short_lines(text: str) -> None:
    """One line may hold a whole polygon, with a comma or two in each corner."""
    start = 0 if text.count(",") > 2 * LIMITS["corners"] else len(text)
    while start < len(text):
        end = text.find("\n", start + LIMITS["corners"])
        end = len(text) if end < 0 else end
        # Only the last line of such a stretch can be too long.
        require_within(
            text.count(",", text.rfind("\n", start, end) + 1 or start, end) // 2, "corners"
        )
        start = end


def require_few_rows(text: str, things: str) -> None:
    """Each row with a number in it is one of these ``things``."""
    if text.count("\n") >= LIMITS[things]:
        require_within(count_matches(_ROW_OF_NUMBERS, text, LIMITS[things] + 1), things)
