"""Drawings with flat boxes: one-bend shapes whose vertices are stretched over their bends."""

from collections.abc import Callable

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.problems.visibility import Direction
from graphfit.models.run import Deadline, Run
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    fewest_bends_embedding,
    fewest_bends_shape,
)
from graphfit.solvers.orthogonal.shape.flow_network import Rules
from graphfit.solvers.orthogonal.shape.one_bend import save_bends, staircase_shape
from graphfit.solvers.orthogonal.shape.representation import Shape, headings
from graphfit.solvers.visibility.coordinates import BoxShape
from graphfit.solvers.visibility.plans import Plan

# Passes of compaction: one for each axis where time must stay linear, and otherwise enough that it
# usually stops by itself.
LINEAR_PASSES = 2
FLOW_PASSES = 8
_ONE_BEND = Rules(kandinsky=True, max_bends=1)


def staircase_plan(plane: PlaneGraph, *, saving: bool, limit: Deadline) -> Plan:
    """Section 3.1: the 1-visibility drawing, or with ``saving`` the locally improved one."""
    shape, heading = staircase_shape(plane)
    if saving:
        save_bends(shape, heading)
    limit.check()
    return _stretched(shape, heading).plan(limit, passes=LINEAR_PASSES, by_flow=False)


def uniform_plan(
    plane: PlaneGraph,
    direction: Direction,
    *,
    search: bool,
    effort: float,
    run: Run,
    limit: Deadline,
) -> Plan:
    """Section 3.2: the fewest bends with one per edge, stretched. The boxes come out flat."""
    planarised = Planarisation.of(plane)
    if search:
        planarised = fewest_bends_embedding(planarised, _ONE_BEND, effort / 4, run.share(0.3))
    shaped = fewest_bends_shape(planarised, _ONE_BEND, "auto", effort, run.share(0.6), limit)
    assert shaped.solution is not None, "Theorem 1 always gives one"
    shape = shaped.solution.shape(planarised)
    heading = headings(shape.plane, shape.angle, shape.turn)
    plans = []
    for quarter in {"horizontal": [0], "vertical": [1]}.get(direction, [0, 1]):
        limit.check()
        boxes = _stretched(shape, [value + quarter & 3 for value in heading])
        plans.append(boxes.plan(run.deadline, passes=FLOW_PASSES, by_flow=True))
    return min(plans, key=lambda plan: (_CRITERIA.get(direction, _area)(plan), _area(plan)))


def _stretched(shape: Shape, heading: list[int]) -> BoxShape:
    """A bent edge keeps its vertical segment; its horizontal one becomes part of the box."""
    swing = [0 if start & 1 else bend for start, bend in zip(heading, shape.turn, strict=True)]
    angle = [
        size + swing[following] - own
        for size, following, own in zip(shape.angle, shape.plane.after, swing, strict=True)
    ]
    swung = [start + bend & 3 for start, bend in zip(heading, swing, strict=True)]
    return BoxShape(shape.plane, angle, swung, flat=True)


def _area(plan: Plan) -> int:
    return plan.size[0] * plan.size[1]


_CRITERIA: dict[str, Callable[[Plan], int]] = {
    "balance": lambda plan: abs(2 * int((plan.heading & 1).sum()) - len(plan.heading)),
    "box-size": lambda plan: int((plan.boxes[:, 2] - plan.boxes[:, 0]).sum()),
}
