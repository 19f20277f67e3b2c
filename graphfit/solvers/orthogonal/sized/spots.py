"""Beside which piece of its edge, and on which side, each label goes."""

from collections.abc import Iterator, Sequence

import numpy as np

from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.sized import spacing
from graphfit.solvers.orthogonal.sized.lanes import Lanes
from graphfit.solvers.orthogonal.sized.plan import MIDDLE, SOURCE, TITLE, LabelNeed, Spot

# Places tried along one segment. Compaction slides the label anyway, so a few will do.
_MOST_CHANNELS_TRIED = 5
# Beside a cost of 1 for area that covers something: area that sticks out of the drawing, and the
# label's own area for each length of its edge by which it is off the middle.
_OUTSIDE_COST = 0.5
_OFF_CENTRE_COST = 0.25


def candidates(lanes: Lanes, label: LabelNeed) -> list[Spot]:
    """The spots for a label. Only where there is no other does it push lanes apart."""
    spots = list(_spots(lanes, label))
    if open_spots := [spot for spot in spots if lanes.is_open(spot)]:
        return open_spots
    return [spot for spot in spots if spot.side * lanes.plan.segments[spot.segment].lane >= 0]


def _spots(lanes: Lanes, label: LabelNeed) -> Iterator[Spot]:
    plan = lanes.plan
    if label.role == TITLE:
        top = plan.rings[label.owner][0]
        channels = plan.segments[top].channels
        step = len(channels) // _MOST_CHANNELS_TRIED + 1
        yield from (Spot(top, -1, channel) for channel in channels[::-step])
        return
    path, end = plan.paths[label.owner], 0 if label.role == SOURCE else -1
    for number in path if label.role == MIDDLE else [path[end]]:
        channels = plan.segments[number].channels
        for channel in channels if label.role == MIDDLE else [channels[end]]:
            yield from (Spot(number, side, channel) for side in (1, -1))


def central_spots(lanes: Lanes, labels: Sequence[LabelNeed]) -> list[Spot]:
    """The middle of each edge, without a look at what is around."""
    choices = (candidates(lanes, label) for label in labels)
    return [spots[len(spots) // 2] for spots in choices]


def least_overlap_spots(
    lanes: Lanes, labels: Sequence[LabelNeed], rectangles: Integers
) -> list[Spot]:
    """The spots that cover least of a drawing without labels, and of the labels placed before.

    ``rectangles`` has the low corner and the high corner of each box and segment.
    """
    page = np.array([[rectangles[:, 0].min(axis=0), rectangles[:, 1].max(axis=0)]])
    taken, count = np.concatenate((rectangles, np.zeros((len(labels), 2, 2)))), len(rectangles)
    chosen: dict[int, Spot] = {}
    for index in sorted(
        range(len(labels)), key=lambda i: (labels[i].role == MIDDLE, -labels[i].size[0])
    ):
        label = labels[index]
        spots = _thinned(candidates(lanes, label))
        places = np.array([_place(lanes, label, spot, rectangles) for spot in spots])
        area = np.prod(places[:, 1] - places[:, 0], axis=1)
        cost = _covered(places, taken[:count]) + _OUTSIDE_COST * (area - _covered(places, page))
        if label.role == MIDDLE:
            cost += _OFF_CENTRE_COST * area * np.abs(np.linspace(-0.5, 0.5, len(spots)))
        best = int(cost.argmin())
        chosen[index], taken[count] = spots[best], places[best]
        count += 1
    return [chosen[index] for index in range(len(labels))]


def _thinned(spots: list[Spot]) -> list[Spot]:
    rows: dict[tuple[int, int], list[Spot]] = {}
    for spot in spots:
        rows.setdefault(spot[:2], []).append(spot)
    kept = {spot for row in rows.values() for spot in row[:: len(row) // _MOST_CHANNELS_TRIED + 1]}
    return [spot for spot in spots if spot in kept]


def _place(lanes: Lanes, label: LabelNeed, spot: Spot, rectangles: Integers) -> list[list[float]]:
    """Roughly where the label would lie, if the segment's channels were equally wide."""
    segment = lanes.plan.segments[spot.segment]
    axis, along = segment.axis, 1 - segment.axis
    low, high = rectangles[len(lanes.plan.boxes) + spot.segment].tolist()
    share = (spot.channel - min(segment.start, segment.stop) + 0.5) / len(segment.channels)
    half, length = label.size[along] / 2, high[along] - low[along]
    middle = low[along] + min(
        max(share * length, min(half, length / 2)), max(length - half, length / 2)
    )
    near = high[axis] if spot.side > 0 else low[axis]
    across = sorted((near, near + spot.side * (label.size[axis] + spacing.LABEL)))
    corners = zip(across, (middle - half, middle + half), strict=True)
    return [[b, a] if axis else [a, b] for a, b in corners]


def _covered(places: np.ndarray, others: np.ndarray) -> np.ndarray:
    low = np.maximum(places[:, None, 0], others[None, :, 0])
    high = np.minimum(places[:, None, 1], others[None, :, 1])
    areas: np.ndarray = np.prod(np.maximum(high - low, 0), axis=2).sum(axis=1)
    return areas
