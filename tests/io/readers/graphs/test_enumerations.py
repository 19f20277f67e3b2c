import random
import struct

import networkx as nx
import pytest
from reader_samples import K4

from graphfit import InputError, InputNote, check, orthogonal, read_graph, visibility
from graphfit.io.readers.graphs.enumerations import graph6


def edges(graph):
    return sorted(e if graph.is_directed() else tuple(sorted(e)) for e in graph.edges())


def planar_code(embedding, form="B"):
    words = [len(embedding)]
    for node in sorted(embedding):
        words += [*embedding.neighbors_cw_order(node), 0]
    return b"\0" * (form != "B") + struct.pack(f"{form[:-1]}{len(words)}{form[-1]}", *words)


def embedded(graph):
    return nx.check_planarity(nx.convert_node_labels_to_integers(graph, 1))[1]


@pytest.mark.parametrize("size", [2, 4, 7, 8, 16, 63, 64, 300])
def test_sparse6_with_loops_and_parallel_edges_agrees_with_networkx(size, file, monkeypatch):
    monkeypatch.setattr(graph6, "_ITEMS_AT_ONCE", 12)
    rng = random.Random(size)
    for count in (0, 1, 3, 3 * size):
        graph = nx.empty_graph(size, nx.MultiGraph)
        graph.add_edges_from((rng.randrange(size), rng.randrange(size)) for _ in range(count))
        read = read_graph(file("g", nx.to_sparse6_bytes(graph, header=False)))
        assert len(read) == size and edges(read) == edges(graph)


def test_digraph6_is_the_example_of_nautys_guide(file):
    for name in ("g.d6", "g.txt"):
        graph = read_graph(file(name, "&DI?AO?\n"))
        assert graph.is_directed() and edges(graph) == [(0, 2), (0, 4), (3, 1), (3, 4)]


def test_a_command_says_which_graph_it_took(file):
    path = file("g.g6", ">A geng -d0D2 n=3\nB?\nBW\r\n\n>>graph6<<Bw\n>Z 3 graphs\n")
    with pytest.warns(InputNote, match="holds 3 graphs, and the first was read.*graphfit batch"):
        assert not read_graph(path).edges
    assert len(read_graph(path, pick=3).edges) == 3


@pytest.mark.parametrize(
    ("header", "form", "size"),
    [("", "B", 255), (" le", "<H", 300), (" be", ">H", 300)]
    + [("", form, size) for form in ("<H", ">H") for size in (5, 256, 257, 512)],
)
def test_planar_code_in_bytes_and_in_either_byte_order(header, form, size, file):
    wheel = embedded(nx.wheel_graph(size))
    start = f">>planar_code{header}<<".encode()
    path = file("joined", start + K4 + planar_code(wheel, form) + start + K4)
    assert edges(read_graph(path, pick=2)) == edges(nx.Graph(wheel))
    assert len(read_graph(path, pick=3).edges) == 6


@pytest.mark.parametrize("draw", [orthogonal, visibility])
def test_the_files_own_embedding_is_kept(draw, file):
    """A star has any order of its edges, so no other source would give the file's."""
    for name, content, centre, clockwise in (
        ("s.txt", "5 dbec,a,a,a,a\n", "a", list("dbec")),
        ("s.pc", bytes([5, 4, 2, 5, 3, 0, *[1, 0] * 4]), 1, [4, 2, 5, 3]),
    ):
        result = draw(file(name, content), keep_embedding=True)
        assert list(result.problem.embedding.around[centre]) == clockwise[::-1] and check(result)


def test_parallel_edges_are_kept_only_side_by_side(file):
    result = orthogonal(file("g", "3 bbc,caa,ab\n"), keep_embedding=True)
    assert len(result.drawing.edges) == 4
    with pytest.raises(InputError, match="parallel edges at node 'a' have other edges between"):
        orthogonal(file("g", "4 bcbd,aa,a,a\n"), keep_embedding=True)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.pc", K4[:-2], "graph 1: the file ends inside this graph"),
        ("g.pc", b"\x02\x03\x00\x01\x00", "node 1 has a neighbour beyond the 2 nodes"),
        ("g", "3 bc,ca,a\n", "line 1: an edge between 'b' and 'c' is listed at only one"),
        ("g", "4 bc,ca,ab\n", "there are to be 4 nodes, but 3 are listed"),
        ("g.s6", ";Bd\n", "incremental sparse6"),
        ("g", b">>edge_code<<\x01", "another code of plantri"),
    ],
)
def test_refusals(name, content, cause, file, refusal):
    assert cause in refusal(read_graph, file(name, content))
