"""Proving only where a search got stuck, and widening the neighbourhood as far as that needs."""

from collections.abc import Iterator, Mapping, Sequence

from graphfit.geometry.predicates import Point
from graphfit.models.run import Run
from graphfit.solvers.fitting.exact.polygons.model import Atlas, BarrierModel, Demand
from graphfit.solvers.fitting.exact.polygons.placing import Placer
import os


class Attempt(Placer):
    """Meeting one more demand, without breaking those that the start meets."""

    def __init__(
        self, atlas: Atlas, start: Mapping[int, Point], demand: Demand, seed: int
    ) -> None:
        super().__init__(BarrierModel(atlas), start, seed)
        self.require([demand])

    def widen(self, bends: Mapping[int, int | None], run: Run, most_work: float) -> bool | None:
        """Like ``decide``, but for all edges: straight, or with their ``bends``; None exempts one."""
        while (answer := self.decide(run, most_work)) is True:
            atlas = self.model.atlas
            moved = [v for v in self.places if v < len(atlas.nodes) and self.has_moved(v)]
            edges = dict.fromkeys(edge for vertex in moved for edge in atlas.edges_at[vertex])
            wanted = (Demand(e, most) for e in edges if (most := bends.get(e, 0)) is not None)
            unmet = [d for d in wanted if d not in self.demands and not self.meets(d)]
            if not unmet:
                return True
            self.require([*self.demands, *unmet[:int(os.environ.get("UN",99))]])
        return answer
