"""Proving only where a search got stuck, and widening the neighbourhood as far as that needs."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from graphfit.models.run import Run
from graphfit.solvers.fitting.barrier_model.model import (
    BarrierModel,
    EdgeBendLimit,
    RegionMeshes,
    Segment,
)
from graphfit.solvers.fitting.barrier_model.refinement import Placer, Start

Allowance = Mapping[int, int | None]
"""The bends that each edge may have. An edge that is not listed has none, and None exempts one."""

_FIRST_WORK = 1500
_MANY_BARRIERS = 12


class Refuted(NamedTuple):
    """Demands that cannot all be met, and the model that shows it."""

    model: BarrierModel
    demands: list[EdgeBendLimit]


class Attempt(Placer):
    """Meeting one more demand, without breaking the edges that are within their allowance."""

    def __init__(self, atlas: RegionMeshes, start: Start, allowance: Allowance, seed: int) -> None:
        super().__init__(atlas, start, seed)
        self._allowance = allowance

    def bystanders(self, point: int) -> list[Segment]:
        """The first segments of a vertex's other edges."""
        if point in self.model.bends:
            return []
        edges = [self._as_drawn(edge) for edge in self._others([point])]
        return [s for e in edges for s in self.model.segments(e) if point in (s.start, s.end)]

    def widened(self, run: Run, most_work: float) -> Refuted | Start | None:
        """Decide the demands, and add those of the edges that this breaks, until none is."""
        while answer := self.decide(run, most_work):
            unmet = [e for e in self._others(self.vertices) if not self.meets(self._as_drawn(e))]
            if not unmet:
                return self.reached()
            self.require([*self.demands, *map(self._allowed, unmet)])
        return None if answer is None else Refuted(self.model, self.core(run))

    def grow(self) -> None:
        """Also demand all other edges at the vertices."""
        self.require([*self.demands, *map(self._allowed, self._others(self.vertices))])

    @property
    def vertices(self) -> list[int]:
        """The ends of the demands."""
        ends = self.model.atlas.edges
        return list(dict.fromkeys(end for demand in self.demands for end in ends[demand.edge]))

    @property
    def seems_endless(self) -> bool:
        """Has a segment needed far more barriers than the corners around it could explain?"""
        model = self.model
        # Many demands that pull at each other explain many barriers too.
        usual = max(_MANY_BARRIERS, len(self.demands))
        return any(
            len(segment.barriers) > usual + 2 * len(model.domain(segment.start).homes) ** 0.5
            for demand in self.demands
            for segment in model.segments(demand)
        )

    def _others(self, vertices: list[int]) -> list[int]:
        edges = dict.fromkeys(e for vertex in vertices for e in self.model.atlas.edges_at[vertex])
        bound = (edge for edge in edges if self._allowance.get(edge, 0) is not None)
        return [edge for edge in bound if self._allowed(edge) not in self.demands]

    def _allowed(self, edge: int) -> EdgeBendLimit:
        return EdgeBendLimit(edge, self._allowance.get(edge) or 0)

    def _as_drawn(self, edge: int) -> EdgeBendLimit:
        return EdgeBendLimit(edge, len(self.start.bends.get(edge, ())))


def attempts(
    atlas: RegionMeshes, start: Start, demand: EdgeBendLimit, allowance: Allowance, run: Run
) -> Iterator[tuple[int, Refuted | Start | None]]:
    """Slices of work on one demand, each with its size. The last has a refutation or new places.

    One attempt stays narrow. It can go on for ever if its near-fittings only touch, while more
    edges may conflict plainly, so fresh attempts on more edges then take turns with it.
    """
    allowance = {**allowance, demand.edge: demand.bends}
    with Attempt(atlas, start, allowance, run.seed) as narrow:
        narrow.require([demand])
        last_wide = 0
        for turn in count():
            done, size = narrow.work, _FIRST_WORK * (1 + turn // 2)
            answer = narrow.widened(run, done + size)
            yield narrow.work - done, answer
            if answer is None and narrow.work > 2 * last_wide and narrow.seems_endless:
                last_wide = narrow.work
                with Attempt(atlas, start, allowance, run.seed + turn) as wide:
                    wide.require(narrow.demands)
                    for _ in range(1 + turn // 8):
                        wide.grow()
                    answer = wide.widened(run, narrow.work)
                yield wide.work, answer
            if answer is not None:
                return
