import _thread
import signal
import threading
from itertools import pairwise

import numpy as np
import pytest

from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.engines import cpsat, flow

ARCS = [[0, 0, 1], [1, 2, 2], [2, 1, 2], [1, 5, 1]]


def network(supply):
    return flow.FlowNetwork(*map(np.array, ARCS), np.array([supply, 0, -supply]))


def test_a_child_process_gives_the_same_flow():
    assert flow.min_cost_flow(network(3), Deadline()).tolist() == [2, 1, 2]
    assert flow._solve_in_child(network(3), Deadline()).tolist() == [2, 1, 2]
    with pytest.raises(OutOfTimeError):
        flow._solve_in_child(network(3), Deadline(0))


def test_an_infeasible_network_has_a_cut():
    assert flow.min_cost_flow(network(4), Deadline()) is None
    assert flow.overloaded_nodes(network(4)) == [0]


def golomb_ruler(marks):
    model = cpsat.new_model()
    at = [model.new_int_var(0, marks**2, "") for _ in range(marks)]
    for low, high in pairwise(at):
        model.add(low < high)
    model.add_all_different(b - a for i, a in enumerate(at) for b in at[i + 1 :])
    model.minimize(at[-1])
    return model


def test_cpsat_proves_a_bound_only_with_enough_work():
    assert cpsat.solve(golomb_ruler(5), Run())[:2] == ("optimal", 11)
    answer = cpsat.solve(golomb_ruler(14), Run(), work=0.01)
    assert answer.status in ("feasible", "unknown")
    assert answer.bound < 127


def test_cpsat_stops_at_ctrl_c(request):
    # A job that was started in the background inherits an ignored SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    model = golomb_ruler(16)
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        cpsat.solve(model, Run(Deadline(30)))
