"""Drawing the edges that a layout lacks. This always succeeds, and does not heed the deadline."""

from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.run import Run
from graphfit.solvers.fitting.bends.routing import route
from graphfit.solvers.fitting.search.layout import Layout

# How many random points to try, and the most bends to accept among so few.
_ATTEMPTS = ((60, 2), (400, 6), (1500, 1000))


def draw_the_rest(layout: Layout, run: Run) -> None:
    """Draw each undrawn edge with bends, but for those whose way is too narrow for doubles."""
    for edge in sorted(layout.undrawn):
        run.report(f"routing {len(layout.undrawn):,} edges")
        if not any(layout.link(edge, *attempt) for attempt in _ATTEMPTS):
            layout.draw_through(edge, _routed(layout, edge, {})[1:-1])
        layout.prices[edge] = max(1, len(layout.bends.get(edge, ())))


def completed(layout: Layout) -> Drawing:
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


def _routed(layout: Layout, edge: int, added: dict[int, list[Point]]) -> list[Point]:
    ends = layout.rooms.edges[edge]
    drawn = {e: layout.path(e) for e in layout.edges_at(ends) if e not in layout.undrawn}
    path = route(layout.rooms, {end: layout.position(end) for end in ends}, drawn | added, edge)
    assert path is not None
    return path
