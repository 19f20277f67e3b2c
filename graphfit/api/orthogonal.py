"""``orthogonal``: boxes joined by horizontal and vertical segments, with few bends."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, Literal, cast, get_args

import networkx as nx

from graphfit.api.arranging import arranged
from graphfit.api.embeddings import kept_embedding, plain_graph
from graphfit.errors import InputError
from graphfit.io.graphs import labelled_by
from graphfit.io.looks.collecting import Collector
from graphfit.io.text.files import FilePath
from graphfit.io.text.limits import reads_in_time
from graphfit.models.collector import collector_paused
from graphfit.models.diagrams.sizes import suitable_sizes
from graphfit.models.metrics import OrthogonalMetrics
from graphfit.models.problems.arguments import require_choice
from graphfit.models.problems.orthogonal import Method, Model, OrthogonalProblem
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.solvers.orthogonal.solve import solve


@reads_in_time
def orthogonal(
    graph: "nx.Graph[Any] | FilePath",
    *,
    sizes: Literal["auto", "equal", "own"] = "auto",
    groups: bool | None = None,
    ranks: bool | None = None,
    spacing: float | None = None,
    max_bends: int | None = None,
    model: Model = "auto",
    method: Method = "auto",
    effort: float = 1.0,
    all_embeddings: bool = False,
    keep_embedding: bool = False,
    embedding: "nx.PlanarEmbedding[Any] | None" = None,
    outer_face: Sequence[Hashable] | None = None,
    pos: Mapping[Any, Any] | None = None,
    label_field: str | None = None,
    encoding: str | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Progress | None = None,
) -> Result[OrthogonalProblem, OrthogonalMetrics]:
    """Draw any graph orthogonally, with few crossings, then few bends, then small area.

    Parameters
    ----------
    graph
        A NetworkX graph of any kind, or a file. A ``PlanarEmbedding`` is drawn as embedded.
        A node's attribute ``label`` is its text, and so is an edge's. Colours, shapes and arrows
        are taken from attributes with Graphviz's names.
    sizes
        ``own`` makes each box hold its label, wrapped if long, and its attributes ``width`` and
        ``height`` in points. ``equal`` gives all one size. ``auto`` takes that if no size is given
        and the labels are alike.
    groups
        Whether to frame the file's groups, or the nodes of each ``region``. By default they are
        framed, unless an embedding or ``max_bends`` is given.
    ranks
        Whether edges flow as the graph's ``rankdir`` says, downward by default, and meet their
        ports. By default they do in a directed graph that has few cycles or asks for ranks, unless
        any of the arguments below chooses a model, a method, a cap or an embedding.
    spacing
        The least gap between two boxes, in points. By default ``nodesep`` and ``ranksep`` say.
    max_bends
        The most bends on any one edge. Every simple planar graph can be drawn with 1.
    model
        ``tamassia`` has one edge on each side of a box, so degree 4 at most. ``kandinsky`` has
        any number, of which one may be straight. ``auto`` takes the first that gives a drawing.
    method
        ``flow`` uses min-cost flows alone. ``exact`` goes on with an integer model until the
        minimum is proven or time is up, and ``auto`` gives that model a fixed, small effort.
        ``linear`` gives a simple planar graph at most one bend per edge, without optimising.
    effort
        Multiplies the work spent on crossings, the embedding and area. 0 turns searching off.
    all_embeddings
        Make ``bound`` and ``optimal`` about every embedding of a planar graph, and search until the
        gap closes or time ends. Many graphs get that unasked; see ``details["all_embeddings"]``.
    keep_embedding
        Keep the embedding of the positions in the node attributes ``pos``, or ``x`` and ``y``.
    embedding
        Keep this embedding.
    outer_face
        The outer face of ``embedding``, as its ``traverse_face`` lists it. The default is the
        longest face.
    pos
        Keep the embedding and outer face that straight edges between these positions have.
    label_field
        The node attribute that boxes show, and are sized for.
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
        ``objective`` is the number of bends. ``bound`` is the fewest possible in the model
        ``details["model"]``: for any embedding if ``details`` has ``all_embeddings``, and otherwise
        for the drawing's own. The status is ``optimal`` if they meet. ``certificate`` proves the
        bound, where there is one. Coordinates are integers, in points for labels of size 10.
        In ranks the bound is 0, and ``metrics["backward_edges"]`` counts the edges turned back.

    References
    ----------
    Tamassia, "On Embedding a Graph in the Grid with the Minimum Number of Bends".
    Fößmeier, Kant and Kaufmann, "2-Visibility Drawings of Planar Graphs".

    Examples
    --------
    >>> result = orthogonal(nx.complete_graph(4))
    >>> result.status, result.objective, result.details["model"]
    ('optimal', 4, 'tamassia')
    >>> orthogonal(nx.petersen_graph()).metrics["crossings"]
    2
    """
    run = Run(Deadline.of(time_limit), seed, progress)
    require_choice("method", method, get_args(Method))
    require_choice("sizes", sizes, ("auto", "equal", "own"))
    if not (isinstance(effort, Real) and 0 <= effort < math.inf):
        raise InputError(f"effort must be a finite number, 0 or more, not {effort!r}")
    if (method, model) == ("linear", "tamassia"):
        raise InputError("the linear method draws in the kandinsky model, not in tamassia")
    graph, embedding = plain_graph(graph, embedding, pos, encoding)
    given = Collector(labelled_by(graph, label_field), outer_labels=True)
    data, diagram = given.graph, given.diagram
    kept = kept_embedding(graph, data, keep_embedding, embedding, pos, outer_face)
    if all_embeddings and kept is not None:
        raise InputError(
            "an embedding cannot be kept while all are searched; give up one of the two, and pass "
            "a PlanarEmbedding as networkx.Graph(embedding) to free it"
        )
    framed = bool(diagram.groups) and bool(
        kept is None and max_bends is None if groups is None else groups
    )
    settled = suitable_sizes(data, diagram) if sizes == "auto" else sizes
    problem = OrthogonalProblem(data, model, max_bends, kept, diagram, settled, framed)
    is_bound = max_bends is not None or kept is not None or all_embeddings
    is_free = model == method == "auto" and not is_bound
    problem, told = arranged(
        problem, given, ranks, spacing, is_free=is_free, may_size=sizes == "auto"
    )
    told += given.notes()
    with collector_paused(len(data.edges)):
        result = solve(problem, method, float(effort), run, all_embeddings=bool(all_embeddings))
    notes = [*told, *_unused(problem, groups), *result.notes]
    result = replace(result, notes=notes, runtime=run.deadline.elapsed)
    return cast(Result[OrthogonalProblem, OrthogonalMetrics], result)


def _unused(problem: OrthogonalProblem, groups: bool | None) -> Iterator[str]:
    diagram = problem.diagram
    if groups and not diagram.groups:
        yield "there are no groups to frame: no node is in a cluster or has a region"
    if groups is None and diagram.groups and problem.embedding:
        yield "the groups are not framed, since the embedding is kept"
    elif groups is None and diagram.groups and not problem.framed:
        yield "groups are not framed under a cap on bends; --groups (groups=True) frames them"
    if problem.sizes == "equal" and any(n.width or n.height for n in diagram.nodes.values()):
        yield "the given widths and heights are not used, since the boxes are to be equal"
