"""Diagrams with sizes, edge labels and groups, beside ELK's layered layout."""

import argparse
import random
import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np

import graphfit
from benchmarks import elk_peer
from benchmarks.graph_cases import rome_graphs
from benchmarks.measuring import print_table
from graphfit.models.problems.orthogonal import extent_metrics

ENDINGS = (".gv", ".dot", ".graphml", ".gml")
WORDS = "ok", "retry", "timeout", "has many", "on error", "depends on", "1..n", "is part of"
TOLERANCE = 0.01


def measured(drawing: graphfit.Drawing) -> np.ndarray:
    """Area in thousands of square points, crossings and bends, from the coordinates alone."""
    level, upright, bends = [], [], 0
    for number, edge in enumerate(drawing.edges):
        steps = [
            (a, b) for a, b in pairwise(edge.points) if np.abs(np.subtract(a, b)).max() > TOLERANCE
        ]
        kinds = [abs(a[0] - b[0]) > abs(a[1] - b[1]) for a, b in steps]
        bends += sum(a != b for a, b in pairwise(kinds))
        for (a, b), is_level in zip(steps, kinds, strict=True):
            along = 0 if is_level else 1
            (level if is_level else upright).append(
                (number, a[1 - along], *sorted((a[along], b[along])))
            )
    h, v = np.reshape(level, (-1, 1, 4)), np.reshape(upright, (1, -1, 4))
    crosses = h[..., 0] != v[..., 0]
    for a, b in ((h, v), (v, h)):
        crosses &= (a[..., 2] + TOLERANCE < b[..., 1]) & (b[..., 1] < a[..., 3] - TOLERANCE)
    extent = extent_metrics(drawing)
    return np.array([extent["width"] * extent["height"] / 1000, crosses.sum(), bends])


def real_diagrams(data: Path) -> Iterator[tuple[str, nx.Graph]]:
    for folder in ("diagrams", "formats"):
        for path in sorted((data / folder).iterdir()):
            if path.suffix in ENDINGS or path.name == "miserables.gexf":
                yield path.name, graphfit.read_graph(path)


def dressed(graph: nx.Graph, seed: int, grouping: str | None = None) -> nx.DiGraph:
    """Seeded sizes, labels on half of the edges, and groups of about eight nodes."""
    rng, diagram = random.Random(seed), nx.DiGraph()
    for node in graph:
        diagram.add_node(node, width=rng.randint(30, 140), height=rng.randint(24, 80))
    for u, v in graph.edges:
        diagram.add_edge(u, v, **({"label": rng.choice(WORDS)} if rng.random() < 0.5 else {}))
    centres = rng.sample(list(graph), max(2, len(graph) // 8))
    if grouping == "connected":
        for centre, cell in nx.voronoi_cells(graph, centres).items():
            nx.set_node_attributes(diagram, dict.fromkeys(cell, f"near {centre}"), "region")
    elif grouping == "scattered":
        for node in graph:
            diagram.nodes[node]["region"] = f"group {rng.choice(centres)}"
    return diagram


def compared(
    graphs: list[nx.Graph], ranks: bool = False, **options
) -> list[tuple[graphfit.Result, np.ndarray]]:
    """Each result, with our figures in the first row and ELK's in the second."""
    results = [graphfit.orthogonal(graph, ranks=ranks, **options) for graph in graphs]
    peers = elk_peer.layered([result.problem for result in results])
    pairs = zip(results, peers, strict=True)
    return [(r, np.array([measured(r.drawing), measured(peer)])) for r, peer in pairs]


def row(name: str, rows: list[tuple[graphfit.Result, np.ndarray]]) -> list[object]:
    ours, theirs = sum(figures for _, figures in rows)
    cells = [
        f"{a:,.0f} / {b:,.0f}" + (f" = {a / b:.2f}" if b else "")
        for a, b in zip(ours, theirs, strict=True)
    ]
    larger = sum(figures[0, 0] > figures[1, 0] for _, figures in rows)
    return [name, *cells, f"{larger} of {len(rows)}", max(result.runtime for result, _ in rows)]


def real_rows(data: Path, *, each: bool) -> Iterator[list[object]]:
    names, graphs = zip(*real_diagrams(data), strict=True)
    rows = compared(list(graphs))
    if each:
        yield from (row(name, [one]) for name, one in zip(names, rows, strict=True))
    dense = names.index("miserables.gexf")
    yield row(
        "Real diagrams", [r for i, r in enumerate(rows) if not r[0].problem.framed and i != dense]
    )
    yield row("Real diagrams with groups", [r for r in rows if r[0].problem.framed])
    yield row("Les Misérables", [rows[dense]])


def rome_rows(data: Path, step: int) -> Iterator[list[object]]:
    graphs = list(rome_graphs(data).values())
    for grouping, every in ((None, step), ("connected", 3 * step), ("scattered", 3 * step)):
        chosen = [dressed(graph, seed, grouping) for seed, graph in enumerate(graphs[::every])]
        yield row(f"Rome, {grouping or 'no'} groups", compared(chosen))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["real", "rome"])
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--each", action="store_true", help="a row for each real diagram")
    parser.add_argument("--step", type=int, default=3, help="take one Rome graph in so many")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", graphfit.InputNote)
    rows = [*real_rows(arguments.data, each=arguments.each)] if "real" in arguments.parts else []
    rows += rome_rows(arguments.data, arguments.step) if "rome" in arguments.parts else []
    header = ["graphfit / ELK", "Area, 1,000 pt²", "Crossings", "Bends", "Larger than ELK's"]
    print_table([*header, "Slowest s"], rows)


if __name__ == "__main__":
    main()
