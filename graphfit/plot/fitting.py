"""Pictures of fittings, of conflicts, and of attempts that fell short."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import networkx as nx
import shapely
from matplotlib.axes import Axes

from graphfit.geometry.maps.map import Map
from graphfit.models.drawing import Drawing
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot import style
from graphfit.plot.balance import draw_balance
from graphfit.plot.figures import Scene
from graphfit.plot.framing import figure_size as figure_size
from graphfit.plot.framing import network_of, size_of, view_of
from graphfit.plot.labels import Label, place_labels
from graphfit.plot.networks import Marks
from graphfit.plot.roles import draw_roles
from graphfit.plot.scales import Styles, degrees

_MOST_LABELS_WITH_LEADERS = 80
_MOST_LABELS = 400
_MOST_HUBS = 60
_ZOOM_BELOW = 0.3
_FEW_NAMES = 12


def map_scene(regions: Map, *, labels: bool = True) -> Scene:
    """The picture of a map alone."""

    def draw_regions(ax: Axes) -> None:
        paint_map(ax, regions, _tints(regions), regions.bounds())
        write_region_names(ax, regions, range(len(regions)) if labels else ())

    return Scene(size_of(regions, regions.bounds(), len(regions), 12), draw_regions)


def draw(
    result: Result,
    ax: Axes,
    *,
    labels: bool = True,
    colours: Mapping[Any, Any] | None = None,
    whole_map: bool = False,
    **styles: Any,
) -> None:
    """Draw the map with the fitting on it. ``colours`` gives some regions a colour by name.

    ``styles`` are the fields of ``Styles``, with ``colour`` or ``color``.
    """
    problem = cast(FitProblem, result.problem)
    chosen = Styles(**{name.replace("color", "colour"): value for name, value in styles.items()})
    at_fault = problem.regions_at_fault(result) if result.status == "infeasible" else []
    if "roles" in result.details:
        draw_roles(ax, problem.map, result.details, result.drawing, at_fault, labels=labels)
    elif "cuts" in result.details:

        def paint(panel: Axes, drawing: Drawing) -> None:
            shown = replace(result, drawing=drawing)
            _draw_map(panel, shown, problem.map.bounds(), colours or {}, chosen, labels=False)

        draw_balance(ax, result, problem, paint)
    else:
        _draw_map(ax, result, view_of(result, whole_map), colours or {}, chosen, labels=labels)
    if result.drawing is None:
        style.caption(ax, f"{result.status}: {result.message}")


def _draw_map(
    ax: Axes,
    result: Result,
    view: style.Bounds,
    colours: Mapping[Any, Any],
    styles: Styles,
    *,
    labels: bool,
) -> None:
    problem = cast(FitProblem, result.problem)
    regions, marks = problem.map, _marks(result, problem, styles)
    at_fault = problem.regions_at_fault(result) if result.status == "infeasible" else []
    # Tints would compete with colours that mean something.
    is_busy = (
        styles.edge_colour
        or styles.node_colour
        or (problem.partial and marks and marks.network.positions)
    )
    fills = [style.FADED] * len(regions) if at_fault or is_busy else _tints(regions)
    for number in at_fault:
        fills[number] = style.ALERT_TINT
    for name, colour in colours.items():
        fills[regions.number(name)] = colour
    paint_map(ax, regions, fills, view)
    fences = [a for n, a in problem.within.items() if a.shape != problem.area_of(n).polygons[0]]
    hatching: dict[str, Any] = {"hatch": "////", "linestyle": "dashed", "zorder": 2}
    style.fill_areas(ax, fences, ["none"], **hatching)
    close_up = _draw_conflict(ax, problem, at_fault, fills, marks) if at_fault else None
    if marks:
        sizes = marks.draw(ax)
        if labels and close_up is None:
            _name_nodes(ax, problem, marks, sizes)
    elif labels and close_up is None:
        write_region_names(ax, regions, range(len(regions)))
    if labels and close_up is not None:
        write_region_names(close_up, regions, at_fault)


def _marks(result: Result, problem: FitProblem, styles: Styles) -> Marks | None:
    """The drawing; or else the best attempt or a sketch, with the edges at fault."""
    network, graph = network_of(result), problem.graph
    if result.drawing is not None:
        unfitted = set(unfitted_in(result.details, graph.nodes))
        return Marks(graph, result.drawing, network, styles, unfitted)
    from graphfit.plot.faults import edges_at_fault, sketch  # These import solvers.

    if "attempt" in result.details:
        positions = dict(zip(graph.nodes, map(tuple, result.details["attempt"]), strict=True))
        drawing: Drawing | None = Drawing.straight(positions, graph.edges)
    else:
        drawing = sketch(problem, network)
    # The caption takes the place of a legend.
    plain = Styles(arrows=styles.arrows)
    alerts = edges_at_fault(result, problem)
    return None if drawing is None else Marks(graph, drawing, network, plain, alerts=alerts)


def paint_map(ax: Axes, regions: Map, fills: Sequence[Any], view: style.Bounds) -> None:
    """Fill the regions, and frame the axes on ``view``."""
    linewidth = 0.6 if len(regions) < 300 else 0.3 if len(regions) < 1500 else 0.15
    style.fill_areas(ax, regions.areas, fills, linewidth=linewidth)
    style.frame(ax, view, aspect=style.aspect_of(view, geographic=regions.geographic))


def _name_nodes(
    ax: Axes, problem: FitProblem, marks: Marks, sizes: Mapping[Hashable, float]
) -> None:
    """Nodes that stand for a region, or few nodes, are all named; of a network, its hubs."""
    pos, counts = marks.drawing.pos, degrees(problem.graph)
    nodes = [
        node for node, faint in zip(problem.graph.nodes, marks.faint, strict=True) if not faint
    ]
    population = Counter(problem.region_of.values())
    named = [n for n in nodes if len(nodes) <= 40 or population[problem.region_of[n]] == 1]
    regions: Sequence[int] = range(len(problem.map))
    is_network = marks.network.positions and (problem.is_clustered or len(nodes) <= _MOST_HUBS)
    if is_network and max(len(nodes), len(problem.map)) > _FEW_NAMES:
        named = sorted(nodes, key=lambda node: (-sizes[node], -counts[node]))[:_MOST_HUBS]
        regions = []
    elif marks.alerts and len(nodes) > _MOST_LABELS_WITH_LEADERS:
        ends = {end for edge in marks.alerts for end in edge}
        named, regions = [node for node in nodes if node in ends], []
    spoken_for = {problem.region_of[n] for n in named if population[problem.region_of[n]] == 1}
    if marks.network.positions:
        own = (
            n for n in named if problem.graph.label(n) == problem.map.label(problem.region_name(n))
        )
        spoken_for = {problem.region_of[node] for node in own}
    texts = [
        Label(problem.graph.label(n), pos[n], problem.area_of(n).shape, radius=sizes[n] / 2)
        for n in named
    ]
    texts += _region_labels(problem.map, [r for r in regions if r not in spoken_for])
    # Among thousands of lines, no place is clear, and a name is better near its dot.
    lines = marks.lines if len(marks.unfitted) + len(marks.alerts) <= _MOST_LABELS else None
    _write(ax, texts, dots=[pos[node] for node in nodes], lines=lines)


def _draw_conflict(
    ax: Axes,
    problem: FitProblem,
    conflict: Sequence[int],
    fills: Sequence[Any],
    marks: Marks | None,
) -> Axes | None:
    """Outline the regions at fault. If they are small, add a close-up and return it."""
    regions = problem.map
    areas = [regions.areas[number] for number in conflict]
    outline: dict[str, Any] = {"edgecolor": style.ALERT, "linewidth": 0.9, "zorder": 2}
    style.fill_areas(ax, areas, ["none"], **outline)
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    x0, y0, x1, y1 = regions.bounds(conflict)
    side = max(x1 - x0, y1 - y0) * 1.1
    is_widespread = marks and any(
        problem.region_of[end] not in conflict for edge in marks.alerts for end in edge
    )
    if is_widespread or side >= _ZOOM_BELOW * max(right - left, top - bottom):
        return None
    # The close-up covers the corner farthest from the conflict.
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    corner = 0.03 if 2 * x > left + right else 0.5, 0.03 if 2 * y > bottom + top else 0.5
    close_up = ax.inset_axes((*corner, 0.47, 0.47))
    paint_map(close_up, regions, fills, (x - side / 2, y - side / 2, x + side / 2, y + side / 2))
    style.fill_areas(close_up, areas, ["none"], **outline)
    if marks:
        marks.draw(close_up)
    close_up.set_axis_on()
    close_up.set(xticks=[], yticks=[])
    ax.indicate_inset_zoom(close_up, edgecolor=style.INK, alpha=0.8)
    return close_up


def write_region_names(ax: Axes, regions: Map, numbers: Sequence[int]) -> None:
    """Name these regions, as far as there is room."""
    _write(ax, _region_labels(regions, numbers))


def _region_labels(regions: Map, numbers: Sequence[int]) -> list[Label]:
    labels = []
    for number in sorted(numbers, key=lambda n: -regions.areas[n].shape.area)[:_MOST_LABELS]:
        polygon = regions.areas[number].polygons[0]
        middle = polygon.centroid
        if not regions.areas[number].is_convex:
            middle = shapely.get_point(shapely.maximum_inscribed_circle(polygon), 0)
        labels.append(
            Label(regions.label(regions.names[number]), (middle.x, middle.y), polygon, centred=True)
        )
    return labels


def _write(ax: Axes, labels: list[Label], **obstacles: Any) -> None:
    (x0, x1), (y0, y1) = ax.get_xlim(), ax.get_ylim()
    labels = [x for x in labels if x0 <= x.point[0] <= x1 and y0 <= x.point[1] <= y1]
    few = len(labels) <= _MOST_LABELS_WITH_LEADERS
    labels = sorted((x for x in labels if x.text), key=lambda x: -x.home.area)[:_MOST_LABELS]
    place_labels(ax, labels, size=8.5 if len(labels) <= 20 else 7, leaders=few, **obstacles)


def _tints(regions: Map) -> list[str]:
    """Tints that differ between neighbours and are used about equally."""
    graph: nx.Graph[int] = nx.empty_graph(len(regions))
    graph.add_edges_from(regions.doors)
    chosen: dict[int, str] = {}
    uses: Counter[str] = Counter()
    for region in nx.coloring.strategy_smallest_last(graph, {}):
        beside = {chosen.get(other) for other in graph[region]}
        chosen[region] = min(style.TINTS, key=lambda tint: (tint in beside, uses[tint]))
        uses[chosen[region]] += 1
    return [chosen[region] for region in range(len(regions))]
