"""Which of the paper's sufficient conditions hold, and what breaks the others."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

import networkx as nx

from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.models.run import Run
from graphfit.models.wording import edge_name
from graphfit.solvers.fitting.clusters.core.clustered_graph import Arrangement, Clusters, runs_of
from graphfit.solvers.fitting.clusters.core.discs import Disc, with_gaps


def theorem_faults(
    clusters: Clusters, arrangement: Arrangement | None, run: Run
) -> dict[str, str | None]:
    """For each theorem, the first thing that breaks its conditions, or None."""
    if arrangement is None:
        shared = "no embedding in the map's order of doors is known"
        return dict.fromkeys(("lemma 3", "lemma 4", "theorem 3"), shared)
    common = next(_common(clusters), None)
    faults = {
        "lemma 3": chain(_not_convex(clusters), _lemma_3(clusters)),
        "lemma 4": chain(_not_convex(clusters), _lemma_4(clusters)),
        "theorem 3": chain(_theorem_3(clusters), _chords(clusters, arrangement, run)),
    }
    return {name: common or next(found, None) for name, found in faults.items()}


def _name(clusters: Clusters, region: int) -> str:
    return repr(clusters.map.names[region])


def _common(clusters: Clusters) -> Iterator[str]:
    for node in (*clusters.problem.pins, *clusters.problem.within):
        yield f"{node!r} is pinned or confined"
    for region, graph in clusters.graphs.items():
        cluster = f"the cluster in {_name(clusters, region)}"
        if not nx.is_connected(graph):
            yield f"{cluster} is not connected"
        for vertex in nx.articulation_points(graph):
            yield f"{clusters.nodes[vertex]!r} is a cut vertex of {cluster}"


def _not_convex(clusters: Clusters) -> Iterator[str]:
    for region in clusters.members:
        if not clusters.map.areas[region].is_convex:
            yield f"region {_name(clusters, region)} is not convex"


def _lemma_3(clusters: Clusters) -> Iterator[str]:
    for region, edges in clusters.outgoing.items():
        leads_to: dict[int, int] = {}
        for edge in edges:
            vertex, other = clusters.end_in(region, edge), sum(clusters.edge_regions[edge]) - region
            if leads_to.setdefault(vertex, other) != other:
                names = f"{_name(clusters, leads_to[vertex])} and {_name(clusters, other)}"
                yield f"{clusters.nodes[vertex]!r} has edges to both {names}"


def _lemma_4(clusters: Clusters) -> Iterator[str]:
    graph = nx.Graph(list(clusters.bundles))
    for part in nx.connected_components(graph):
        if (cycles := graph.subgraph(part).number_of_edges() - len(part) + 1) > 1:
            yield f"the clusters joined to {_name(clusters, min(part))} form {cycles} cycles"


def _theorem_3(clusters: Clusters) -> Iterator[str]:
    for region, edges in clusters.outgoing.items():
        border = MeasuredBorder(clusters.map.areas[region])
        if not (border.is_convex or border.is_letter):
            yield f"region {_name(clusters, region)} is neither convex nor an L, T or Z"
        for vertex, count in Counter(clusters.end_in(region, edge) for edge in edges).items():
            if count > 1:
                yield f"{clusters.nodes[vertex]!r} has {count} edges out of its cluster"
    for (a, b), edges in clusters.bundles.items():
        if len(edges) < 2:
            yield f"only one edge joins {_name(clusters, a)} and {_name(clusters, b)}"


def _chords(clusters: Clusters, arrangement: Arrangement, run: Run) -> Iterator[str]:
    for region, members in clusters.members.items():
        run.deadline.check()
        if len(members) > 3:
            leaving = runs_of(clusters.end_in(region, e) for e in arrangement.around(region))
            cycle = Disc(members, clusters.inner[region], with_gaps(leaving)).outline()
            place = {members[vertex]: index for index, vertex in enumerate(cycle)}
            for u, v in clusters.inner[region]:
                if u in place and v in place and 1 < abs(place[u] - place[v]) < len(cycle) - 1:
                    name = edge_name(clusters.nodes[u], clusters.nodes[v])
                    yield f"{name} is a chord of its cluster's outer cycle"
