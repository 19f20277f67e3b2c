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
from graphfit.solvers.trees.heuristic.annealer.costs import NODE, Rules
from graphfit.solvers.trees.heuristic.annealer.moves import REMOVED, Pace
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.cooling import Schedule, cool
from graphfit.solvers.trees.heuristic.growing import PLANAR, grow
from graphfit.solvers.trees.heuristic.onto_grid import grid_pace, onto_grid
from graphfit.solvers.trees.heuristic.polygon_part import Room
from graphfit.solvers.trees.heuristic.starts import (
    CROSSABLE,
    FINE_TUNING,
    random_start,
    skeleton_start,
)

_PAPER_STAGES = (
    (CROSSABLE, Schedule(40, 8, (25.0, 0.15), (4.0, 0.8), unbends=0.5)),
    (FINE_TUNING, Schedule(3, 3, (0.01, 0.001), (0.4, 0.2), unbends=0.5)),
)
# What a part of the polygon costs however few its nodes, counted in nodes.
_EFFORT_PER_PART = 300


class GridDrawing(NamedTuple):
    """The grid point of each node, and the bends of edges from a child up to its parent."""

    points: Integers
    bends: dict[tuple[int, int], Integers]


@dataclass(eq=False)
class _Tenancy:
    """The trees in one part of the polygon. Edges that are cut again later join them into one."""

    room: Room
    nodes: list[int]
    parents: list[int]
    roots: list[int]

    def house(self, tree: RootedTree) -> None:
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
        self._tenancies = _share_out(problem, trees)
        self._workpieces = [self._workpiece(tenancy) for tenancy in self._tenancies]

    @property
    def hurried(self) -> bool:
        """Did the time limit cut the annealing short?"""
        return any(tenancy.room.hurried for tenancy in self._tenancies)

    def on(self, grid: Grid, *, persist: bool) -> GridDrawing | None:
        """The drawing on this grid, or None if it is too coarse. ``onto_grid`` has ``persist``."""
        run, random = self._run, np.random.default_rng([self._run.seed, 1])
        run.report(f"moving onto the grid of step {grid.step:g}")
        rules = CROSSABLE if self._problem.allows_crossings else PLANAR
        workpieces = [workpiece.copy() for workpiece in self._workpieces]
        for workpiece, tenancy in zip(workpieces, self._tenancies, strict=True):
            if not onto_grid(
                workpiece, tenancy.room, grid, rules, random, run.deadline, persist=persist
            ):
                return None
        drawing = GridDrawing(np.zeros((len(self._problem.graph.nodes), 2), dtype=np.int64), {})
        for workpiece, tenancy in zip(workpieces, self._tenancies, strict=True):
            pace = grid_pace(workpiece, tenancy.room, grid)
            share = self._share(tenancy)
            for rules, schedule in self._stages(len(tenancy.nodes), pace):
                stage = Run(share.share(0.9), run.seed, run.progress)
                workpiece = cool(workpiece, tenancy.room, rules, schedule, pace, random, stage)
            _read(workpiece, tenancy, grid, drawing)
        return drawing

    def _workpiece(self, tenancy: _Tenancy) -> Workpiece:
        room, parents = tenancy.room, tenancy.parents
        starts: dict[str, Callable[[], Workpiece]] = {
            "auto": lambda: grow(room, parents, self._run, self._share(tenancy).share(0.9)),
            "skeleton": lambda: skeleton_start(room, parents, self._run),
            "anneal": lambda: random_start(room, parents, self._run),
        }
        workpiece = starts[self._problem.method]()
        for root in workpiece.vertex_of[tenancy.roots[1:]]:
            workpiece.state[workpiece.bends_above(root)] = REMOVED
            workpiece.up[root] = root
        return workpiece

    def _stages(self, nodes: int, pace: Pace) -> tuple[tuple[Rules, Schedule], ...]:
        if self._problem.allows_crossings:
            return _PAPER_STAGES
        # A coarse grid has disturbed the workpiece, which takes more heat to mend.
        heat = max(0.02, pace.pitch / pace.unit)
        stages = round(min(20, max(2, 200 * heat * (100 / nodes) ** 0.5)))
        return ((PLANAR, Schedule(stages, 2, (heat, 0.01), (0.4, 0.2), hops=0.2, unbends=0.7)),)

    def _share(self, tenancy: _Tenancy) -> Deadline:
        later = self._tenancies[self._tenancies.index(tenancy) :]
        efforts = [len(each.nodes) + _EFFORT_PER_PART for each in later]
        return self._annealing.share(efforts[0] / sum(efforts))


def _share_out(problem: TreeProblem, trees: list[RootedTree]) -> list[_Tenancy]:
    """Give each tree, largest first, to the part that it leaves least crowded."""
    polygons = problem.area.polygons
    areas, loads = shapely.area(polygons), np.zeros(len(polygons))
    tenancies: dict[int, _Tenancy] = {}
    for tree in trees:
        part = int(((loads + len(tree.nodes)) / areas).argmin())
        loads[part] += len(tree.nodes)
        if part not in tenancies:
            tenancies[part] = _Tenancy(Room(polygons[part]), [], [], [])
        tenancies[part].house(tree)
    return list(tenancies.values())


def load_annealer(run: Run) -> None:
    """Compile the annealer, or read it from the cache, by running it on a single node."""
    workpiece = Workpiece(shapely.box(0, 0, 1, 1), 1)
    workpiece.add(np.array([[0.5, 0.5]]), np.array([len(workpiece.xy)]), NODE)
    pace = Pace(1.0, 0.0, 0.1, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-9)
    with compiling("the annealer for trees", run):
        workpiece.anneal(PLANAR, pace, np.random.default_rng(0), Deadline())


def _read(workpiece: Workpiece, tenancy: _Tenancy, grid: Grid, drawing: GridDrawing) -> None:
    """Copy a workpiece that is on the grid into the drawing, without the bends that do not turn."""
    points = tenancy.room.grid_points(workpiece.xy, grid)
    drawing.points[tenancy.nodes] = points[workpiece.vertex_of]
    for child in np.flatnonzero(workpiece.bends[workpiece.up[workpiece.vertex_of]]).tolist():
        parent, vertex = tenancy.parents[child], workpiece.vertex_of[child]
        way = points[[vertex, *workpiece.bends_above(vertex), workpiece.vertex_of[parent]]]
        onward = ((way[1:-1] - way[:-2]) * (way[2:] - way[1:-1])).sum(axis=1) > 0
        straight = onward & (turns(way[:-2], way[1:-1], way[2:]) == 0)
        drawing.bends[tenancy.nodes[child], tenancy.nodes[parent]] = way[1:-1][~straight]
