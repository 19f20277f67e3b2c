"""In which level, and on which side of its column, each edge's label stands.

Columns are straight, so the room for a label parts two of them along their whole length. A label
therefore goes where there is a gap already, or where another label needs one too.
"""

from collections.abc import Mapping
from typing import NamedTuple

from graphfit.solvers.orthogonal.ranked.geometry.boxes import LABEL_ROOM
from graphfit.solvers.orthogonal.ranked.order.rows import Rows
from graphfit.solvers.orthogonal.sized import spacing

# With more labels than this, the room matters more than that each label has a gap to itself.
_CROWD = 40
# Sticking out of the drawing counts as this share of a label's width missing.
_OUTSIDE_SHARE = 0.4


class Gap(NamedTuple):
    """Beside a column in one level: the block there, or -1, and the distance to it."""

    neighbour: int
    width: int


class LabelSpot(NamedTuple):
    """``way`` is -1 on the left of the column, and 1 on the right."""

    level: int
    way: int


def is_crowded(rows: Rows) -> bool:
    """May the labels of two columns share the gap between them, one above the other?"""
    return sum(bool(link.label) for link in rows.piece.links) > _CROWD


def label_spots(rows: Rows, gaps: Mapping[tuple[int, LabelSpot], Gap]) -> dict[int, LabelSpot]:
    """For each edge with labels, by the ``gaps`` beside each block in an earlier pass.

    Of equal spots it takes the nearest to its source, and the outer side of that one's fan.
    """
    piece, shares = rows.piece, is_crowded(rows)
    columns = [n for n in rows.place if rows.blocks[n].kind in ("column", "turn")]
    fans: dict[int, list[int]] = {}
    for number in columns:
        fans.setdefault(piece.ends[2 * rows.blocks[number].owner].node, []).append(number)
    claimed: dict[frozenset[int], int] = {}
    spots = {}
    for number in columns:
        block = rows.blocks[number]
        if not (texts := rows.texts(block.owner)):
            continue
        need = max(size[0] for _, size in texts) + LABEL_ROOM + spacing.LANE
        source = piece.ends[2 * block.owner].node
        levels = range(block.top, block.bottom + 1)[:: 1 if rows.levels[source] < block.top else -1]
        is_early = 2 * fans[source].index(number) + 1 < len(fans[source])
        ways = (-1, 1) if (is_early or piece.is_level) and not shares else (1, -1)
        offers: list[tuple[float, int, LabelSpot]] = []
        for spot in (LabelSpot(level, way) for level in levels for way in ways):
            if block.kind == "column" or spot.way > 0:
                neighbour, width = gaps[number, spot]
                other = claimed.get(frozenset((number, neighbour)), 0)
                width = max(width, other) if shares else width - other
                missing = max(0, need - width) * (_OUTSIDE_SHARE if neighbour < 0 else 1)
                # A gap that just fits may be there only because this label was.
                is_own = not other and width == need
                offers.append((missing / need + is_own * shares / 2, len(offers), spot))
        if not shares:
            offers = [(cost > 1 / 2, turn, spot) for cost, turn, spot in offers]
        spots[block.owner] = spot = min(offers)[2]
        claimed[frozenset((number, gaps[number, spot].neighbour))] = need
    return spots
