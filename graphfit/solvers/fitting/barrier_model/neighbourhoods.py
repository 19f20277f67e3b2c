"""Proving only where a search got stuck, and widening the neighbourhood as far as that needs.

An attempt starts with one edge's limit on bends. If meeting it breaks other edges at the vertices
that moved, their limits are required too, and so on. It ends with positions that break nothing new,
or with limits that cannot hold together. So the model grows with the conflict, and not with the
map.
"""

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

# The first slice. Slices grow, so that short turns find a plain conflict early and long ones do not
# switch too often.
_FIRST_WORK = 1500
# Fewer would start wide attempts, which are dear, where the narrow one is about to end.
_MANY_BARRIERS = 12


class Refuted(NamedTuple):
    """Limits on bends that cannot all be met, and the model that shows it."""

    model: BarrierModel
    limits: list[EdgeBendLimit]


class Attempt(Placer):
    """Meeting one more limit, without breaking the edges that are within their allowance."""

    def __init__(self, meshes: RegionMeshes, start: Start, allowance: Allowance, seed: int) -> None:
        super().__init__(meshes, start, seed)
        self._allowance = allowance

    def bystanders(self, point: int) -> list[Segment]:
        """The first segments of a vertex's other edges."""
        if point in self.model.bends:
            return []
        edges = [self._as_drawn(edge) for edge in self._others([point])]
        return [s for e in edges for s in self.model.segments(e) if point in (s.start, s.end)]

    def widened(self, run: Run, most_work: float) -> Refuted | Start | None:
        """Decide the limits, and add those of the edges that this breaks, until none is."""
        while answer := self.decide(run, most_work):
            unmet = [e for e in self._others(self.vertices) if not self.meets(self._as_drawn(e))]
            if not unmet:
                return self.reached()
            self.require([*self.limits, *map(self._allowed, unmet)])
        return None if answer is None else Refuted(self.model, self.core(run))

    def grow(self) -> None:
        """Also require the limits of all other edges at the vertices."""
        self.require([*self.limits, *map(self._allowed, self._others(self.vertices))])

    @property
    def vertices(self) -> list[int]:
        """The ends of the edges whose limits are required."""
        ends = self.model.meshes.edges
        return list(dict.fromkeys(end for limit in self.limits for end in ends[limit.edge]))

    @property
    def seems_endless(self) -> bool:
        """Has a segment needed far more barriers than the corners around it could explain?"""
        model = self.model
        # Many edges that pull at each other explain many barriers too.
        usual = max(_MANY_BARRIERS, len(self.limits))
        return any(
            len(segment.barriers) > usual + 2 * len(model.domain(segment.start).homes) ** 0.5
            for limit in self.limits
            for segment in model.segments(limit)
        )

    def _others(self, vertices: list[int]) -> list[int]:
        edges = dict.fromkeys(e for vertex in vertices for e in self.model.meshes.edges_at[vertex])
        bound = (edge for edge in edges if self._allowance.get(edge, 0) is not None)
        return [edge for edge in bound if self._allowed(edge) not in self.limits]

    def _allowed(self, edge: int) -> EdgeBendLimit:
        return EdgeBendLimit(edge, self._allowance.get(edge) or 0)

    def _as_drawn(self, edge: int) -> EdgeBendLimit:
        return EdgeBendLimit(edge, len(self.start.bends.get(edge, ())))


def attempts(
    meshes: RegionMeshes, start: Start, limit: EdgeBendLimit, allowance: Allowance, run: Run
) -> Iterator[tuple[int, Refuted | Start | None]]:
    """Slices of work on one limit, each with its size. The last has a refutation or new places.

    One attempt stays narrow. It can go on for ever if its near-fittings only touch, while more
    edges may conflict plainly, so fresh attempts on more edges then take turns with it.
    """
    allowance = {**allowance, limit.edge: limit.bends}
    with Attempt(meshes, start, allowance, run.seed) as narrow:
        narrow.require([limit])
        last_wide = 0
        for turn in count():
            done, size = narrow.work, _FIRST_WORK * (1 + turn // 2)
            answer = narrow.widened(run, done + size)
            yield narrow.work - done, answer
            # Waiting until the narrow work has doubled keeps all wide attempts within twice that.
            if answer is None and narrow.work > 2 * last_wide and narrow.seems_endless:
                last_wide = narrow.work
                with Attempt(meshes, start, allowance, run.seed + turn) as wide:
                    wide.require(narrow.limits)
                    for _ in range(1 + turn // 8):
                        wide.grow()
                    answer = wide.widened(run, narrow.work)
                yield wide.work, answer
            if answer is not None:
                return
