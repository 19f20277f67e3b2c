import pytest

from graphfit import random_clustered_graph, random_map
from graphfit.api.fit_problem import fitting_problem
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.small.grid_search import GridSearch


def test_the_grid_looks_at_its_deadline_between_any_two_vertices(monkeypatch):
    events, weigh = [], GridSearch._faults_by_point

    class Counting(Deadline):
        def check(self):
            events.append("clock")
            if events[-2:-1] == ["work"] and events.count("work") > 5:
                raise OutOfTimeError

    def weighing(search, *arguments):
        assert events[-1] == "clock"
        flags = weigh(search, *arguments)
        events.append("work")
        return flags

    monkeypatch.setattr(GridSearch, "_faults_by_point", weighing)
    regions = random_map(3, seed=1)
    problem = fitting_problem(regions, random_clustered_graph(regions, 8))
    with pytest.raises(OutOfTimeError):
        GridSearch(Clusters(problem), "sat", Run(Counting())).run()
