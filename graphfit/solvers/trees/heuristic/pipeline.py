"""The annealing methods from end to end: share out the polygon, anneal, and go onto a grid."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.grids import Grid, Integers, turns
from graphfit.models.problems.forests import RootedTree
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines.compiling import compiling
from graphfit.solvers.trees.heuristic.annealer.costs import NODE, CostWeights
from graphfit.solvers.trees.heuristic.annealer.moves import REMOVED, MoveSettings
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.cooling import CoolingSchedule, cool
from graphfit.solvers.trees.heuristic.growing import PLANAR, grow
from graphfit.solvers.trees.heuristic.onto_grid import grid_settings, onto_grid
from graphfit.solvers.trees.heuristic.polygon_part import PolygonPart
from graphfit.solvers.trees.heuristic.starts import (
    CROSSABLE,
    FINE_TUNING,
    random_start,
    skeleton_start,
)

# The first stage starts at several times the cost of a crossing, so it can untangle, and ends far
# below. The second is cold, and only moves nodes off edges.
_PAPER_STAGES = (
    (CROSSABLE, CoolingSchedule(40, 8, (25.0, 0.15), (4.0, 0.8), unbends=0.5)),
    (FINE_TUNING, CoolingSchedule(3, 3, (0.01, 0.001), (0.4, 0.2), unbends=0.5)),
)
# What a part of the polygon costs however few its nodes, counted in nodes.
_EFFORT_PER_PART = 300


class GridDrawing(NamedTuple):
    """The grid point of each node, and the bends of edges from a child up to its parent."""

    points: Integers
    bends: dict[tuple[int, int], Integers]


@dataclass(eq=False)
class _Forest:
    """The trees in one part of the polygon. Edges that are cut again later join them into one."""

    part: PolygonPart
    nodes: list[int]
    parents: list[int]
    roots: list[int]

    def add(self, tree: RootedTree) -> None:
        first = len(self.nodes)
        self.roots.append(first)
        self.parents += [max(first - 1, 0), *(first + parent for parent in tree.parents[1:])]
        self.nodes += tree.nodes


class TreePipeline:
    """Workpieces that do not depend on the grid, so that they can be tried on several.

    ``trees`` are the problem's, largest first. ``annealing`` is the deadline for improving the
    workpieces; the run's own raises ``OutOfTimeError``.
    """

    def __init__(
        self, problem: TreeProblem, trees: list[RootedTree], run: Run, annealing: Deadline
    ) -> None:
        self._problem, self._run, self._annealing = problem, run, annealing
        self.deadline = run.deadline
        self._forests = _share_out(problem, trees)
        self._workpieces = [self._workpiece(forest) for forest in self._forests]

    @property
    def hurried(self) -> bool:
        """Did the time limit cut the annealing short?"""
        return any(forest.part.hurried for forest in self._forests)

    def on(self, grid: Grid, *, persist: bool) -> GridDrawing | None:
        """The drawing on this grid, or None if it is too coarse. ``onto_grid`` has ``persist``."""
        run, random = self._run, np.random.default_rng([self._run.seed, 1])
        run.report(f"moving onto the grid of step {grid.step:g}")
        weights = CROSSABLE if self._problem.allows_crossings else PLANAR
        workpieces = [workpiece.copy() for workpiece in self._workpieces]
        for workpiece, forest in zip(workpieces, self._forests, strict=True):
            if not onto_grid(
                workpiece, forest.part, grid, weights, random, run.deadline, persist=persist
            ):
                return None
        drawing = GridDrawing(np.zeros((len(self._problem.graph.nodes), 2), dtype=np.int64), {})
        for workpiece, forest in zip(workpieces, self._forests, strict=True):
            settings = grid_settings(workpiece, forest.part, grid)
            share = self._share(forest)
            for weights, schedule in self._stages(len(forest.nodes), settings):
                stage = Run(share.share(0.9), run.seed, run.progress)
                workpiece = cool(workpiece, forest.part, weights, schedule, settings, random, stage)
            _read(workpiece, forest, grid, drawing)
        return drawing

    def _workpiece(self, forest: _Forest) -> Workpiece:
        part, parents = forest.part, forest.parents
        starts: dict[str, Callable[[], Workpiece]] = {
            "auto": lambda: grow(part, parents, self._run, self._share(forest).share(0.9)),
            "skeleton": lambda: skeleton_start(part, parents, self._run),
            "anneal": lambda: random_start(part, parents, self._run),
        }
        workpiece = starts[self._problem.method]()
        for root in workpiece.vertex_of[forest.roots[1:]]:
            workpiece.state[workpiece.bends_above(root)] = REMOVED
            workpiece.up[root] = root
        return workpiece

    def _stages(
        self, nodes: int, settings: MoveSettings
    ) -> tuple[tuple[CostWeights, CoolingSchedule], ...]:
        if self._problem.allows_crossings:
            return _PAPER_STAGES
        # A coarse grid has disturbed the workpiece, which takes more heat to mend.
        heat = max(0.02, settings.pitch / settings.unit)
        # More heat needs more stages to cool, and a large tree can afford fewer.
        stages = round(min(20, max(2, 200 * heat * (100 / nodes) ** 0.5)))
        return (
            (PLANAR, CoolingSchedule(stages, 2, (heat, 0.01), (0.4, 0.2), hops=0.2, unbends=0.7)),
        )

    def _share(self, forest: _Forest) -> Deadline:
        later = self._forests[self._forests.index(forest) :]
        efforts = [len(each.nodes) + _EFFORT_PER_PART for each in later]
        return self._annealing.share(efforts[0] / sum(efforts))


def _share_out(problem: TreeProblem, trees: list[RootedTree]) -> list[_Forest]:
    """Give each tree, largest first, to the part that it leaves least crowded."""
    polygons = problem.area.polygons
    areas, loads = shapely.area(polygons), np.zeros(len(polygons))
    forests: dict[int, _Forest] = {}
    for tree in trees:
        number = int(((loads + len(tree.nodes)) / areas).argmin())
        loads[number] += len(tree.nodes)
        if number not in forests:
            forests[number] = _Forest(PolygonPart(polygons[number]), [], [], [])
        forests[number].add(tree)
    return list(forests.values())


def load_annealer(run: Run) -> None:
    """Compile the annealer, or read it from the cache, by running it on a single node."""
    workpiece = Workpiece(shapely.box(0, 0, 1, 1), 1)
    workpiece.add(np.array([[0.5, 0.5]]), np.array([len(workpiece.xy)]), NODE)
    settings = MoveSettings(unit=1.0, tiny=1e-9, reach=0.1)
    with compiling("the annealer for trees", run):
        workpiece.anneal(PLANAR, settings, np.random.default_rng(0), Deadline())


def _read(workpiece: Workpiece, forest: _Forest, grid: Grid, drawing: GridDrawing) -> None:
    """Copy a workpiece that is on the grid into the drawing, without the bends that do not turn."""
    points = forest.part.grid_points(workpiece.xy, grid)
    drawing.points[forest.nodes] = points[workpiece.vertex_of]
    for child in np.flatnonzero(workpiece.bends[workpiece.up[workpiece.vertex_of]]).tolist():
        parent, vertex = forest.parents[child], workpiece.vertex_of[child]
        way = points[[vertex, *workpiece.bends_above(vertex), workpiece.vertex_of[parent]]]
        onward = ((way[1:-1] - way[:-2]) * (way[2:] - way[1:-1])).sum(axis=1) > 0
        straight = onward & (turns(way[:-2], way[1:-1], way[2:]) == 0)
        drawing.bends[forest.nodes[child], forest.nodes[parent]] = way[1:-1][~straight]
