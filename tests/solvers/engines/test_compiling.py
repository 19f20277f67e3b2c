import time

import networkx as nx
import numba
import pytest
from shapely import box

import graphfit
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines import compiling as engine
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece


@pytest.fixture(autouse=True)
def with_a_cache(monkeypatch):
    monkeypatch.setattr(engine, "_uncached", [])


def test_only_a_first_call_says_that_it_compiles_and_gets_its_time_back(caplog):
    doubled, limits = numba.njit(lambda x: 2 * x), []
    for _ in range(2):
        run = Run(Deadline(1000))
        with engine.compiling("the test", run):
            doubled(1)
        limits.append(run.deadline.remaining + run.deadline.elapsed)
    (record,) = caplog.records
    assert record.levelname == "WARNING", "Python shows no lower level unless it is asked to"
    assert record.message.startswith("note: compiling the test")
    assert record.message.endswith("later runs skip this")
    assert limits[0] > limits[1]


def test_without_a_place_for_the_cache_it_compiles_and_says_what_to_do(caplog):
    # Numba finds no place for the cache of a function that has no file.
    doubled = engine.compiled(eval("lambda x: 2 * x"))
    with engine.compiling("the test", Run()):
        assert doubled(2) == 4
    assert "NUMBA_CACHE_DIR" in caplog.text


def test_a_tree_keeps_its_whole_time_limit_however_long_compiling_takes(monkeypatch, caplog):
    def draw(**options):
        return graphfit.tree_in_polygon(nx.balanced_tree(2, 4), box(0, 0, 30, 20), **options)

    expected, anneal, clock, lost = draw(), Workpiece.anneal, time.monotonic, []

    def slow_at_first(*arguments, **options):
        if not lost:
            numba.njit(lambda: 0)()
            lost.append(1000)
        return anneal(*arguments, **options)

    monkeypatch.setattr(Workpiece, "anneal", slow_at_first)
    monkeypatch.setattr(time, "monotonic", lambda: clock() + sum(lost))
    caplog.clear()
    said = []
    assert draw(time_limit=500, progress=said.append) == expected
    assert "compiling the annealer for trees" in said
    assert "compiling the annealer for trees" in caplog.text
