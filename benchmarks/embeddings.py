"""Bends over all embeddings, on the planar Rome graphs.

python -m benchmarks.embeddings --data DATA [--beside COMMIT]
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import networkx as nx

from benchmarks.graph_cases import rome_graphs
from benchmarks.measuring import print_table
from benchmarks.released import ROOT, source_of

# Any release can run this. It warms up with a graph that loads every engine.
DRAWING = """
import json, pickle, sys, time
import graphfit, networkx
graphs, options = pickle.load(sys.stdin.buffer)
graphfit.orthogonal(networkx.wheel_graph(9), max_bends=1, method="exact")
runs = []
for graph in graphs:
    started = time.perf_counter()
    result = graphfit.orthogonal(graph, **options)
    is_proven = result.status == "optimal" and result.details.get("all_embeddings", False)
    runs.append((result.status, is_proven, result.objective or 0, time.perf_counter() - started))
print(json.dumps(runs))
"""
SEARCH = {"all_embeddings": True, "time_limit": 10}
OPTIONS = {
    "None": {},
    "`all_embeddings`": SEARCH,
    "The same, at most 1 bend per edge": SEARCH | {"max_bends": 1},
    "The same, no bend": SEARCH | {"max_bends": 0},
}


def figures(graphs: list[nx.Graph], options: dict, source: Path) -> list[object]:
    output = subprocess.check_output(
        [sys.executable, "-P", "-c", DRAWING],
        input=pickle.dumps((graphs, options)),
        env=os.environ | {"PYTHONPATH": str(source)},
    )
    statuses, proven, bends, seconds = zip(*json.loads(output), strict=True)
    counts = sum(proven), statuses.count("infeasible"), sum(bends)
    return [len(graphs), *counts, sum(seconds), max(seconds)]


def rows(data: Path, commit: str | None) -> Iterator[list[object]]:
    graphs = [graph for graph in rome_graphs(data).values() if nx.is_planar(graph)]
    if commit:
        yield [f"None, {commit}", *figures(graphs, {}, source_of(commit))]
    for name, options in OPTIONS.items():
        yield [name, *figures(graphs, options, ROOT)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--beside", metavar="COMMIT", help="a commit to compare with")
    arguments = parser.parse_args()
    header = ["Options", "Graphs", "Least over all embeddings", "Infeasible", "Bends", "Total s"]
    print_table([*header, "Slowest s"], rows(arguments.data, arguments.beside))


if __name__ == "__main__":
    main()
