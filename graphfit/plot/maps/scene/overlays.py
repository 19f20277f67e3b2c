"""What lies on a fitting's map besides its graph."""

from collections.abc import Sequence
from typing import Any, cast

import shapely

from graphfit.geometry.areas import Shape
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.marks import Overlay

FENCE = Overlay("fence", (), style.BORDER, 0.6, dashes=(2.22, 0.96), hatched=True)
OLD_WALL = Overlay("old wall", (), "#8b939c", 0.7, dashes=(1.0, 1.4))
DOOR = Overlay("door", (), "#0b63ce", 2.2)
CUT = Overlay("cut", (), "#d9480f", 1.6, above_graph=True)
_CUT_CORNER = CUT._replace(name="cut corner", width=3.5)


def overlays_of(result: Result, doors: Sequence[Any]) -> list[Overlay]:
    """Old walls; fences, but no margin and none that only picks a largest part; doors; cuts."""
    problem, cuts = cast(FitProblem, result.problem), cut_paths(result)
    fences = [
        area.shape
        for node, area in problem.fences.items()
        if area.shape != problem.area_of(node).polygons[0]
    ]
    overlays = (
        OLD_WALL._replace(shapes=_old_walls(problem)),
        FENCE._replace(shapes=fences),
        DOOR._replace(shapes=list(map(shapely.LineString, doors))),
        CUT._replace(shapes=[shapely.LineString(path) for path in cuts if path[1:]]),
        _CUT_CORNER._replace(shapes=[shapely.Point(point) for path in cuts for point in path]),
    )
    return [overlay for overlay in overlays if overlay.shapes]


def _old_walls(problem: FitProblem) -> list[Shape]:
    """The borders that resizing took away, each as one line so that its dots stay apart."""
    if problem.original is None:
        return []
    pairs = zip(problem.original.areas, problem.map.areas, strict=True)
    changed = [(old.shape.boundary, new.shape.boundary) for old, new in pairs if old != new]
    before, after = (shapely.union_all([pair[side] for pair in changed]) for side in (0, 1))
    lines = shapely.get_parts(shapely.line_merge(before - after))
    return [line for line in lines if line.length]


def cut_paths(result: Result) -> list[list[tuple[float, float]]]:
    """The vertices along each cut of a balanced drawing."""
    if not (result.drawing and "cuts" in result.details):
        return []
    pos, node_for = result.drawing.pos, result.problem.graph.node_for
    paths = (cut["path"] for cut in result.details["cuts"])
    return [[pos[node_for(step)] for step in path if step is not None] for path in paths]
