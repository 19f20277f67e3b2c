"""One vertex per region, with bends: choose the edges that bend, then route them."""

from graphfit.checks.passages import broken_edges
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.bends.convex import bent_throughout, fewest_on_convex
from graphfit.solvers.fitting.bends.routing import routed
from graphfit.solvers.fitting.clusters.sketches import Sketch
from graphfit.solvers.fitting.clusters.spreading import Restraints, spread
from graphfit.solvers.fitting.clusters.straightening import straightened
from graphfit.solvers.fitting.clusters.structure import Clusters
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.single import OUT_OF_TIME, best_placement, fit_single


def fit_with_bends(problem: FitProblem, options: Options, run: Run) -> Result:
    """A drawing with as few bends as could be found, or the paper's one or two on each edge."""
    try:
        model = DoorModel(problem, run.deadline)
        if options.bend_method != "fewest" and model.is_exact:
            return bent_throughout(model, options.bend_method)
        if model.is_exact:
            return fewest_on_convex(model, run)
        return _fewest_by_search(problem, options, run)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, options.engine)


def _fewest_by_search(problem: FitProblem, options: Options, run: Run) -> Result:
    searching = run.share(0.5)
    straight = fit_single(problem, options.engine, searching, shrink=False)
    if straight.drawing:
        return straight
    if "attempt" in straight.details:
        points = map(tuple, straight.details["attempt"])
        positions = dict(zip(problem.graph.nodes, points, strict=True)) | problem.pins
    else:
        positions = best_placement(problem, {}, options.engine, searching)[0].positions()
    attempt = Drawing.straight(positions, problem.graph.edges)
    resisting = [edge for edge, _ in broken_edges(problem, attempt)]
    drawing = routed(problem, attempt, resisting, run)
    solver = f"search, {options.engine}, routing"
    if drawing is None:
        pairs = [(edge.source, edge.target) for edge in resisting]
        return outcomes.undecided(problem, "no route was found", solver, positions, pairs)
    clusters = Clusters(problem)
    sketch = Sketch.of(clusters, drawing)
    if sketch.is_valid():
        restraints, polishing = Restraints.of(clusters), run.share(0.7)
        sketch = straightened(sketch, len(clusters.nodes), restraints, polishing)
        drawing = spread(sketch, restraints, polishing, steps=20).drawing(clusters)
    return outcomes.fitted(
        problem, drawing, solver, least_bends=int(straight.status == "infeasible")
    )
