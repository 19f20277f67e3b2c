"""A network's attributes: as facts to hover over, and as widths, sizes and colours."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import to_hex

from graphfit.interactive.scene import Facts, WebPen, WebScene, facts_of
from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData
from graphfit.models.network import Network, plain_table
from graphfit.models.problems.fitting import FitProblem
from graphfit.plot.base.style import INK
from graphfit.plot.maps.scales import Scale, Styles

_WIDEST_LINE = 6
_LARGEST_DOT = 3


def describe_network(
    scene: WebScene, problem: FitProblem, network: Network, drawing: Drawing
) -> None:
    """Give nodes and edges their attributes. A region's only vertex may have the region's."""
    graph, arcs = problem.graph, network.arcs_by_line()
    records = plain_table([row for _, row in problem.map.provenance.records])
    for index, node in enumerate(graph.nodes):
        row, region = network.nodes.get(node), problem.region_of[node]
        if not row and records and problem.region_name(node) == node:
            row = {name: v for name, v in records[region].items() if v != graph.label(node)}
        if row:
            scene.nodes.facts[index] = facts_of(row)
    for index, edge in enumerate(drawing.edges if arcs else ()):
        facts: Facts = []
        shared = arcs.get(frozenset((edge.source, edge.target)), [])
        for source, target, attributes in shared:
            if network.directed or len(shared) > 1:
                sign = "→" if network.directed else "–"  # noqa: RUF001
                facts.append(("edge", f"{graph.label(source)} {sign} {graph.label(target)}"))
            facts += facts_of(attributes)
        if facts:
            scene.edges.facts[index] = facts


def follow_styles(
    scene: WebScene, graph: GraphData, network: Network, drawing: Drawing, styles: Styles
) -> None:
    """Change the pens of nodes and edges as the styles ask."""
    scales = styles.scales(graph, network)
    if styles.arrows:
        arcs = {arc[:2] for arc in network.arcs}
        for index, edge in enumerate(drawing.edges):
            ends = edge.source, edge.target
            scene.edges.arrows[index] = (ends in arcs) + 2 * (ends[::-1] in arcs)
    for role, scale in scales.items():
        if role.startswith("edge"):
            number = {frozenset(edge): index for index, edge in enumerate(graph.edges)}
            order = [number[frozenset((edge.source, edge.target))] for edge in drawing.edges]
            scene.edges.pens = _restyled(scene, scene.edges.pens, role, scale, order)
        else:
            order = list(range(len(graph.nodes)))
            scene.nodes.pens = _restyled(scene, scene.nodes.pens, role, scale, order)
        _add_legend(scene, role, scale)


def _restyled(
    scene: WebScene, numbers: list[int], role: str, scale: Scale, order: Sequence[int]
) -> list[int]:
    known = list(scene.pens)
    pens = [known[number] for number in numbers]
    if role.endswith("colour"):
        colours = [to_hex(colour) for colour in scale.colours()[order]]
        pens = [
            _recoloured(pen, colour) if pen.stroke else pen._replace(fill=colour)
            for pen, colour in zip(pens, colours, strict=True)
        ]
    else:
        shares = scale.shares()[order]
        sizes = shares * _WIDEST_LINE if role == "edge_width" else shares**0.5 * _LARGEST_DOT
        widths = np.maximum(sizes, 0.3).round(1).tolist()
        pens = [pen._replace(width=width) for pen, width in zip(pens, widths, strict=True)]
    return list(map(scene.pen, pens))


def _recoloured(pen: WebPen, colour: str) -> WebPen:
    """The opacity stays. With its colour gone, dashes set an unfitted edge, at depth 0, apart."""
    return pen._replace(stroke=colour + (pen.stroke or "")[7:], dashes=() if pen.depth else (5, 3))


def _add_legend(scene: WebScene, role: str, scale: Scale) -> None:
    if role == "edge_colour":
        known = list(scene.pens)
        scene.legend = [
            (text, scene.pen(_recoloured(known[n], INK)) if text.startswith("unfitted") else n)
            for text, n in scene.legend
        ]
    scene.legend.append((f"{role.replace('_', ' ')}: {scale.title}", scene.pen(WebPen())))
    if not role.endswith("colour"):
        return
    if scale.is_numeric:
        ramp = scale.ramp()
        values = np.unique(np.nanquantile(scale.numbers, (0, 0.5, 1), method="nearest")).tolist()
        colours = {f"{value:g}": to_hex(ramp.to_rgba(value)) for value in values}
    else:
        colours = scale.kinds()
    scene.legend += [(text or "others", scene.pen(WebPen(fill=c))) for text, c in colours.items()]
