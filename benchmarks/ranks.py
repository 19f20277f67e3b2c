"""Directed diagrams in ranks, beside ELK's layered layout."""

import argparse
import random
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import networkx as nx

import graphfit
from benchmarks import elk_peer
from benchmarks.diagrams import compared, row
from benchmarks.measuring import print_table


def real_rows(folder: Path, *, each: bool) -> Iterator[list[object]]:
    tools, north = sorted(folder.glob("*.dot")), sorted(folder.glob("north/*.graphml"))
    graphs = [graphfit.read_graph(path, directed=True, framing=True) for path in tools + north]
    rows = compared(graphs, ranks=True)

    def summary(name: str, chosen: slice) -> list[object]:
        pairs = zip(graphs[chosen], rows[chosen], strict=True)
        acyclic = [result for graph, (result, _) in pairs if nx.is_directed_acyclic_graph(graph)]
        return [*row(name, rows[chosen]), sum(r.metrics["backward_edges"] for r in acyclic)]

    if each:
        yield from (summary(path.name, slice(i, i + 1)) for i, path in enumerate(tools + north))
    yield summary("Files of tools", slice(len(tools)))
    yield summary("North graphs", slice(len(tools), None))
    yield summary("All", slice(None))


def acyclic_graph(nodes: int, edges: int, reach: int) -> nx.DiGraph:
    """Connected, with each edge from one of the ``reach`` nodes before its target."""
    rng, graph = random.Random(1), nx.empty_graph(nodes, nx.DiGraph)
    targets = list(range(1, nodes))
    while graph.number_of_edges() < edges:
        target = targets.pop() if targets else rng.randrange(1, nodes)
        graph.add_edge(rng.randrange(max(0, target - reach), target), target)
    return graph


def large_rows() -> Iterator[list[object]]:
    graphfit.orthogonal(acyclic_graph(100, 200, 100))  # Loads the compiled search.
    for name, edges, reach in (("Tree", 999, 1000), ("Near", 1500, 40), ("Anywhere", 1500, 1000)):
        rows = compared([acyclic_graph(1000, edges, reach)], ranks=True)
        started = time.perf_counter()
        elk_peer.layered([rows[0][0].problem])
        *cells, _, seconds = row(f"{name}, {edges:,} edges", rows)
        yield [*cells, seconds, time.perf_counter() - started]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["real", "large"])
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--each", action="store_true", help="a row for each file")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", graphfit.InputNote)
    figures = ["Area, 1,000 pt²", "Crossings", "Bends"]
    if "real" in arguments.parts:
        header = ["Larger than ELK's", "Slowest s", "Backward edges in acyclic graphs"]
        rows = real_rows(arguments.data / "directed", each=arguments.each)
        print_table(["graphfit / ELK", *figures, *header], rows)
    if "large" in arguments.parts:
        print_table(["1,000 nodes: graphfit / ELK", *figures, "s", "ELK s"], large_rows())


if __name__ == "__main__":
    main()
