"""Drawings as GeoJSON, in the input's own coordinates, to lay over it in a GIS."""

import json
from collections.abc import Iterator
from typing import Any

from graphfit.errors import NothingToWriteError
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result


def result_geojson(result: Result) -> str:
    """Edges as lines and nodes as points; without a drawing, the regions at fault."""
    problem = result.problem
    collection: Json = {"type": "FeatureCollection", "status": result.status}
    if result.drawing is not None:
        features = list(_drawing_features(result, result.drawing))
    elif isinstance(problem, FitProblem):
        features = list(_fault_features(result, problem))
    else:
        raise NothingToWriteError(f"the status is {result.status}, so there is no drawing to write")
    return json.dumps(collection | {"features": features}) + "\n"


def _feature(geometry: Json, **properties: Any) -> Json:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _drawing_features(result: Result, drawing: Drawing) -> Iterator[Json]:
    # Keys are written as text, because a GIS column has one type.
    for edge in drawing.edges:
        line = {"type": "LineString", "coordinates": [[float(x), float(y)] for x, y in edge.points]}
        yield _feature(line, kind="edge", source=str(edge.source), target=str(edge.target))
    problem = result.problem
    for node, centre in drawing.pos.items():
        properties = {"name": str(node), "label": problem.graph.label(node)}
        if isinstance(problem, FitProblem):
            properties["region"] = str(problem.map.names[problem.region_of[node]])
        yield _feature({"type": "Point", "coordinates": list(centre)}, kind="node", **properties)


def _fault_features(result: Result, problem: FitProblem) -> Iterator[Json]:
    kind = "conflict" if result.status == "infeasible" else "resisting"
    for number in problem.regions_at_fault(result):
        name = str(problem.map.names[number])
        yield _feature(problem.map.areas[number].to_json(), kind=kind, name=name)
