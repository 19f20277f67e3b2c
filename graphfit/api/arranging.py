"""Whether an orthogonal drawing has ranks, and how far apart its boxes stand."""

import math
from collections import Counter
from dataclasses import replace
from numbers import Real

from graphfit.errors import InputError
from graphfit.io.looks.collecting import Collector
from graphfit.models.diagrams.looks import LARGEST_SIZE
from graphfit.models.graph import GraphData
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.orthogonal.ranked.order.cycles import turned_back
from graphfit.solvers.orthogonal.ranked.piece import USUAL_GAPS
from graphfit.solvers.orthogonal.sized.spacing import BOX, LANE

# A flowchart with a few loops still flows: at most one edge in so many may be turned back.
_EDGES_PER_TURNED = 8
_BY_DEFAULT = (
    "the edges flow in ranks, since {}; --no-ranks (ranks=False) aims for the fewest bends"
)
_ON_REQUEST = "--ranks (ranks=True) follows the ports and ranks that the input asks for"


def arranged(
    problem: OrthogonalProblem,
    given: Collector,
    ranks: bool | None,
    spacing: float | None,
    *,
    is_free: bool,
    may_size: bool,
) -> tuple[OrthogonalProblem, list[str]]:
    """The problem with its ranks, gaps and invisible edges settled, and the notes on that.

    Unless the call ``is_free`` of any choice of a model or an embedding, only ``spacing`` counts.
    """
    if ranks and not is_free:
        raise InputError(
            "ranks choose the embedding and the bends themselves, so they cannot be combined with "
            "a model, a method, a cap on bends, a kept embedding or a search through all"
        )
    if spacing is not None and not (isinstance(spacing, Real) and 1 <= spacing <= LARGEST_SIZE):
        raise InputError(f"spacing must be from 1 to {LARGEST_SIZE:,} points, not {spacing!r}")
    notes = []
    if ranks is None and is_free:
        reason = _reason_for_ranks(given)
        ranks, notes = bool(reason), [_BY_DEFAULT.format(reason)] * bool(reason)
        notes += [_ON_REQUEST] * (not reason and given.has_ports_or_ranks)
    if ranks:
        problem = replace(problem, ranks=given.ranks(framed=problem.framed))
        if may_size and _has_hub(problem):
            problem = replace(problem, sizes="own")
    gaps = given.gaps() if is_free or spacing else [None, None]
    gaps = gaps if spacing is None else [spacing, spacing]
    if gaps != [None, None]:
        usual = USUAL_GAPS if ranks else (2 * BOX, 2 * BOX)
        across, along = (
            default if gap is None else max(1, math.ceil(gap))
            for gap, default in zip(gaps, usual, strict=True)
        )
        problem = replace(problem, spacing=(across, along))
    if is_free and any(look.invisible for look in problem.diagram.edges.values()):
        problem = replace(problem, skips_invisible=True)
    return problem, notes


def _reason_for_ranks(given: Collector) -> str:
    graph = given.graph
    arcs = [(u, v) for u, v in graph.numbered_edges() if u != v]
    if not graph.directed or not graph.edges:
        return ""
    if given.states_rankdir or given.has_ports_or_ranks:
        return "the graph states " + ("rankdir" if given.states_rankdir else "ports or ranks")
    turned = sum(turned_back(len(graph.nodes), arcs))
    if arcs and not turned:
        return "the graph has no directed cycle"
    has_end = {u for u, _ in arcs} != {v for _, v in arcs}
    return "few of them close a cycle" * (has_end and _EDGES_PER_TURNED * turned <= len(arcs))


def _has_hub(problem: OrthogonalProblem) -> bool:
    """Would the edges of one box enlarge all, if they were equal?"""
    graph: GraphData = problem.graph
    across = problem.diagram.flow in ("left", "right")
    side = max((size[across] for size in problem.least_sizes()), default=0)
    fans = Counter(end for edge in graph.edges for end in enumerate(edge))
    return LANE * max(fans.values(), default=0) > side
