"""What lies on a fitting's map besides its graph."""

from collections.abc import Sequence
from typing import Any, cast

import shapely

from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.marks import Overlay

FENCE = Overlay("fence", (), style.BORDER, 0.6, dashes=(2.22, 0.96), hatched=True)
DOOR = Overlay("door", (), "#0b63ce", 2.2)
CUT = Overlay("cut", (), "#d9480f", 1.6, above_graph=True)
_CUT_CORNER = CUT._replace(name="cut corner", width=3.5)


def overlays_of(result: Result, doors: Sequence[Any]) -> list[Overlay]:
    """Fences, but not one that only picks its region's largest part; doors; and cuts."""
    problem, cuts = cast(FitProblem, result.problem), cut_paths(result)
    fences = [
        area.shape
        for node, area in problem.within.items()
        if area.shape != problem.area_of(node).polygons[0]
    ]
    overlays = (
        FENCE._replace(shapes=fences),
        DOOR._replace(shapes=list(map(shapely.LineString, doors))),
        CUT._replace(shapes=[shapely.LineString(path) for path in cuts if path[1:]]),
        _CUT_CORNER._replace(shapes=[shapely.Point(point) for path in cuts for point in path]),
    )
    return [overlay for overlay in overlays if overlay.shapes]


def cut_paths(result: Result) -> list[list[tuple[float, float]]]:
    """The vertices along each cut of a balanced drawing."""
    if not (result.drawing and "cuts" in result.details):
        return []
    pos, node_for = result.drawing.pos, result.problem.graph.node_for
    paths = (cut["path"] for cut in result.details["cuts"])
    return [[pos[node_for(step)] for step in path if step is not None] for path in paths]
