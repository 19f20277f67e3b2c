"""Each name goes beside its dot; failing that, at the end of a leader; failing that, in a key."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.plot.base.fonts import widths
from graphfit.plot.names.candidates import Candidates, Ground
from graphfit.plot.names.label import Label, Measure, Placed, half_extents
from graphfit.plot.names.occupancy import Occupancy

NUMBER = "#0b5cad"
"""The colour of numbers and leaders, which no edge has."""
# From so many waiting names on, fewer distances are tried; for leaders, from a quarter of it.
_MANY = 2000
# Each retry places all names again, so only small pictures with few failures get any.
_ATTEMPTS, _MOST_RETRIED, _MOST_FAILED = 3, 400, 20
# Where names may be left out, more leaders than this would only hide the drawing.
_MOST_OPTIONAL_LEADERS = 150
# Distances from the rim of a dot. Those in one group compete, and a later group is a fallback.
_NEAR, _NEAR_OF_MANY, _NEAR_IF_SHY = (1.5, 4.0), (1.3,), (1.0, 2.5, 4.0, 6.0)
_FAR, _FAR_OF_MANY = ((8.0, 13.0, 19.0), (27.0, 37.0, 50.0)), ((7.0,), (14.0,), (24.0,), (38.0,))
_FARTHEST = ((10.0, 16.0, 23.0, 32.0, 44.0), (58.0, 67.0, 78.0, 90.0, 105.0))


class Entry(NamedTuple):
    """A line of the key: a name, after its number or the words that say where it is."""

    mark: str
    name: str


class Placement(NamedTuple):
    """Every label is placed, or in the key, or (only if there is to be no key) left out."""

    placed: list[Placed]
    key: list[Entry]


def place(
    labels: Sequence[Label],
    ground: Ground,
    *,
    keyed: bool,
    measure: Measure = widths,
    reach: int | None = None,
    shy: int = 0,
) -> Placement:
    """No two boxes overlap, none covers a dot, and no leader crosses a box or another leader.

    Names choose in turn, and each takes its cheapest place that is still free. Those that fail try
    again with a leader, and then as a short number, which the key explains. Nothing is moved once
    it is placed. Instead, a small picture starts again, and those that failed choose first.

    Without a key, labels that come first are the last to be left out. A name's leader has
    only the first ``reach`` groups of lengths, if that is given. With 0, a name does not lie
    across an edge either. Before it lies across one, it tries ``shy`` groups of leaders.
    """
    if not labels:
        return Placement([], [])
    # A number must not pass for a name.
    prefix = "#" * any(label.text.isdigit() for label in labels)
    halves = half_extents(labels, measure)
    attempts, early = [], np.zeros(len(labels), dtype=bool)
    for _ in range(_ATTEMPTS if keyed and len(labels) <= _MOST_RETRIED else 1):
        placer = _Placer(labels, ground, keyed, reach, shy)
        numbered, rest = placer.place_all(halves.copy(), early, prefix, measure)
        attempts.append((rest, numbered, placer))
        if early[rest].all() or len(rest) > _MOST_FAILED:
            break
        early[rest] = True
    rest, numbered, placer = min(attempts, key=lambda attempt: len(attempt[0]))
    placed, key = placer.placed, []
    for count, number in enumerate(numbered, 1):
        label = labels[number]._replace(colour=NUMBER)
        placed[number] = placed[number]._replace(label=label, text=f"{prefix}{count}")
        key.append(Entry(f"{prefix}{count}", label.text))
    if keyed and rest:
        key += _by_neighbours(labels, rest, placed, placer.anchors)
    return Placement([placed[n] for n in sorted(placed)], key)


def _by_neighbours(
    labels: Sequence[Label], rest: list[int], placed: dict[int, Placed], anchors: Floats
) -> list[Entry]:
    """Where not even a number has room, the key says what is written nearest."""
    from scipy.spatial import KDTree

    if not placed:
        return [Entry("", labels[number].text) for number in rest]
    shown = list(placed)
    nearest = KDTree(anchors[shown]).query(anchors[rest])[1].tolist()
    return [
        Entry("near " + placed[shown[near]].text.replace("\n", " "), labels[number].text)
        for near, number in sorted(zip(nearest, rest, strict=True))
    ]


class _Placer:
    def __init__(
        self, labels: Sequence[Label], ground: Ground, keyed: bool, reach: int | None, shy: int
    ) -> None:
        self._labels, self._keyed, self._reach, self._shy = labels, keyed, reach, shy
        points = np.array([label.point for label in labels], dtype=float)
        centred = np.array([label.centred for label in labels])
        homes = np.array([label.home for label in labels], dtype=object)
        self._candidates = Candidates(ground, points, centred, homes)
        self._occupancy = Occupancy(ground.reserved)
        self.anchors = self._candidates.anchors
        self.placed: dict[int, Placed] = {}

    def place_all(
        self, halves: Floats, early: Any, prefix: str, measure: Measure
    ) -> tuple[list[int], list[int]]:
        """Place tier after tier, and return those that got a number and those that got nothing.

        The ``early`` labels get their numbers before any name can wall them in.
        """
        tiers = np.where(early, -1, [label.tier for label in self._labels])
        numbered: list[int] = []
        rest: list[int] = []
        for tier in np.unique(tiers):
            waiting = np.flatnonzero(tiers == tier)
            if tier >= 0:
                waiting = self._place_with_retries(waiting, halves, self._reach)
            if self._keyed and len(waiting):
                widest = prefix + "0" * len(str(len(numbered) + len(waiting)))
                numbers = [self._labels[n]._replace(text=widest) for n in waiting.tolist()]
                small = half_extents(numbers, measure)
                gains = (small < halves[waiting]).any(axis=1)
                halves[waiting[gains]] = small[gains]
                failed = self._place_far(self._place_with_retries(waiting, halves, None), halves)
                # From the top down, so that a number is easy to find on the page.
                done = np.setdiff1d(waiting[gains], failed)
                numbered += done[np.argsort(-self.anchors[done, 1], kind="stable")].tolist()
                waiting = failed
            rest += waiting.tolist()
        return numbered, rest

    def _place_with_retries(self, waiting: Indices, halves: Floats, reach: int | None) -> Indices:
        """Place these labels as near as they can be, and return those that have no room.

        A label is often walled in by its neighbours, so those that fail get to choose first.
        """
        if len(self._labels) > _MOST_RETRIED:
            return self._place_greedily(waiting, halves, reach)
        before, placed, first = self._occupancy, self.placed, waiting[:0]
        attempts = []
        for _ in range(_ATTEMPTS):
            self._occupancy, self.placed = before.copy(), dict(placed)
            others = waiting[~np.isin(waiting, first)]
            failed = np.append(
                self._place_greedily(first, halves, reach),
                self._place_greedily(others, halves, reach),
            )
            attempts.append((np.sort(failed), self._occupancy, self.placed))
            if np.isin(failed, first).all() or len(failed) > _MOST_FAILED:
                break
            first = np.union1d(first, failed)
        failed, self._occupancy, self.placed = min(attempts, key=lambda each: len(each[0]))
        return failed

    def _place_far(self, waiting: Indices, halves: Floats) -> Indices:
        """The last resort: long leaders, in many directions."""
        for gaps in _FARTHEST if len(waiting) < _MANY / 4 else ():
            waiting = self._place_at(waiting, halves, gaps, with_leader=True)
        return waiting

    def _place_greedily(self, waiting: Indices, halves: Floats, reach: int | None) -> Indices:
        near = _NEAR if len(waiting) < _MANY else _NEAR_OF_MANY
        if self._shy:
            waiting = self._place_at(waiting, halves, _NEAR_IF_SHY, with_leader=False, clear=True)
        for far in _FAR[: self._shy]:
            waiting = self._place_at(waiting, halves, far, with_leader=True, clear=True)
        waiting = self._place_at(waiting, halves, near, with_leader=False, clear=reach == 0)
        if self._keyed or len(waiting) <= _MOST_OPTIONAL_LEADERS:
            for gaps in (_FAR if len(waiting) < _MANY / 4 else _FAR_OF_MANY)[:reach]:
                waiting = self._place_at(waiting, halves, gaps, with_leader=True)
        return waiting

    def _place_at(
        self,
        waiting: Indices,
        halves: Floats,
        gaps: Sequence[float],
        *,
        with_leader: bool,
        clear: bool = False,
    ) -> Indices:
        if not len(waiting):
            return waiting
        halves = halves[waiting]
        centres, tips, costs, crossed = self._candidates.around(
            waiting, halves, gaps, with_leader=with_leader
        )
        costs[crossed & clear] = np.inf
        if clear and gaps == _FAR[-1]:  # So far away, a name would pass for that of another region.
            costs[self._candidates.in_homes(centres)] = np.inf
        counts, ranking = np.isfinite(costs).sum(axis=1), costs.argsort(axis=1, kind="stable")
        # Those with the fewest places choose first, unless some must be left out anyway.
        order = np.argsort(counts if self._keyed else counts == 0, kind="stable")
        boxes = np.concatenate([centres - halves[:, None], centres + halves[:, None]], axis=2)
        anchors, is_left = self.anchors[waiting].tolist(), np.ones(len(waiting), dtype=bool)
        for row in order[counts[order] > 0].tolist():
            for column in ranking[row, : counts[row]].tolist():
                box, x = boxes[row, column].tolist(), anchors[row][0]
                leader = anchors[row] + tips[row, column].tolist() if with_leader else None
                if self._occupancy.take(box, leader):
                    label = self._labels[number := int(waiting[row])]
                    align: Any = "left" if box[0] > x else "right" if box[2] < x else "center"
                    align = "center" if label.centred and not with_leader else align
                    is_crossed = bool(crossed[row, column])
                    self.placed[number] = Placed(label, label.text, box, align, leader, is_crossed)
                    is_left[row] = False
                    break
        return waiting[is_left]
