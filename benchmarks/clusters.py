"""Clustered graphs on maps: every theorem's class, large instances, balancing and grids.

python -m benchmarks.clusters [classes] [speed] [grids] [verdicts] --data DATA
"""

import argparse
import json
import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from statistics import median

import networkx as nx
import numpy as np
import shapely
from scipy.spatial import Delaunay

import graphfit
from benchmarks.measuring import print_table, run_module

THEOREMS = ("lemma 3", "lemma 4", "theorem 3")
VERDICT_SECONDS = 10


def class_instance(kind: str, seed: int) -> tuple[graphfit.Map, nx.Graph]:
    """A small map, and a graph on it that meets a theorem's conditions."""
    if kind == "theorem 3":
        regions = graphfit.random_letter_map(1 + seed % 2, 1 + seed // 2 % 2, seed=seed)
    else:
        regions = graphfit.random_map(3 + seed % 9, seed=seed)
    return regions, graphfit.random_clustered_graph(regions, (3, 24), kind=kind, seed=seed)


def grid_instance(seed: int, vertices: int = 15) -> tuple[graphfit.Map, nx.Graph]:
    """A triangulation's edges that pass their doors, so a fitting exists; clusters fall apart."""
    regions, rng = graphfit.random_map(3 + seed % 4, seed=seed), np.random.default_rng(seed)
    names = [regions.names[number % len(regions)] for number in range(vertices)]
    points = np.array([rng.uniform(*np.reshape(regions[name].bounds, (2, 2))) for name in names])
    graph = nx.Graph()
    graph.add_nodes_from((vertex, {"region": name}) for vertex, name in enumerate(names))
    for a, b, c in Delaunay(points).simplices.tolist():
        for u, v in ((a, b), (b, c), (c, a)):
            union = regions[names[u]] | regions[names[v]]
            if union.contains_properly(shapely.LineString(points[[u, v]])):
                graph.add_edge(u, v)
    return regions, graph


def saturated_instance(seed: int, vertices: int = 12) -> tuple[graphfit.Map, nx.Graph]:
    """Vertices on 3 to 6 rectangles, with random edges for as long as the diagnosis allows."""
    regions, rng = graphfit.random_map(3 + seed % 4, seed=seed), random.Random(seed)
    homes = [*range(len(regions)), *rng.choices(range(len(regions)), k=vertices - len(regions))]
    if seed // 4 % 2 == 0:  # Half of the instances have clusters of equal size.
        homes = [vertex % len(regions) for vertex in range(vertices)]
    graph = nx.Graph()
    graph.add_nodes_from((v, {"region": regions.names[home]}) for v, home in enumerate(homes))
    pairs = list(combinations(graph, 2))
    rng.shuffle(pairs)
    for u, v in pairs:
        if homes[u] == homes[v] or (homes[u], homes[v]) in regions.doors:
            graph.add_edge(u, v)
            if not (nx.is_planar(graph) and graphfit.diagnose(regions, graph).door_order):
                graph.remove_edge(u, v)
    return regions, graph


def chain_of_ls(count: int) -> graphfit.Map:
    """A map with exactly this many L-shapes."""
    for seed in range(1000):
        regions = graphfit.random_letter_map(4, count // 6, letters="L", seed=seed)
        if sum(not area.is_convex for area in regions.areas) == count:
            return regions
    raise ValueError(count)


def class_rows(instances: int) -> Iterator[list[object]]:
    for kind in THEOREMS:
        methods, seconds = Counter(), []
        for seed in range(instances):
            result = graphfit.fit_map(*class_instance(kind, seed), solver="construct")
            assert result.details["diagnosis"]["theorems"][kind] is None
            methods[result.solver if result.drawing else "not fitted"] += 1
            seconds.append(result.runtime)
        yield [
            kind,
            ", ".join(f"{n} {method}" for method, n in methods.most_common()),
            max(seconds),
        ]


def command_row(name: str, regions: graphfit.Map, graph: nx.Graph, *flags: str) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        map_path, graph_path = Path(folder, "map.geojson"), Path(folder, "graph.json")
        map_path.write_text(json.dumps(regions.__geo_interface__))
        graph_path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
        run = run_module("graphfit", "fit", map_path, graph_path, *flags)
    figures = dict(line.strip().split(": ", 1) for line in run.output.splitlines())
    outcome = f"{run.output.split(':')[0]}, by {figures['solver']}"
    return [
        name,
        len(graph),
        outcome,
        figures.get("vertex distance"),
        run.seconds,
        round(run.megabytes),
    ]


def speed_rows(data: Path | None) -> Iterator[list[object]]:
    regions = graphfit.random_map(40, wheels=0, seed=0)
    for size in (50, 500):
        for kind in THEOREMS[:2]:
            graph = graphfit.random_clustered_graph(regions, size, kind=kind)
            yield command_row(f"40 rectangles, {kind}", regions, graph)
    regions = chain_of_ls(20)
    graph = graphfit.random_clustered_graph(regions, 200, kind="theorem 3")
    yield command_row("20 L-shapes and their notches, --balance", regions, graph, "--balance")
    if data:
        regions = graphfit.read_map(data / "maps" / "us48.geojson")
        yield command_row(
            "us48, sparse clusters", regions, graphfit.random_clustered_graph(regions, (5, 30))
        )


def grid_rows() -> Iterator[list[object]]:
    for method in ("sat", "ilp", "auto"):
        results = [graphfit.fit_map(*grid_instance(seed), method=method) for seed in range(30)]
        seconds = [result.runtime for result in results]
        yield [
            method,
            f"{sum(r.status == 'feasible' for r in results)} of 30",
            median(seconds),
            max(seconds),
        ]


def verdict_rows() -> Iterator[list[object]]:
    instances = map(saturated_instance, range(100))
    results = [graphfit.fit_map(*instance, time_limit=VERDICT_SECONDS) for instance in instances]
    statuses, seconds = [r.status for r in results], [r.runtime for r in results]
    yield [
        *map(statuses.count, ("feasible", "infeasible", "unknown")),
        median(seconds),
        max(seconds),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["classes", "speed", "grids", "verdicts"])
    parser.add_argument("--data", type=Path, help="the folder that holds maps/")
    parser.add_argument("--instances", type=int, default=200, help="per class")
    arguments = parser.parse_args()
    if "classes" in arguments.parts:
        print_table(["Class", "Fitted by", "Slowest s"], class_rows(arguments.instances))
    if "speed" in arguments.parts:
        header = ["Instance", "Vertices", "Outcome", "Vertex distance", "s", "MB"]
        print_table(header, speed_rows(arguments.data))
    if "grids" in arguments.parts:
        print_table(["Method", "Fitted", "Median s", "Slowest s"], grid_rows())
    if "verdicts" in arguments.parts:
        header = ["Fitted", "Refuted", "Unknown", "Median s", "Slowest s"]
        print_table(header, verdict_rows())


if __name__ == "__main__":
    main()
