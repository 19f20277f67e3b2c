"""``visibility``: boxes joined by single horizontal or vertical segments."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import networkx as nx

from graphfit.api.embeddings import graph_and_embedding
from graphfit.io.text.files import FilePath
from graphfit.io.text.limits import reads_in_time
from graphfit.models.collector import collector_paused
from graphfit.models.metrics import VisibilityMetrics
from graphfit.models.problems.visibility import Direction, Method, Objective, VisibilityProblem
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.solvers.visibility.solve import solve

_UNFRAMED = "groups are not framed here; `graphfit ortho` (in Python, `orthogonal`) frames them"


@reads_in_time
def visibility(
    graph: "nx.Graph[Any] | FilePath",
    *,
    method: Method = "auto",
    objective: Objective = "area",
    direction: Direction = "area",
    max_width: int | None = None,
    keep_embedding: bool = False,
    embedding: "nx.PlanarEmbedding[Any] | None" = None,
    outer_face: Sequence[Hashable] | None = None,
    pos: Mapping[Any, Any] | None = None,
    label_field: str | None = None,
    encoding: str | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Progress | None = None,
) -> Result[VisibilityProblem, VisibilityMetrics]:
    """Draw a planar graph with boxes, each edge one horizontal or vertical segment.

    Parameters
    ----------
    graph
        A NetworkX graph of any kind, or a file. A ``PlanarEmbedding`` is drawn as embedded.
    method
        ``auto`` searches briefly for a small drawing, and ``exact`` until it has proven the
        minimum, which suits about 20 nodes. ``flow`` has the fewest 0° angles for its embedding.
        ``uniform`` gives all boxes one small height. ``one`` (vertical edges only), ``local`` and
        ``canonical`` (width plus height at most 2n) are for very large graphs.
    objective
        ``area`` or ``width+height``: what ``auto`` and ``exact`` minimise, and all methods report.
    direction
        For ``uniform``: stretch the boxes ``horizontal`` or ``vertical``, or take the direction
        that is better by ``area``, ``balance`` or ``box-size`` and show it horizontally.
    max_width
        For ``uniform``: the greatest width of a box, paid for with bends. Self-loops need this.
    keep_embedding, embedding, outer_face, pos
        An embedding to keep, as for ``orthogonal``.
    label_field
        The node attribute that pictures show.
    encoding
        The encoding of a file that is not Unicode, such as ``cp1251``.
    time_limit
        Seconds, or None for no limit.
    seed
        The same input and seed give the same result, unless the time limit cuts in.
    progress
        Called with a few words on what the solver is doing.

    Returns
    -------
    Result
        Boxes have integer corners and edges run at half-integers. Adjacent boxes may touch, with
        an edge of length zero; pictures add spacing. A non-planar graph, or a self-loop without
        ``max_width``, is ``infeasible``, with the edges at fault in ``certificate``.

    References
    ----------
    Fößmeier, Kant and Kaufmann, "2-Visibility Drawings of Planar Graphs".

    Examples
    --------
    >>> result = visibility(nx.octahedral_graph(), method="exact")
    >>> result.status, result.metrics["width"], result.metrics["height"]
    ('optimal', 4, 4)
    >>> visibility(nx.complete_graph(5)).certificate["kind"]
    'K5'
    """
    run = Run(Deadline.of(time_limit), seed, progress)
    (data, diagram, left_out), kept = graph_and_embedding(
        graph,
        keep_embedding=keep_embedding,
        embedding=embedding,
        pos=pos,
        outer_face=outer_face,
        encoding=encoding,
        label_field=label_field,
    )
    problem = VisibilityProblem(data, method, objective, direction, max_width, kept, diagram)
    with collector_paused(len(data.edges)):
        result = solve(problem, run)
    notes = [*left_out, *[_UNFRAMED] * bool(diagram.groups and result.drawing), *result.notes]
    result = replace(result, notes=notes, runtime=run.deadline.elapsed)
    return cast(Result[VisibilityProblem, VisibilityMetrics], result)
