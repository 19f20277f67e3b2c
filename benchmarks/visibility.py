"""Every 2-visibility method beside OGDF's VisibilityLayout, and their running times."""

import argparse
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

import networkx as nx
from matplotlib.figure import Figure

import graphfit
from benchmarks import ogdf_peer
from benchmarks.graph_cases import PICTURES, large_run, rome_graphs, timed
from benchmarks.measuring import print_table
from graphfit.plot.figures import figure_bytes
from tests.support.graph_families import delaunay, sparse_planar, triangulation

METHODS = ("auto", "flow", "uniform", "local", "one", "canonical")
SUMMED = ("area", "width", "height", "zero_angles", "edge_length")


def rome_rows(graphs: list[nx.Graph]) -> Iterator[list[object]]:
    widths, heights = zip(*map(ogdf_peer.visibility_size, graphs), strict=True)
    peer_area = sum(width * height for width, height in zip(widths, heights, strict=True))
    for method in METHODS:
        runs = [timed(graphfit.visibility, graph, method=method) for graph in graphs]
        totals = {key: sum(run[0].metrics[key] for run in runs) for key in (*SUMMED, "balance")}
        times = [1e3 * sum(run[i] for run in runs) / len(runs) for i in (1, 2)]
        row = [f"`{method}`", totals["area"] / peer_area, *(f"{totals[key]:,}" for key in SUMMED)]
        yield [*row, totals["balance"] / len(runs), *times]
    yield ["OGDF", 1.0, *(f"{n:,}" for n in (peer_area, sum(widths), sum(heights))), *[""] * 5]


def large_rows() -> Iterator[list[object]]:
    for method in METHODS:
        is_linear = method not in ("auto", "flow", "uniform")
        sizes, repeats = ((5_000, 50_000), 3) if is_linear else ((1_000, 10_000), 1)
        # A ratio of two single runs is mostly noise on a shared machine.
        runs = [[large_run("visibility", size, method) for size in sizes] for _ in range(repeats)]
        small, large = (
            min(each, key=itemgetter("cpu_seconds")) for each in zip(*runs, strict=True)
        )
        times = [run[key] for run in (small, large) for key in ("seconds", "cpu_seconds")]
        row = [f"`{method}`", f"{sizes[0]:,} and {sizes[1]:,}", *times, times[3] / times[1]]
        yield [*row, large["megabytes"], "yes" if large["notes"] else "no"]


def exact_rows(seeds: int) -> Iterator[list[object]]:
    for name, family in (("triangulations", triangulation), ("sparse", sparse_planar)):
        graphs = [family(8, seed) for seed in range(seeds)]
        default = sum(graphfit.visibility(graph, method="flow").objective for graph in graphs)
        runs = [timed(graphfit.visibility, graph, method="exact") for graph in graphs]
        proven = sum(run[0].status == "optimal" for run in runs)
        ratio = default / sum(run[0].objective for run in runs)
        yield [name, f"{proven} of {seeds}", *(max(run[i] for run in runs) for i in (1, 2)), ratio]


def gallery() -> bytes:
    graph, figure = delaunay(9, 2), Figure(figsize=(10, 6.4), layout="none")
    for index, method in enumerate(METHODS):
        result = graphfit.visibility(graph, method=method)
        ax = figure.add_axes((index % 3 / 3, 0.5 - index // 3 / 2, 0.31, 0.43), anchor="N")
        result.plot(ax)
        ax.set_title(f"{method}: {result.message.split(';')[0]}", fontsize=11)
    return figure_bytes(figure, "png", 100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["rome", "large", "exact", "picture"])
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds rome/")
    parser.add_argument("--seeds", type=int, default=20, help="graphs per row for exact")
    arguments = parser.parse_args()
    graphfit.visibility(nx.wheel_graph(6))  # Loads the machine code, or makes it.
    if "rome" in arguments.parts:
        header = ["Method", "Area / OGDF", "Area", "Width"]
        header += ["Height", "0° angles", "Edge length", "Mean balance", "Wall ms", "CPU ms"]
        graphs = [graph for graph in rome_graphs(arguments.data).values() if nx.is_planar(graph)]
        # VisibilityLayout crashes on a disconnected graph.
        print_table(header, rome_rows(list(filter(nx.is_connected, graphs))))
    if "large" in arguments.parts:
        header = ["Method", "Nodes", "Smaller: wall s", "CPU s", "Larger: wall s", "CPU s"]
        print_table([*header, "CPU ratio", "MB", "Cut short"], large_rows())
    if "exact" in arguments.parts:
        header = ["Graphs of 8 nodes", "Proven", "Slowest wall s", "Slowest CPU s"]
        print_table([*header, "Area of `flow` / least"], exact_rows(arguments.seeds))
    if "picture" in arguments.parts:
        (PICTURES / "visibility-methods.png").write_bytes(gallery())


if __name__ == "__main__":
    main()
