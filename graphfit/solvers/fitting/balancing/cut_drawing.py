"""A drawing with its cuts, which spreading must leave as they are."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.maps.linework import polygons_in
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.geometry.predicates import orientation
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.formal.minmax import Weight
from graphfit.models.run import Run
from graphfit.solvers.fitting.balancing.tables import Cut
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.improve.spreading import SPREADING_STEPS, Restraints, spread


@dataclass(frozen=True)
class CutDrawing:
    """A drawing, and the cut that lies straight across each L-shape in it."""

    sketch: Sketch
    cuts: dict[int, Cut]

    @property
    def imbalance(self) -> float | None:
        """The largest imbalance, or None if it is infinite."""
        return finite(max(cut.imbalance for cut in self.cuts.values()))

    def describe(self, clusters: Clusters) -> list[Json]:
        """The cuts as a result's details hold them. In a path, None stands for a face."""
        described = []
        for region, cut in self.cuts.items():
            keys = [key_to_json(clusters.nodes[vertex]) for vertex in clusters.members[region]]
            described.append(
                {
                    "region": key_to_json(clusters.map.names[region]),
                    "path": [keys[step] if step < len(keys) else None for step in cut.path],
                    "left": cut.left,
                    "right": cut.right,
                    "left_area": float(cut.areas[0]),
                    "right_area": float(cut.areas[1]),
                    "imbalance": finite(cut.imbalance),
                }
            )
        return described

    def spread_out(self, clusters: Clusters, run: Run) -> "CutDrawing":
        """The drawing with each cut where it is, and every other vertex on its side of it."""
        frozen: list[int] = []
        rooms, points = {}, self.sketch.points.tolist()
        for region, cut in self.cuts.items():
            members, border = clusters.members[region], MeasuredBorder(clusters.map.areas[region])
            on_cut = {members[step] for step in cut.path if step < len(members)}
            start, end = (points[placement.vertex] for placement in cut.ends)
            halves = dict(zip((1, -1), _halves(border, start, end), strict=True))
            for vertex in members:
                half = halves.get(orientation(start, end, points[vertex]))
                if (
                    half
                    and vertex not in on_cut
                    and shapely.contains_xy(half.shape, *points[vertex])
                ):
                    rooms[vertex] = half
                else:
                    frozen.append(vertex)
        restraints = Restraints(frozen, rooms)
        return replace(self, sketch=spread(self.sketch, restraints, run, steps=SPREADING_STEPS))


def _halves(border: MeasuredBorder, start: Corner, end: Corner) -> Iterator[Area]:
    """The parts of an L to the left and to the right of the line through a cut's ends."""
    whole, along = shapely.Polygon(border.corners), np.subtract(end, start)
    along *= border.length / np.hypot(*along)
    back, ahead, across = start - along, start + along, along[::-1] * [-1, 1]
    for aside in (across, -across):
        half = whole & shapely.Polygon([back, ahead, ahead + aside, back + aside])
        yield Area(shapely.MultiPolygon(polygons_in(half)))


def finite(value: Weight) -> float | None:
    """An imbalance as results hold it, with None for infinity."""
    return None if value == math.inf else float(value)
