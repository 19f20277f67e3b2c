"""A partial fitting: a drawing comes first, and each later step can only fit more edges."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from graphfit.checks.fitting.crossings import vertices_met
from graphfit.geometry.plane_graphs.kuratowski import planar_links
from graphfit.geometry.predicates import Point
from graphfit.models.encoding import Json
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.models.wording import counted
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.certifying import edges_to_json
from graphfit.solvers.fitting.pacing import before_finishing
from graphfit.solvers.fitting.partial.choosing import choose_edges, unfitted
from graphfit.solvers.fitting.partial.curves import with_curves
from graphfit.solvers.fitting.partial.detours import add_detours
from graphfit.solvers.fitting.partial.moving import improve, settle
from graphfit.solvers.fitting.partial.obstructions import Obstructions, unfittable_edges
from graphfit.solvers.fitting.partial.parts import Parts
from graphfit.solvers.fitting.partial.places import first_places
from graphfit.solvers.fitting.partial.state import PartialState, Paths, drawing_of
from graphfit.solvers.fitting.rooms import NoRoomError, Rooms

Fit = Callable[[FitProblem, Run], Result]
"""Solves a problem in which every edge must be fitted."""

# Each is a full solve that drops one edge, so a graph far from fitting is left to the search.
_MOST_REFUTATIONS = 40
# The constructions for clusters ignore given positions, so a large network keeps to those.
_MOST_VERTICES_REBUILT = 60
# An estimate, by which the search stops early enough to draw the unfitted edges within the limit.
_SECONDS_PER_CURVE = 1.5e-3


def fit_partly(problem: FitProblem, near: Mapping[Hashable, Point], fit: Fit, run: Run) -> Result:
    """Draw the whole graph, with as many edges fitted as could be found."""
    unfittable = unfittable_edges(problem)
    lost = set(unfittable)
    possible = [edge for edge in problem.graph.edges if edge not in lost]
    parts, rng = Parts(problem, possible, near), np.random.default_rng(run.seed)
    edges = list(filter(parts.has_door, possible))
    linked = problem.restricted_to(end for edge in possible for end in edge)
    found = Obstructions(linked, unfittable, possible, list(parts.conflicts()))
    state = PartialState(problem, edges, first_places(problem, parts.of, near, rng), {}, rng)
    choose_edges(state, run, exactly=False)
    curves = len(problem.graph.edges) - len(state.paths)
    working = before_finishing(problem, run).sparing(_SECONDS_PER_CURVE * curves)
    search = _Search(state, near, found, fit)
    if linked.restricted_to(end for edge in edges for end in edge).is_clustered:
        search.among_clusters(working)
    elif edges and (len(state.paths) < len(edges) or not linked.pins.keys() >= {*linked.region_of}):
        search.among_single_vertices(working)
    state = search.state
    if problem.is_clustered:
        placed = (n for n in state.at if n in near or state.edges_at[n])
        settle(state, sorted(state.at.keys() - {*placed}, key=[*state.at].index), near, working)
    choose_edges(state, working, exactly=False)
    bound, certificate = found.bound(working)
    return _result(state, search.method, bound, certificate, run)


class _Search:
    """The best state so far, and the method that gave it."""

    def __init__(
        self, state: PartialState, near: Mapping[Hashable, Point], found: Obstructions, fit: Fit
    ) -> None:
        self.state, self.method = state, "partial search"
        self._near, self._found, self._fit = near, found, fit

    def among_single_vertices(self, run: Run) -> None:
        """With bends all these edges fit. Without, those fit that need none."""
        known = len(self._found.conflicts)
        self._solve(self.state.edges, run.share(0.6))
        part = self._alone(self.state.edges)
        if len(self.state.paths) >= self._most(run.share(0.3)) or part.is_convex:
            return
        from graphfit.solvers.fitting.local_search import search  # Numba is slow to import.

        # The fewest bends may lie on more edges than need be.
        with suppress(NoRoomError, OutOfTimeError):
            layout = search.first_layout(Rooms(part, run.deadline), self.state.at, run)
            search.improve(layout, run.share(0.6), bends=False)
            search.settle(layout, run.share(0.6))
            at = {node: layout.position(vertex) for vertex, node in enumerate(part.graph.nodes)}
            self._offer(at, {}, "search", run, must_gain=True)
        if unfitted(self.state) and len(self._found.conflicts) == known:
            # No obstruction is known, so the exact solver may yet fit them all, or find one.
            self._solve(self.state.edges, run.share(0.4), bends=False)

    def among_clusters(self, run: Run) -> None:
        """Search from the given positions; then build a planar subgraph anew, if that may gain."""
        state, pins = self.state, self.state.problem.pins
        self._found.add_crossings(run.share(0.3))
        self._found.add_subdivisions(run.share(0.15))
        most = self._most(run.share(0.3))
        movers = [node for node in state.at if state.edges_at[node] and node not in pins]
        is_given = any(node in self._near or node in pins for node in state.at)
        if not is_given and planar_links(state.edges):
            self._solve(state.edges, run.share(0.5))
            if not unfitted(state := self.state):
                return
            most = self._most(run.share(0.3))
        improve(state, self._near, most, run.share(0.5))
        self._polish(movers, run.share(0.6))
        if not movers or (is_given and len(state.paths) >= most):
            return
        if is_given and sum(map(bool, state.edges_at.values())) > _MOST_VERTICES_REBUILT:
            return
        with suppress(OutOfTimeError):
            self._rebuild(run.share(0.7), must_gain=is_given)
        most = self._most(run.share(0.3))
        if self.state is not state and (is_given or len(self.state.paths) < most):
            improve(self.state, self._near, most, run.share(0.5))
            self._polish(movers, run)

    def _most(self, run: Run) -> int:
        return len(self.state.problem.graph.edges) - self._found.bound(run)[0]

    def _polish(self, movers: Sequence[Hashable], run: Run) -> None:
        if run.deadline.expired:
            return
        settle(self.state, movers, self._near, run.share(0.5))
        choose_edges(self.state, run.share(0.5), exactly=True)
        if self.state.problem.bends:
            add_detours(self.state, run)
            choose_edges(self.state, run, exactly=False)

    def _rebuild(self, run: Run, *, must_gain: bool) -> None:
        """Add edges while they stay planar, and then drop one of each obstruction in turn."""
        fitted, edges = set(self.state.paths), list(self.state.paths)
        batches = [unfitted(self.state)]
        while batches:
            batch = batches.pop()
            if planar_links(edges + batch, run.deadline.check):
                edges += batch
            elif len(batch) > 1:
                batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
        for _ in range(_MOST_REFUTATIONS):
            run.deadline.check()
            if len(edges) < len(fitted) + must_gain:
                return
            if not (faulty := set(self._solve(edges, run, must_gain=must_gain))):
                return
            edges.remove(next(edge for edge in reversed(edges) if edge in faulty))

    def _alone(self, edges: Sequence[Link]) -> FitProblem:
        ends = (end for edge in edges for end in edge)
        return self.state.problem.restricted_to(ends).with_edges(edges)

    def _solve(
        self, edges: Sequence[Link], run: Run, *, bends: bool = True, must_gain: bool = False
    ) -> Sequence[Link]:
        """Hand edges to the full solver. If it refutes them, name the culprits."""
        result = self._fit(replace(self._alone(edges), bends=bends), run)
        if result.drawing:
            at = {node.id: node.centre for node in result.drawing.nodes}
            kept = (e for e in result.drawing.edges if self.state.problem.bends or not e.points[2:])
            paths = {(edge.source, edge.target): edge.points for edge in kept}
            self._offer(at, paths, result.solver, run, must_gain=must_gain)
        return self._found.learn(result)

    def _offer(
        self, at: dict[Hashable, Point], paths: Paths, method: str, run: Run, *, must_gain: bool
    ) -> None:
        """Take these positions and paths, unless that is worse."""
        old = self.state
        state = PartialState(old.problem, old.edges, old.at | at, paths, old.rng)
        _clear_the_way(state, at)
        choose_edges(state, run, exactly=False)
        is_apart = len(set(state.at.values())) == len(state.at)
        if is_apart and len(state.paths) >= len(old.paths) + must_gain:
            self.state, self.method = state, method


def _clear_the_way(state: PartialState, placed: Mapping[Hashable, Point]) -> None:
    """Free vertices that the full solver never saw step off its vertices and edges."""
    drawing, taken = drawing_of(state.at, state.paths), set(placed.values())
    met = {node.id for _, node in vertices_met(drawing)}
    for node, point in state.at.items():
        if (
            node not in placed
            and node not in state.problem.pins
            and (node in met or point in taken)
        ):
            _, pool, depths = state.pool(node)
            roomy = pool[np.argsort(-depths)[: len(pool) // 2]]
            for x, y in state.rng.permutation(roomy)[:1].tolist():
                state.at[node] = x, y


def _result(
    state: PartialState, method: str, bound: int, certificate: Json | None, run: Run
) -> Result:
    problem = state.problem
    rest = [edge for edge in problem.graph.edges if edge not in state.paths]
    drawing = drawing_of(state.at, state.paths)
    measured = outcomes.fitted(problem.with_edges(state.paths), drawing, method)
    message = measured.message
    if rest:
        message += f"; {counted(len(rest), 'more edge is', 'more edges are')} drawn unfitted"
    return Result(
        problem,
        "optimal" if len(rest) == bound else "feasible",
        with_curves(problem, drawing, run),
        objective=len(rest),
        bound=bound,
        certificate=certificate,
        metrics={"fitted_edges": len(state.paths), "unfitted_edges": len(rest), **measured.metrics},
        solver=method,
        message=message,
        details={"unfitted_edges": edges_to_json(rest)},
    )
