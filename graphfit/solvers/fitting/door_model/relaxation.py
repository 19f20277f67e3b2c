"""The door model on maps that are convex for the most part, where it beats any search.

A vertex ranges over the convex hull of what lies on its side of its straight doors, and edges with
crooked doors are left out. Every fitting is a solution of that, so a refutation is a proof. A
solution is only a start for the search. For a better start, nearly straight doors are replaced by
their chords; that model is no relaxation, so its refutations are ignored.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, starmap
from typing import NamedTuple

from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.maps.doors import DoorPiece, straight_door
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.fitting.door_model.decide import (
    MOST_ROUNDS,
    centred_positions,
    decide,
    positions_of,
)
from graphfit.solvers.fitting.door_model.refinement import Refinement

# The share of convex regions below which the model leaves out too much to be worth its time.
_MOSTLY = 0.75
# Rounding, as after turning or projecting a map, dents convex regions and bends doors this little.
_NEARLY = 1 + 1e-6


class Relaxed(NamedTuple):
    """What the door model says of a problem for which it is not exact."""

    start: Mapping[Hashable, Point] = {}
    model: DoorModel | None = None
    is_refuted: bool = False


def relaxed(problem: FitProblem, engine: Engine, run: Run) -> Relaxed:
    """A refutation, or positions to search from. Nothing, if too few regions are convex."""
    areas = map(problem.area_of, problem.graph.nodes)
    if sum(map(_is_nearly_convex, areas)) < _MOSTLY * len(problem.graph.nodes):
        return Relaxed()
    found = Relaxed()
    with suppress(OutOfTimeError):
        model = DoorModel(problem, run.deadline)
        refinement = Refinement(model)
        found = Relaxed(positions_of(model, refinement.spots), model)
        solved = decide(refinement, engine, run)
        found = Relaxed(positions_of(model, refinement.spots), model, is_refuted=not solved)
        if not solved:
            return found
        if any(_chord(d) != straight_door(d) for d in starmap(problem.door, problem.graph.edges)):
            closer = Refinement(DoorModel(problem, run.deadline, _chord))
            refinement = closer if decide(closer, "sat", run, MOST_ROUNDS) else refinement
        found = Relaxed(centred_positions(refinement, run), model)
    return found


def as_fitting(problem: FitProblem, start: Mapping[Hashable, Point]) -> Drawing | None:
    """The model's own positions, if they are a fitting. Some are too tight to survive rounding."""
    nodes, within = problem.graph.nodes, problem.within
    if len(start) < len(nodes):
        return None
    drawing = Drawing.straight({node: start[node] for node in nodes}, problem.graph.edges)
    rooms = chain(((node, problem.area_of(node)) for node in nodes), within.items())
    inside = all(area.holds(start[node]) for node, area in rooms)
    return drawing if inside and not any(broken_edges(problem, drawing)) else None


def _is_nearly_convex(area: Area) -> bool:
    return area.is_convex or area.shape.convex_hull.area <= _NEARLY * area.shape.area


def _chord(pieces: Sequence[DoorPiece]) -> tuple[Corner, Corner] | None:
    """The ends of a door that is straight, or that little more than rounding has bent."""
    starts, ends = {piece.start for piece in pieces}, {piece.end for piece in pieces}
    if len(starts - ends) == len(ends - starts) == 1:
        (start,), (end,) = starts - ends, ends - starts
        if sum(math.dist(p.start, p.end) for p in pieces) <= _NEARLY * math.dist(start, end):
            return start, end
    return straight_door(pieces)
