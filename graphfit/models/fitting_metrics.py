"""The figures that are measured on a fitting."""

import numpy as np
import shapely

from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem


def measure_clearance(problem: FitProblem, drawing: Drawing) -> Json:
    """The least distance from a vertex to its border, and from an edge to one it may not cross."""
    if not drawing.nodes:
        return {}
    shapes, region = np.array([area.shape for area in problem.map.areas]), problem.region_of
    borders = shapely.boundary(shapes)[[region[node.id] for node in drawing.nodes]]
    figures = {
        "vertex_clearance": shapely.distance(shapely.points([*drawing.pos.values()]), borders)
    }
    if drawing.edges:
        ends = np.sort([(region[edge.source], region[edge.target]) for edge in drawing.edges])
        pairs, pair_of = np.unique(ends, axis=0, return_inverse=True)
        walls = shapely.boundary(shapely.union(*shapes[pairs.T]))
        figures["edge_clearance"] = shapely.distance(_lines(drawing), walls[pair_of.ravel()])
    least = {name: float(distances.min()) for name, distances in figures.items()}
    return {"clearance": min(least.values()), **least}


def measure_separation(drawing: Drawing) -> Json:
    """The least distance between two vertices, and from a vertex to an edge that is not its own."""
    points = shapely.points([*drawing.pos.values()])
    nearest = shapely.STRtree(points).query_nearest(points, return_distance=True, exclusive=True)
    radius = float(nearest[1].min())
    figures = {"vertex_distance": radius}
    number = {node.id: index for index, node in enumerate(drawing.nodes)}
    ends = np.array([(number[edge.source], number[edge.target]) for edge in drawing.edges])
    if len(ends) and len(points) > 2:
        lines = _lines(drawing)
        tree, foreign = shapely.STRtree(lines), np.zeros(0, dtype=bool)
        while not foreign.any():
            rows, columns = tree.query(points, "dwithin", distance=radius)
            foreign, radius = (ends[columns] != rows[:, None]).all(axis=1), 4 * radius
        distances = shapely.distance(points[rows[foreign]], lines[columns[foreign]])
        figures["vertex_edge_distance"] = float(distances.min())
    return figures


def _lines(drawing: Drawing) -> np.ndarray:
    points = np.array([point for edge in drawing.edges for point in edge.points], dtype=float)
    owners = np.repeat(range(len(drawing.edges)), [len(edge.points) for edge in drawing.edges])
    return np.asarray(shapely.linestrings(points, indices=owners))
