"""The scene of a fitting, of a conflict, or of an attempt that fell short."""

from collections.abc import Collection, Hashable, Mapping
from typing import Any, cast

from graphfit.interactive.maps import map_ground, paint_roles
from graphfit.interactive.networks import describe_network, follow_styles
from graphfit.interactive.scene import WebGround, WebPen, WebScene, flat, rings_of, spacing_of
from graphfit.models.drawing import Drawing
from graphfit.models.graph import degrees
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.fitting import tints
from graphfit.plot.maps.graph_marks import UNFITTED
from graphfit.plot.maps.scales import Styles
from graphfit.plot.maps.viewport import view_of

_LINE, _DOT = WebPen(style.INK, depth=1), WebPen(fill=style.INK)
_FAINT_LINE = WebPen("#b4bac2", width=0.6, depth=-1)
_FAINT_DOT = WebPen(fill="#9aa3ad", width=0.55, depth=-1)
_HOPELESS = WebPen(style.ALERT, width=1.5, dashes=(6, 3), depth=2)
_AT_FAULT = WebPen(style.ALERT, style.ALERT_TINT, depth=1)
_CUT = WebPen("#d9480f", width=2.2)
_FENCE = WebPen(style.BORDER, dashes=(4, 3))
_MOST_DASHED = 400
_MANY_LONE = 20
_HUBS = 15


def ground_of(result: Result, *, whole_map: bool = False, **_: Any) -> WebGround:
    """The map."""
    regions = cast(FitProblem, result.problem).map
    return map_ground(regions, view_of(result, whole_map), result.details.get("roles", ()))


def scene_of(
    result: Result,
    *,
    labels: bool = True,
    colours: Mapping[Any, Any] | None = None,
    whole_map: bool = False,
    attempt: Drawing | None = None,
    **styles: Any,
) -> WebScene:
    """Takes the options of a picture. ``attempt`` is shown if the result has no drawing."""
    problem, scene = cast(FitProblem, result.problem), WebScene.of(result)
    chosen = Styles(**{name.replace("color", "colour"): value for name, value in styles.items()})
    is_busy = bool(chosen.edge_colour or chosen.node_colour)
    is_busy |= problem.partial and bool(result.network.positions)
    _paint_regions(scene, result, problem, colours or {}, is_busy=is_busy)
    if drawing := result.drawing or attempt or attempt_of(result):
        scene.put_graph(problem.graph, drawing)
        _paint_graph(scene, result, problem, drawing, is_stand_in=not (result.drawing or attempt))
        describe_network(scene, problem, result.network, drawing)
        follow_styles(scene, problem.graph, result.network, drawing, chosen)
    elif "roles" not in result.details:
        scene.nodes.spacing = spacing_of([], problem.map.bounds())
    if not labels:
        scene.nodes.named_from, scene.texts = 1e300, []
    return scene


def attempt_of(result: Result) -> Drawing | None:
    """For a result without a drawing: the solver's best attempt, or a stand-in."""
    from graphfit.explaining.stand_ins import stand_in  # This imports solvers.

    problem = cast(FitProblem, result.problem)
    if "attempt" in result.details:
        points = map(tuple, result.details["attempt"])
        positions = dict(zip(problem.graph.nodes, points, strict=True))
        return Drawing.straight(positions, problem.graph.edges)
    return None if "roles" in result.details else stand_in(problem, result.network)


def _paint_regions(
    scene: WebScene,
    result: Result,
    problem: FitProblem,
    colours: Mapping[Any, Any],
    *,
    is_busy: bool,
) -> None:
    from matplotlib.colors import to_hex

    regions = problem.map
    conflict = problem.regions_at_fault(result) if result.status == "infeasible" else []
    if "roles" in result.details:
        paint_roles(scene, regions, result.details)
    else:
        fills = [style.FADED] * len(regions) if conflict or is_busy else tints(regions)
        scene.region_pens = [scene.pen(WebPen(style.BORDER, fill)) for fill in fills]
    if conflict:
        text = "the conflict: these regions alone have no fitting"
        scene.legend.append((text + " with the pins" * bool(problem.pins), scene.pen(_AT_FAULT)))
        x0, y0, x1, y1 = regions.bounds(conflict)
        margin = 0.08 * max(x1 - x0, y1 - y0)
        scene.focus = x0 - margin, y0 - margin, x1 + margin, y1 + margin
        known = list(scene.pens)
        for region in conflict:
            own = _AT_FAULT
            if "roles" in result.details:
                own = own._replace(fill=known[scene.region_pens[region]].fill, width=2)
            scene.region_pens[region] = scene.pen(own)
    for name, colour in colours.items():
        own = WebPen(style.BORDER, to_hex(colour, keep_alpha=True))
        scene.region_pens[regions.number(name)] = scene.pen(own)


def _paint_graph(
    scene: WebScene, result: Result, problem: FitProblem, drawing: Drawing, *, is_stand_in: bool
) -> None:
    graph, region, counts = problem.graph, problem.region_of, degrees(problem.graph)
    faint = _background(result, problem, is_stand_in=is_stand_in)
    unfitted = set(unfitted_in(result.details, graph))
    # Thousands of curves show their flow only if each is faint.
    opacity = round(220 * min(1, 150 / max(len(unfitted), 1)) ** 0.35)
    dashes = (5, 3) if len(unfitted) <= _MOST_DASHED else ()
    unfitted_pen = WebPen(f"{UNFITTED}{opacity:02x}", dashes=dashes)
    loose, suspects = [], []
    for index, edge in enumerate(drawing.edges):
        u, v = edge.source, edge.target
        pen = _FAINT_LINE if u in faint or v in faint else _LINE
        if unfitted and frozenset((u, v)) in unfitted:
            pen = unfitted_pen
            loose.append(index)
        elif region[u] != region[v] and (region[u], region[v]) not in problem.map.doors:
            pen = _HOPELESS
            loose.append(index)
        elif not result.drawing and not (is_stand_in and pen is _FAINT_LINE):
            suspects.append(index)
        scene.edges.pens.append(scene.pen(pen))
    if unfitted:
        scene.legend.append((f"fitted ({len(graph.edges) - len(loose):,})", scene.pen(_LINE)))
        scene.legend.append((f"unfitted ({len(loose):,})", scene.pen(unfitted_pen)))
    elif loose:
        scene.legend.append((f"no common border ({len(loose):,})", scene.pen(_HOPELESS)))

    nodes, number = scene.nodes, {node: index for index, node in enumerate(graph.nodes)}
    nodes.pens = [scene.pen(_FAINT_DOT if node in faint else _DOT) for node in graph.nodes]
    is_network = bool(result.network.positions) or problem.is_clustered
    sizes = [area.shape.area for area in problem.map.areas]
    named = (node for node in graph.nodes if node not in faint or "roles" not in result.details)
    ranked = sorted(named, key=lambda n: (n in faint, -counts[n] * is_network, -sizes[region[n]]))
    nodes.named = [number[node] for node in ranked if graph.label(node)]
    nodes.hubs = _HUBS if result.network.positions else 0
    if "roles" not in result.details:
        pos = drawing.pos
        places = flat(pos[node] for node in graph.nodes if counts[node] or node not in faint)
        nodes.spacing = spacing_of(places, problem.map.bounds())
    fences = {number[node]: rings_of(area) for node, area in problem.within.items()}
    scene.fitting = {
        "regions": [region[node] for node in graph.nodes],
        "fences": fences,
        "loose": loose,
        "suspects": suspects,
        "pinned": [number[node] for node in problem.pins],
        "clustered": problem.is_clustered,
        "may_cross": problem.is_clustered or problem.bends,
        "variables": {},
    }
    for node, area in problem.within.items():
        if area.shape != problem.area_of(node).polygons[0]:
            scene.shapes.append(scene.shape(fences[number[node]], _FENCE))
    _paint_cuts(scene, result, drawing)


def _background(result: Result, problem: FitProblem, *, is_stand_in: bool) -> Collection[Hashable]:
    """Fillers; or what lies outside a conflict; or a table's many unused rows."""
    nodes, region = problem.graph.nodes, problem.region_of
    if roles := result.details.get("roles"):
        return {node for node in nodes if roles[region[node]] == "filler"}
    if is_stand_in and result.conflict:
        conflict = set(problem.regions_at_fault(result))
        return {node for node in nodes if region[node] not in conflict}
    counts = degrees(problem.graph)
    lone = {node for node in nodes if not counts[node]}
    return lone if len(lone) > _MANY_LONE and counts and result.network.positions else ()


def _paint_cuts(scene: WebScene, result: Result, drawing: Drawing) -> None:
    if cuts := result.details.get("cuts"):
        pos, node_for = drawing.pos, result.problem.graph.node_for
        for cut in cuts:
            path = flat(pos[node_for(step)] for step in cut["path"] if step is not None)
            scene.shapes.append(scene.shape([path], _CUT))
        scene.legend.append(("cut", scene.pen(_CUT)))
