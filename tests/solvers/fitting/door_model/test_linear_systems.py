import networkx as nx
import numpy as np
import pytest

from graphfit.solvers.fitting.door_model.linear_systems import solved

GRAPHS = {
    "one unknown": nx.empty_graph(1),
    "several parts": nx.disjoint_union_all(
        [nx.grid_2d_graph(7, 9), nx.empty_graph(2), nx.cycle_graph(9)]
    ),
    "a wide level": nx.star_graph(90),
    "many unknowns": nx.path_graph(510),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_a_badly_scaled_system_gives_back_its_solution(name):
    random, graph = np.random.default_rng(0), GRAPHS[name]
    size = len(graph)
    order, scale = random.permutation(size), 10 ** random.uniform(-6, 6, size)
    matrix = nx.laplacian_matrix(graph).toarray()[order][:, order] + np.eye(size)
    matrix *= scale * scale[:, None]
    solution = random.uniform(1, 2, size) / scale
    rows, columns = np.tile(np.nonzero(matrix), 2)
    found = solved(rows, columns, matrix[rows, columns] / 2, matrix @ solution)
    assert found == pytest.approx(solution, rel=1e-9, abs=0)
