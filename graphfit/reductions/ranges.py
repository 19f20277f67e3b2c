"""Where each vertex can lie, over all fittings of a convex map."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING

import shapely

from graphfit.checks.report import verified
from graphfit.errors import InputError
from graphfit.generators.maps import Rectangle
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.cells import spot_of
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.fitting.single import fit_single

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from graphfit.plot.figures import Scene


@dataclass(frozen=True, repr=False)
class VertexRanges:
    """Two bounds on where each vertex lies in some fitting, as Shapely shapes by node.

    Attributes
    ----------
    reached
        Every point inside is the vertex's position in a fitting, up to the rounding of the outline.
    possible
        Certificates rule out every point outside.
    """

    problem: FitProblem
    reached: dict[Hashable, Shape]
    possible: dict[Hashable, Shape]

    def __repr__(self) -> str:
        return f"<VertexRanges of {len(self.possible)} vertices>"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the map, dark where a vertex can lie and light where that is undecided."""
        return self._scene().plot(ax)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture as ``.svg``, ``.png`` or ``.pdf``."""
        from graphfit.io.writers.pictures import save_scene

        save_scene(self._scene(), path)

    def _repr_png_(self) -> bytes:
        return self._scene().for_notebook()

    def _scene(self) -> "Scene":
        from graphfit.plot.ranges import ranges_scene

        reached, possible = (
            {self.problem.region_name(node): shape for node, shape in shapes.items()}
            for shapes in (self.reached, self.possible)
        )
        return ranges_scene(self.problem.map, reached, possible)


def find_ranges(
    problem: FitProblem, nodes: Sequence[Hashable], depth: int, run: Run
) -> VertexRanges:
    """Halve each region ``depth`` times, asking the exact solver about each box in doubt."""
    model = DoorModel(problem)
    if not model.is_exact:
        raise InputError("vertex ranges need convex regions, where the solver is exact")
    reached = dict.fromkeys(nodes, shapely.Polygon())
    rooms = {node: _room(problem, node) for node in nodes}
    pending: dict[Hashable, list[Rectangle]] = {node: [rooms[node].bounds] for node in nodes}
    settled: dict[Hashable, list[Rectangle]] = {node: [] for node in nodes}
    for level in range(depth + 1):
        for node in nodes:
            run.report(f"where {node!r} can lie, level {level} of {depth}")
            boxes, pending[node] = pending[node], []
            for box in boxes:
                piece = shapely.clip_by_rect(rooms[node], *box)
                if not piece.area:
                    continue
                if not run.deadline.expired and not reached[node].intersection(piece).area:
                    asked = replace(
                        problem, within=problem.within | {node: Area(piece.convex_hull)}
                    )
                    result = verified(fit_single(asked, "sat", Run(run.deadline), shrink=False))
                    if result.status == "infeasible":
                        continue
                    if result.drawing:
                        _add_free_areas(model, result.drawing, reached)
                if level == depth or run.deadline.expired or reached[node].covers(piece):
                    settled[node].append(box)
                else:
                    pending[node] += _halves(box)
    possible = {
        node: shapely.union_all([shapely.box(*box) for box in settled[node]]) & rooms[node]
        for node in nodes
    }
    return VertexRanges(problem, reached, possible)


def _room(problem: FitProblem, node: Hashable) -> Shape:
    region = problem.area_of(node).shape
    return region & problem.within[node].shape if node in problem.within else region


def _halves(box: Rectangle) -> list[Rectangle]:
    x0, y0, x1, y1 = box
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    return (
        [(x0, y0, x, y1), (x, y0, x1, y1)]
        if x1 - x0 >= y1 - y0
        else [(x0, y0, x1, y), (x0, y, x1, y1)]
    )


def _add_free_areas(model: DoorModel, drawing: Drawing, reached: dict[Hashable, Shape]) -> None:
    """In a fitting, each vertex may move anywhere that it still sees all its neighbours from."""
    spots = dict(enumerate(spot_of(node.centre) for node in drawing.nodes))
    for vertex, node in enumerate(model.nodes):
        if node in reached and (cell := model.free_cell(vertex, spots)):
            reached[node] |= shapely.MultiPoint(cell.outline()).convex_hull.buffer(0)
