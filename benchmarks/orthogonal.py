"""Orthogonal drawings beside OGDF: Rome graphs, dense and large graphs."""

import argparse
import csv
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import mean

import networkx as nx
from matplotlib.figure import Figure

import graphfit
from benchmarks import ogdf_peer
from benchmarks.graph_cases import PICTURES, large_run, rome_graphs, timed
from benchmarks.measuring import print_table, run_module
from graphfit.plot.figures import figure_bytes
from tests.support.graph_families import delaunay

# Just over the distance between two edges on one side of a box, or between a centre and a port.
OUR_LANE, PEER_LANE = 7, 20
MEASURES = ("bends", "crossings", "area", "length", "area, merged", "length, merged")
PARTS = ("rome", "crossings", "hurried", "delaunay", "picture")


def measured(drawing: graphfit.Drawing, crossings: int, lane: float) -> dict[str, int]:
    bends = sum(len(edge.points) - 2 for edge in drawing.edges)
    sizes = *ogdf_peer.occupied(drawing, 1e-3), *ogdf_peer.occupied(drawing, lane)
    return dict(zip(MEASURES, (bends, crossings, *sizes), strict=True))


def kind_of(graph: nx.Graph) -> str:
    if not nx.is_planar(graph):
        return "non-planar"
    return "planar, degree 4" if max(d for _, d in graph.degree) <= 4 else "planar, higher degree"


def rome_tables(graphs: dict[str, nx.Graph]) -> None:
    graphfit.orthogonal(nx.wheel_graph(9), max_bends=1)
    graphfit.orthogonal(nx.karate_club_graph())
    ours, theirs, times = {}, {}, {}
    for graph in graphs.values():
        result, *seconds = timed(graphfit.orthogonal, graph)
        peer, kind = ogdf_peer.planarization(graph), kind_of(graph)
        figures = measured(result.drawing, result.metrics["crossings"], OUR_LANE)
        peer_figures = measured(peer.drawing, peer.layout.number_of_crossings(), PEER_LANE)
        for group in [kind, "all planar"] if kind != "non-planar" else [kind]:
            ours.setdefault(group, Counter()).update(figures)
            theirs.setdefault(group, Counter()).update(peer_figures)
            times.setdefault(group, []).append((result.status, *seconds, peer.cpu_seconds))

    def cell(group: str, measure: str) -> str:
        a, b = ours[group][measure], theirs[group][measure]
        return f"{a:,} / {b:,} = {a / b:.2f}" if b else f"{a} / 0"

    groups = sorted(ours, reverse=True)
    print_table(
        ["graphfit / OGDF", *groups], ([m, *(cell(g, m) for g in groups)] for m in MEASURES)
    )
    rows = []
    for group in groups:
        statuses, wall, cpu, peer_cpu = zip(*times[group], strict=True)
        counts = [len(wall), statuses.count("optimal")]
        rows.append([group, *counts, sum(cpu) / len(cpu), max(cpu), max(wall), max(peer_cpu)])
    header = ["Graphs", "Count", "Optimal", "Mean CPU s", "Slowest CPU s", "Slowest wall s"]
    print_table([*header, "OGDF slowest CPU s"], rows)


def crossings_rows(rome: Path) -> Iterator[list[object]]:
    with (rome / "CROSSINGS.csv").open() as file:
        known = {rome / row["file"]: int(row["crossings"]) for row in csv.DictReader(file)}
    graphs = [nx.Graph(nx.read_graphml(path)) for path in known]
    graphfit.orthogonal(nx.karate_club_graph())  # This loads the search.
    for effort in (1, 10):
        runs = (timed(graphfit.orthogonal, graph, effort=effort) for graph in graphs)
        results, wall, cpu = zip(*runs, strict=True)
        crossings = [result.metrics["crossings"] for result in results]
        excess = [ours - best for ours, best in zip(crossings, known.values(), strict=True)]
        row = [effort, f"{sum(crossings):,}"]
        row += [f"{sum(e < 0 for e in excess)} / {excess.count(0)} / {sum(e > 0 for e in excess)}"]
        row += [f"{sum(result.metrics['bends'] for result in results):,}"]
        yield [*row, sum(result.status == "optimal" for result in results), mean(cpu), max(wall)]
    yield ["OGDF, recorded", f"{sum(known.values()):,}", *[""] * 5]


def hurried_rows() -> Iterator[list[object]]:
    graphs = {
        "Les Misérables": nx.les_miserables_graph(),
        "K30": nx.complete_graph(30),
        "Random, 300 nodes, 900 edges": nx.gnm_random_graph(300, 900, 0),
        "Random, 1,000 nodes, 3,000 edges": nx.gnm_random_graph(1_000, 3_000, 0),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        for name, graph in graphs.items():
            nx.write_edgelist(nx.convert_node_labels_to_integers(graph), path, data=False)
            for limit in (0.5, 2):
                run = run_module("graphfit", "ortho", path, "--time-limit", limit)
                yield [
                    name,
                    str(limit),
                    re.search(r"([\d,]+) crossings", run.output)[1],
                    run.seconds,
                ]


def delaunay_rows(sizes: list[int]) -> Iterator[list[object]]:
    for size in sizes:
        run = large_run("orthogonal", size, "auto")
        row = [f"{number:,}" for number in (size, run["bends"], run["bound"])]
        row += [run["seconds"], run["cpu_seconds"]]
        row += [run["megabytes"], "yes" if run["notes"] else "no"]
        if size <= 2_000:
            peer = ogdf_peer.planarization(delaunay(size, 0))
            bends = measured(peer.drawing, 0, 1)["bends"]
            yield [*row, f"{bends:,}", peer.seconds, peer.cpu_seconds]
        else:
            yield [*row, "not run", "", ""]


def side_by_side(graph: nx.Graph) -> bytes:
    """Both drawings in one style, each at the scale that fills its half."""
    graph = nx.convert_node_labels_to_integers(graph)
    result, peer = graphfit.orthogonal(graph), ogdf_peer.planarization(graph)
    pair = (
        ("graphfit", result, result.metrics["crossings"]),
        ("OGDF", replace(result, drawing=peer.drawing), peer.layout.number_of_crossings()),
    )
    figure = Figure(figsize=(10, 4.6), layout="none")
    for left, (name, shown, crossings) in zip((0, 0.51), pair, strict=True):
        ax = figure.add_axes((left, 0, 0.49, 0.92), anchor="N")
        shown.plot(ax)
        bends = measured(shown.drawing, crossings, 1)["bends"]
        ax.set_title(f"{name}: {bends} bends, {crossings} crossings", fontsize=11)
    return figure_bytes(figure, "png", 110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=PARTS)
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds rome/")
    parser.add_argument("--sizes", type=int, nargs="+", default=[1_000, 2_000, 5_000, 20_000])
    arguments = parser.parse_args()
    graphs = rome_graphs(arguments.data)
    if "rome" in arguments.parts:
        rome_tables(graphs)
    if "crossings" in arguments.parts:
        header = ["Effort", "Crossings", "Fewer / same / more than OGDF", "Bends"]
        header += ["Optimal", "Mean CPU s", "Slowest wall s"]
        print_table(header, crossings_rows(arguments.data / "rome"))
    if "hurried" in arguments.parts:
        header = ["Graph", "Limit, s", "Crossings", "Wall s"]
        print_table(header, hurried_rows())
    if "delaunay" in arguments.parts:
        header = ["Nodes", "Bends", "Bound", "Wall s", "CPU s", "MB", "Cut short"]
        header += ["OGDF bends", "OGDF wall s", "OGDF CPU s"]
        print_table(header, delaunay_rows(arguments.sizes))
    if "picture" in arguments.parts:
        # The first non-planar graph of a size that reads well; it is not picked by its outcome.
        graph = next(g for g in graphs.values() if 35 <= len(g) <= 45 and not nx.is_planar(g))
        (PICTURES / "orthogonal-beside-ogdf.png").write_bytes(side_by_side(graph))


if __name__ == "__main__":
    main()
