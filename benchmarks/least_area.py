"""The area of 2-visibility drawings beside the least, on the planar Rome graphs.

python -m benchmarks.least_area --data DATA [--beside COMMIT] [default] [exact] [large]
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from benchmarks.graph_cases import rome_graphs
from benchmarks.measuring import print_table
from benchmarks.released import ROOT, source_of
from tests.support.graph_families import delaunay, sparse_planar

# Any release can run this. It warms up with a graph that loads every engine.
DRAWING = """
import json, pickle, sys, time
import graphfit, networkx
graphs, options = pickle.load(sys.stdin.buffer)
graphfit.visibility(networkx.wheel_graph(6), method="exact")
runs = []
for graph in graphs:
    started = time.perf_counter(), time.process_time()
    result = graphfit.visibility(graph, **options)
    times = time.perf_counter() - started[0], time.process_time() - started[1]
    runs.append((result.status == "optimal", result.objective, *times))
print(json.dumps(runs))
"""
EXACT = {"method": "exact", "time_limit": 10}
MOST_NODES_FOR_EXACT = 20


class Drawn(NamedTuple):
    is_proven: bool
    area: int
    seconds: float
    cpu_seconds: float


def drawn(graphs: list[nx.Graph], options: dict, source: Path) -> list[Drawn]:
    output = subprocess.check_output(
        [sys.executable, "-P", "-c", DRAWING],
        input=pickle.dumps((graphs, options)),
        env=os.environ | {"PYTHONPATH": str(source)},
    )
    return [Drawn(*run) for run in json.loads(output)]


def figures(runs: list[Drawn], least: dict[int, int]) -> list[object]:
    proven, areas, seconds, cpu_seconds = zip(*runs, strict=True)
    ratios = [areas[index] / area for index, area in least.items()]
    excess = [sum(ratios) / len(ratios), max(ratios)] if ratios else ["", ""]
    times = sum(seconds) / len(runs), max(seconds), max(cpu_seconds)
    return [len(runs), sum(proven), f"{sum(areas):,}", *excess, *times]


def rome_rows(data: Path, parts: list[str], sources: dict[str, Path]) -> Iterator[list[object]]:
    graphs = sorted(filter(nx.is_planar, rome_graphs(data).values()), key=len)
    small = [graph for graph in graphs if len(graph) <= MOST_NODES_FOR_EXACT]
    exact = drawn(small, EXACT, ROOT)
    least = {index: run.area for index, run in enumerate(exact) if run.is_proven}
    for name, source in sources.items() if "default" in parts else ():
        yield [f"Default{name}", *figures(drawn(graphs, {}, source), least)]
    if "default" in parts:
        yield ["`flow`", *figures(drawn(graphs, {"method": "flow"}, ROOT), least)]
    for name, source in sources.items() if "exact" in parts else ():
        runs = exact if source == ROOT else drawn(small, EXACT, source)
        yield [f"`exact`, 10 s{name}", *figures(runs, least)]


def large_rows(sources: dict[str, Path]) -> Iterator[list[object]]:
    for kind, family in (("Triangulated", delaunay), ("Sparse", sparse_planar)):
        for size in (1_000, 10_000):
            graphs = [family(size, 0)]
            choices = [(f"Default{name}", {}, source) for name, source in sources.items()]
            for name, options, source in [*choices, ("`flow`", {"method": "flow"}, ROOT)]:
                (run,) = drawn(graphs, options, source)
                yield [kind, f"{size:,}", name, f"{run.area:,}", run.seconds, run.cpu_seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["default", "exact", "large"])
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds rome/")
    parser.add_argument("--beside", metavar="COMMIT", help="a commit to compare with")
    arguments = parser.parse_args()
    sources = {"": ROOT}
    if arguments.beside:
        sources[f", {arguments.beside}"] = source_of(arguments.beside)
    if {"default", "exact"} & set(arguments.parts):
        header = ["Method", "Graphs", "`optimal`", "Area", "Area / least: mean", "Worst"]
        header += ["Mean s", "Slowest s", "Slowest CPU s"]
        print_table(header, rome_rows(arguments.data, arguments.parts, sources))
    if "large" in arguments.parts:
        print_table(["Graph", "Nodes", "Method", "Area", "Wall s", "CPU s"], large_rows(sources))


if __name__ == "__main__":
    main()
