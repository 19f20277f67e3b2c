"""Fitting again after pins have changed, while all other vertices stay if they can.

Every vertex is first held where it is. Each conflict then lets go of the held vertices in it, so
the work follows the change and not the size of the map. A conflict with none is a true one.
"""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import replace

from graphfit.checks.fitting.drawing import drawing_failures
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.pacing import OUT_OF_TIME
from graphfit.solvers.fitting.solve import solve

# The trials are thrown away but for their drawing or culprits, so they polish no proof.
_HASTY = Options(shrink=False, effort=0)


def refit(
    problem: FitProblem, earlier: Drawing, run: Run, wishes: Mapping[Hashable, Point] | None = None
) -> Result:
    """A fitting near one that was valid for other pins, or the conflict; not yet checked.

    ``wishes`` are other places to hold some vertices at.
    """
    places = {node.id: node.centre for node in earlier.nodes}
    targets = {**(wishes or {}), **problem.pins}
    changed = {node: point for node, point in targets.items() if point != places[node]}
    repair = _Repair(problem, moved(earlier, changed), set(changed))
    while (found := repair.attempt(repair.free, run.share(0.5))).drawing is None:
        culprits = repair.culprits(found)
        if run.deadline.expired:
            return outcomes.undecided(problem, OUT_OF_TIME, found.solver)
        if not culprits and found.status == "infeasible":
            return _conflict(problem, found, run)
        if not culprits:
            return solve(problem, Options(), run)
        if len(culprits) == 1 and found.status == "infeasible":
            repair.must_move += culprits
        repair.free += culprits
    # Of the vertices that one conflict let go of, some may not have had to.
    for node in [node for node in reversed(repair.free) if node not in repair.must_move]:
        if run.deadline.expired:
            break
        fewer = [other for other in repair.free if other != node]
        if (tried := repair.attempt(fewer, run.share(0.25))).drawing:
            found, repair.free = tried, fewer
    assert found.drawing is not None
    return outcomes.fitted(problem, _updated(repair.start, found.drawing), found.solver)


def moved(drawing: Drawing, places: Mapping[Hashable, Point]) -> Drawing:
    """The drawing with some vertices elsewhere, and its bends where they are."""
    at = {node.id: node.centre for node in drawing.nodes} | dict(places)
    return Drawing(
        tuple(Node(node, *point) for node, point in at.items()),
        tuple(
            Edge(e.source, e.target, (at[e.source], *e.points[1:-1], at[e.target]))
            if e.source in places or e.target in places
            else e
            for e in drawing.edges
        ),
    )


class _Repair:
    """A drawing that is valid but at its ``changed`` vertices, and those that may move."""

    def __init__(self, problem: FitProblem, start: Drawing, changed: set[Hashable]) -> None:
        self.problem, self.start, self.changed = problem, start, changed
        self.places = {node.id: node.centre for node in start.nodes}
        self.free: list[Hashable] = []
        self.must_move: list[Hashable] = []
        # Straight edges through their doors cross only where vertices share a region.
        self.may_cross = problem.is_clustered or problem.bends

    def attempt(self, free: Collection[Hashable], run: Run) -> Result:
        """The answer for the surroundings of the change, with all but ``free`` held."""
        loose = {*free, *self.changed}
        near = self._around(loose)
        while True:
            part = self.problem.restricted_to(near)
            if not free and self._is_valid(near, self.start):
                return Result(part, "feasible", _within(self.start, near), solver="pins")
            part = replace(
                part, pins={n: self.places[n] for n in part.graph.nodes if n not in free}
            )
            if not self.may_cross:
                part = part.with_edges(e for e in part.graph.edges if not loose.isdisjoint(e))
            found = solve(part, _HASTY, run)
            if not found.drawing or not self.may_cross or (wider := self._around(near)) == near:
                return found
            if self._is_valid(wider, _updated(self.start, found.drawing)):
                return found
            near = wider

    def culprits(self, found: Result) -> list[Hashable]:
        """The held vertices of a conflict; or, with no verdict, all that were held."""
        part = found.problem
        assert isinstance(part, FitProblem)
        regions = set(part.regions_at_fault(found) if found.conflict else part.region_of.values())
        held = (node for node in part.pins if node not in self.problem.pins)
        return [node for node in held if part.region_of[node] in regions]

    def _around(self, nodes: Collection[Hashable]) -> set[Hashable]:
        """These with their neighbours, and the ends of all edges that theirs could cross."""
        neighbours, region = self.problem.neighbours, self.problem.region_of
        near = {*nodes, *(other for node in nodes for other in neighbours[node])}
        if self.may_cross:
            regions = {region[node] for node in near}
            near = {node for node in region if region[node] in regions}
            near |= {other for node in near for other in neighbours[node]}
        return near

    def _is_valid(self, nodes: set[Hashable], drawing: Drawing) -> bool:
        part = Result(self.problem.restricted_to(nodes), "feasible", _within(drawing, nodes))
        return next(drawing_failures(part), None) is None


def _conflict(problem: FitProblem, found: Result, run: Run) -> Result:
    """The refutation once more, as small as it can be and about the problem itself."""
    regions = set(problem.regions_at_fault(found))
    part = problem.restricted_to(n for n, region in problem.region_of.items() if region in regions)
    result = solve(part, Options(), run)
    if result.status != "infeasible":
        return outcomes.undecided(problem, OUT_OF_TIME, result.solver)
    return replace(result, problem=problem)


def _within(drawing: Drawing, nodes: Collection[Hashable]) -> Drawing:
    return Drawing(
        tuple(node for node in drawing.nodes if node.id in nodes),
        tuple(edge for edge in drawing.edges if edge.source in nodes and edge.target in nodes),
    )


def _updated(drawing: Drawing, part: Drawing) -> Drawing:
    nodes = {node.id: node for node in part.nodes}
    edges = {frozenset((edge.source, edge.target)): edge for edge in part.edges}
    return Drawing(
        tuple(nodes.get(node.id, node) for node in drawing.nodes),
        tuple(edges.get(frozenset((edge.source, edge.target)), edge) for edge in drawing.edges),
    )
