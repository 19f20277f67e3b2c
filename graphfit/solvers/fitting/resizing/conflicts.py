"""Where resizing starts: a fitting of all edges but one of each conflict."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graphfit.geometry.cells import point_of
from graphfit.geometry.contacts import Floats
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.door_model.backends import SatChooser
from graphfit.solvers.fitting.door_model.centring import centred
from graphfit.solvers.fitting.door_model.decide import MOST_ROUNDS
from graphfit.solvers.fitting.door_model.refinement import Refinement


class Start(NamedTuple):
    """A point for each vertex, and for each edge that was left out, the edges of its conflict."""

    points: Floats
    conflicts: dict[int, list[int]]


def nearly_fitted(problem: FitProblem, choose: Callable[[list[int]], int], run: Run) -> Start:
    """Leave out the chosen edge of each conflict, until the rest fits."""
    model, edges = DoorModel(problem, run.deadline), problem.graph.edges
    refinement, kept = Refinement(model), set(range(len(edges)))
    conflicts: dict[int, list[int]] = {}

    with SatEngine() as engine:
        chooser = SatChooser(model, engine, guarding="edges")
        chooser.restrict(kept)
        while refinement.decide(chooser, run, MOST_ROUNDS) is False:
            core = sorted(chooser.core())
            conflicts[culprit := choose(core)] = core
            kept.remove(culprit)
            run.report(f"looking for conflicts: {len(conflicts)} so far")
            chooser.restrict(kept)
            refinement.restrict(range(len(model.nodes)), without_edges=conflicts)
    # Where the model was not decided, some more edges still miss their doors.
    spots = refinement.spots
    kept -= {p.edge for p in model.pencils if not p.passes(spots[p.u], spots[p.v])}
    rest = DoorModel(problem.with_edges(edges[edge] for edge in sorted(kept)), run.deadline)
    spots = centred(rest, spots, run.deadline)
    points = [point_of(spots[vertex]) for vertex in range(len(model.nodes))]
    return Start(np.array(points, dtype=float), conflicts)
