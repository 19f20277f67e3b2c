"""Where each vertex can lie, over all fittings of a map."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING

import shapely

from graphfit.checks.report import verified
from graphfit.generators.maps import Rectangle, halves
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.cells import spot_of
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.reductions.gadgets.confinements import Confinement, polygonal
from graphfit.reductions.verify.free_space import free_area
from graphfit.solvers.fitting.one_per_region.solve import fit_single

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from graphfit.plot.figures import Scene


@dataclass(frozen=True, repr=False)
class VertexRanges:
    """Two bounds on where each vertex lies in some fitting, as Shapely shapes by node.

    Attributes
    ----------
    problem
        The map and the graph.
    reached
        Every point inside is the vertex's position in a fitting, up to the rounding of the outline.
    possible
        Certificates rule out every point outside.

    Examples
    --------
    >>> from graphfit import vertex_ranges, wheel_map
    >>> ranges = vertex_ranges(wheel_map(4), nodes=["top"], depth=3)
    >>> 0 < ranges.reached["top"].area <= ranges.possible["top"].area < 4
    True
    """

    problem: FitProblem
    reached: dict[Hashable, Shape]
    possible: dict[Hashable, Shape]

    def __repr__(self) -> str:
        return f"<VertexRanges of {len(self.possible)} vertices>"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the map, dark where a vertex can lie and light where that is undecided.

        It goes on ``ax``, or on a new figure.
        """
        return self._scene().plot(ax)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture to ``path``, as ``.svg``, ``.png`` or ``.pdf``."""
        from graphfit.io.writers.pictures import save_scene

        save_scene(self._scene(), path)

    def _repr_png_(self) -> bytes:
        return self._scene().for_notebook()

    def _scene(self) -> "Scene":
        from graphfit.plot.maps.ranges import ranges_scene

        reached, possible = (
            {self.problem.region_name(node): shape for node, shape in shapes.items()}
            for shapes in (self.reached, self.possible)
        )
        return ranges_scene(self.problem.map, reached, possible)


def find_ranges(
    problem: FitProblem, nodes: Sequence[Hashable], depth: int, run: Run
) -> VertexRanges:
    """Halve each region ``depth`` times, asking the exact solver about each box in doubt.

    A box that is refuted is dropped, so the boxes that remain are an outer bound. A fitting gives
    an inner bound for every vertex at once: all that it can move to while the others stay. A box
    that meets the inner bound cannot be refuted and is not asked about, and one inside it is not
    halved. All vertices take each level in turn, so a time limit leaves them equally well known.
    """
    model = DoorModel(problem) if problem.is_convex else None
    reached = dict.fromkeys(nodes, shapely.Polygon())
    rooms = {node: _room(problem, node) for node in nodes}
    pending: dict[Hashable, list[Rectangle]] = {node: [_bounds(problem, node)] for node in nodes}
    settled: dict[Hashable, list[Rectangle]] = {node: [] for node in nodes}
    for level in range(depth + 1):
        for node in nodes:
            run.report(f"where {node!r} can lie, level {level} of {depth}")
            boxes, pending[node] = pending[node], []
            for box in boxes:
                place = _confined(problem, node, box)
                if place.is_empty:
                    continue
                piece = polygonal(rooms[node] & shapely.box(*box))
                if not run.deadline.expired and not reached[node].intersection(piece).area:
                    asked = replace(problem, within=problem.within | {node: place.cover()})
                    result = verified(fit_single(asked, "sat", Run(run.deadline), shrink=False))
                    if result.status == "infeasible":
                        continue
                    if result.drawing and _keeps_areas(problem, result.drawing):
                        for other, area in _free_areas(problem, model, result.drawing, rooms):
                            reached[other] = polygonal(reached[other] | area)
                parts = _proper_halves(box) if level < depth and not run.deadline.expired else []
                if not parts or reached[node].covers(piece):
                    settled[node].append(box)
                else:
                    pending[node] += parts
    possible = {
        node: polygonal(shapely.union_all([shapely.box(*b) for b in settled[node]]) & rooms[node])
        for node in nodes
    }
    return VertexRanges(problem, reached, possible)


def _room(problem: FitProblem, node: Hashable) -> Shape:
    region = problem.area_of(node).shape
    return polygonal(region & problem.within[node].shape) if node in problem.within else region


def _fences(problem: FitProblem, node: Hashable) -> list[Area]:
    return [problem.within[node]] if node in problem.within else []


def _bounds(problem: FitProblem, node: Hashable) -> Rectangle:
    """A box around a node's room. That of the room itself might be rounded inward."""
    areas = [problem.area_of(node), *_fences(problem, node)]
    x0, y0, x1, y1 = zip(*(area.shape.bounds for area in areas), strict=True)
    return max(x0), max(y0), min(x1), min(y1)


def _confined(problem: FitProblem, node: Hashable, box: Rectangle) -> Confinement:
    return Confinement(problem.area_of(node), [Area(shapely.box(*box)), *_fences(problem, node)])


def _keeps_areas(problem: FitProblem, drawing: Drawing) -> bool:
    return all(area.holds(n.centre) for n in drawing.nodes for area in _fences(problem, n.id))


def _proper_halves(box: Rectangle) -> list[Rectangle]:
    """Two boxes, or none if doubles have no middle to offer."""
    parts = halves(box)
    return parts if all(x0 < x1 and y0 < y1 for x0, y0, x1, y1 in parts) else []


def _free_areas(
    problem: FitProblem, model: DoorModel | None, drawing: Drawing, rooms: Mapping[Hashable, Shape]
) -> Iterator[tuple[Hashable, Shape]]:
    """In a fitting, each vertex may move anywhere that it still sees all its neighbours from."""
    at = {node.id: node.centre for node in drawing.nodes}
    if model is None:
        yield from ((node, free_area(problem, node, room, at)) for node, room in rooms.items())
        return
    spots = dict(enumerate(map(spot_of, at.values())))
    for vertex, node in enumerate(model.nodes):
        if node in rooms and (cell := model.free_cell(vertex, spots)):
            yield node, shapely.MultiPoint(cell.outline()).convex_hull.buffer(0)
