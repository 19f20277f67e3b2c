"""Section 3.2: Tamassia's network without bends, in which each angle of zero costs 1.

No edge bends, so the faces must get all their turns at the boxes. The supplies are those of
``BendNetwork``, but each corner has just three arcs: one that closes it to zero, one that widens it
to 180 degrees, and one that widens it further. An angle of zero puts two edges on one side of a
box, which makes the box larger. So few such angles tend to give a small drawing, though they do not
ensure it.
"""

from collections.abc import Sequence

import numpy as np

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.formal import LinearProgram
from graphfit.models.problems.visibility import VisibilityProblem
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.engines.export import network_program, side_by_side
from graphfit.solvers.engines.flow import FlowNetwork, Integers, min_cost_flow
from graphfit.solvers.orthogonal.embedding.local_search import best_embedding, search_steps
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules
from graphfit.solvers.orthogonal.shape.kandinsky_rounding import corner_costs, places_around
from graphfit.solvers.orthogonal.shape.representation import headings
from graphfit.solvers.visibility.coordinates import BoxShape
from graphfit.solvers.visibility.plans import Plan
from graphfit.solvers.visibility.stretching import FLOW_PASSES

# Each trial is a flow with other tie-breaks and a compaction, so a larger graph gets fewer.
_MOST_TRIALS = 16
_DARTS_IN_ALL_TRIALS = 3_000
# A hub with its edges on all four sides is a large square. So beyond this degree, a slim box is
# tried however large the graph is.
_HUB_DEGREE = 24
# A larger graph gets only the first passes of compaction, which gain the most.
_MOST_DARTS_FOR_ALL_PASSES = 6_000


def fewest_zero_angles(
    plane: PlaneGraph,
    deadline: Deadline,
    rng: np.random.Generator | None = None,
    *,
    slim: bool = False,
) -> Integers:
    """The angle in each corner.

    With ``rng``, ties go to straight paths, and to boxes that use all four sides evenly or, if
    ``slim``, mostly two opposite ones.
    """
    flows = min_cost_flow(_angle_network(plane, rng, slim=slim), deadline)
    assert flows is not None, "every plane graph without loops has a 1-visibility drawing"
    angle: Integers = 1 + np.array((-1, 1, 1)) @ flows.reshape(3, -1)
    return angle


def angle_program(planes: Sequence[PlaneGraph]) -> LinearProgram:
    """The networks of these embeddings. Its optimum is the least number of angles of zero."""
    return side_by_side([network_program(_angle_network(plane)) for plane in planes])


def _angle_network(
    plane: PlaneGraph, rng: np.random.Generator | None = None, *, slim: bool = False
) -> FlowNetwork:
    network = BendNetwork(Planarisation.of(plane), Rules(kandinsky=False))
    tail, face, count = network.tail, network.face, len(plane.tail)
    closing, straight, reflex = np.ones(count, np.int64), 0 * tail, 0 * tail
    if rng is not None:
        part = places_around(plane, rng) // (2 if slim else 1)
        ends_side = part != part[network.after]
        if slim:
            ends_side |= ends_side[network.before]
        # One angle of zero outweighs all the tie-break costs together.
        closing = 20 * count + 4 * ends_side + rng.integers(0, 2, count)
        straight, reflex = rng.integers(0, 2, count), corner_costs(count, rng)
    return FlowNetwork(
        np.concatenate((face, tail, tail)),
        np.concatenate((tail, face, face)),
        np.repeat((1, 1, 2), count),
        np.concatenate((closing, straight, straight + reflex)),
        network.supplies,
    )


def flow_plan(
    plane: PlaneGraph, problem: VisibilityProblem, effort: float, run: Run
) -> tuple[Plan, PlaneGraph]:
    """The smallest of a few drawings with the fewest angles of zero, and its embedding.

    Raises ``OutOfTimeError``.
    """
    planes, darts = [plane], len(plane.tail)
    if problem.embedding is None:
        planes.insert(0, _searched(plane, effort, run.share(0.4)))
    rng, plans = np.random.default_rng(run.seed), []
    passes = FLOW_PASSES if darts <= _MOST_DARTS_FOR_ALL_PASSES else 3
    trials = int(effort * min(_MOST_TRIALS, darts / 6, _DARTS_IN_ALL_TRIALS / darts))
    has_hub = max(map(len, plane.rotations)) > _HUB_DEGREE
    try:
        for trial in range(max(trials, 1 + has_hub)):
            # Fewer angles of zero can cost area, so the first embedding gets some trials too.
            plane = planes[-1 if trial % 4 == 3 else 0]
            angle = fewest_zero_angles(plane, run.deadline, rng, slim=trial % 3 == 1).tolist()
            shape = BoxShape(plane, angle, headings(plane, angle, [0] * darts), flat=False)
            plans.append((shape.plan(run.deadline, passes=passes, by_flow=True), plane))
    except OutOfTimeError:
        if not plans:
            raise
    best, plane = min(plans, key=lambda pair: (problem.value(*pair[0].size), sum(pair[0].size)))
    return best.turned() if best.size[0] < best.size[1] else best, plane


def _searched(plane: PlaneGraph, effort: float, run: Run) -> PlaneGraph:
    def cost(planarised: Planarisation) -> float:
        return int((fewest_zero_angles(planarised.plane, run.deadline) == 0).sum())

    start = Planarisation.of(plane)
    steps = search_steps(start, effort / 2)
    return best_embedding(start, cost, floor=start.forced_bends, steps=steps, run=run).plane
