"""How far from the middle each edge leaves its box, and how large that makes the box."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.sized import spacing
from graphfit.solvers.orthogonal.sized.plan import TARGET, LabelNeed, Plan, Segment, Spot


class Lanes:
    """The edges that run side by side. They belong to one side of a box, or to one grid line."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @cached_property
    def _outermost(self) -> dict[tuple[int, int, int, int], int]:
        found: dict[tuple[int, int, int, int], int] = {}
        for segment in self.plan.segments:
            for channel in segment.channels if segment.lane else ():
                key = segment.axis, segment.line, channel, 1 if segment.lane > 0 else -1
                found[key] = max(found.get(key, 0), abs(segment.lane))
        return found

    def is_open(self, spot: Spot) -> bool:
        """Does no other lane lie on this side of the segment?"""
        segment = self.plan.segments[spot.segment]
        outermost = self._outermost.get((segment.axis, segment.line, spot.channel, spot.side), 0)
        return segment.lane * spot.side >= outermost

    def measure(
        self, labels: Sequence[LabelNeed], spots: Sequence[Spot]
    ) -> tuple[list[int], list[Pair]]:
        """Each segment's distance above its line, and half the size of each box.

        Lanes share the usable part of their side evenly, within the limits of ``spacing``. A label
        between two lanes pushes the outer one away, and the box grows to hold the outermost.
        """
        plan, widened = self.plan, dict[tuple[Hashable, int], int]()
        for label, spot in zip(labels, spots, strict=True):
            if not self.is_open(spot):
                segment = plan.segments[spot.segment]
                at_stop = segment.boxes[0] < 0 or (label.role == TARGET and segment.boxes[1] >= 0)
                outer = max(segment.lane, segment.lane + spot.side, key=abs)
                key = self._bundle(segment, at_stop), outer
                room = label.size[segment.axis] + spacing.LABEL_TO_OWN_LINE + spacing.LABEL
                widened[key] = max(widened.get(key, 0), room + spacing.LINE)

        widest: dict[Hashable, int] = {}
        for _, segment, bundle in self._leaning():
            widest[bundle] = max(widest.get(bundle, 0), abs(segment.lane))
        crowded = {bundle for bundle, _ in widened}
        offsets, steps = [0] * len(plan.segments), dict[tuple[Hashable, int], list[int]]()
        halves = [[side // 2 for side in box.size] for box in plan.boxes]
        for number, segment, bundle in self._leaning():
            box, side = max(segment.boxes), 1 if segment.lane > 0 else -1
            need = plan.boxes[box]
            if (bundle, side) not in steps:
                even = need.size[segment.axis] * need.usable // 100 // (2 * widest[bundle] + 1)
                even *= not plan.grid.shares_lanes and bundle not in crowded
                step = min(max(spacing.LANE, even), spacing.WIDEST_LANE)
                lanes = range(side, side * (widest[bundle] + 1), side)
                gaps = (max(step, widened.get((bundle, lane), 0)) for lane in lanes)
                steps[bundle, side] = list(accumulate(gaps, initial=0))
            aside = steps[bundle, side][abs(segment.lane)]
            offsets[number] = side * aside
            half = max(aside + spacing.CORNER, aside * 100 // need.usable)
            halves[box][segment.axis] = max(halves[box][segment.axis], half)
        if not plan.grid.shares_lanes:
            self._tuck_loops(offsets, halves)
        return offsets, [
            (max(x, y), max(x, y)) if box.is_square else (x, y)
            for box, (x, y) in zip(plan.boxes, halves, strict=True)
        ]

    def _tuck_loops(self, offsets: list[int], halves: list[list[int]]) -> None:
        segments = self.plan.segments
        for path in self.plan.paths:
            box = segments[path[0]].boxes[0]
            need = self.plan.boxes[box]
            if len(path) != 4 or box != segments[path[-1]].boxes[1] or need.usable < 100:
                continue
            for number, side, end in (
                (path[0], segments[path[1]].direction, 0),
                (path[3], -segments[path[2]].direction, -1),
            ):
                segment = segments[number]
                if need.tucks_loops and self.is_open(Spot(number, side, segment.channels[end])):
                    near_corner = halves[box][segment.axis] - spacing.LOOP_TO_CORNER
                    offsets[number] = side * max(side * offsets[number], near_corner)

    def _leaning(self) -> Iterator[tuple[int, Segment, Hashable]]:
        for number, segment in enumerate(self.plan.segments):
            if segment.lane:
                yield number, segment, self._bundle(segment, segment.boxes[0] < 0)

    def _bundle(self, segment: Segment, at_stop: bool) -> Hashable:
        if self.plan.grid.shares_lanes:
            return segment.axis, segment.line
        return segment.boxes[at_stop], segment.axis, (segment.direction > 0) != at_stop
