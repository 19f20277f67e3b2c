"""Any hashable key works in every task and file, or is refused at once."""

import datetime
import enum
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from shapely import box

import graphfit
from graphfit import InputError

Colour = enum.Enum("Colour", "A B C D E F G H I J K")
KEYS = {
    "date": lambda n: datetime.date(2020, 1, 1 + n),
    "tuple with None": lambda n: (n, None),
    "frozenset": lambda n: frozenset([n]),
    "bytes": lambda n: bytes([65 + n]),
    "enum": lambda n: list(Colour)[n],
    "fraction": lambda n: Fraction(2 * n + 1, 2),
    "decimal": lambda n: Decimal(n) / 7,
    "numpy": lambda n: np.float32(n + 0.1),
    "huge": lambda n: 10**30 + n,
    "mixed": lambda n: [1, "1", (1,), 1.5, b"1", 2j, ("1",), "", float("inf"), -1, ()][n],
}


def wheels(key):
    regions = graphfit.two_wheel_map()
    graph = nx.Graph(regions.dual().edges)
    nx.set_node_attributes(graph, {name: name for name in regions}, "region")
    return regions, keyed(graph, lambda name: key(regions.number(name)))


def named_wheels(key):
    return {key(n): shape for n, shape in enumerate(graphfit.two_wheel_map().values())}


def keyed(graph, key):
    return nx.relabel_nodes(graph, key)


def framed(key):
    graph = keyed(nx.path_graph(3), key)
    graph.nodes[key(0)]["region"] = "group"
    return graphfit.orthogonal(graph, groups=True)


SOLVES = {
    "conflict": lambda key: graphfit.fit_map(*wheels(key)),
    "bends": lambda key: graphfit.fit_map(*wheels(key), bends=True),
    "partial": lambda key: graphfit.fit_map(*wheels(key), partial=True),
    "orthogonal": lambda key: graphfit.orthogonal(keyed(nx.wheel_graph(6), key)),
    "frames": framed,
    "visibility": lambda key: graphfit.visibility(keyed(nx.wheel_graph(6), key)),
    "no visibility": lambda key: graphfit.visibility(keyed(nx.complete_graph(5), key)),
    "tree": lambda key: graphfit.tree_in_polygon(
        keyed(nx.star_graph(3), key), box(0, 0, 4, 4), step=1, method="exact"
    ),
}


@pytest.mark.filterwarnings("ignore:two regions are named")
@pytest.mark.parametrize("task", [*SOLVES, "regions"])
def test_results_pass_their_check_from_a_file_and_are_shown(task, tmp_path):
    for number, key in enumerate(KEYS.values()):
        result = SOLVES[task](key) if task in SOLVES else graphfit.fit_map(named_wheels(key))
        result.save(tmp_path / "result.json")
        loaded = graphfit.load(tmp_path / "result.json")
        assert str(graphfit.check(loaded)) == str(graphfit.check(result))
        assert len(graphfit.proof_steps(loaded)) == len(graphfit.proof_steps(result))
        endings = ("svg", "html", "tikz", "graphml", "dot") if result.drawing else ("svg", "html")
        result.save(tmp_path / f"result.{endings[number % len(endings)]}")


@pytest.mark.parametrize("task", SOLVES)
@pytest.mark.parametrize(
    ("odd", "reason"),
    [
        ({0: float("nan")}, "missing value"),
        ({0: datetime.date(2020, 1, 1), 1: "2020-01-01"}, "could not tell them apart"),
    ],
)
def test_keys_that_no_file_could_name_are_refused(task, odd, reason):
    with pytest.raises(InputError, match=reason):
        SOLVES[task](lambda n: odd.get(n, n))
