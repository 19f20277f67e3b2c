"""Searching for positions on regions of any shape, around one troubled edge at a time.

Only finitely many points are ever tried, so a failure here proves nothing.

An edge is *troubled* if it is undrawn, or in a search for fewer bends, if it is bent. One step
frees the vertices around such an edge, tries it straighter along with some others nearby, and
untangles that patch. The outcome is kept unless it is worse, so the search drifts across equally
good drawings. Edges that keep failing get wider patches and more sweeps.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from math import inf

from graphfit.geometry.predicates import Point
from graphfit.models.run import Run
from graphfit.solvers.fitting.local_search.layout import SearchState
from graphfit.solvers.fitting.rooms import Rooms

# Sweeps over the whole map mend the easy edges. What lasts beyond these is cheaper to mend in
# patches.
_FIRST_SWEEPS = 10
_FIRST_ROUNDS = 3
# The size of one step. A larger patch can mend more, but is dearer and more often ends worse.
_SWEEPS = 10
_MOST_MOVERS = 40
# How many other bent edges are straightened along with one, on average. More seldom all succeed.
_COMPANIONS = 2
# Random points for routing an edge again. The time grows with up to their square.
_SAMPLES = 300
# Points rest when they have settled, so this only ends the few that keep creeping.
_CENTRING_SWEEPS = 30
# Tries in vain at each troubled edge. Where there are only a few edges, they share the total.
_FEWEST_TRIES = 14
_MOST_TRIES = 40
_TRIES_IN_ALL = 90
# Where bends lie close together, small gains go on for minutes. Published maps of up to 9,000 edges
# settle within this many moves, of which 10,000 take about a second.
_MOVES = 50_000
_MOVES_PER_EDGE = 80


def first_layout(rooms: Rooms, start: Mapping[Hashable, Point], run: Run) -> SearchState:
    """Vertices at ``start`` or amid their rooms, and moved briefly to draw most edges straight."""
    layout, vertices = SearchState(rooms, run), range(len(rooms.nodes))
    run.report("placing vertices")
    unplaced = [v for v in vertices if not layout.place(v, start.get(rooms.nodes[v]))]
    layout.centre(unplaced, run, sweeps=3)
    for _ in range(_FIRST_ROUNDS):
        # Even when time is up, one round is quicker than routing all that it would mend.
        layout.untangle(vertices, set(layout.undrawn), sweeps=_FIRST_SWEEPS)
        if not layout.undrawn or run.deadline.expired:
            break
    return layout


def improve(layout: SearchState, run: Run, *, bends: bool) -> bool:
    """Lessen the undrawn edges, or with ``bends`` the bends. False if time ran out first.

    The search ends when every troubled edge has been tried often enough in vain, or with
    ``bends`` after a fixed number of moves.
    """
    tries: Counter[int] = Counter()
    ends = layout.rooms.edges
    troubled = layout.bends if bends else layout.undrawn
    effort = 1 if bends else 3  # Without bends, one resisting edge costs the whole drawing.
    most_moves = layout.moves + _MOVES + _MOVES_PER_EDGE * len(ends) if bends else inf
    while troubled:
        patience = max(_FEWEST_TRIES, effort * min(_MOST_TRIES, _TRIES_IN_ALL // len(troubled)))
        waiting = [e for e in sorted(troubled) if min(tries[w] for w in ends[e]) < patience]
        if not waiting:
            break
        count = sum(map(len, layout.bends.values())) if bends else len(layout.undrawn)
        run.report(f"moving vertices: {count:,} {'bends' if bends else 'resisting edges'} left")
        for edge in waiting:
            if run.deadline.expired:
                return False
            if layout.moves > most_moves:
                return True
            if edge in troubled:
                gained = _rework(layout, edge, min(tries[w] for w in ends[edge]), bends=bends)
                for vertex in ends[edge]:
                    tries[vertex] = 0 if gained else tries[vertex] + 1
    return True


def adopt(
    layout: SearchState, points: Mapping[int, Point], bends: Mapping[int, Sequence[Point]]
) -> bool:
    """Move vertices and bends to these points, if their edges then need fewer bends."""
    edges = layout.edges_at(points)
    before = layout.snapshot(list(points), edges)
    hints = {edge: layout.path(edge)[1:-1] for edge in edges} | dict(bends)
    layout.undrawn.update(edges)
    for edge in edges:
        layout.bends.pop(edge, None)
    for vertex, point in points.items():
        layout.place(vertex, point)
    wanted = sorted(set(edges) - before.undrawn, key=lambda edge: (len(hints[edge]), edge))
    lost = [e for e in wanted if not layout.draw(e, []) and not layout.draw_through(e, hints[e])]
    kept = sum(len(layout.bends.get(edge, ())) for edge in edges)
    gain = _redraw(layout, lost, sum(map(len, before.bends.values())) - kept)
    if gain <= 0:
        layout.restore(before)
    return gain > 0


def settle(layout: SearchState, run: Run) -> None:
    """Move vertices and bends away from borders."""
    run.report("moving vertices away from borders")
    layout.centre(range(len(layout.points)), run, sweeps=_CENTRING_SWEEPS)


def _rework(layout: SearchState, edge: int, tries: int, *, bends: bool) -> bool:
    """Try the edge straighter and move what is around it; keep that unless it is worse."""
    movers = _around(layout, edge, radius=1 + (tries % 3 == 2))
    # A moved edge can break one that it meets, so the next ring of edges is watched as well.
    watched = layout.edges_at({w for e in layout.edges_at(movers) for w in layout.rooms.edges[e]})
    before = layout.snapshot(movers, watched)

    troubled = before.bends if bends else before.undrawn
    near = [e for e in layout.edges_at(movers) if e in troubled]
    share = min(0.5, _COMPANIONS / len(near)) if bends else 0.5
    trying = {edge, *(e for e in near if layout.rng.random() < share)}
    for opened in sorted(trying) if bends else ():
        _straighten(layout, opened)
    layout.untangle(movers, trying, sweeps=_SWEEPS * (1 + tries // 3 % 5))

    lost = sorted(layout.undrawn.intersection(watched) - before.undrawn)
    if bends:
        kept = sum(len(layout.bends.get(e, ())) for e in watched)
        gain = _redraw(layout, lost, sum(map(len, before.bends.values())) - kept)
    else:
        gain = len(before.undrawn - layout.undrawn) - len(lost)
    if gain < 0:
        layout.restore(before)
    return gain > 0


def _straighten(layout: SearchState, edge: int) -> None:
    """Take one bend from an edge, or all. The more it has, the less likely it can lose all."""
    old = layout.bends.pop(edge)
    layout.undrawn.add(edge)
    layout.prices[edge] = len(old)
    if len(old) > 1 and layout.rng.random() < (0.6 if len(old) < 4 else 0.9):
        dropped = layout.rng.integers(len(old))
        layout.bends[edge] = [*old[:dropped], *old[dropped + 1 :]]
        layout.prices[edge] = 1


def _redraw(layout: SearchState, edges: list[int], spare: int) -> int:
    """Draw edges with at most ``spare`` bends in all, and say how many are left; else -1."""
    for done, edge in enumerate(edges, 1):
        if not layout.link(edge, _SAMPLES, spare - (len(edges) - done)):
            return -1
        spare -= len(layout.bends.get(edge, ()))
        layout.prices[edge] = max(1, len(layout.bends.get(edge, ())))
    return spare


def _around(layout: SearchState, edge: int, radius: int) -> list[int]:
    """The vertices nearest to an edge in the graph."""
    found = dict.fromkeys(layout.rooms.edges[edge])
    for _ in range(radius):
        found |= dict.fromkeys([w for vertex in found for w in layout.rooms.neighbours(vertex)])
    return list(found)[:_MOST_MOVERS]
