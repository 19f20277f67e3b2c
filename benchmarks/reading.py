"""Each reader on a large file, and just past each limit, with 4 GB of address space."""

import argparse
import json
import resource
import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import print_table, run_module
from graphfit.io.text.limits import LIMITS

Pairs = Iterator[tuple[int, int]]
Writer = Callable[[int, Pairs, int], Iterator[str]]

MEMORY = 4 << 30
TRIANGLE = {"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, 9], [0, 0]]]}
LARGE = 100_000, 200_000


def listed(
    head: str, node: str, middle: str, edge: str, tail: str = "", between: str = ""
) -> Writer:
    """A format that lists its nodes and then its edges."""

    def write(nodes: int, pairs: Pairs, edges: int) -> Iterator[str]:
        yield head.replace("NODES", str(nodes)).replace("EDGES", str(edges))
        yield from (between * (n > 1) + node % n for n in range(1, nodes + 1) if node)
        yield middle
        yield from (between * (i > 0) + edge % pair for i, pair in enumerate(pairs))
        yield tail

    return write


def star(head: str, leaf: str, tail: str) -> Writer:
    return lambda nodes, _pairs, _edges: iter([head, *(leaf % n for n in range(1, nodes)), tail])


def sparse6(nodes: int, pairs: Pairs, _edges: int) -> Iterator[str]:
    import networkx as nx

    graph = nx.empty_graph(nodes)
    graph.add_edges_from((u - 1, v - 1) for u, v in pairs)
    yield nx.to_sparse6_bytes(graph).decode()


XML_EDGE = '<edge source="%d" target="%d"/>\n'
GRAPHS = {
    "graphml": listed("<graphml><graph>", '<node id="%d"/>\n', "", XML_EDGE, "</graph></graphml>"),
    "gexf": listed(
        "<gexf><graph><nodes>",
        '<node id="%d"/>\n',
        "</nodes><edges>",
        XML_EDGE,
        "</edges></graph></gexf>",
    ),
    "gml": listed("graph [", "node [ id %d ]\n", "", "edge [ source %d target %d ]\n", "]"),
    "dot": listed("graph {", "%d\n", "", "%d -- %d\n", "}"),
    "json": listed(
        '{"nodes":[', '{"id":%d}', '],"links":[', '{"source":%d,"target":%d}', "]}", ","
    ),
    "elk": listed(
        '{"children":[', '{"id":%d}', '],"edges":[', '{"sources":[%d],"targets":[%d]}', "]}", ","
    ),
    "net": listed("*Vertices NODES\n", "", "*Edges\n", "%d %d\n"),
    "mtx": listed(
        "%%MatrixMarket matrix coordinate pattern general\nNODES NODES EDGES\n", "", "", "%d %d\n"
    ),
    "gwt": listed("NODES\n", "", "", "%d %d 1\n"),
    "csv": listed("source,target\n", "", "", "%d,%d\n"),
    "edges": listed("", "", "", "%d %d\n"),
}
TREES = {
    "nwk": star("(", "n%d,", ");"),
    "nex": star("#NEXUS begin trees; tree t = (", "n%d,", "); end;"),
    "phyloxml": star(
        "<phyloxml><phylogeny><clade>",
        "<clade><name>%d</name></clade>",
        "<clade/></clade></phylogeny></phyloxml>",
    ),
    "tree.json": star('{"children":[', '{"name":%d},', "{}]}"),
}


def cases(at_limit: bool) -> Iterator[tuple[str, str, Callable[[], Iterator[str]]]]:
    """The name of each file, what it holds, and its text."""
    nodes, edges, clauses = LIMITS["nodes"], LIMITS["edges"], LIMITS["clauses"]
    sizes = [LARGE, (nodes + 1, nodes + 1), (nodes // 2, edges + 1)]
    if at_limit:
        sizes = [(nodes - 1, edges)]
    for n, m in sizes:
        for name, write in (GRAPHS | ({"s6": sparse6} if m == LARGE[1] else {})).items():
            pairs = ((i % n + 1, (i + 1 + i // n) % n + 1) for i in range(m))
            yield name, f"{n:,} nodes, {m:,} edges", lambda: write(n, pairs, m)  # noqa: B023
        for name, write in TREES.items() if m != edges + 1 else ():
            yield name, f"{n + 1:,} nodes", lambda: write(n, iter(()), 0)  # noqa: B023
    for count in (clauses,) if at_limit else (LARGE[1], clauses + 1):
        lines = (f"{i % 9999 + 1} -{i % 7777 + 1} 0\n" for i in range(count))
        yield "cnf", f"{count:,} clauses", lambda: lines  # noqa: B023
    if not at_limit:
        outline = {"region": "a", "outline": [0, 0, 1, 1]}
        regions = [outline] * (LIMITS["regions"] + 1)
        gadget = json.dumps({"format": "graphfit-gadget", "version": 1, "regions": regions})
        yield "result", "a gadget of too many regions", lambda: iter([gadget])
        many = LIMITS["XML elements"]
        yield "graphml", "too many elements", lambda: iter(["<graphml>", "<a/>" * many])
        yield "csv", "too many lines", lambda: iter(["a,b\n" * (LIMITS["lines in a table"] + 1)])
        yield "edges", "too many bytes", lambda: iter(["a b\n" * 125_000] * 1001)
        head = {"format": "graphfit-result", "version": 1, "status": "unknown"}
        for n in (LARGE[0], nodes + 1):
            graph = {"directed": False, "nodes": [{"id": i} for i in range(n)], "edges": []}
            problem = {"task": "trees", "method": "auto", "step": 1, "geographic": False}
            problem |= {"graph": graph, "polygon": TRIANGLE}
            text = json.dumps(head | {"problem": problem})
            yield "result", f"{n:,} nodes", lambda: iter([text])  # noqa: B023


def read(path: Path) -> None:
    import graphfit

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    warnings.simplefilter("ignore")
    readers = {".cnf": graphfit.read_formula, ".result": graphfit.load}
    try:
        readers.get(path.suffix, graphfit.read_graph)(path)
        print("read")
    except graphfit.InputError as error:
        print(str(error).removeprefix(f"{path}: ")[:70])


def rows(at_limit: bool, only: list[str]) -> Iterator[list[object]]:
    for name, content, text in cases(at_limit):
        if only and name not in only:
            continue
        with TemporaryDirectory() as folder:
            with (path := Path(folder, f"file.{name}")).open("w") as file:
                file.writelines(text())
            cost = run_module("benchmarks.reading", "--read", path)
        yield [
            name,
            content,
            cost.cpu_seconds,
            round(cost.megabytes),
            cost.output.strip() or "CRASH",
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", nargs="*", help="endings, such as dot; by default all")
    parser.add_argument(
        "--at-limit", action="store_true", help="the largest files that are allowed"
    )
    parser.add_argument("--read", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.read:
        sys.exit(read(arguments.read))
    header = ["Format", "File", "CPU s", "MB", "Outcome"]
    print_table(header, rows(arguments.at_limit, arguments.formats))


if __name__ == "__main__":
    main()
