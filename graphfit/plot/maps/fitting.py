"""Pictures of fittings, of conflicts, and of attempts that fell short."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes

from graphfit.geometry.maps.map import Map
from graphfit.models.drawing import Drawing
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Picture, Scene
from graphfit.plot.maps.balance import balance_scene
from graphfit.plot.maps.chart import Chart, border_width
from graphfit.plot.maps.gadget_roles import draw_roles, roles_size
from graphfit.plot.maps.graph_marks import GraphMarks, Pairs
from graphfit.plot.maps.insets import atlas_layout, plain_layout
from graphfit.plot.maps.label_choice import fitting_labels, region_labels
from graphfit.plot.maps.scales import Styles
from graphfit.plot.maps.viewport import layout_of, page_size, size_of
from graphfit.plot.names.draw import write_names
from graphfit.plot.names.label import Label
from graphfit.plot.names.page_growth import Medium


def map_scene(regions: Map, *, labels: bool = True) -> Picture:
    """The picture of a map alone."""
    return Picture(lambda medium: _bare_map(regions, medium, labels=labels))


def _bare_map(regions: Map, medium: Medium, *, labels: bool) -> Scene:
    shapes = [area.shape for area in regions.areas]
    layout = plain_layout(regions.bounds(), geographic=regions.geographic)
    if medium != "axes":
        layout = atlas_layout(shapes, np.empty((0, 4)), geographic=regions.geographic)
    shapes = layout.moved_shapes(shapes)
    names = region_labels(regions, shapes, range(len(regions)), layout.view) if labels else []
    size = size_of(layout, len(regions), 12)
    return Chart(layout, size, shapes, tints(regions), names).scene(medium)


def scene(result: Result, medium: Medium, *, labels: bool = True, **options: Any) -> Scene:
    """The map with the fitting on it. ``options`` are those of ``chart_of``."""
    problem, details = cast(FitProblem, result.problem), result.details
    if result.status == "infeasible":
        from graphfit.plot.maps.conflicts.scenes import conflict_scene

        return conflict_scene(result, medium, chart_of, labels=labels, **options)
    if "roles" in details:

        def draw(ax: Axes) -> None:
            draw_roles(ax, problem.map, details, result.drawing, labels=labels)
            if result.drawing is None:
                style.caption(ax, f"{result.status}: {result.message}")

        return Scene(roles_size(problem.map, details, medium), draw)
    if "cuts" in details:
        return balance_scene(result, medium, chart_of, labels=labels, **options)
    return chart_of(result, labels=labels, insets=medium != "axes", **options).scene(medium)


def chart_of(
    result: Result,
    *,
    labels: bool = True,
    insets: bool = False,
    colours: Mapping[Any, Any] | None = None,
    whole_map: bool = False,
    view: style.Bounds | None = None,
    alerts: Pairs = (),
    **styles: Any,
) -> Chart:
    """``colours`` gives some regions a colour by name. A conflict has a ``view`` and ``alerts``.

    ``styles`` are the fields of ``Styles``, with ``colour`` or ``color``.
    """
    problem = cast(FitProblem, result.problem)
    chosen = Styles(**{name.replace("color", "colour"): value for name, value in styles.items()})
    regions, marks, at_fault = (
        problem.map,
        _marks(result, problem, chosen, alerts),
        _at_fault(result, problem),
    )
    # Tints would compete with colours that mean something.
    is_network = problem.partial and marks and marks.network.positions
    is_busy = chosen.edge_colour or chosen.node_colour or is_network
    fills = [style.FADED] * len(regions) if at_fault or is_busy else tints(regions)
    for number in at_fault:
        fills[number] = style.ALERT_TINT
    for name, colour in (colours or {}).items():
        fills[regions.number(name)] = colour
    ties = marks.extents() if marks and insets and not at_fault else None
    layout = layout_of(result, whole_map=whole_map, ties=ties)
    if view:
        layout = plain_layout(view, geographic=regions.geographic)
    shapes = layout.moved_shapes([area.shape for area in regions.areas])
    if marks and layout.insets:
        marks.move(layout.moved)
    fences = [
        a.shape for n, a in problem.within.items() if a.shape != problem.area_of(n).polygons[0]
    ]

    def underlay(ax: Axes) -> None:
        hatching: dict[str, Any] = {"hatch": "////", "linestyle": "dashed", "zorder": 2}
        style.fill_shapes(ax, layout.moved_shapes(fences), ["none"], **hatching)
        _outline(ax, regions, at_fault)

    names: list[Label] = []
    faint: list[Label] = []
    if labels and marks:
        names, faint = fitting_labels(problem, marks, shapes, layout.view)
    elif labels:
        names = region_labels(regions, shapes, range(len(regions)), layout.view)
    caption = "" if result.drawing else f"{result.status}: {result.message}"
    size = page_size(result, layout)
    return Chart(layout, size, shapes, fills, names, marks, underlay, caption, faint)


def _at_fault(result: Result, problem: FitProblem) -> Sequence[int]:
    return problem.regions_at_fault(result) if result.status == "infeasible" else []


def _marks(result: Result, problem: FitProblem, styles: Styles, alerts: Pairs) -> GraphMarks | None:
    """The drawing; or else the best attempt or a stand-in, with the edges at fault."""
    network, graph = result.network, problem.graph
    if result.drawing is not None:
        unfitted = set(unfitted_in(result.details, graph))
        return GraphMarks(graph, result.drawing, network, styles, unfitted)
    from graphfit.explaining.stand_ins import stand_in  # This imports solvers.

    if "attempt" in result.details:
        positions = dict(zip(graph.nodes, map(tuple, result.details["attempt"]), strict=True))
        drawing: Drawing | None = Drawing.straight(positions, graph.edges)
    else:
        drawing = stand_in(problem, network)
    # The caption takes the place of a legend.
    plain = Styles(arrows=styles.arrows)
    alerts = alerts or set(graph.pairs_for(result.details.get("resisting_edges", [])))
    return None if drawing is None else GraphMarks(graph, drawing, network, plain, alerts=alerts)


def paint_map(ax: Axes, regions: Map, fills: Sequence[Any], view: style.Bounds) -> None:
    """Fill the regions, and frame the axes on ``view``."""
    style.fill_areas(ax, regions.areas, fills, linewidth=border_width(len(regions)))
    style.frame(ax, view, aspect=style.aspect_of(view, geographic=regions.geographic))


def write_region_names(ax: Axes, regions: Map, numbers: Sequence[int]) -> None:
    """Name these regions on axes that are framed already, with a key if need be."""
    shapes, (x0, y0, x1, y1) = [area.shape for area in regions.areas], ax.viewLim.extents
    write_names(ax, region_labels(regions, shapes, numbers, (x0, y0, x1, y1)), complete=True)


def _outline(ax: Axes, regions: Map, conflict: Sequence[int]) -> None:
    areas = [regions.areas[number] for number in conflict]
    style.fill_areas(ax, areas, ["none"], edgecolor=style.ALERT, linewidth=0.9, zorder=2)


def tints(regions: Map) -> list[str]:
    """Tints that differ between neighbours and are used about equally."""
    neighbours: list[list[int]] = [[] for _ in regions.areas]
    for region, other in regions.doors:
        neighbours[region].append(other)
    # Regions with few neighbours are set aside, and tinted last: a tint is always left for them.
    counts, most = [len(around) for around in neighbours], len(style.TINTS) - 1
    order = [region for region, count in enumerate(counts) if count <= most]
    for region in order:
        for other in neighbours[region]:
            counts[other] -= 1
            if counts[other] == most:
                order.append(other)
    order += [region for region, count in enumerate(counts) if count > most]
    chosen, uses = [""] * len(order), dict.fromkeys(style.TINTS, 0)
    for region in reversed(order):
        beside = {chosen[other] for other in neighbours[region]}
        chosen[region] = min(
            [t for t in style.TINTS if t not in beside] or uses, key=uses.__getitem__
        )
        uses[chosen[region]] += 1
    return chosen
