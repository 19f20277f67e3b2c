"""Drawing with the balanced cuts, and describing them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import shapely

from graphfit.checks.report import verified
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.rims import Rim
from graphfit.geometry.predicates import orientation
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.formal import FormalModel, ProgramModel
from graphfit.models.formal.minmax import Weight, min_max_program
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.balancing.chains import (
    Cut,
    CutTable,
    balanced_pins,
    candidates,
    chain_model,
    dependency_chains,
)
from graphfit.solvers.fitting.clusters.diagnosing import Examination
from graphfit.solvers.fitting.clusters.outlines import Pin, Slot
from graphfit.solvers.fitting.clusters.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.sketches import Sketch
from graphfit.solvers.fitting.clusters.spreading import Restraints, spread
from graphfit.solvers.fitting.clusters.structure import Clusters

_SPREADING_STEPS = 6
_DOES_NOT_APPLY = "Theorem 3's construction does not apply"


@dataclass(frozen=True)
class CutDrawing:
    """A drawing, and the cut that lies straight across each L-shape in it."""

    sketch: Sketch
    cuts: dict[int, Cut]

    @property
    def imbalance(self) -> float | None:
        """The largest imbalance, or None if it is infinite."""
        return _finite(max(cut.imbalance for cut in self.cuts.values()))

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
                    "imbalance": _finite(cut.imbalance),
                }
            )
        return described


def fit_balanced(clusters: Clusters, examination: Examination, run: Run) -> Result | str:
    """The drawing around the best cuts, or why there is none."""
    problem, arrangement = clusters.problem, examination.arrangement
    if arrangement is None or problem.pins or problem.within:
        return _DOES_NOT_APPLY
    perimeter = Perimeter(clusters, arrangement, run)
    found = _balanced_drawings(clusters, perimeter, run) if perimeter.applies else _DOES_NOT_APPLY
    if isinstance(found, str):
        return found
    best, plain, model = found
    details = {"cuts": best.describe(clusters)}
    result = outcomes.fitted(problem, best.sketch.drawing(clusters), "theorem 4")
    if plain:
        verified(Result(problem, "feasible", plain.sketch.drawing(clusters)))
        details["unbalanced_cuts"] = plain.describe(clusters)
        details["unbalanced_positions"] = plain.sketch.points.tolist()
    metrics = {"imbalance": best.imbalance, "unbalanced": plain and plain.imbalance}
    return replace(
        result,
        status="feasible" if best.imbalance is None else "optimal",
        objective=best.imbalance,
        bound=best.imbalance,
        metrics=metrics | result.metrics,
        details=details,
        model=model,
    )


def _balanced_drawings(
    clusters: Clusters, perimeter: Perimeter, run: Run
) -> tuple[CutDrawing, CutDrawing | None, FormalModel] | str:
    """The balanced drawing, the one with the first cuts found, and the model; or why not."""
    outlines = perimeter.outlines
    tables = {r: CutTable(o, o.rim.diagonal) for r, o in outlines.items() if o.rim.diagonal}
    pins = perimeter.even_pins()
    shapes = [r for r in clusters.members if Rim(clusters.map.areas[r]).diagonal]
    if not shapes:
        return "no cluster lies in an L-shape"
    if len(tables) < len(shapes) or any(
        (r, c) not in pins for r, t in tables.items() for c in t.corners
    ):
        return "the cluster in some L-shape has no outer cycle with a vertex for both corners"
    run.report("choosing the cuts")
    offers = candidates(outlines, tables, pins)
    chains = dependency_chains(offers)
    models = [chain_model(chain, offers, tables, run.deadline) for chain in chains]
    chosen = balanced_pins(models, chains)
    if chosen is None:
        return "the L-shapes have no cuts that agree with each other"
    best = _drawn(clusters, perimeter, tables, pins | chosen, run, balanced=True)
    if best is None:
        return "the clusters could not be drawn around the cuts"
    plain = _drawn(clusters, perimeter, tables, pins, run, balanced=False)
    return best, plain, ProgramModel(partial(min_max_program, models))


def _drawn(
    clusters: Clusters,
    perimeter: Perimeter,
    tables: Mapping[int, CutTable],
    pins: Mapping[Slot, Pin],
    run: Run,
    *,
    balanced: bool,
) -> CutDrawing | None:
    cuts = {}
    for region, table in tables.items():
        cut = table.cut(*(pins[region, corner] for corner in table.corners), balanced=balanced)
        if cut is None:
            return None
        cuts[region] = cut
    sketch = perimeter.sketch(pins, {region: cut.path for region, cut in cuts.items()})
    if sketch is None:
        return None
    # Spreading leaves each cut where it is, and every other vertex on its side of it.
    frozen: list[int] = []
    rooms = {}
    for region, cut in cuts.items():
        members, rim = clusters.members[region], perimeter.outlines[region].rim
        on_cut = {members[step] for step in cut.path if step < len(members)}
        start, end = (tuple(sketch.points[pin.vertex].tolist()) for pin in cut.ends)
        corners = tables[region].corners
        halves = {
            1: Area(shapely.Polygon([start, end, *rim.left_of(*corners)])),
            -1: Area(shapely.Polygon([end, start, *rim.left_of(*corners[::-1])])),
        }
        frozen += on_cut
        for vertex in sorted(set(members) - on_cut):
            x, y = sketch.points[vertex].tolist()
            rooms[vertex] = halves[orientation(start, end, (x, y))]
    spread_out = spread(sketch, Restraints(frozen, rooms), run.share(0.4), steps=_SPREADING_STEPS)
    return CutDrawing(spread_out, cuts)


def _finite(value: Weight) -> float | None:
    return None if value == math.inf else float(value)
