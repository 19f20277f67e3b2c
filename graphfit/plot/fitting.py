"""Pictures of fittings, of conflicts, and of attempts that fell short."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import networkx as nx
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from graphfit.geometry.maps.map import Map
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import key_from_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot import style
from graphfit.plot.balance import draw_balance
from graphfit.plot.figures import Scene
from graphfit.plot.labels import Label, place_labels
from graphfit.plot.roles import draw_roles, roles_size

_MOST_LABELS_WITH_LEADERS = 80
_MOST_LABELS = 400
_ZOOM_BELOW = 0.3
_REGION_INCHES = 0.12
_POSTER_INCHES = 40


def figure_size(result: Result) -> tuple[float, float]:
    """Larger for more regions and nodes, up to a poster."""
    problem = cast(FitProblem, result.problem)
    if "roles" in result.details:
        return roles_size(problem.map, result.details)
    items = max(len(problem.map), len(problem.graph.nodes) / 4)
    width, height = _size(problem.map, items, 9 if result.conflict else 16)
    if len(problem.map) > _MOST_LABELS and result.drawing is not None:
        # Far islands can leave thousands of regions a small share of the page.
        x0, _, x1, _ = problem.map.bounds()
        typical = np.median(shapely.area(list(problem.map.values()))) ** 0.5 / (x1 - x0) * width
        growth = float(np.clip(_REGION_INCHES / typical, 1, _POSTER_INCHES / max(width, height)))
        width, height = width * growth, height * growth
    panels = 2 if "unbalanced_cuts" in result.details else 1
    return width * panels**0.5, height / panels**0.5


def map_scene(regions: Map, *, labels: bool = True) -> Scene:
    """The picture of a map alone."""

    def draw_regions(ax: Axes) -> None:
        paint_map(ax, regions, _tints(regions), regions.bounds())
        write_region_names(ax, regions, range(len(regions)) if labels else ())

    return Scene(_size(regions, len(regions), 12), draw_regions)


def _size(regions: Map, items: float, most_inches: float) -> tuple[float, float]:
    aspect = style.aspect_of(regions.bounds(), geographic=regions.geographic)
    width, height = style.size_for(regions.bounds(), 1, aspect=aspect)
    inches = min(most_inches, (3.5 + 0.65 * items**0.5) / (width * height) ** 0.5)
    return width * inches, height * inches


def draw(
    result: Result,
    ax: Axes,
    *,
    labels: bool = True,
    colours: Mapping[Any, Any] | None = None,
) -> None:
    """Draw the map with the fitting on it. ``colours`` gives some regions a colour by name."""
    problem = cast(FitProblem, result.problem)
    at_fault = problem.regions_at_fault(result) if result.status == "infeasible" else []
    if "roles" in result.details:
        draw_roles(ax, problem.map, result.details, result.drawing, at_fault, labels=labels)
    elif "cuts" in result.details:

        def paint(panel: Axes, drawing: Drawing) -> None:
            _draw_map(panel, replace(result, drawing=drawing), [], colours or {}, labels=False)

        draw_balance(ax, result, problem, paint)
    else:
        _draw_map(ax, result, at_fault, colours or {}, labels=labels)
    if result.drawing is None:
        style.caption(ax, f"{result.status}: {result.message}")


def _draw_map(
    ax: Axes, result: Result, at_fault: list[int], colours: Mapping[Any, Any], *, labels: bool
) -> None:
    problem = cast(FitProblem, result.problem)
    regions = problem.map
    fills = [style.FADED] * len(regions) if at_fault else _tints(regions)
    for number in at_fault:
        fills[number] = style.ALERT_TINT
    for name, colour in colours.items():
        fills[regions.number(name)] = colour
    paint_map(ax, regions, fills, regions.bounds())
    hatching: dict[str, Any] = {"hatch": "////", "linestyle": "dashed", "zorder": 2}
    style.fill_areas(ax, problem.within.values(), ["none"], **hatching)
    if at_fault:
        _draw_conflict(ax, problem, at_fault, fills, labels=labels)
    elif result.drawing is not None:
        draw_graph(ax, problem, result.drawing, labels=labels)
    elif "attempt" in result.details:
        positions = dict(
            zip(problem.graph.nodes, map(tuple, result.details["attempt"]), strict=True)
        )
        resisting = [tuple(map(key_from_json, e)) for e in result.details["resisting_edges"]]
        attempt = Drawing.straight(positions, problem.graph.edges)
        draw_graph(ax, problem, attempt, labels=labels, alerts=resisting)
    elif labels:
        write_region_names(ax, regions, range(len(regions)))


def paint_map(ax: Axes, regions: Map, fills: Sequence[Any], view: style.Bounds) -> None:
    """Fill the regions, and frame the axes on ``view``."""
    linewidth = 0.6 if len(regions) < 300 else 0.3 if len(regions) < 1500 else 0.15
    style.fill_areas(ax, regions.areas, fills, linewidth=linewidth)
    style.frame(ax, view, aspect=style.aspect_of(view, geographic=regions.geographic))


def draw_graph(
    ax: Axes,
    problem: FitProblem,
    drawing: Drawing,
    *,
    labels: bool,
    alerts: Sequence[tuple[Hashable, ...]] = (),
) -> None:
    """Draw nodes and edges over a painted map, with the edges ``alerts`` in red."""
    pos = drawing.pos
    weight = float(np.clip((60 / max(len(pos), 1)) ** 0.35, 0.15, 1))
    lines = [[(float(x), float(y)) for x, y in edge.points] for edge in drawing.edges]
    broken = set(alerts)
    alerted = [(edge.source, edge.target) in broken for edge in drawing.edges]
    ax.add_collection(
        LineCollection(
            lines,
            colors=[style.ALERT if alert else style.INK for alert in alerted],
            linewidths=[1.8 if alert else 0.9 * weight for alert in alerted],
            linestyles=["dashed" if alert else "solid" for alert in alerted] or "solid",
            zorder=3,
        ),
        autolim=False,
    )
    xs, ys = np.reshape(list(pos.values()), (-1, 2)).T
    size, rim = 22 * weight**2, 0.6 * weight
    ax.scatter(xs, ys, size, color=style.INK, edgecolors="white", linewidths=rim, zorder=4)
    if not labels:
        return
    population = Counter(problem.region_of.values())
    named = [n for n in pos if len(pos) <= 40 or population[problem.region_of[n]] == 1]
    texts = [Label(problem.graph.label(n), pos[n], problem.area_of(n).shape) for n in named]
    spoken_for = {problem.region_of[n] for n in named if population[problem.region_of[n]] == 1}
    texts += _region_labels(
        problem.map, [r for r in range(len(problem.map)) if r not in spoken_for]
    )
    _write(ax, texts, dots=list(pos.values()), lines=lines)


def _draw_conflict(
    ax: Axes, problem: FitProblem, conflict: Sequence[int], fills: Sequence[Any], *, labels: bool
) -> None:
    regions = problem.map
    areas = [regions.areas[number] for number in conflict]
    outline: dict[str, Any] = {"edgecolor": style.ALERT, "linewidth": 0.9, "zorder": 2}
    style.fill_areas(ax, areas, ["none"], **outline)
    whole, (x0, y0, x1, y1) = regions.bounds(), regions.bounds(conflict)
    side = max(x1 - x0, y1 - y0) * 1.1
    if side < _ZOOM_BELOW * max(whole[2] - whole[0], whole[3] - whole[1]):
        # The close-up covers the corner farthest from the conflict.
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        left = 0.03 if 2 * x > whole[0] + whole[2] else 0.5
        bottom = 0.03 if 2 * y > whole[1] + whole[3] else 0.5
        close_up = ax.inset_axes((left, bottom, 0.47, 0.47))
        paint_map(
            close_up, regions, fills, (x - side / 2, y - side / 2, x + side / 2, y + side / 2)
        )
        style.fill_areas(close_up, areas, ["none"], **outline)
        close_up.set_axis_on()
        close_up.set(xticks=[], yticks=[])
        ax.indicate_inset_zoom(close_up, edgecolor=style.INK, alpha=0.8)
        ax, shown = close_up, conflict
    else:
        shown = range(len(regions)) if len(regions) <= _MOST_LABELS_WITH_LEADERS else conflict
    if labels:
        write_region_names(ax, regions, shown)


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
