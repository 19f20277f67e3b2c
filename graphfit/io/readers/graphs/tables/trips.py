"""Edges that have coordinates for both their ends, such as ``origin_lon`` and ``dest_lon``."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from graphfit.errors import blaming
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.readers.tables import Row, Table, require_plain_marks
from graphfit.io.text.limits import LIMITS, require_within
from graphfit.io.text.messages import note
from graphfit.io.text.values import coordinate, folded
from graphfit.models.collector import collector_paused
from graphfit.models.wording import counted

_AXES = (
    (("lon", "lat"), ("longitude", "long", "lon", "lng"), ("latitude", "lat")),
    (("x", "y"), ("x", "easting"), ("y", "northing")),
)
_SOURCE = re.compile(r"(?:orig|from|start|source|src|pickup|home|dep|begin).*|[oahu01]|")
_TARGET = re.compile(r"(?:dest|dst|to|end|stop|target|tgt|dropoff|work|arr).*|[dbwv12]")
_BLANKS = ("", "na", "nan", "null", "\\n")


class End(NamedTuple):
    """The columns of one end: what their names share, and those of its two coordinates."""

    role: str
    across: str
    up: str


class Ends(NamedTuple):
    """``axes`` are the node attributes that the coordinates become."""

    source: End
    target: End
    axes: tuple[str, str]


def ends_in(fields: Iterable[str]) -> Ends | None:
    """Which of these columns hold the coordinates of the two ends, if any do."""
    spelled = {_letters(field): field for field in fields}
    for axes, *words in _AXES:
        across, up = (_by_role(spelled, own) for own in words)
        ends = [End(role, across[role], up[role]) for role in sorted(across.keys() & up.keys())]
        for source in (end for end in ends if _SOURCE.fullmatch(end.role)):
            for target in ends:
                if target != source and _TARGET.fullmatch(target.role):
                    return Ends(source, target, axes)
    return None


def _letters(field: str) -> str:
    return re.sub(r"\W", "", folded(field))


def _by_role(spelled: dict[str, str], words: tuple[str, ...]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for name, field in spelled.items():
        if word := next((w for w in words if name.startswith(w) or name.endswith(w)), None):
            role = name.removesuffix(word) if name.endswith(word) else name.removeprefix(word)
            roles.setdefault(role, field)
    return roles


def trips_draft(table: Table, ends: Ends) -> Draft:
    """A node for each place. It has the name that a column such as ``start_name`` gives it."""
    draft, header, skipped = Draft(), table.header, []
    taken = [name for end in ends[:2] for name in (end.across, end.up)]
    with collector_paused():
        rows = list(islice(table.rows, LIMITS["edges"] + 1))
    require_within(len(rows), "edges")
    names = [_name_column(header, end, rows) for end in ends[:2]]
    moved = set()
    for row in rows:
        cells = dict(zip(header, row.cells, strict=True))
        if any(cells[name].casefold() in _BLANKS for name in taken):
            skipped.append(row.line)
            continue
        require_plain_marks(row, [cells[name] for name in taken], table.delimiter)
        nodes = []
        for end, name in zip(ends[:2], names, strict=True):
            with blaming(f"line {row.line}"):
                point = coordinate(cells[end.across]), coordinate(cells[end.up])
            nodes.append(cells[name] if name and all(names) else place_key(point))
            position = dict(zip(ends.axes, point, strict=True))
            own = draft.mention(nodes[-1])
            own |= {} if own else position | ({} if all(names) else {"label": ""})
            if any(own[axis] != value for axis, value in position.items()):
                moved.add(nodes[-1])
        used = (*taken, *names) if all(names) else taken
        draft.connect(
            nodes[0], nodes[1], {k: v for k, v in cells.items() if k and v and k not in used}
        )
    if skipped:
        note(
            f"skipped {counted(len(skipped), 'row')} without all four coordinates, "
            f"first on line {skipped[0]}"
        )
    if moved:
        note(f"{counted(len(moved), 'name has', 'names have')} several places; the first counts")
    return draft


def place_key(point: tuple[float, float]) -> str:
    """The key of a node that has no name.

    >>> place_key((10.5, 51.0))
    '10.5 51'
    """
    return " ".join(repr(value + 0.0).removesuffix(".0") for value in point)


def _name_column(header: list[str], end: End, rows: list[Row]) -> str | None:
    patterns = (rf"{re.escape(end.role)}{rest}" for rest in (".*name", "", ".*id"))
    found = (c for pattern in patterns for c in header if re.fullmatch(pattern, _letters(c)))
    return next(
        (c for c in found if end.role and all(row.cells[header.index(c)] for row in rows)), None
    )
