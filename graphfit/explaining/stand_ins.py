"""A graph that has no fitting, drawn anyway so that the edges at fault can be shown.

It is made by the first and last stages of a partial fitting, with no search between them. Those
are imported only when they are needed, since most proofs are told without a stand-in.
"""

import weakref
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np

from graphfit.errors import InputError
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.network import Network
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Deadline, Run

_latest: list[tuple["weakref.ref[FitProblem]", Mapping[Hashable, Point], Drawing | None]] = []
"""Each output of one result asks for the same stand-in, and thousands of curves take seconds."""


def stand_in(problem: FitProblem, network: Network, deadline: Deadline) -> Drawing | None:
    """Vertices where they were given or have room. Edges between far regions are curves.

    Once ``deadline`` has passed, each curve is the first that comes, whatever it crosses. Every
    vertex still gets its place. None if pins coincide, or if an area is too thin for its vertex.
    """
    for known, positions, drawing in _latest:
        if known() is problem and positions == network.positions:
            return drawing
    drawing = _drawn_anyway(problem, network, deadline)
    if not deadline.expired:
        _latest[:] = [(weakref.ref(problem), dict(network.positions), drawing)]
    return drawing


def _drawn_anyway(problem: FitProblem, network: Network, deadline: Deadline) -> Drawing | None:
    from graphfit.solvers.fitting.part_model import possible_parts
    from graphfit.solvers.fitting.partial.curves import with_curves
    from graphfit.solvers.fitting.partial.places import first_places

    parts = {node: min(possible_parts(problem, node)) for node in problem.graph.nodes}
    for node, point in network.positions.items():
        if node not in problem.pins and node not in problem.within:
            parts[node] = problem.area_of(node).part_holding(point) or 0
    region, population = problem.region_of, Counter(problem.region_of.values())
    middles = {
        node: problem.area_of(node).shape.centroid.coords[0]
        for node in problem.graph.nodes
        if population[region[node]] == 1 and problem.area_of(node).is_convex
    }
    try:
        at = first_places(
            problem, parts, {**middles, **network.positions}, np.random.default_rng(0)
        )
    except InputError:
        return None
    near = (
        (u, v)
        for u, v in problem.graph.edges
        if region[u] == region[v] or (region[u], region[v]) in problem.map.doors
    )
    return with_curves(replace(problem, pins={}), Drawing.straight(at, near), Run(deadline))
