"""Names on a page that cannot grow: legible in place, or numbered for a key, or left out."""

import math
from collections.abc import Sequence

import numpy as np

from graphfit.errors import give_note
from graphfit.models.wording import counted
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.names.candidates import Ground
from graphfit.plot.names.key import key_runs
from graphfit.plot.names.label import Box, Label, Measure, half_extents
from graphfit.plot.names.placer import Entry, Placement, place
from graphfit.plot.page_width import LEGIBLE_POINTS

# Shares of the drawing that names may cover before they shrink, and before they avoid all edges.
_ROOMY, _CROWDED = 0.1, 0.14
# A number needs so many square points, with its dot and its edges. A longer key is no help.
_ROOM_OF_NUMBER, _LONGEST_KEY = 230, 250
# Of too many names, only a few of the first are worth their room.
_SCATTERED = 0.04
# How much a point of a leader and a line of the key trouble a reader, beside a name on an edge.
_LEADER_HARM, _KEY_HARM = 1 / 40, 2
# In points: farther than any leader reaches.
_BEYOND = 400
# In points: the text of a key, and the room at its sides for a font that is a little wider.
_KEY_POINTS, _INDENT = 6.5, 3


def place_in_print(
    labels: Sequence[Label], ground: Ground, frame: Box, page: tuple[float, float], measure: Measure
) -> Placement:
    """``frame`` is that of the drawing, and no name passes the left and right of the ``page``."""
    if not labels:
        return Placement([], [])
    left, bottom, right, top = frame
    area, (low, high) = (right - left) * (top - bottom), (bottom - _BEYOND, top + _BEYOND)
    walls = [(page[0] - _BEYOND, low, page[0], high), (page[1], low, page[1] + _BEYOND, high)]
    ground = ground._replace(reserved=[*ground.reserved, *walls])
    shrink = min(1, (_ROOMY * area / _areas(labels, measure).sum()) ** 0.5)
    labels = [x._replace(size=max(LEGIBLE_POINTS, round(2 * x.size * shrink) / 2)) for x in labels]
    inks = _areas(labels, measure) / area
    is_crowded = inks.sum() > _CROWDED
    if not is_crowded:
        return _clearest(labels, ground, measure)
    if len(labels) <= min(area / _ROOM_OF_NUMBER, _LONGEST_KEY):
        return place(labels, ground, keyed=True, measure=measure, reach=0)
    count = min(int(np.searchsorted(inks.cumsum(), _SCATTERED)), sum(x.tier == 0 for x in labels))
    first = labels[: max(1, count)]
    return place(first if _has_ranks(labels) else [], ground, keyed=False, measure=measure, reach=1)


def _clearest(labels: list[Label], ground: Ground, measure: Measure) -> Placement:
    """The edges are what the picture is about, so names shrink or step aside to uncover them."""
    if len(labels) > _LONGEST_KEY:
        return place(labels, ground, keyed=True, measure=measure)
    small = [label._replace(size=max(LEGIBLE_POINTS, label.size - 1)) for label in labels]
    tried = []
    for sized, shy in ((labels, 0), (small, 0), (small, 1), (small, 2)):
        tried.append(place(sized, ground, keyed=True, measure=measure, shy=shy))
        if not _harm(tried[-1]):
            break
    return min(tried, key=_harm)


def _harm(placement: Placement) -> float:
    placed, key = placement
    leaders = sum(math.dist(name.leader[:2], name.leader[2:]) for name in placed if name.leader)
    return sum(name.is_crossed for name in placed) + _LEADER_HARM * leaders + _KEY_HARM * len(key)


def printed_key(
    key: Sequence[Entry], page: tuple[float, float], top: float, measure: Measure
) -> list[TextRun]:
    """The texts of a key across the ``page``."""
    corner, width = (page[0] + _INDENT, top - _INDENT), page[1] - page[0] - 2 * _INDENT
    return key_runs(key, corner, width, _KEY_POINTS, measure, is_firm=True)


def note_left_out(count: int, total: int) -> None:
    """Say how many names a printed picture lacks, if any."""
    if count:
        give_note(
            f"the picture leaves out {count:,} of {counted(total, 'name')}, which would not be "
            "legible at this page width; without one, an .svg or .pdf file carries them all"
        )


def _areas(labels: Sequence[Label], measure: Measure) -> np.ndarray:
    return np.asarray(4 * half_extents(labels, measure).prod(axis=1))


def _has_ranks(labels: Sequence[Label]) -> bool:
    """Are the first the hubs of a network? A scattering of others would only be noise."""
    return labels[0].tier == 0 < labels[-1].tier and not labels[0].centred
