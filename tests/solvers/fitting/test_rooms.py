"""Choosing a part of its region for each vertex, within the time limit."""

import networkx as nx
import pytest
from shapely import MultiPolygon, box

from graphfit import check, fit_map
from graphfit.api.fit_problem import fitting_problem
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.fitting.rooms import Rooms

# The large part of each region borders only on the small part of the other, so SAT must choose.
CROSSWISE = {
    "a": MultiPolygon([box(0, 0, 3, 3), box(10, 0, 11, 1)]),
    "b": MultiPolygon([box(3, 0, 4, 1), box(11, 0, 14, 3)]),
}
EDGE = nx.Graph([("a", "b")])


def test_the_choice_of_parts_stops_at_the_deadline():
    problem = fitting_problem(CROSSWISE, EDGE)
    assert Rooms(problem, Deadline()).parts == [0, 1]
    with pytest.raises(OutOfTimeError):
        Rooms(problem, Deadline(0))
    assert fit_map(CROSSWISE, EDGE, time_limit=0).status == "unknown"


@pytest.mark.parametrize("option", ["bends", "partial"])
def test_a_promised_drawing_gets_its_parts_after_the_deadline(option):
    result = fit_map(CROSSWISE, EDGE, time_limit=0, **{option: True})
    assert result.drawing is not None and check(result)
