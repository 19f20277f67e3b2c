"""Deciding the barrier model: SAT chooses claims, points follow them, and failures add clauses.

Each round takes a model of the clauses so far. A broken segment either violates a known barrier,
and then one of its ends moves to obey a true claim of that barrier; or it violates none, and then
it gives a new barrier. A point whose claims leave it no room gives a lemma. Every clause holds in
every fitting, so the loop is sound; it need not end where near-fittings only touch.

Barriers are guarded by their edge's limit, so that one solver answers for any set of limits, and
its core names the edges at fault.
"""

import random
from collections import defaultdict
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.cells import Cell, Spot, left_of, point_of, spot_of, value_at
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.run import Run
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.barrier_model.barriers import (
    End,
    obstacle,
    passes,
    windows,
)
from graphfit.solvers.fitting.barrier_model.domains import Claim, Place
from graphfit.solvers.fitting.barrier_model.meshes import Window
from graphfit.solvers.fitting.barrier_model.model import (
    Barrier,
    BarrierModel,
    EdgeBendLimit,
    RegionMeshes,
    Segment,
)

# The cells that a move tries, and how often it narrows one toward sight. More make a move dearer,
# and fewer leave more broken segments, each of which costs a barrier.
_CANDIDATES = 8
_REPAIRS = 2
# Above this, a piece is too small a part of its domain for cutting it to tell much.
_FEW_PIECES = 60
# Windows with a crossed line cost more, and only segments that plain ones do not settle need them.
_BARRIERS_BEFORE_TANGENTS = 2


class Start(NamedTuple):
    """Where vertices lie, and the bends of some edges."""

    points: dict[int, Point]
    bends: dict[int, list[Point]]

    def merged(self, other: "Start") -> "Start":
        """This with another laid over it."""
        return Start(self.points | other.points, self.bends | other.bends)


class Placer(ExitStack):
    """Places for the edges of some limits. Use it in a ``with`` block, which frees its solver.

    A point obeys only its *active* claims: the true ones that a barrier has needed. That leaves it
    much room.

    Attributes
    ----------
    work
        Grows with the time spent, but is the same on every machine.
    """

    def __init__(self, meshes: RegionMeshes, start: Start, seed: int) -> None:
        super().__init__()
        self.model, self.start, self._rng = BarrierModel(meshes), start, random.Random(seed)
        self.work = 0
        self.places: dict[int, Place] = {}
        self.limits: dict[EdgeBendLimit, None] = {}
        self._engine = self.enter_context(SatEngine())
        self._guards: dict[EdgeBendLimit, int] = {}
        self._segments_at: dict[int, list[Segment]] = defaultdict(list)
        self._active_claims: dict[int, list[Claim]] = defaultdict(list)
        self._broken: dict[Segment, None] = {}
        self._barriers_seen = self._lemmas_seen = 0

    def reached(self) -> Start:
        """The ends and bends of the required edges, where they lie."""
        found = Start({}, {})
        for limit in self.limits:
            u, v = self.model.meshes.edges[limit.edge]
            points = [u, *(segment.end for segment in self.model.segments(limit))]
            found.points[u], *found.bends[limit.edge], found.points[v] = (
                point_of(self.places[point].spot) for point in points
            )
        return found

    def bystanders(self, point: int) -> list[Segment]:
        """Segments at a point that are not required, but that a move should not break."""
        return []

    def require(self, limits: Iterable[EdgeBendLimit]) -> None:
        """From now on, place just these."""
        self.limits = dict.fromkeys(limits)
        self._segments_at.clear()
        self._broken.clear()
        for limit in self.limits:
            self._guards.setdefault(limit, 2 * len(self._guards) + 1)
            for segment in self.model.segments(limit):
                self._segments_at[segment.start].append(segment)
                self._segments_at[segment.end].append(segment)
                if not self._has_places(segment):
                    self.model.add(Barrier(segment, Window(), ()))
                elif not self._passes(segment):
                    self._broken[segment] = None

    def meets(self, limit: EdgeBendLimit) -> bool:
        """Is a limit met where its points lie now?"""
        return all(self._has_places(s) and self._passes(s) for s in self.model.segments(limit))

    def core(self, run: Run) -> list[EdgeBendLimit]:
        """After a refutation: limits whose clauses are unsatisfiable, and none to spare."""
        needed = set(self._engine.core())
        for guard in sorted(needed, reverse=True):
            if guard in needed and not self._engine.solve(run.deadline, sorted(needed - {guard})):
                needed = set(self._engine.core())
        return [limit for limit in self.limits if self._guards[limit] in needed]

    def decide(self, run: Run, most_work: float) -> bool | None:
        """True once all limits are met, False if they cannot be, None at ``most_work``."""
        while self.work < most_work:
            self._catch_up()
            if not self._engine.solve(run.deadline, [self._guards[limit] for limit in self.limits]):
                return False
            values = self._engine.model()
            # A unit of work is about one test of a segment; the other terms are rough costs in that
            # unit.
            self.work += 10 + len(values) // 100
            for claims in self._active_claims.values():
                claims[:] = [claim for claim in claims if _is_true(claim, values)]
            if self._follow(values, run):
                return True
        return None

    def _follow(self, values: list[int], run: Run) -> bool:
        """Move points as these values say, until all segments pass or there is a new clause."""
        while self._broken:
            run.deadline.check()
            # Taking turns keeps a segment whose near-fittings only touch from using up the work.
            segment = min(self._broken, key=lambda broken: len(broken.barriers))
            places = {point: self.places[point] for point in (segment.start, segment.end)}
            unmet = (
                barrier
                for barrier in reversed(segment.barriers)
                if not any(claim.holds(places[claim.point]) for claim in barrier.claims)
            )
            barrier = next(unmet, None)
            if barrier is None:
                self._explain(segment)
                return False
            claims = [claim for claim in barrier.claims if _is_true(claim, values)]
            claim = max(claims, key=lambda claim: claim.some.bit_count())
            active = [*self._active_claims[claim.point], claim]
            if not self.model.domain(claim.point).has_room(active):
                self.model.add_lemma(active)
                return False
            self._active_claims[claim.point] = active
            self._move(claim.point)
        return True

    def _explain(self, segment: Segment) -> None:
        """Add a barrier that rules out the segment's places."""
        points, model = (segment.start, segment.end), self.model
        domains = [model.domain(point) for point in points]
        if all(domain.is_pinned for domain in domains):
            model.add(Barrier(segment, None, ()))
            return
        places = [self.places[point] for point in points]
        cells = [
            domain.remainder(place.piece, self._active_claims[point])
            if len(domain.homes) <= _FEW_PIECES
            else None
            for point, domain, place in zip(points, domains, places, strict=True)
        ]
        passage = model.meshes.passage(segment.limit.edge)
        tangents = len(segment.barriers) >= _BARRIERS_BEFORE_TANGENTS
        start, end = map(self._end, points)
        for window in windows(passage, start, end, cells, tangents=tangents):
            self.work += 10 + sum(len(domain.homes) for domain in domains) // 100
            sides = zip(window.at_ends, places, strict=True)
            holds_both = all(value_at(line, p.spot) > 0 for lines, p in sides for line in lines)
            if holds_both and (barrier := model.add_barrier(segment, window, *places)):
                if barrier.claims:
                    roomiest = max(barrier.claims, key=self._room_for)
                    self._engine.prefer([2 * roomiest.variable])
                return
        # The segment only touches a corner, which a small move changes.
        self._move(self._rng.choice([p for p in points if not model.domain(p).is_pinned]))

    def _room_for(self, claim: Claim) -> float:
        domain, active = self.model.domain(claim.point), self._active_claims[claim.point]
        sizes = [domain.sizes[domain.allowed(c)].sum() for c in (active, [*active, claim])]
        return float(sizes[1] / (sizes[0] or 1))

    def _move(self, point: int) -> None:
        """Go to the best of a few places where all active claims hold."""
        domain, claims = self.model.domain(point), self._active_claims[point]
        segments, pieces = self._segments_at[point], domain.allowed(claims)
        draws = np.array([self._rng.random() for _ in range(min(len(pieces), 8 * _CANDIDATES))])
        totals = np.cumsum(domain.sizes[pieces] + 1e-300)
        drawn = pieces[np.searchsorted(totals, draws * totals[-1])].tolist()
        cells = ((p, domain.remainder(p, claims)) for p in chain(drawn, map(int, pieces)))
        bystanders = [segment for segment in self.bystanders(point) if self._has_places(segment)]
        best: tuple[tuple[int, int], list[Segment], Place] | None = None
        for piece, cell in islice(((p, c) for p, c in cells if c), _CANDIDATES):
            for _ in range(1 + _REPAIRS):
                self.work += 1 + len(segments) + len(bystanders)
                self.places[point] = Place(self._inside(cell), piece)
                failing = [segment for segment in segments if not self._passes(segment)]
                harmed = [segment for segment in bystanders if not self._passes(segment)]
                if best is None or (len(failing), len(harmed)) < best[0]:
                    best = (len(failing), len(harmed)), failing, self.places[point]
                faults = failing or harmed
                if not faults or not (smaller := self._in_sight(cell, point, faults[0])):
                    break
                cell = smaller
            if best and best[0] == (0, 0):
                break
        assert best is not None
        _, failing, self.places[point] = best
        for segment in segments:
            self._broken.pop(segment, None)
        self._broken.update(dict.fromkeys(failing))

    def _in_sight(self, cell: Cell, point: int, segment: Segment) -> Cell | None:
        """The part of a cell from which the segment passes the corner that is most in its way."""
        if len(self.model.domain(point).homes) > _FEW_PIECES:
            return None
        start, end = self._end(segment.start), self._end(segment.end)
        found = obstacle(self.model.meshes.passage(segment.limit.edge), start, end)
        other = end if point == segment.start else start
        if found is None or other.spot == found.corner:
            return None
        ends = (found.corner, other.spot) if point == segment.start else (other.spot, found.corner)
        return cell.cut(left_of(*ends[:: found.side]))

    def _inside(self, cell: Cell) -> Spot:
        """A random point near the middle, so that it is in line with no two corners."""
        weights = [1 + self._rng.random() for _ in cell.corners]
        x, y = (
            sum(weight * value for weight, value in zip(weights, values, strict=True))
            / sum(weights)
            for values in zip(*cell.outline(), strict=True)
        )
        return spot if cell.holds(spot := spot_of((x, y))) else cell.centre()

    def _end(self, point: int) -> End:
        spot, piece = self.places[point]
        return End(spot, *self.model.domain(point).homes[piece])

    def _has_places(self, segment: Segment) -> bool:
        for point in (segment.start, segment.end):
            domain = self.model.domain(point)
            if point not in self.places and domain.homes:
                start = self._start_of(point)
                place = None if start is None else domain.locate(spot_of(start))
                if place is None:
                    piece = int(domain.sizes.argmax())
                    place = Place(self._inside(domain.cell(piece)), piece)
                self.places[point] = place
        return segment.start in self.places and segment.end in self.places

    def _start_of(self, point: int) -> Point | None:
        if point not in self.model.bends:
            return self.start.points[point]
        limit, place = self.model.bends[point]
        bends = self.start.bends.get(limit.edge, ())
        return bends[place - 1] if len(bends) == limit.bends else None

    def _passes(self, segment: Segment) -> bool:
        start, end, meshes = self._end(segment.start), self._end(segment.end), self.model.meshes
        if passes(meshes.passage(segment.limit.edge), start, end):
            return True
        if not all(self.model.domain(p).is_pinned for p in (segment.start, segment.end)):
            return False
        # Two pins may be in line with a corner inside their door.
        edge = meshes.problem.graph.edges[segment.limit.edge]
        return not any(broken_edges(meshes.problem, Drawing.straight(meshes.problem.pins, [edge])))

    def _catch_up(self) -> None:
        """Claims have the even variables, and the guards of limits the odd ones."""
        model = self.model
        for barrier in model.barriers[self._barriers_seen :]:
            guard = self._guards.setdefault(barrier.segment.limit, 2 * len(self._guards) + 1)
            self._engine.add([-guard, *(2 * claim.variable for claim in barrier.claims)])
        for lemma in model.lemmas[self._lemmas_seen :]:
            self._engine.add([-2 * claim.variable for claim in lemma])
        self.work += (len(model.lemmas) - self._lemmas_seen) // 2
        self._barriers_seen, self._lemmas_seen = len(model.barriers), len(model.lemmas)


def _is_true(claim: Claim, values: list[int]) -> bool:
    return values[2 * claim.variable - 1] > 0
