"""The figures that are measured on a fitting."""

import math
from itertools import pairwise

import numpy as np
import shapely

from graphfit.geometry.chains import ChainIndex
from graphfit.geometry.contacts import Floats, Indices, Segments, segment_array
from graphfit.geometry.maps.doors import Borders
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem

# Any side gives a distance to beat. A few of each region make it short, at little cost.
_SAMPLED_SIDES = 3


def measure_clearance(problem: FitProblem, drawing: Drawing) -> Json:
    """The least distance from a vertex to its border, and from an edge to one it may not cross."""
    if not drawing.nodes:
        return {}
    borders, region = problem.map.doors.borders, problem.region_of
    index = ChainIndex(borders.sides)
    centres = [(node.centre, node.centre) for node in drawing.nodes]
    homes = [(region[node.id], region[node.id]) for node in drawing.nodes]
    least = {"vertex_clearance": _least_distance(borders, index, centres, homes)}
    if drawing.edges:
        steps = [(edge, step) for edge in drawing.edges for step in pairwise(edge.points)]
        pairs = [(region[edge.source], region[edge.target]) for edge, _ in steps]
        least["edge_clearance"] = _least_distance(
            borders,
            index,
            np.tile(segment_array([step for _, step in steps]), (2, 1, 1)),
            pairs + [pair[::-1] for pair in pairs],
        )
    return {"clearance": min(least.values()), **least}


def _least_distance(
    borders: Borders, index: ChainIndex, segments: Segments, regions: list[tuple[int, int]]
) -> float:
    """From any segment to a side of its first region that does not lead to its second."""
    lines, (own, other) = segment_array(segments), np.array(regions).T
    first, stop = borders.first[own], borders.first[own + 1]

    def least(rows: Indices, sides: Indices) -> float:
        walls = borders.across[sides] != other[rows]
        ours, theirs = lines[rows[walls]], borders.sides[sides[walls]]
        pairs = ((ours, theirs), (theirs, ours))
        gaps = (_gaps(a[:, end], b).min(initial=math.inf) for a, b in pairs for end in (0, 1))
        return float(min(gaps))

    # A few sides of each region give a distance to beat, and the index rules out nearly all others.
    rows = np.tile(np.arange(len(lines)), _SAMPLED_SIDES)
    shares = np.repeat(np.arange(_SAMPLED_SIDES), len(lines))
    reach = least(rows, first[rows] + (stop - first)[rows] * shares // _SAMPLED_SIDES)
    reach = min(reach, 2 * float(np.ptp(borders.sides[:, 0], axis=0).max()))
    return least(*index.near(lines, first, stop, reach))


def _gaps(points: Floats, segments: Floats) -> Floats:
    """The distance from each point to its segment."""
    along, offset = segments[:, 1] - segments[:, 0], points - segments[:, 0]
    squared = np.maximum(np.einsum("ij,ij->i", along, along), 1e-300)
    shares = np.clip(np.einsum("ij,ij->i", along, offset) / squared, 0, 1)
    gaps: Floats = np.hypot(*(offset - shares[:, None] * along).T)
    return gaps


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
