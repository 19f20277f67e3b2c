"""A network that has no fitting, sketched so that a picture can show the edges at fault."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from graphfit.checks.unfitted_bounds import hopeless_edges, possible_parts
from graphfit.errors import InputError
from graphfit.models.drawing import Drawing
from graphfit.models.network import Network, pairs_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.solvers.fitting.partial.curves import with_curves
from graphfit.solvers.fitting.partial.places import first_places


def edges_at_fault(result: Result, problem: FitProblem) -> set[frozenset[Hashable]]:
    """All edges that can never fit; or else those that the certificate is about."""
    certificate, region = result.certificate or {}, problem.region_of
    if result.status != "infeasible":
        return set(pairs_in(result.details.get("resisting_edges", []), problem.graph.nodes))
    if certificate.get("kind") == "no-door":
        return set(map(frozenset, hopeless_edges(problem, problem.graph.edges)))
    with suppress(LookupError, TypeError, ValueError):
        return set(pairs_in(certificate["edges"], problem.graph.nodes))
    conflict = set(problem.regions_at_fault(result))
    return {frozenset(e) for e in problem.graph.edges if conflict >= {region[e[0]], region[e[1]]}}


def sketch(problem: FitProblem, network: Network) -> Drawing | None:
    """Vertices where they were given or have room. Edges between far regions are curves."""
    parts = {node: min(possible_parts(problem, node)) for node in problem.graph.nodes}
    for node, point in network.positions.items():
        if node not in problem.pins and node not in problem.within:
            parts[node] = problem.area_of(node).part_holding(point) or 0
    try:
        at = first_places(problem, parts, network.positions, np.random.default_rng(0))
    except InputError:
        return None
    region = problem.region_of
    near = (
        (u, v)
        for u, v in problem.graph.edges
        if region[u] == region[v] or (region[u], region[v]) in problem.map.doors
    )
    return with_curves(replace(problem, pins={}), Drawing.straight(at, near), Run())
