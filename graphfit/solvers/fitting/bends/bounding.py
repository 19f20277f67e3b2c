"""A bound on bends for polygons of any shape: conflicts, and a smallest set that hits them all.

An item ``EdgeBendLimit(edge, k)`` of a hitting set says that the edge has over ``k`` bends, so a
drawing has as many items as bends. A hitting set that can be drawn improves the drawing instead.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from graphfit.models.encoding import Json
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.maxsat import cheapest_model
from graphfit.solvers.fitting.barrier_model.certificates import certificate_of
from graphfit.solvers.fitting.barrier_model.model import EdgeBendLimit, RegionMeshes
from graphfit.solvers.fitting.barrier_model.neighbourhoods import Refuted, attempts
from graphfit.solvers.fitting.barrier_model.refinement import Start
from graphfit.solvers.fitting.bounds.conflicts import Conflict
from graphfit.solvers.fitting.local_search.layout import SearchState
from graphfit.solvers.fitting.local_search.search import adopt

# Scaled so that an effort of 1 is about half a second. More can only tighten the bound.
_WORK_PER_EFFORT = 10_000


def bounding_conflicts(layout: SearchState, effort: float, run: Run) -> list[Conflict]:
    """The conflicts that this effort finds. The layout may lose bends on the way."""
    bounding = _Bounding(layout, effort * _WORK_PER_EFFORT, run)
    with suppress(OutOfTimeError):
        bounding.tighten()
    edges = layout.rooms.problem.graph.edges
    return [
        Conflict([edges[limit.edge] for limit in core], proof, [limit.bends for limit in core])
        for core, proof in bounding.cores.items()
    ]


class _Bounding:
    def __init__(self, layout: SearchState, work: float, run: Run) -> None:
        self._layout, self._work_left, self._run = layout, work, run
        self._meshes = RegionMeshes(layout.rooms.problem)
        self._open: dict[EdgeBendLimit, Iterator[tuple[int, Refuted | Start | None]]] = {}
        self.cores: dict[tuple[EdgeBendLimit, ...], Json] = {}

    def tighten(self) -> None:
        """Work until the bound meets the drawing, nothing is learnt, or the effort ends."""
        while self._work_left > 0:
            drawn = {edge: len(bends) for edge, bends in self._layout.bends.items()}
            allowed = self._hitting_set(drawn)
            self._run.report(f"proving: from {allowed.total()} to {sum(drawn.values())} bends")
            if allowed.total() >= sum(drawn.values()) or not self._round(drawn, allowed):
                return

    def _round(self, drawn: dict[int, int], allowed: Counter[int]) -> bool:
        """Work on the edges with too many bends, up to a new conflict or a better drawing."""
        layout, known = self._layout, len(self.cores)
        start = Start(
            {vertex: layout.position(vertex) for vertex in range(len(layout.points))},
            {edge: layout.path(edge)[1:-1] for edge in drawn},
        )
        excess = [EdgeBendLimit(e, allowed[e]) for e in sorted(drawn) if drawn[e] > allowed[e]]
        exempt = dict.fromkeys([*(limit.edge for limit in excess), *layout.undrawn])
        allowance, moves = {**allowed, **exempt}, Start({}, {})
        # An attempt from an earlier round goes on, since its conflict would be just as true.
        self._open = {limit: self._open[limit] for limit in excess if limit in self._open}
        fresh = set(excess) - set(self._open)
        while excess and len(self.cores) == known and self._work_left > 0:
            for limit in list(excess):
                if limit not in self._open:
                    self._open[limit] = attempts(self._meshes, start, limit, allowance, self._run)
                    fresh.add(limit)
                if (answer := self._next_slice(limit)) is None:
                    continue
                del self._open[limit]
                if isinstance(answer, Refuted):
                    proof = certificate_of(answer, self._run.deadline)
                    self.cores[tuple(sorted(answer.limits))] = proof
                elif adopt(layout, *moves.merged(answer)):
                    return True
                elif limit in fresh:
                    start, moves = start.merged(answer), moves.merged(answer)
                    allowance[limit.edge] = limit.bends
                    excess.remove(limit)
                    fresh.clear()
        return len(self.cores) > known

    def _next_slice(self, limit: EdgeBendLimit) -> Refuted | Start | None:
        if self._work_left <= 0:
            return None
        triangles = self._meshes.triangles_made
        work, answer = next(self._open[limit])
        # Triangulating is charged too, since on detailed borders it can cost more than the proof.
        self._work_left -= work + (self._meshes.triangles_made - triangles) / 2
        return answer

    def _hitting_set(self, drawn: dict[int, int]) -> Counter[int]:
        """The bends of each edge in a smallest hitting set, as like the drawing as can be."""
        while True:
            chosen = self._fewest(drawn)
            gaps = {
                limit
                for limit in chosen
                if limit.bends and EdgeBendLimit(limit.edge, limit.bends - 1) not in chosen
            }
            if not gaps:
                return Counter(limit.edge for limit in chosen)
            # A second bend needs a first: what is too much to ask stays so with fewer bends.
            for core, proof in list(self.cores.items()):
                lower = (EdgeBendLimit(limit.edge, limit.bends - (limit in gaps)) for limit in core)
                self.cores.setdefault(tuple(lower), proof)

    def _fewest(self, drawn: dict[int, int]) -> set[EdgeBendLimit]:
        """A smallest hitting set; among those, one with the most items that the drawing has too.

        This is asked once a round, of the few cores that the effort allows. RC2 suits that, since
        it is exact and loads at once, while CP-SAT, which ``convex`` needs, is slow to import.
        """
        items = sorted({limit for core in self.cores for limit in core})
        number = {item: k for k, item in enumerate(items, 1)}
        clauses = [[number[limit] for limit in core] for core in self.cores]
        # One item more outweighs all the penalties of 1 for differing from the drawing.
        costs = {k: len(items) + (drawn.get(i.edge, 0) <= i.bends) for i, k in number.items()}
        self._work_left -= len(items)
        return {items[k - 1] for k in cheapest_model(clauses, costs, self._run.deadline)}
