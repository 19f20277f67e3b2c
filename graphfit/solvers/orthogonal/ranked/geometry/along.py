"""The y of every rank, jog, label and frame, and with it the finished piece.

Each gets a strip of its own, in an order in which nothing overlaps. The compaction of ``sized``
then keeps apart only what lies in line, which also lets jogs share a track.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.ranked.geometry.across import TITLE_INSET, Across
from graphfit.solvers.orthogonal.ranked.geometry.bodies import Stacking
from graphfit.solvers.orthogonal.ranked.geometry.items import BESIDE_BOX, LOOP_WIDTH
from graphfit.solvers.orthogonal.ranked.geometry.straightening import stacks
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, LEFT, RIGHT, TOP
from graphfit.solvers.orthogonal.sized.bodies import Anchor
from graphfit.solvers.orthogonal.sized.plan import MIDDLE, OUTER, TITLE, Placed
from graphfit.solvers.orthogonal.sized.spacing import LABEL, LABEL_TO_OWN_LINE, LINE

# A point whose y is not known yet.
Spot: TypeAlias = tuple[int, Anchor]

# Above and below a box. With a line's own margin, it leaves an arrowhead a short shaft.
_BOX, _BOX_BY_LONG_ARROWS = 8, 14
# Around a frame at which edges end, which need room for their arrows too.
_FRAME_WITH_ENDS = 12
# The strip of a line, which is more than any two margins.
_STRIP = 2 * _BOX_BY_LONG_ARROWS


class Along:
    """``placed`` is the result, still with y pointing down the flow."""

    def __init__(self, across: Across, deadline: Deadline) -> None:
        self._across, self._x, self._variables = across, across.x, across.variables
        self._rows, self._piece, self._stack = across.rows, across.piece, Stacking()
        self._middles: dict[int, int] = {}
        self._stubs: dict[int, list[Spot]] = {}
        self._jogs: dict[int, list[Spot]] = {}
        self._turns: dict[int, list[Spot]] = {}
        self._labels: dict[Pair, Spot] = {}
        self._sliding: dict[int, list[tuple[int, Anchor, int]]] = {}
        self._frames: dict[int, list[Anchor]] = {}
        self._stops = {end.frame for end in self._piece.ends}
        self._last_rank: tuple[int, Anchor] | None = None
        tracks = {level: (numbers, stack.tracks) for level, numbers, stack in stacks(across)}
        for level in range(len(self._rows.rows)):
            self._add_level(level)
            numbers, own = tracks.get(level, ([], []))
            for jog, start, stop in own:
                self._jogs.setdefault(numbers[jog], []).extend(self._line(start, stop))
        paths = self._paths()
        for edge, path in paths.items():
            self._hold_together(edge, path)
        self._y = self._stack.compacted(len(self._rows.rows), deadline)
        self.placed = self._placed(paths)

    def _line(self, start: int, stop: int, margin: int = LINE) -> list[Spot]:
        anchor = self._stack.below(_STRIP), 0
        self._stack.add((min(start, stop) - LINE, max(start, stop) + LINE), anchor, margin)
        return [(start, anchor), (stop, anchor)]

    def _add_level(self, level: int) -> None:
        row = [self._rows.blocks[number] for number in self._rows.rows[level]]
        nodes = [block.owner for block in row if block.kind == "node"]
        for block in row:
            if block.kind == "left" and block.top == level:
                self._open_frame(block.owner)
        wraps = self._add_wraps(nodes, TOP)
        self._add_end_labels(nodes, TOP)
        if nodes:
            self._add_rank(nodes)
        for number, block in zip(self._rows.rows[level], row, strict=True):
            if block.kind in ("column", "turn"):
                self._add_column(number, level)
        self._add_end_labels(nodes, BOTTOM)
        for end, spots in (wraps | self._add_wraps(nodes, BOTTOM)).items():
            self._stubs[end] += spots
        for block in row:
            if block.kind == "right" and block.bottom == level:
                left, right, _ = self._variables.of_frame(block.owner)
                top, bottom = (
                    self._frames[block.owner][0],
                    self._line(self._x[left], self._x[right], self._frame_margin(block.owner)),
                )
                self._frames[block.owner].append(bottom[0][1])
                self._stack.pull(top[0], bottom[0][1][0], 2)

    def _frame_margin(self, group: int) -> int:
        return _FRAME_WITH_ENDS if group in self._stops else LINE

    def _open_frame(self, group: int) -> None:
        left, right, at = (self._x[variable] for variable in self._variables.of_frame(group))
        (_, top), _ = self._line(left, right, self._frame_margin(group))
        self._frames[group] = [top]
        if title := self._piece.titles[group]:
            at = left + LABEL if self._piece.is_level else at
            spot = at + title[0] // 2, (top[0], TITLE_INSET + title[1] // 2)
            self._put((group, TITLE), spot, title, (at - LABEL, at + title[0] + LABEL))
            # The title hangs on the frame. Its strip is kept by a variable that follows it.
            spare = self._stack.below(title[1] // 2 + _STRIP)
            self._stack.keep(top, (spare, 0), 0)
            self._stack.keep((spare, 0), top, -title[1] - 4 * _STRIP)

    def _put(self, key: Pair, spot: Spot, size: Pair, span: Pair) -> None:
        self._labels[key] = spot
        self._stack.add(span, spot[1], size[1] // 2 + LABEL)

    def _put_beside(self, key: Pair, line: int, way: int, anchor: Anchor, size: Pair) -> None:
        """A label on the right of a vertical line, or on its left if ``way`` is -1."""
        low, high = sorted((line + way * LINE, line + way * (LABEL_TO_OWN_LINE + size[0] + LABEL)))
        self._put(key, (line + way * (LABEL_TO_OWN_LINE + size[0] // 2), anchor), size, (low, high))

    def _put_sliding(self, key: Pair, line: int, way: int, size: Pair) -> None:
        anchor = self._stack.below(size[1] // 2 + _STRIP), 0
        self._put_beside(key, line, way, anchor, size)
        self._sliding.setdefault(key[0], []).append((line, anchor, size[1] // 2))

    def _add_wraps(self, nodes: list[int], side: int) -> dict[int, list[Spot]]:
        """The lines that lead from the far side of a box to a lane. The innermost lies nearest."""
        across, found = self._across, {}
        lanes = [end for node in nodes for own in across.outfits[node].lanes for end in own]
        for end in lanes[:: 1 if side == BOTTOM else -1]:
            if across.seats[end].side == side:
                lane = self._x[self._variables.pin(end)]
                found[end] = self._line(self._x[across.items.on_side(end)], lane)
        return found

    def _add_end_labels(self, nodes: list[int], side: int) -> None:
        for slot in (slot for node in nodes for slot in self._across.outfits[node].slots[side]):
            if (size := self._piece.ends[slot.end].label) and slot.before + slot.after:
                line, way = self._x[self._across.items.on_side(slot.end)], -1 if slot.before else 1
                self._put_sliding((slot.end >> 1, 1 + slot.end % 2), line, way, size)

    def _add_rank(self, nodes: list[int]) -> None:
        piece, outfits, stack = self._piece, self._across.outfits, self._stack
        half, rank = max(outfits[node].size[1] for node in nodes) // 2, self._rows.ranks[nodes[0]]
        texts = [piece.boxes[node].outer_label for node in nodes]
        ends = [slot.end for node in nodes for own in outfits[node].slots[:TOP] for slot in own]
        texts += [piece.ends[end].label for end in ends]
        bridges = [
            e for e in self._rows.bridges if self._rows.ranks[piece.ends[2 * e].node] == rank
        ]
        texts += [piece.links[edge].label for edge in bridges]
        gap = piece.gaps[1] * (rank - self._last_rank[0]) if self._last_rank else 0
        overhang = max((size[1] + _STRIP for size in texts if size), default=0)
        middle = stack.below(half + 2 * overhang + gap + _STRIP)
        if self._last_rank:
            stack.keep(self._last_rank[1], (middle, -half), gap)
        self._last_rank = rank, (middle, half)
        for node in nodes:
            self._middles[node] = middle
            self._add_box(node, middle)
        for edge in bridges:
            low, high = sorted(self._x[2 * n + s] for n in piece.nodes_of(edge) for s in (0, 1))[
                1:3
            ]
            stack.add((low + LINE, high - LINE), (middle, 0), LINE)
            way = 1 if self._x[2 * piece.ends[2 * edge].node] < low else -1
            self._turns[edge] = [(low, (middle, 0)), (high, (middle, 0))][::way]
            if size := piece.links[edge].label:
                spot = (low + high) // 2, (middle, -LABEL_TO_OWN_LINE - size[1] // 2)
                self._put((edge, MIDDLE), spot, size, (low + LINE, high - LINE))

    def _add_box(self, node: int, middle: int) -> None:
        across, piece, x = self._across, self._piece, self._x
        outfit, (left, right) = across.outfits[node], x[2 * node : 2 * node + 2]
        half, margin = outfit.size[1] // 2, min(LINE, piece.gaps[0] // 2)
        spare = max(LINE, min(_BOX, piece.gaps[1] // 2))
        spare = _BOX_BY_LONG_ARROWS if piece.has_long_arrows else spare
        self._stack.add((left - margin, right + margin), (middle, 0), half + spare)
        for side, offset in ((TOP, -half), (BOTTOM, half)):
            for slot in outfit.slots[side]:
                self._stubs[slot.end] = [(x[across.items.on_side(slot.end)], (middle, offset))]
        for flank, border, way in ((LEFT, left, -1), (RIGHT, right, 1)):
            # A text beside a box lies as one beside a line would, a little further out.
            line, slots = border + way * (BESIDE_BOX - LABEL_TO_OWN_LINE), outfit.slots[flank]
            for at, slot in enumerate(slots):
                end, anchor, is_loop = slot.end, (middle, slot.ideal), slot.end not in across.seats
                lane = border + way * LOOP_WIDTH if is_loop else x[self._variables.pin(end)]
                self._stubs[end] = [(border, anchor), (lane, anchor)]
                low, high = sorted((border + way * LINE, lane + way * LINE))
                self._stack.add((low, high), anchor, LINE)
                if is_loop and end & 1 and (size := piece.links[end >> 1].label):
                    between = middle, (slot.ideal + slots[at - 1].ideal) // 2
                    self._put_beside((end >> 1, MIDDLE), lane, way, between, size)
                elif slot.before and (size := piece.ends[end].label):
                    above = middle, slot.ideal - LABEL_TO_OWN_LINE - size[1] // 2
                    self._put_beside((end >> 1, 1 + end % 2), line, way, above, size)
            if flank == RIGHT and (size := piece.boxes[node].outer_label):
                offset = slots[-1].ideal + LINE + LABEL + size[1] // 2 if slots else 0
                self._put_beside((node, OUTER), line, way, (middle, offset), size)

    def _add_column(self, number: int, level: int) -> None:
        block, variable = self._rows.blocks[number], self._variables.of_block[number]
        edge, line = block.owner, self._x[variable + (block.kind == "turn")]
        at, side = self._across.choices.spots.get(edge, (-1, 1))
        way = 1 if self._rows.levels[self._piece.ends[2 * edge].node] < level else -1
        for role, size in self._rows.texts(edge)[::way] if at == level else ():
            self._put_sliding((edge, role), line, side, size)
        if block.kind == "turn":
            way = 1 if self._across.onward[2 * edge] == variable else -1
            self._turns[edge] = self._line(self._x[variable], line)[::way]

    def _paths(self) -> dict[int, list[Spot]]:
        """Each edge from its source. A jog runs from its upper x to its lower."""
        legs: dict[int, list[Spot]] = {}
        for number, step in enumerate(self._rows.steps):
            jog = self._jogs.get(number, [])
            legs[step.upper_end if step.upper_end >= 0 else step.lower_end] = (
                jog if step.upper_end >= 0 else jog[::-1]
            )
        paths = {}
        for edge, link in enumerate(self._piece.links):
            if not link.hidden:
                out, back = (
                    [*self._stubs.get(e, ()), *legs.get(e, ())] for e in (2 * edge, 2 * edge + 1)
                )
                paths[edge] = [*out, *self._turns.get(edge, ()), *back[::-1]]
        return paths

    def _hold_together(self, edge: int, path: list[Spot]) -> None:
        """Vertical segments are short and hold their labels. An end label is close to its box."""
        for (x0, one), (x1, other) in pairwise(path):
            if x0 == x1 and one[0] != other[0]:
                self._stack.pull(one[0], other[0])
                for line, anchor, half in self._sliding.get(edge, ()):
                    if line == x0:
                        self._stack.keep_between(anchor, one, other, half + LABEL)
        for role, (_, anchor) in ((1, path[0]), (2, path[-1])):
            if (edge, role) in self._labels and self._labels[edge, role][1][0] != anchor[0]:
                self._stack.pull(self._labels[edge, role][1][0], anchor[0], 2)
        # Labels on opposite sides of one line could slide past each other.
        for (x0, upper, _), (x1, lower, _) in pairwise(self._sliding.get(edge, ())):
            if x0 == x1:
                self._stack.keep(upper, lower, LABEL)

    def _placed(self, paths: dict[int, list[Spot]]) -> Placed:
        x, y = self._x, self._y

        def point(spot: Spot) -> Pair:
            return spot[0], y[spot[1][0]] + spot[1][1]

        def frames() -> Iterator[tuple[Pair, Pair]]:
            for group, (top, bottom) in sorted(self._frames.items()):
                left, right, _ = self._variables.of_frame(group)
                yield point((x[left], top)), point((x[right], bottom))

        boxes = []
        for node, outfit in enumerate(self._across.outfits):
            half, middle = outfit.size[1] // 2, y[self._middles[node]]
            boxes.append(((x[2 * node], middle - half), (x[2 * node + 1], middle + half)))
        routes = [list(map(point, paths.get(e, ()))) for e in range(len(self._piece.links))]
        labels = {key: point(spot) for key, spot in self._labels.items()}
        return Placed(boxes, routes, list(frames()), labels, (0, 0))
