"""Clearance on regions of any shape: measuring it, and raising it by moves that break no edge."""

from collections.abc import Sequence

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats
from graphfit.models.run import Run
from graphfit.solvers.fitting.search.placement import Placement

_SWEEPS = 12
_CANDIDATES = 96
_SCORED_CANDIDATES = 20
_BORDER_WEIGHT = 4.0


def raise_clearance(placement: Placement, vertices: Sequence[int], run: Run) -> None:
    """Move each of these vertices in turn to the least crowded of some nearby points."""
    movable = [vertex for vertex in vertices if vertex not in placement.pinned]
    borders = {v: placement.rooms[v].boundary for v in movable}
    for sweep in range(_SWEEPS):
        run.report(f"moving vertices away from borders, pass {sweep + 1} of {_SWEEPS}")
        for vertex in movable:
            if run.deadline.expired:
                return
            tried = placement.nearby(vertex, _CANDIDATES, finest=0.02 / (1 + sweep))
            tried[:6] = placement.anywhere(vertex, 6)
            candidates = placement.admitted(vertex, tried)
            whole = [edge not in placement.broken for edge in placement.edges_at[vertex]]
            harmless = np.asarray(placement.passing(vertex, candidates)[whole].all(axis=0))
            harmless[0] = True
            candidates = candidates[harmless][:_SCORED_CANDIDATES]
            to_border = shapely.distance(shapely.points(candidates), borders[vertex])
            best = _crowding(placement, vertex, candidates, to_border).argmin()
            placement.points[vertex] = candidates[best]


def _crowding(placement: Placement, vertex: int, candidates: Floats, to_border: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        crowding = _BORDER_WEIGHT / np.sqrt(to_border)
        for edge in placement.edges_at[vertex]:
            if edge not in placement.broken:
                other = placement.points[placement.other_end(edge, vertex)]
                crowding += 1 / np.sqrt(placement.passages[edge].clearances(other, candidates))
    return crowding
