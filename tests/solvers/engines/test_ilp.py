from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import highspy

from graphfit.models.formal import LinearProgram, Row, Variable
from graphfit.models.run import Deadline
from graphfit.solvers.engines.ilp import program_text, solve_program


def program(value):
    """Its variables are in no alphabetical order, and one is in no row."""
    variables = {"unused": Variable(2, 2), "z": Variable(0, 9, True), "a": Variable(0, 9)}
    rows = [Row({"z": 1, "a": 0}, ">=", value - 0.5), Row({"a": 2, "z": -1}, "==", 0)]
    return LinearProgram(variables, {"rows": rows}, {"z": 1})


def test_values_come_back_under_their_own_names(tmp_path):
    assert solve_program(program(7), Deadline()) == {"unused": 2, "z": 7, "a": 3.5}
    assert solve_program(program(11), Deadline()) is None
    assert solve_program(LinearProgram(), Deadline()) == {}
    assert solve_program(LinearProgram(families={"no": [Row({}, ">=", 1)]}), Deadline()) is None
    for kind in ("lp", "mps"):
        (tmp_path / f"m.{kind}").write_text(program_text(program(7), kind))
        peer = highspy.Highs()
        peer.silent()
        peer.readModel(str(tmp_path / f"m.{kind}"))
        peer.run()
        assert peer.getObjectiveValue() == 7


def test_two_threads_solve_at_the_same_moment(monkeypatch):
    both, run = Barrier(2), highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: (both.wait(60), run(highs)))
    with ThreadPoolExecutor(2) as threads:
        values = threads.map(lambda n: solve_program(program(n), Deadline())["z"], range(1, 7))
        assert list(values) == [1, 2, 3, 4, 5, 6]
