"""The scene of a fitting, of a conflict, or of an attempt that fell short."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, cast

import numpy as np
from matplotlib.colors import to_rgba, to_rgba_array

from graphfit.errors import give_note
from graphfit.explaining.steps import Explanation
from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.drawing import Drawing
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scales import MISSING, Scale, Styles
from graphfit.plot.maps.scene.marks import (
    AT_SOURCE,
    AT_TARGET,
    UNUSED,
    Flags,
    GraphMarks,
    Key,
    Layer,
    MapScene,
    RegionStyle,
    colour_codes,
    graph_geometry,
)
from graphfit.plot.maps.scene.overlays import overlays_of
from graphfit.plot.maps.scene.regions import gadget_map, plain_map
from graphfit.plot.maps.scene.sizes import thinning

_Pairs: TypeAlias = Collection[frozenset[Hashable]]

AT_FAULT = RegionStyle(style.ALERT_TINT, style.ALERT, 0.9, layer=1)
_UNFITTED, _BACKGROUND = "#c2571a", "#b4bac2"
# Opacities: of a few unfitted edges or edges at fault, and of the others beside edges at fault.
_SET_APART, _BESIDE_FAULT = 0.85, 0.4
# Powers of the thinning. Lines that show an attribute fade less, or it could not be read.
_FADING, _FADING_WITH_ATTRIBUTE = 0.8, 0.4
# Among more lines than this, dashes blur into noise.
_MOST_DASHED = 400
# A few nodes without edges are islands. Many are a table's unused rows, and drown the network.
_MANY_UNUSED = 20


def fitting_scene(
    result: Result,
    explanation: Explanation,
    *,
    labels: bool = True,
    colours: Mapping[Any, Any] | None = None,
    interactive: bool = False,
    **styles: Any,
) -> MapScene:
    """The map, with the drawing on it, or else with what ``explanation`` has in its place.

    ``colours`` fills regions by name, and ``styles`` are the fields of ``Styles``, with ``colour``
    or ``color``. ``interactive`` matters only without a drawing. A still picture is then a
    close-up of the edges and doors at fault. The page shows the whole map, so what is outside the
    conflict recedes; and its script reddens edges as vertices move, so only those that no move
    could mend are marked.
    """
    problem = cast(FitProblem, result.problem)
    chosen = Styles(**{name.replace("color", "colour"): value for name, value in styles.items()})
    if not (result.drawing or interactive):
        chosen = Styles(arrows=chosen.arrows)  # A caption takes the place of the legend.
    conflict = problem.regions_at_fault(result) if result.status == "infeasible" else []
    drawing = result.drawing or explanation.drawing
    if "roles" in result.details and (interactive or not conflict):
        scene = gadget_map(problem.map, result.details, labels=labels, with_vertices=bool(drawing))
        background = {n for n, role in enumerate(result.details["roles"]) if role == "filler"}
    else:
        # Tints would compete with colours that mean something.
        is_network = problem.partial and result.network.positions
        is_busy = conflict or is_network or chosen.edge_colour or chosen.node_colour
        scene, background = plain_map(problem.map, tinted=not is_busy), set()
        if interactive and result.conflict and drawing is explanation.stand_in:
            background = set(range(len(problem.map))).difference(conflict)
    scene = replace(
        scene,
        regions=_region_styles(scene, problem, conflict, colours or {}),
        overlays=overlays_of(result, () if interactive else _doors_at_fault(explanation)),
    )
    if conflict and interactive:
        text = "the conflict: these regions alone have no fitting"
        key = text + " with the pins" * bool(problem.pins), AT_FAULT
        scene = replace(scene, region_keys=[*scene.region_keys, key])
    if drawing is None:
        return scene
    at_fault = _doorless(result) if interactive else _blamed(result, explanation)
    graph = _graph_marks(result, drawing, chosen, at_fault, background, apart=not interactive)
    if at_fault and interactive:
        text = f"no common border ({len(at_fault):,})"
        graph = replace(graph, keys=[Key(text, style.ALERT, 1, dashed=True)])
    return replace(scene, graph=graph)


def _region_styles(
    scene: MapScene, problem: FitProblem, conflict: Sequence[int], colours: Mapping[Any, Any]
) -> list[RegionStyle]:
    regions = list(scene.regions)
    for number in conflict:
        # A gadget keeps the colour of its role, so its border alone must stand out.
        gadget = AT_FAULT._replace(fill=regions[number].fill, width=1.2)
        regions[number] = gadget if scene.gadget_width else AT_FAULT
    for name, colour in colours.items():
        number = problem.map.number(name)
        regions[number] = regions[number]._replace(fill=colour_codes(to_rgba_array(colour))[0])
    return regions


def _doors_at_fault(explanation: Explanation) -> list[Any]:
    return [path for step in explanation.steps[-1:] for door in step.doors for path in door.paths]


def _blamed(result: Result, explanation: Explanation) -> _Pairs:
    """The edges that the proof ends with, or else those that resisted the search."""
    told = {frozenset(edge[:2]) for step in explanation.steps[-1:] for edge in step.edges}
    return told or set(result.problem.graph.pairs_for(result.details.get("resisting_edges", [])))


def _doorless(result: Result) -> _Pairs:
    """In a result without a drawing, the edges whose regions have no common border."""
    problem = cast(FitProblem, result.problem)
    region, doors = problem.region_of, problem.map.doors
    return {
        frozenset((u, v))
        for u, v in (() if result.drawing else problem.graph.edges)
        if region[u] != region[v] and (region[u], region[v]) not in doors
    }


def _graph_marks(
    result: Result,
    drawing: Drawing,
    styles: Styles,
    at_fault: _Pairs,
    background: Collection[int],
    *,
    apart: bool,
) -> GraphMarks:
    """``background`` has the regions whose vertices and edges recede.

    If ``apart``, an edge of the drawing may become several strands.
    """
    problem, network = cast(FitProblem, result.problem), result.network
    graph = problem.graph
    points, ends, lines = graph_geometry(graph, drawing)
    links = [(edge.source, edge.target) for edge in drawing.edges]
    strands = styles.strands(links, network, apart=apart)
    scales = styles.scales(graph, network, strands)
    for doubt in styles.doubts(network):
        give_note(doubt)

    recedes = np.array([problem.region_of[node] in background for node in graph.nodes], dtype=bool)
    unused = np.bincount(ends.ravel(), minlength=len(points)) == 0
    unused &= unused.sum() > _MANY_UNUSED and bool(network.positions and links)
    dot_colours = to_rgba_array([style.INK, _BACKGROUND, UNUSED])[np.where(unused, 2, recedes)]
    if scale := scales.get("node_size"):
        dot_colours[scale.gaps] = to_rgba(MISSING)
    if scale := scales.get("node_colour"):
        dot_colours = scale.colours()

    layers = np.where(recedes[ends].any(axis=1), Layer.BACKGROUND, Layer.PLAIN)
    unfitted = set(unfitted_in(result.details, graph))
    for layer, pairs in ((Layer.UNFITTED, unfitted), (Layer.AT_FAULT, at_fault)):
        if pairs:
            layers[[frozenset(link) in pairs for link in links]] = layer
    dashed, keys = _dashes_and_keys(layers, scales)

    heads = np.zeros(len(strands), dtype=np.intp)
    for number, (line, arcs) in enumerate(strands if styles.arrows else ()):
        heads[number] = sum({AT_TARGET if arc[:2] == links[line] else AT_SOURCE for arc in arcs})
    followed = np.array([strand.line for strand in strands], dtype=np.intp)
    return GraphMarks(
        points,
        ends[followed],
        [lines[line] for line in followed.tolist()],
        _line_colours(layers[followed], scales),
        dot_colours,
        layers[followed],
        dashed[followed],
        heads,
        faint=recedes | unused,
        unused=int(unused.sum()),
        scales=scales,
        keys=keys,
        followed=followed if len(strands) > len(links) else None,
    )


def _line_colours(layers: Indices, scales: Mapping[str, Scale]) -> Floats:
    unfitted, at_fault = layers == Layer.UNFITTED, layers == Layer.AT_FAULT
    ink = to_rgba(style.INK, _BESIDE_FAULT if at_fault.any() else 1)
    colours = np.tile(ink, (len(layers), 1))
    colours[layers == Layer.BACKGROUND] = to_rgba(_BACKGROUND)
    colours[unfitted] = to_rgba(_UNFITTED)
    if scale := scales.get("edge_width"):
        colours[scale.gaps] = to_rgba(MISSING)
    if scale := scales.get("edge_colour"):
        colours = scale.colours()
    colours[at_fault] = to_rgba(style.ALERT)
    fading = _FADING_WITH_ATTRIBUTE if scale or "edge_width" in scales else _FADING
    colours[unfitted | at_fault, 3] = _SET_APART * thinning(layers) ** fading
    return colours


def _dashes_and_keys(layers: Indices, scales: Mapping[str, Scale]) -> tuple[Flags, list[Key]]:
    """Colour sets unfitted edges apart. So do dashes, where they can be made out or must."""
    unfitted, is_coloured = layers == Layer.UNFITTED, "edge_colour" in scales
    count = int(unfitted.sum())
    dashed = is_coloured or (count <= _MOST_DASHED and "edge_width" not in scales)
    keys = [
        Key(f"fitted ({len(layers) - count:,})", style.INK, 1),
        Key(f"unfitted ({count:,})", style.INK if is_coloured else _UNFITTED, 1, dashed=dashed),
    ]
    return (unfitted & dashed) | (layers == Layer.AT_FAULT), keys if count else []
