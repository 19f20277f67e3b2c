import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from graphfit import read_graph
from graphfit.errors import InputNote

BANNER = "%%MatrixMarket matrix "
REAL = f"{BANNER}coordinate real general\n"


def test_a_matrix_that_equals_its_transpose_is_undirected_unless_asked(file):
    text = f"{REAL}2 2 2\n1 2 3\n2 1 3\n"
    with pytest.warns(InputNote, match="--directed"):
        graph = read_graph(file("g", text))
    assert type(graph) is nx.Graph and list(graph.edges(data="weight")) == [("1", "2", 3)]
    assert list(read_graph(file("g", text), directed=True).edges) == [("1", "2"), ("2", "1")]


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("field", ["integer", "real", "complex"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_what_scipy_writes_comes_back(tmp_path, form, field, symmetry):
    random = np.random.default_rng(1)
    real, imaginary = random.integers(-9, 9, (2, 7, 7)) * (random.random((7, 7)) < 0.3)
    half = {"integer": real, "real": real / 8, "complex": real + 1j * imaginary}[field]
    mirror = {"general": 0, "symmetric": half.T, "skew-symmetric": -half.T}
    matrix = half + mirror.get(symmetry, half.T.conj())
    scipy.io.mmwrite(tmp_path / "m.mtx", form(matrix), symmetry=symmetry)
    found = np.zeros((7, 7), dtype=complex)
    for u, v, edge in read_graph(tmp_path / "m.mtx", directed=True).edges(data=True):
        value = complex(edge["real"], edge["imaginary"]) if "real" in edge else edge["weight"]
        found[int(u) - 1, int(v) - 1] += value
    assert (found == matrix).all()
    graph = read_graph(tmp_path / "m.mtx")
    assert graph.is_directed() == (symmetry in ("general", "skew-symmetric"))
    listed = matrix if symmetry == "general" else np.tril(matrix)
    assert len(graph.edges) == np.count_nonzero(listed)


@pytest.mark.parametrize(
    ("text", "edges", "said"),
    [
        (f"{REAL}2 2 3\n1 1 4\n2 2 4\n1 2 1.5D+1\n", [("1", "2", 15)], "diagonal is full"),
        (f"{REAL}2 2 2\n1 1 4\n% a remark\n1 2 0\n", [("1", "1", 4)], "leaves out 1 entry"),
        (f"{REAL}1 2 1\n1 2 1,5\n", [("r1", "c2", 1.5)], "not square"),
        (f"{BANNER}array real general\n2 1\n0\n7\n", [("r2", "c1", 7)], "not square"),
        (f"{BANNER}coordinate pattern symmetric\n2 2 2\n1 2\n2 1", [("1", "2", None)], "both"),
        ("% a remark\n2 2 1\n2 1\n", [("2", "1", None)], "banner"),
    ],
)
def test_what_is_interpreted_gets_a_note(file, text, edges, said):
    with pytest.warns(InputNote, match=said):
        graph = read_graph(file("g.mtx", text))
    assert list(graph.edges(data="weight")) == edges


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{REAL}3000000 3000000 0\n", "nodes, which is the limit"),
        (f"{REAL}9 9 99999999999\n", "edges, which is the limit"),
        (f"{BANNER}array real general\n1000000 1000000\n1\n", "cut off"),
        (REAL, "cut off"),
        (f"{REAL}2 2\n", "line 2: expected the numbers of rows, columns and entries"),
        (f"{REAL}2 2 2\n1 2 1\n", "1 of its 2 entries"),
        (f"{REAL}2 2 1\n1 2 1\n2 1 1\n", "line 4: there are more entries"),
        (f"{REAL}2 2 1\n0 1 1\n", "line 3: the entry (0, 1) is outside"),
        (f"{REAL}2 2 1\n1 2\n", "expected 1 value"),
        (f"{REAL}2 2 1\n1 2 nan\n", "finite"),
        (f"{BANNER}coordinate real symmetric\n2 3 0\n", "must be square"),
        (f"{BANNER}coordinate real symmetric\n2 2 2\n1 2 1\n2 1 2\n", "disagree"),
        (f"{BANNER}array pattern general\n1 1\n", "cannot be a pattern"),
        (f"{BANNER}coordinate real\n", "four words"),
        ("%%MatrixMarket vector array real general\n", "'vector' in place of matrix"),
    ],
    ids=lambda text: text[-20:],
)
def test_refusals(file, refusal, text, cause):
    assert cause in refusal(read_graph, file("g", text))


def test_an_edge_list_is_still_one_under_this_ending(file):
    assert list(read_graph(file("g.mtx", "1 2\n2 3\n")).edges) == [("1", "2"), ("2", "3")]
