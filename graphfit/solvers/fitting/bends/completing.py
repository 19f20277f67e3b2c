"""Drawing the edges that a layout lacks. This always succeeds, also after the deadline.

The compiled search through random points is tried first, and then the exact router. A path of the
latter that does not survive rounding is kept out of the layout, which is in doubles, and is routed
again in ``completed``, once nothing moves any more.
"""

import math

from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.run import Run
from graphfit.solvers.fitting.bends.routing import route
from graphfit.solvers.fitting.local_search.layout import SearchState

# How many random points to try, and the most bends to accept among so few. A long path through
# few points is likely to have a shorter one through more, so it is refused at first.
_ATTEMPTS = ((60, 2), (400, 6), (1500, 1000))
# The first attempt is cheap enough to be made even when time is up.
_FEWEST_SAMPLES = 60


def draw_the_rest(layout: SearchState, run: Run) -> None:
    """Draw each undrawn edge with bends, but for those whose way is too narrow for doubles."""
    for edge in sorted(layout.undrawn):
        run.report(f"routing {len(layout.undrawn):,} edges")
        # Once time is up, small rooms go straight to the exact way: quicker, but with more bends.
        sides = sum(len(layout.rooms.area(end).sides) for end in layout.rooms.edges[edge])
        most = max(_FEWEST_SAMPLES, 2 * sides) if run.deadline.expired else math.inf
        worthwhile = (attempt for attempt in _ATTEMPTS if attempt[0] <= most)
        if not any(layout.link(edge, *attempt) for attempt in worthwhile):
            layout.draw_through(edge, _routed(layout, edge, {})[1:-1])
        layout.prices[edge] = max(1, len(layout.bends.get(edge, ())))


def completed(layout: SearchState) -> Drawing:
    """The layout as a drawing, with its undrawn edges added in exact arithmetic."""
    added: dict[int, list[Point]] = {}
    for edge in sorted(layout.undrawn):
        added[edge] = _routed(layout, edge, added)
    graph = layout.rooms.problem.graph
    return Drawing(
        tuple(Node(node, *layout.position(vertex)) for vertex, node in enumerate(graph.nodes)),
        tuple(
            Edge(*ends, tuple(added.get(edge) or layout.path(edge)))
            for edge, ends in enumerate(graph.edges)
        ),
    )


def _routed(layout: SearchState, edge: int, added: dict[int, list[Point]]) -> list[Point]:
    ends = layout.rooms.edges[edge]
    drawn = {e: layout.path(e) for e in layout.edges_at(ends) if e not in layout.undrawn}
    path = route(layout.rooms, {end: layout.position(end) for end in ends}, drawn | added, edge)
    assert path is not None
    return path
