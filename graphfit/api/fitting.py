"""``fit_map``: fit a graph on a map."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from graphfit.api.fit_problem import build_fit_problem, fitting_problem
from graphfit.checks.report import verified
from graphfit.errors import InputError
from graphfit.io.maps import MapOptions, as_map, is_path
from graphfit.io.text.files import encodings_for, path_or_none
from graphfit.io.text.limits import reads_in_time
from graphfit.models.collector import collector_paused
from graphfit.models.diagnosis import Diagnosis
from graphfit.models.metrics import FitMetrics
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.solvers.fitting.margins import stating_margin, with_margin
from graphfit.solvers.fitting.options import Method, Options
from graphfit.solvers.fitting.solve import solve_network


@reads_in_time
def fit_map(
    map: Any,
    graph: Any = None,
    *,
    method: Method = "auto",
    bends: bool = False,
    bend_method: str = "fewest",
    balance: bool = False,
    partial: bool = False,
    resize: bool = False,
    margin: float = 0.0,
    pins: Mapping[Any, Any] | bool | None = None,
    within: Mapping[Any, Any] | None = None,
    shrink: bool = True,
    effort: float = 1.0,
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
    solver: str = "auto",
) -> Result[FitProblem, FitMetrics]:
    """Draw a graph so that each vertex is in its region and each edge crosses only its own border.

    The problem is from Alam et al., "Fitting Planar Graphs on Planar Maps". With one vertex per
    region it is decided exactly, over all real positions.

    Parameters
    ----------
    map
        Polygons in a dictionary by name or in a list, a feature collection, a ``Map``, or a path.
    graph
        A NetworkX graph, libpysal's weights or a path. A node's attribute ``region`` names its
        region; without one, its key or its coordinates do. By default, the map's dual.
    method
        ``"sat"`` or ``"ilp"`` for the formal models, ``"construct"`` for the paper's
        constructions, or ``"auto"`` for whichever suits. The result's ``solver`` names the method.
    bends
        Let edges between regions bend. The objective is then the number of bends.
    bend_method
        ``"fewest"``; or ``"one"`` or ``"two"`` for the paper's constructions on convex regions,
        which bend every such edge that often and imply ``bends``.
    balance
        Cut each L-shaped region so that the largest imbalance, the objective, is least. The cuts
        are in ``details["cuts"]``.
    partial
        Also draw the edges that cannot be fitted, and list them in ``details["unfitted_edges"]``.
        Their number is then the objective.
    resize
        Move the walls of a map of rectangles until a straight-line fitting exists. The new map is
        ``problem.regions``, and ``metrics["moved_area"]`` the share that changed its region.
    margin
        From 0 to below 1. Each vertex keeps this share of the radius of its room's largest circle
        away from the border. The verdict is then about such drawings only.
    pins
        For some nodes, the point ``(x, y)`` where they must lie. Fractions are kept exactly.
        True keeps every node that has coordinates where it is.
    within
        For some nodes, a polygon that they must lie strictly inside.
    shrink
        Whether to spend time on making a conflict minimal.
    effort
        Multiplies the work on the bound on bends where regions are not convex. 0 turns that off.
    name_field, snap, strict, overlaps, layer, geographic, where, dissolve
        As for ``read_map``. If the map is mended, the verdict is about the mended one, which is
        ``problem.map``; ``details["mending"]`` lists the changes.
    label_field
        The node attribute that pictures show.
    encoding
        The encoding of a file that is not Unicode, such as ``cp1251``.
    time_limit
        Seconds, or None for no limit.
    seed
        The same input and seed give the same result, unless the time limit cuts in.
    progress
        Called now and then with a few words on what is being done.
    solver
        Another name for ``method``.

    Returns
    -------
    Result
        ``feasible`` with a checked drawing, ``infeasible`` with a checked certificate and a
        conflict, or ``unknown`` with ``details["resisting_edges"]``.

    Examples
    --------
    >>> from graphfit import fit_map, two_wheel_map, wheel_map
    >>> fit_map(wheel_map(4), pins={"hub": (2.5, 2.5)}).pos["hub"]
    (2.5, 2.5)
    >>> fit_map(two_wheel_map()).status
    'infeasible'
    """
    run = Run(Deadline.of(time_limit), seed, progress)
    if "auto" not in (method, solver) and method != solver:
        raise InputError(
            f"solver is another name for method; give one of {method!r} and {solver!r}"
        )
    options = Options(solver if method == "auto" else method, bend_method, shrink, effort)
    of_map, of_graph = encodings_for(encoding, map if is_path(map) else None, path_or_none(graph))
    reading = name_field, snap, strict, overlaps, geographic, layer, of_map, where, dissolve
    regions = as_map(map, MapOptions(*reading))
    # The methods for other shapes leave cycles behind, which must be collected as they go.
    with collector_paused(len(regions) * all(area.is_convex for area in regions.areas)):
        problem, notes, network = build_fit_problem(
            regions,
            graph,
            pins,
            within,
            strict=strict,
            partial=bool(partial),
            encoding=of_graph,
            label_field=label_field,
        )
        bends = bool(bends) or bend_method != "fewest"
        problem = replace(problem, bends=bends, balance=bool(balance))
        problem, margin_notes = with_margin(problem, margin)
        if resize:
            # This imports SciPy, which a plain fitting may never need.
            from graphfit.solvers.fitting.resizing.solve import fit_resized

            result = fit_resized(problem, options, run)
        else:
            result = solve_network(problem, options, run, network.positions)
        result = stating_margin(verified(result))
    result = result.with_network(network).with_provenance(regions.provenance, "map")
    result = replace(
        result, notes=notes + margin_notes + result.notes, runtime=run.deadline.elapsed
    )
    return cast(Result[FitProblem, FitMetrics], result)


def diagnose(map: Any, graph: Any = None, *, encoding: str | None = None) -> Diagnosis:
    """Test the necessary conditions for a fitting, and say which of the paper's theorems apply.

    Parameters
    ----------
    map, graph, encoding
        As for ``fit_map``.

    Examples
    --------
    >>> from graphfit import diagnose, wheel_map
    >>> diagnose(wheel_map()).theorems["lemma 3"]
    "'top' has edges to both 'right' and 'left'"
    """
    from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
    from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination

    problem = fitting_problem(map, graph, encoding=encoding)
    return Examination(Clusters(problem), Run()).diagnosis()
