"""Deciding the door model: choose splits, cut cells, repair positions, and split where needed.

A round has four steps.

1. The chooser gives every split a value.
2. Each vertex's domain is cut by the half-planes chosen for it. If nothing is left, at most three
   of them are to blame, by Helly's theorem, and those are a lemma.
3. Each vertex takes a point of its *cell*, which is what is left, and moves there to see its
   neighbours.
4. An edge that still misses an end of its door gets a split between the slopes of its two ends.
   Neither end satisfies it, so no later round can come back to these positions.

Positions are accepted only when every edge passes, and every fitting satisfies every lemma. So both
answers are right, whichever splits are made. Where near-fittings only touch, splits close in for
ever, so ``cycles`` is asked about a door end that has been split often. That ends it if one cycle
of regions is to blame and the limit is a fraction; otherwise the loop need not end.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count

import numpy as np

from graphfit.geometry.cells import Cell, Line, Spot
from graphfit.geometry.rationals import middle_slope, simplest_between
from graphfit.models.formal.door_model import DoorModel, Lemma, Pencil
from graphfit.models.run import Run
from graphfit.solvers.fitting.door_model.backends import Chooser
from graphfit.solvers.fitting.door_model.cycles import cycle_lemma
from graphfit.solvers.fitting.door_model.proposals import proposals

# Ordinary maps are decided with fewer splits than edges, and small ones soon in any case. Beyond
# that, numerical proposals take turns with splitting. Only splitting can refute, so its turns grow.
_FEWEST_EDGES = 30
_FIRST_SPLITS = 150
_SPLITS_PER_TURN = 80.0
_TURN_GROWTH = 1.2
# A search that gets anywhere seldom splits one door end so often.
_SPLITS_PER_CYCLE_SEARCH = 16
# A solve that is optional ends at slopes of so many bits, with which every further round is slower.
_MOST_BITS = 256


class Refinement:
    """A position for every vertex, kept inside the cell that the chosen splits leave it.

    Each round touches only the vertices whose splits changed, so its cost follows the trouble
    that is left and not the size of the map.
    """

    def __init__(self, model: DoorModel, vertices: Iterable[int] | None = None) -> None:
        """If ``vertices`` are given, no others can ever be placed."""
        self.model = model
        vertices = range(len(model.domains)) if vertices is None else vertices
        self._domains = {v: domain for v in vertices if (domain := model.domains[v])}
        self._cells = dict(self._domains)
        self.spots: dict[int, Spot] = {v: cell.centre() for v, cell in self._cells.items()}
        self.missed: dict[Pencil, None] = {}
        """The door ends that their edges miss, as an ordered set."""
        self._pencils_at: dict[int, list[Pencil]] = {}
        self._values = np.zeros(0, dtype=bool)
        self._strongest: dict[Pencil, tuple[int, int]] = {}
        self._stale: set[int] = set()
        self.restrict(self._domains)

    def restrict(self, vertices: Collection[int], without_edges: Collection[int] = ()) -> None:
        """From now on, place only these vertices, and the edges among them but for some."""
        kept = sorted(set(vertices))
        earlier, members = self._pencils_at, set(kept)
        self._pencils_at = {
            v: [
                p
                for p in self.model.pencils_at[v]
                if p.other(v) in members and p.edge not in without_edges
            ]
            for v in kept
        }
        changed = [v for v in kept if earlier.get(v) != self._pencils_at[v]]
        self._stale = (self._stale & members).union(changed)
        self.missed = {p: None for p in self.missed if p in self._pencils_at.get(p.u, ())}
        spots = self.spots
        for pencil in dict.fromkeys(p for vertex in changed for p in self._pencils_at[vertex]):
            if pencil.passes(spots[pencil.u], spots[pencil.v]):
                self.missed.pop(pencil, None)
            else:
                self.missed[pencil] = None

    def decide(self, chooser: Chooser, run: Run, most_rounds: int | None = None) -> bool | None:
        """True once ``spots`` pass every door, False if the chooser gives up, None after too long.

        Raises ``OutOfTimeError`` at the deadline.
        """
        # An edge has two pencils, and each is listed at both its ends.
        edges = sum(map(len, self._pencils_at.values())) // 4
        due = len(self.model.splits) + edges + _FIRST_SPLITS
        turn, offers = _SPLITS_PER_TURN, self._offers(run)
        for _ in count() if most_rounds is None else range(most_rounds):
            values = chooser.choose(run.deadline)
            if values is None:
                return False
            self._adopt(values)
            self._recut(run)
            self._repair(run)
            if not self.missed:
                return True
            if len(self.model.splits) >= due and edges >= _FEWEST_EDGES:
                due, turn = len(self.model.splits) + round(turn), turn * _TURN_GROWTH
                if (spots := next(offers)) and self._takes(spots):
                    return True
            run.report(f"{len(self.missed)} door ends missed, {len(self.model.splits)} splits")
            preferred = []
            for pencil in self.missed:
                run.deadline.check()
                if pencil.u not in self._stale and pencil.v not in self._stale:
                    preferred.append(literal := self._split(pencil))
                    if len(pencil.slopes) % _SPLITS_PER_CYCLE_SEARCH == 0:
                        bits = self.model.split(literal).slope.denominator.bit_length()
                        if most_rounds is not None and bits > _MOST_BITS:
                            return None
                        self._learn_cycle(pencil)
            chooser.prefer(preferred)
        return None

    def _offers(self, run: Run) -> Iterator[dict[int, Spot] | None]:
        pencils = [p for vertex, own in self._pencils_at.items() for p in own if p.u == vertex]
        yield from proposals({v: self._domains[v] for v in self._pencils_at}, pencils, run)

    def _takes(self, spots: dict[int, Spot]) -> bool:
        """Move to these spots if they pass every door. They need not suit the chosen splits."""
        if not all(
            self._domains[v].holds(spots[v]) and all(p.passes(spots[p.u], spots[p.v]) for p in own)
            for v, own in self._pencils_at.items()
        ):
            return False
        self.spots |= spots
        self._stale.update(spots)
        self.missed.clear()
        return True

    def _adopt(self, values: Sequence[bool]) -> None:
        """Note each pencil's strongest literals about its two vertices."""
        old, new = self._values, np.array(values, dtype=bool)
        self._values = new
        changed = [*np.flatnonzero(new[: len(old)] != old).tolist(), *range(len(old), len(new))]
        for pencil in dict.fromkeys(self.model.splits[index].pencil for index in changed):
            order = pencil.variables
            true = sum(values[variable - 1] for variable in order)
            strongest = order[true - 1] if true else 0, -order[true] if true < len(order) else 0
            before = self._strongest.get(pencil, (0, 0))
            self._strongest[pencil] = strongest
            for vertex, was, now in zip((pencil.u, pencil.v), before, strongest, strict=True):
                if was != now and vertex in self._pencils_at:
                    self._stale.add(vertex)

    def _recut(self, run: Run) -> None:
        """Cut the stale cells anew. One that comes out empty gives a lemma, and stays stale."""
        evicted = []
        for vertex in sorted(self._stale):
            run.deadline.check()
            cell, empty = self._domains[vertex], False
            for pencil in self._pencils_at[vertex]:
                literal = self._strongest.get(pencil, (0, 0))[vertex != pencil.u]
                if literal:
                    smaller = self._cut_or_learn(vertex, cell, literal)
                    cell, empty = smaller or cell, empty or not smaller
            self._cells[vertex] = cell
            if not empty:
                self._stale.remove(vertex)
                if not cell.holds(self.spots[vertex]):
                    evicted.append(vertex)
        for vertex in evicted:
            self._settle(vertex, self._pencils_at[vertex])

    def _repair(self, run: Run) -> None:
        """Give each end of a failing edge one move, which keeps the doors that it now passes."""
        tried = set(self._stale)
        for pencil in list(self.missed):
            run.deadline.check()
            for vertex in (pencil.u, pencil.v):
                if pencil in self.missed and vertex not in tried:
                    tried.add(vertex)
                    pencils = sorted(self._pencils_at[vertex], key=self.missed.__contains__)
                    self._settle(vertex, pencils)

    def _settle(self, vertex: int, pencils: Iterable[Pencil]) -> None:
        """Move a vertex within its cell to pass as many of these door ends as it can, in order."""
        cell, spots, missed = self._cells[vertex], self.spots, self.missed
        for pencil in pencils:
            if smaller := cell.cut(pencil.sight_line(vertex, spots[pencil.u + pencil.v - vertex])):
                cell = smaller
                missed.pop(pencil, None)
            else:
                missed[pencil] = None
        spots[vertex] = cell.centre()

    def _split(self, pencil: Pencil) -> int:
        """Add a split that neither vertex now satisfies, and return the literal to try first."""
        variable = self.model.add_split(pencil, self._separating_slope(pencil))
        line = self.model.split(variable).line
        room = []
        for vertex, literal in ((pencil.u, variable), (pencil.v, -variable)):
            cell = self._cut_or_learn(vertex, self._cells[vertex], literal)
            room.append(cell.share_of(self._domains[vertex]) if cell else -1.0)
            self._learn_pairs(vertex, literal, line)
        # Moving the vertex that keeps more room stops one from being squeezed into a corner.
        return variable if room[0] >= room[1] else -variable

    def _separating_slope(self, pencil: Pencil) -> Fraction:
        u, v = pencil.u, pencil.v
        low, high = (Fraction(*pencil.slope_of(self.spots[end])) for end in (u, v))
        steepest, shallowest = pencil.reach(u, self._cells[u]), pencil.reach(v, self._cells[v])
        # Where one cell cannot serve the other vertex, a split at its limit is a deduction.
        if steepest is not None and shallowest is not None and steepest <= shallowest:
            return middle_slope(steepest, shallowest)
        # A slope within a sixteenth of the gap from the limit is nearly as strong, in smaller
        # numbers.
        if steepest is not None and steepest <= high:
            return simplest_between(steepest, steepest + (high - steepest) / 16)
        if shallowest is not None and shallowest >= low:
            return simplest_between(shallowest - (shallowest - low) / 16, shallowest)
        return middle_slope(low, high)

    def _cut_or_learn(self, vertex: int, cell: Cell, literal: int) -> Cell | None:
        line = self.model.split(literal).line
        smaller = cell.cut(line, literal)
        if smaller is None:
            blocking = [cell.tags[side] for side in cell.blocking_sides(line)]
            self._learn(vertex, [literal, *filter(None, blocking)])
        return smaller

    def _learn(self, vertex: int, choices: list[int]) -> None:
        """Record choices that leave no room, each first made as weak as the others allow."""
        for position, literal in enumerate(choices):
            cell: Cell | None = self._domains[vertex]
            for other in choices:
                if cell and other and other != literal:
                    cell = cell.cut(self.model.split(other).line)
            pencil = self.model.split(literal).pencil
            choices[position] = pencil.first_unreachable(vertex, cell) if cell else 0
        self.model.lemmas.append(Lemma(vertex, tuple(filter(None, choices))))

    def _learn_cycle(self, pencil: Pencil) -> None:
        low, high = self._strongest.get(pencil, (0, 0))
        if low and high and (lemma := cycle_lemma(self.model, self._pencils_at, low, -high)):
            self.model.lemmas.append(lemma)

    def _learn_pairs(self, vertex: int, literal: int, line: Line) -> None:
        """Record every clash with one other split now, for unit propagation to follow."""
        cell = self._domains[vertex].cut(line)
        own = self.model.split(literal).pencil
        for pencil in self._pencils_at[vertex]:
            if cell and pencil.slopes and pencil is not own:
                clash = pencil.first_unreachable(vertex, cell)
                if clash:
                    self.model.lemmas.append(Lemma(vertex, (literal, clash)))
