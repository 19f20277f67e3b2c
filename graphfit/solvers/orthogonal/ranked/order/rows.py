"""The final levels of a piece, and what stands in each from left to right."""

from collections import Counter
from itertools import pairwise

from graphfit.models.run import Run
from graphfit.solvers.orthogonal.ranked.order.blocks import Block, Blocks, Step, group_spans
from graphfit.solvers.orthogonal.ranked.order.ranking import other_ranks, ranks_of
from graphfit.solvers.orthogonal.ranked.order.search import CROSSING, OrderSearch
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, TOP, Piece

# Other ranks are tried where there are at least so many crossings, and one for every so many edges.
_FEWEST_CROSSINGS, _EDGES_PER_CROSSING = 10, 4
# Each gets this share of the effort. A larger piece has no time for that.
_TRIAL_EFFORT, _MOST_EDGES_FOR_TRIALS = 0.1, 600
# Short edges read better, so other ranks must save this share of the crossings, and one more for
# every so many ranks that the edges grow by in all.
_LEAST_SAVING, _RANKS_PER_CROSSING = 0.15, 16


class Rows:
    """Labels stand beside columns, so a short edge with a label gets a level in between.

    Attributes
    ----------
    ranks, levels
        Of each node: as they were asked for, and with the levels in between.
    rows
        The blocks in each level, by their numbers in ``blocks``.
    place
        Each block's place in the order of all that are drawn, which it lists in that order.
    steps
        Those that are drawn.
    loops
        The loops that lie on a flank of their box. Those with a port or an end label turn below it.
    bridges
        The edges that run straight between two neighbours in a rank.
    """

    def __init__(self, piece: Piece, effort: float, run: Run) -> None:
        self.piece, self.ranks = piece, ranks_of(piece, run.deadline)
        edges = range(len(piece.links))
        flat = [e for e in edges if len({self.ranks[node] for node in piece.nodes_of(e)}) == 1]
        flat = [edge for edge in flat if not self._is_loop(edge) or not piece.links[edge].hidden]
        ported = {end.node for at, end in enumerate(piece.ends) if self._needs_flank(at)}
        self.loops = [e for e in flat if self._is_loop(e) and self._is_plain(e, ported)]
        turning = set(flat) - set(self.loops)
        blocks = Blocks(piece, self.ranks, turning)
        blocks, order = _ordered(blocks, turning, effort, run)
        self.ranks = blocks.levels
        self.levels = self._spread(turning)
        if self.levels != self.ranks:
            coarse, blocks = blocks, Blocks(piece, self.levels, turning)
            order = OrderSearch(blocks, run).polished(_carried(coarse, order, blocks), effort).order
        self.blocks = blocks.all
        order = [number for number in order if self._is_drawn(self.blocks[number])]
        self.bridges = self._bridges(self._in_levels(order), sorted(turning), ported)
        gone = {("turn", edge) for edge in self.bridges}
        order = [number for number in order if self.blocks[number].key not in gone]
        self.place = {number: place for place, number in enumerate(order)}
        tops, bottoms = group_spans(piece, [self.blocks[n] for n in order if n < blocks.walls])
        self.blocks[blocks.walls :] = [
            wall._replace(top=tops[wall.owner], bottom=bottoms[wall.owner])
            for wall in self.blocks[blocks.walls :]
        ]
        self.rows, drawn = self._in_levels(order), set(order)
        self.steps: list[Step] = [
            step
            for step in blocks.steps
            if {step.upper, step.lower} <= drawn and not piece.links[step.edge].hidden
        ]

    def _is_loop(self, edge: int) -> bool:
        return len(set(self.piece.nodes_of(edge))) == 1

    def _needs_flank(self, end: int) -> bool:
        """Does its port keep it from heading straight up or down?"""
        own, other = self.piece.ends[end], self.piece.ends[end ^ 1]
        heading = TOP if self.ranks[other.node] < self.ranks[own.node] else BOTTOM
        return bool(own.reaches) and all(side != heading for side, _, _ in own.reaches)

    def _is_plain(self, edge: int, ported: set[int]) -> bool:
        ends = self.piece.ends[2 * edge : 2 * edge + 2]
        return not any(end.label or end.reaches or end.node in ported for end in ends)

    def _is_drawn(self, block: Block) -> bool:
        is_edge = block.kind in ("column", "turn")
        return block.kind != "tie" and not (is_edge and self.piece.links[block.owner].hidden)

    def _spread(self, turning: set[int]) -> list[int]:
        piece, doubled = self.piece, set()
        for edge, link in enumerate(piece.links):
            upper, lower = sorted(self.ranks[node] for node in piece.nodes_of(edge))
            if (edge in turning and not link.hidden) or (lower == upper + 1 and self.texts(edge)):
                doubled.add(upper)
        level, levels = 0, []
        for rank in range(max(self.ranks) + 1):
            levels.append(level)
            level += 1 + (rank in doubled)
        return [levels[rank] for rank in self.ranks]

    def texts(self, edge: int) -> list[tuple[int, tuple[int, int]]]:
        """The roles and sizes of the labels beside an edge's column, from its source on.

        An end that stops at a frame has no room at its box, so its label is among them.
        """
        source, target = self.piece.ends[2 * edge : 2 * edge + 2]
        sizes = [
            (1, source.label if source.frame >= 0 else None),
            (0, self.piece.links[edge].label),
            (2, target.label if target.frame >= 0 else None),
        ]
        return [(role, size) for role, size in sizes if size]

    def _in_levels(self, order: list[int]) -> list[list[int]]:
        rows: list[list[int]] = [[] for _ in range(max(self.levels) + 2)]
        for number in order:
            block = self.blocks[number]
            for level in range(max(block.top, 0), block.bottom + 1):
                rows[level].append(number)
        return rows

    def _bridges(self, rows: list[list[int]], turning: list[int], ported: set[int]) -> list[int]:
        """A bridge needs both flanks to itself. Without a label it may cross walls and columns."""
        piece, neighbours = self.piece, dict[frozenset[int], bool]()
        for row in rows if turning else ():
            solid = [(at, n) for at, n in enumerate(row) if self.blocks[n].kind == "node"]
            neighbours |= {frozenset((a, b)): j == i + 1 for (i, a), (j, b) in pairwise(solid)}
        busy = ported | {piece.ends[2 * edge].node for edge in self.loops}
        busy |= {node for node, box in enumerate(piece.boxes) if box.outer_label}
        found = []
        for edge in turning:
            pair = frozenset(piece.nodes_of(edge))
            is_free = pair in neighbours and not piece.links[edge].hidden
            if (
                is_free
                and self._is_plain(edge, busy)
                and (neighbours[pair] or not self.texts(edge))
            ):
                found.append(edge)
                del neighbours[pair]
        return found


def _ordered(
    blocks: Blocks, turning: set[int], effort: float, run: Run
) -> tuple[Blocks, list[int]]:
    """The blocks in a good order. In a tangle they may be those of other ranks."""
    piece, edges = blocks.piece, len(blocks.piece.links)
    cost, order = OrderSearch(blocks, run).best(effort)
    is_tangle = cost >= CROSSING * max(_FEWEST_CROSSINGS, edges // _EDGES_PER_CROSSING)
    if not (is_tangle and effort and edges <= _MOST_EDGES_FOR_TRIALS):
        return blocks, order

    def price(trial: Blocks, cost: int) -> float:
        passed = sum(block.bottom + 1 - block.top for block in trial.all if block.kind == "column")
        return cost / CROSSING + passed / _RANKS_PER_CROSSING

    best, least = (blocks, order), price(blocks, cost) - _LEAST_SAVING * cost / CROSSING
    for ranks in other_ranks(piece, blocks.levels):
        if ranks != blocks.levels and not run.deadline.expired:
            trial = Blocks(piece, ranks, turning)
            found = OrderSearch(trial, run).best(effort * _TRIAL_EFFORT)
            if price(trial, found.cost) < least:
                best, least = (trial, found.order), price(trial, found.cost)
    if best[0] is blocks:
        return best
    return best[0], OrderSearch(best[0], run).polished(best[1], effort).order


def _carried(coarse: Blocks, order: list[int], fine: Blocks) -> list[int]:
    """The same order with more levels. A new column goes next to its end in the smaller fan."""
    known = {coarse.all[number].key: float(place) for place, number in enumerate(order)}
    size, fans = len(order), Counter((end.node, at & 1) for at, end in enumerate(fine.piece.ends))
    places = []
    for block in fine.all:
        if block.key in known:
            places.append(known[block.key])
        else:
            u, v = fine.piece.nodes_of(block.owner)
            near, far = (u, v) if fans[u, 0] < fans[v, 1] else (v, u)
            places.append(
                known["node", near] + (known["node", far] - known["node", near]) / size / 2
            )
    # The order is nested already, but for the new columns, which may lie in the wrong frame.
    return fine.nested(places)
