import _thread
import itertools
import os
import random
import resource
import signal
import threading
from contextlib import contextmanager

import networkx as nx
import pytest
from pysat.examples.genhard import PHP
from shapely import box

import graphfit
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines import proof_file
from graphfit.solvers.engines.maxsat import cheapest_model
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.engines.worker import Worker
from graphfit.solvers.fitting.certifying import rup_proof


def pigeons(deadline):
    with SatEngine(PHP(13).clauses) as engine:
        engine.solve(deadline)


def hitting_set(deadline):
    draw = random.Random(0)
    cores = [draw.sample(range(1, 201), 6) for _ in range(900)]
    cheapest_model(cores, dict.fromkeys(range(1, 201), 1), deadline)


@pytest.mark.parametrize("search", [pigeons, hitting_set])
def test_a_search_without_end_stops_at_its_deadline_and_at_each_ctrl_c(search, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    with pytest.raises(OutOfTimeError):
        search(Deadline(0.1))
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, _thread.interrupt_main).start()
            search(Deadline())


def test_a_search_that_does_not_hear_is_left_and_freed_only_after_its_end():
    may_end, is_freed, stops = threading.Event(), threading.Event(), []
    worker = Worker(lambda: stops.append(1))
    with pytest.raises(OutOfTimeError):
        worker.run(may_end.wait, Deadline(0))
    worker.close(is_freed.set)
    assert stops and not is_freed.wait(0.05)
    may_end.set()
    assert is_freed.wait(60)


def test_an_engine_answers_again_after_a_deadline():
    formula = PHP(11)
    way_out = formula.nv + 1
    with SatEngine([*clause, way_out] for clause in formula.clauses) as engine:
        with pytest.raises(OutOfTimeError):
            engine.solve(Deadline(0.02), [-way_out])
        engine.add([way_out])
        assert engine.solve(Deadline()) and way_out in engine.model()


@pytest.mark.parametrize("seed", range(10))
def test_the_cheapest_model_is_that_of_brute_force(seed):
    draw, variables = random.Random(seed), range(1, 8)
    cores = [draw.sample(variables, draw.randint(1, 3)) for _ in range(seed)]
    costs = {variable: draw.randint(1, 5) for core in cores for variable in core}
    subsets = (set(s) for size in range(8) for s in itertools.combinations(costs, size))
    hitting = [chosen for chosen in subsets if all(chosen & set(core) for core in cores)]
    found = cheapest_model(cores, costs, Deadline())
    assert found in hitting
    assert sum(map(costs.get, found)) == min(sum(map(costs.get, chosen)) for chosen in hitting)


@contextmanager
def files_of_at_most(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize(
    "solve",
    [
        lambda: rup_proof(PHP(5).clauses, Deadline()),
        lambda: graphfit.fit_map(graphfit.two_handle_map()),
        lambda: graphfit.tree_in_polygon(nx.path_graph(4), box(0, 0, 4, 4), method="exact"),
    ],
)
def test_a_proof_without_room_names_the_folder(solve):
    solve()
    with pytest.raises(graphfit.InputError, match=r"no room .* TMPDIR"), files_of_at_most(1):
        solve()


def test_a_proof_closes_its_stream(monkeypatch):
    descriptors, duplicate = [], os.dup
    monkeypatch.setattr(os, "dup", lambda d: descriptors.append(duplicate(d)) or descriptors[-1])
    assert rup_proof(PHP(3).clauses, Deadline())[-1] == []
    with pytest.raises(OSError, match="descriptor"):
        os.fstat(descriptors[0])


def test_without_the_undocumented_calls_the_proof_is_the_same(monkeypatch):
    expected = rup_proof(PHP(4).clauses, Deadline())
    monkeypatch.setattr(proof_file, "IS_SUPPORTED", False)
    assert rup_proof(PHP(4).clauses, Deadline()) == expected
