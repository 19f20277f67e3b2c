"""A network's attributes, as facts to hover over."""

from graphfit.interactive.scene import Facts, WebScene, facts_of
from graphfit.models.drawing import Drawing
from graphfit.models.network import Network, plain_table
from graphfit.models.problems.fitting import FitProblem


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
