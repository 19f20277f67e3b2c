"""``tree_in_polygon``: draw a tree or forest so that it fills a polygon."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, cast

from graphfit.io.graphs import as_tree, labelled_by
from graphfit.io.maps import MapOptions, as_outline, is_path
from graphfit.io.roots import roots_of
from graphfit.io.text.files import encodings_for, path_or_none
from graphfit.io.text.limits import reads_in_time
from graphfit.models.encoding import key_to_json
from graphfit.models.graph import GraphData
from graphfit.models.metrics import TreeMetrics
from graphfit.models.problems.trees import Method, TreeProblem
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.solvers.trees.solve import solve


@reads_in_time
def tree_in_polygon(
    tree: Any,
    polygon: Any,
    *,
    step: float | None = None,
    method: Method = "auto",
    root: Hashable = None,
    feature: Hashable = None,
    name_field: str = "name",
    snap: float | str | None = None,
    strict: bool = False,
    overlaps: str | None = None,
    layer: str | None = None,
    geographic: bool | None = None,
    where: Mapping[str, Any] | None = None,
    dissolve: bool = False,
    label_field: str | None = None,
    encoding: str | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Progress | None = None,
) -> Result[TreeProblem, TreeMetrics]:
    """Spread a tree evenly inside a polygon, with nodes and bends on grid points.

    The problem is from Bagheri and Razzazi, "Drawing Free Trees on 2D Grids Which are Bounded by
    Simple Polygons". Nodes get distinct points, and nothing touches the polygon's border.

    Parameters
    ----------
    tree
        A NetworkX graph without cycles, or a path. It may be a forest.
    polygon
        A Shapely or ``__geo_interface__`` object, WKT, a list of corners, or a path. It may have
        holes and several parts.
    step
        The grid's spacing from the origin, in the polygon's units. By default, one that is fine
        enough; ``metrics["step"]`` tells which.
    method
        ``"auto"``: no crossing, few bends, any size. ``"exact"``: no crossing, no bend and the
        largest smallest distance between nodes, for up to 50 nodes and 256 grid points.
        ``"skeleton"`` and ``"anneal"``: the paper's method and its baseline, which may leave
        crossings.
    root
        The node that pictures mark as the root and colour clades from, by its key or label. By
        default it is that of a Newick or other tree file, or the one that arrows lead from. It
        moves no node, and is kept in ``details["roots"]``.
    feature, name_field
        Which polygon to take if there are several, and the property that names them.
    snap, strict, overlaps, layer, where, dissolve
        As for ``read_polygon``. If the polygon is mended, ``details["mending"]`` says how.
    geographic
        Whether pictures treat coordinates as longitude and latitude. By default it is detected.
    label_field
        The node attribute that pictures show.
    encoding
        The encoding of a file that is not Unicode, such as ``cp1251``.
    time_limit
        Seconds, or None for no limit. A limit that is short hurries the annealing.
    seed
        The same input and seed give the same result, unless the time limit cuts in.
    progress
        Called now and then with a few words on what is being done.

    Returns
    -------
    Result
        ``feasible`` or ``optimal`` with a checked drawing and its ``metrics``. ``infeasible`` if
        the grid has too few points or, for ``"exact"``, no straight-line drawing. ``unknown`` if
        the time ran out or the grid proved too coarse for the method. For a grid that is too
        coarse, the methods other than ``"exact"`` put a step that works in
        ``details["working_step"]``.

    Raises
    ------
    InputError
        If the graph has a cycle or no node, the polygon has no area, or the grid is past a limit.
        With ``strict``, also if the polygon is invalid.

    Examples
    --------
    >>> import networkx as nx
    >>> from shapely import box
    >>> result = tree_in_polygon(nx.balanced_tree(2, 4), box(0, 0, 30, 20), step=1)
    >>> result.status, result.metrics["crossings"]
    ('feasible', 0)
    >>> tree_in_polygon(nx.star_graph(3), box(0, 0, 4, 4), step=1, method="exact").objective
    2.0
    """
    run = Run(Deadline.of(time_limit), seed, progress)
    paths = path_or_none(tree), polygon if is_path(polygon) else None
    of_tree, of_polygon = encodings_for(encoding, *paths)
    labelled = labelled_by(as_tree(tree, encoding=of_tree), label_field)
    graph, roots = GraphData.of(labelled), roots_of(labelled, root)
    options = MapOptions(
        name_field, snap, strict, overlaps, geographic, layer, of_polygon, where, dissolve
    )
    outline = as_outline(polygon, options, feature)
    result = solve(graph, outline.area, step, method, outline.geographic, run)
    if roots:
        result = replace(result, details=result.details | {"roots": list(map(key_to_json, roots))})
    result = result.with_provenance(outline.provenance, "polygon")
    return cast(Result[TreeProblem, TreeMetrics], result)
