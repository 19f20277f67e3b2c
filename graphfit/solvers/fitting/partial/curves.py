"""Smooth ways for unfitted edges: short, clear of other vertices, and with few crossings.

Each edge is offered a few curves: arcs, or curves through the point where its regions touch, or
petals for a self-loop. It takes the cheapest. The one rule is that a curve meets no other vertex;
that is tested exactly, and a curve that does is shaken until it does not.
"""

import math
from dataclasses import replace

import numpy as np
import shapely

from graphfit.checks.fitting.crossings import vertices_met
from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run

# How far the middle of an arc lies from the straight line, as a share of its length.
_BOWS = np.array([0.07, -0.07, 0.03, -0.03, 0.11, -0.11, 0.16, -0.16, 0.22, -0.22])
# Enough points for a curve to look smooth. Each is written to the result.
_STEPS = np.linspace(0, 1, 25)[:, None]
# Among more curves than this, crossings are beyond help and only cost time.
_MOST_UNTANGLED = 400
# In crossings of other curves. An arc a tenth longer costs six, passing right over a vertex would
# suggest an edge to it, and a loop or a curve through a contact should stay in its regions.
_GRAZING_COST = 12
_LENGTH_COST = 60
_STRAYING_COST = 20
# Outside the map a curve crosses nothing, which lures it out. This is for leaving the map's convex
# hull by the map's whole extent.
_LEAVING_COST = 3000


def with_curves(problem: FitProblem, fitted: Drawing, run: Run) -> Drawing:
    """The drawing with a curve for each edge of the problem that it lacks."""
    drawn = {(edge.source, edge.target): edge for edge in fitted.edges}
    rest = [edge for edge in problem.graph.edges if edge not in drawn]
    if rest:
        run.report(f"drawing {len(rest):,} unfitted edges")
        router = _Router(problem, fitted)
        curves = router.curves(rest, run)
        rng = np.random.default_rng(run.seed)
        while rest:
            drawn |= {edge: router.edge(edge, curves[edge]) for edge in rest}
            met = vertices_met(replace(fitted, edges=tuple(drawn[edge] for edge in rest)))
            rest = list(dict.fromkeys((edge.source, edge.target) for edge, _ in met))
            for edge in rest:
                extent = np.ptp(curves[edge], axis=0).max()
                size = max(extent / 1e3, 8 * math.ulp(np.abs(curves[edge]).max()))
                curves[edge] = curves[edge] + rng.normal(0, size, curves[edge].shape)
    return replace(fitted, edges=tuple(drawn[edge] for edge in problem.graph.edges))


class _Router:
    """Curves are shaped as a picture shows them, with latitudes stretched."""

    def __init__(self, problem: FitProblem, fitted: Drawing) -> None:
        self._problem = problem
        self._centres = {node.id: node.centre for node in fitted.nodes}
        self._number = {node: number for number, node in enumerate(self._centres)}
        points = np.array([*fitted.pos.values()])
        self._linked = np.array([bool(problem.neighbours[node]) for node in self._centres])
        # Near a pole the stretch would grow without bound.
        latitude = min(abs(float(np.median(points[self._linked, 1]))), 80)
        self._scale = np.array([math.cos(math.radians(latitude * problem.map.geographic)), 1])
        self._points = points * self._scale
        self._dots = shapely.STRtree(shapely.points(self._points))
        self._hubs = shapely.STRtree(np.where(self._linked, self._dots.geometries, None))
        paths = [np.array(edge.points, dtype=float) * self._scale for edge in fitted.edges]
        self._fitted = shapely.STRtree([shapely.LineString(path) for path in paths])
        self._extent = float(np.ptp(self._points[self._linked], axis=0).max())
        corners = shapely.get_coordinates([area.shape for area in problem.map.areas])
        self._hull = shapely.convex_hull(shapely.linestrings(corners * self._scale))
        self._span = float(np.ptp(corners * self._scale, axis=0).max())
        self._is_crowded = len(problem.graph.edges) - len(paths) > _MOST_UNTANGLED
        self._contacts: dict[frozenset[int], Floats] = {}

    def curves(self, edges: list[Link], run: Run) -> dict[Link, Floats]:
        """Short edges choose first. Then each chooses again, knowing all the others."""
        edges = sorted(edges, key=lambda edge: math.dist(*self._ends(edge)))
        offers = [self._offers(edge, hurried=run.deadline.expired) for edge in edges]
        chosen = [int(costs.argmin()) for _, costs in offers]
        lines = np.full(len(edges), None, dtype=object)
        for number in [*range(len(edges))] * (3 if 1 < len(edges) <= _MOST_UNTANGLED else 0):
            if run.deadline.expired:
                break
            curves, costs = offers[number]
            lines[number], middles = None, shapely.linestrings(curves[:, 1:-1])
            chosen[number] = int((costs + _hits(shapely.STRtree(lines), middles)).argmin())
            lines[number] = middles[chosen[number]]
        return {e: curves[n] for e, (curves, _), n in zip(edges, offers, chosen, strict=True)}

    def edge(self, edge: Link, curve: Floats) -> Edge:
        """A curve in the map's coordinates, exact at its ends and at a point of contact."""
        inner = curve[1:-1] / self._scale
        for contact in self._contact_points(edge):
            inner[(curve[1:-1] == contact * self._scale).all(axis=1)] = contact
        bends = ((x, y) for x, y in inner.tolist())
        return Edge(*edge, (self._centres[edge[0]], *bends, self._centres[edge[1]]))

    def _ends(self, edge: Link) -> tuple[Floats, Floats]:
        return self._points[self._number[edge[0]]], self._points[self._number[edge[1]]]

    def _offers(self, edge: Link, *, hurried: bool) -> tuple[Floats, Floats]:
        """Some curves, and what each costs apart from crossing other curves."""
        start, end = self._ends(edge)
        contacts = self._contact_points(edge) * self._scale
        if edge[0] == edge[1]:
            curves = _loops(start, self._loop_size(edge))
        elif len(contacts):
            contact = min(contacts, key=lambda p: math.dist(start, p) + math.dist(p, end))
            curves = _through(start, contact, end)
        else:
            curves = _arcs(start, end)[: 6 if self._is_crowded else None]
        if hurried:
            return curves[:1], np.zeros(1)
        lines = shapely.linestrings(curves)
        lengths = shapely.length(lines)
        shortest = max(float(lengths.min()), 1e-300)
        # The second term breaks ties in favour of the earlier offers.
        costs = _LENGTH_COST * lengths / shortest + 0.01 * np.arange(len(curves))
        if self._is_crowded:
            # Every long curve then passes something, and evading would only tangle them.
            costs *= 1 + 10 * shortest / self._extent
        else:
            costs += 1.5 * _hits(self._fitted, shapely.linestrings(curves[:, 1:-1]))
        beyond = shapely.distance(self._hull, shapely.points(curves[:, ::4])).max(axis=1)
        costs += _LEAVING_COST * beyond / self._span
        # A vertex is grazed within this distance: less for a short edge, and among many vertices.
        reach = min(0.15 * shortest, self._extent * max(0.012, 0.2 / self._linked.sum() ** 0.5))
        costs += _GRAZING_COST * self._grazing(edge, lines, self._hubs, reach)
        if not self._linked.all() and not self._is_crowded:
            share = min(1, 30 / (~self._linked).sum())
            costs += _GRAZING_COST * share * self._grazing(edge, lines, self._dots, reach * share)
        if len(contacts) or edge[0] == edge[1]:
            x, y = (curves / self._scale).transpose(2, 0, 1)
            u, v = (shapely.intersects_xy(self._problem.area_of(n).shape, x, y) for n in edge)
            costs += _STRAYING_COST * (~(u | v)).mean(axis=1)
        return curves, costs

    def _grazing(self, edge: Link, lines: Shape, dots: shapely.STRtree, reach: float) -> Floats:
        rows, columns = dots.query(lines, "dwithin", distance=reach)
        foreign = (columns != self._number[edge[0]]) & (columns != self._number[edge[1]])
        rows, columns = rows[foreign], columns[foreign]
        nearness = 1 - shapely.distance(lines[rows], dots.geometries[columns]) / reach
        return np.bincount(rows, nearness**2, len(lines)).astype(float)

    def _loop_size(self, edge: Link) -> float:
        area, centre = self._problem.area_of(edge[0]), self._centres[edge[0]]
        size = 0.3 * area.polygons[area.part_holding(centre) or 0].area ** 0.5
        dot = self._dots.geometries[self._number[edge[0]]]
        _, distances = self._hubs.query_nearest(dot, return_distance=True, exclusive=True)
        return float(min(size, max(0.6 * distances.min(initial=math.inf), size / 5)))

    def _contact_points(self, edge: Link) -> Floats:
        """Where the two regions touch, if they have no common border."""
        a, b = (self._problem.region_of[end] for end in edge)
        if (key := frozenset((a, b))) not in self._contacts:
            first, second = (self._problem.area_of(end).shape for end in edge)
            touch = a != b and (a, b) not in self._problem.map.doors and first.intersects(second)
            self._contacts[key] = shapely.get_coordinates(first & second if touch else None)
        return self._contacts[key]


def _hits(tree: shapely.STRtree, lines: Shape) -> Floats:
    return np.bincount(tree.query(lines, "intersects")[0], minlength=len(lines)).astype(float)


def _bezier(start: Floats, controls: Floats, end: Floats, steps: Floats = _STEPS) -> Floats:
    """A quadratic curve for each control point."""
    return (1 - steps) ** 2 * start + 2 * steps * (1 - steps) * controls[:, None] + steps**2 * end


def _arcs(start: Floats, end: Floats) -> Floats:
    """The first bows upward, as routes on a map usually do."""
    along = end - start
    normal = np.array([-along[1], along[0]]) * (1 if along[0] >= 0 else -1)
    return _bezier(start, (start + end) / 2 + 2 * _BOWS[:, None] * normal, end)


def _through(start: Floats, contact: Floats, end: Floats) -> Floats:
    """Two curves that have a common tangent at the point of contact."""
    reaches = math.dist(start, contact), math.dist(contact, end)
    x, y = (contact - start) / (reaches[0] or 1) + (end - contact) / (reaches[1] or 1)
    angles = math.atan2(y, x) + np.radians([0, 15, -15, 30, -30, 50, -50, 75, -75])
    tangents = np.column_stack([np.cos(angles), np.sin(angles)])
    tangents = np.vstack([0.45 * tangents, 0.2 * tangents])
    first = _bezier(start, contact - reaches[0] * tangents, contact, _STEPS[::2])
    second = _bezier(contact, contact + reaches[1] * tangents, end, _STEPS[::2])
    return np.concatenate([first, second[:, 1:]], axis=1)


def _loops(centre: Floats, size: float) -> Floats:
    """A petal in each of twelve directions, upward first."""
    spread = (_STEPS[:, 0] - 0.5) * math.pi / 2
    angles = np.radians(np.arange(90, 450, 30))[:, None] + spread
    petals = np.stack([np.cos(angles), np.sin(angles)], axis=2) * np.cos(2 * spread)[:, None]
    loops: Floats = centre + size * petals
    return loops
