"""Moving a workpiece onto the grid.

Moves that obey the annealing's rules nearly always do it. On a grid with only a few points per
node, some vertices find no point that way. They are then forced onto one, and the crossings that
this makes are annealed away, or the grid is given up.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from graphfit.checks.trees.grid_crossings import crossing_pairs
from graphfit.geometry.grids import Grid, Integers, Mask
from graphfit.models.run import Deadline
from graphfit.models.tree_metrics import Strokes
from graphfit.solvers.trees.heuristic.annealer.costs import CostWeights
from graphfit.solvers.trees.heuristic.annealer.moves import LOOSE, SETTLED, MoveSettings
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.polygon_part import PolygonPart

# While crossings are removed they cost 1, and little else matters.
_UNTANGLING = CostWeights(
    repulsion=0.01,
    horizon=1.0,
    border=0.0,
    margin=0.1,
    edge_repulsion=0.0,
    clearance=0.01,
    steep=False,
    tension=0.15,
    spring=0.0,
    crossing=1.0,
    bend=0.3,
)
# Rounds warm up and cool down again and again, so that a tangle is shaken loose and then settles.
_TEMPERATURES = (0.05, 0.1, 0.15, 0.2, 0.15, 0.1, 0.05, 0.03)
# The work without progress after which a grid counts as too coarse, in vertices times rounds.
_PATIENCE = 40_000
_FEWEST_ROUNDS, _MOST_ROUNDS = 8, 200


def grid_settings(workpiece: Workpiece, part: PolygonPart, grid: Grid) -> MoveSettings:
    """Cold moves on the grid."""
    unit, (pitch, x, y) = part.unit(len(workpiece.vertex_of)), part.lattice(grid)
    return MoveSettings(
        unit, part.tiny, max(1.5, 2 * pitch / unit), pitch=pitch, grid_x=x, grid_y=y
    )


def onto_grid(
    workpiece: Workpiece,
    part: PolygonPart,
    grid: Grid,
    weights: CostWeights,
    random: np.random.Generator,
    deadline: Deadline,
    *,
    persist: bool,
) -> bool:
    """Put every node and bend on a grid point, or give up and return False.

    Vertices are only forced if it is to ``persist``: trying a finer grid is quicker.
    """
    settings = grid_settings(workpiece, part, grid)
    workpiece.state[workpiece.movable] = LOOSE
    reach = settings.pitch / settings.unit / 2
    # Nodes that start in one heap must look far. Others do better to wait for a finer grid.
    farthest = 4 * settings.reach if persist or weights.crossing < math.inf else 12 * reach
    while reach < farthest and (loose := workpiece.state == LOOSE).any():
        looking = settings._replace(reach=min(reach, settings.reach))
        moves = 2 if reach < settings.pitch / settings.unit else 12
        workpiece.anneal(weights, looking, random, deadline, moves=moves, only=loose)
        reach *= 1.5
    if not (workpiece.state == LOOSE).any():
        return True
    return persist and _force(workpiece, part, grid, weights, random, deadline)


def _force(
    workpiece: Workpiece,
    part: PolygonPart,
    grid: Grid,
    weights: CostWeights,
    random: np.random.Generator,
    deadline: Deadline,
) -> bool:
    settings = grid_settings(workpiece, part, grid)
    fewest, waited, rounds = math.inf, 0, 0
    while True:
        if (loose := workpiece.state == LOOSE).any():
            looking = settings._replace(reach=settings.reach * random.uniform(0.1, 2))
            workpiece.anneal(_UNTANGLING, looking, random, deadline, moves=24, only=loose)
        troubled = np.flatnonzero(workpiece.state == LOOSE)
        if not len(troubled) and weights.crossing == math.inf:
            troubled = _crossing_ends(workpiece, part, grid, deadline)
        if not len(troubled):
            return True
        around = _around(workpiece, troubled, 1.5 * settings.reach * settings.unit)
        fewest, waited = (
            (len(troubled), 0) if len(troubled) < 0.95 * fewest else (fewest, waited + 1)
        )
        work = around.sum() + len(workpiece.xy) / 10
        if waited > np.clip(_PATIENCE / work, _FEWEST_ROUNDS, _MOST_ROUNDS):
            return False
        temperature, rounds = _TEMPERATURES[rounds % len(_TEMPERATURES)], rounds + 1
        stirring = settings._replace(temperature=temperature, hops=0.5, unbends=0.5)
        workpiece.anneal(_UNTANGLING, stirring, random, deadline, sweeps=4, moves=8, only=around)


def _around(workpiece: Workpiece, vertices: Integers, distance: float) -> Mask:
    gaps, _ = KDTree(workpiece.xy[vertices]).query(workpiece.xy, distance_upper_bound=distance)
    return np.asarray(workpiece.movable & (workpiece.state == SETTLED) & np.isfinite(gaps))


def _crossing_ends(
    workpiece: Workpiece, part: PolygonPart, grid: Grid, deadline: Deadline
) -> Integers:
    """The ends of the segments that meet another."""
    drawn = np.flatnonzero(workpiece.movable)
    segments = np.column_stack([np.arange(len(drawn)), np.searchsorted(drawn, workpiece.up[drawn])])
    segments = segments[segments[:, 0] != segments[:, 1]]
    strokes = Strokes(workpiece.xy[drawn], len(drawn), segments, np.arange(len(segments)))
    met = crossing_pairs(strokes, part.grid_points(strokes.points, grid), deadline).ravel()
    return drawn[np.union1d(segments[met[met >= 0]], -1 - met[met < 0])]
