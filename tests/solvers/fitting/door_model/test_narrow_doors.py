"""Boards whose doors are nearly equations."""

import pytest
from shapely import box

from benchmarks.boards import board
from graphfit import check, fit_map
from graphfit.solvers.fitting.door_model import proposals


def regions(*arguments):
    return [box(*rectangle) for rectangle in board(*arguments)]


@pytest.mark.parametrize("arguments", [(7, 4, 10, 1), (13, 2, 10_000, 1), (13, 1.3, 10, 2)])
def test_boards_are_fitted(arguments):
    result = fit_map(regions(*arguments))
    assert result.status == "feasible" and check(result)
    assert result.metrics["edge_clearance"] > 0


def test_the_search_over_wedges_fits_a_board_on_its_own_and_repeats(monkeypatch):
    monkeypatch.setattr(proposals, "_through_closing_doors", lambda *_: None)
    first, second = (fit_map(regions(13, 2, 100, 1)) for _ in range(2))
    assert first.status == "feasible" and first == second


def test_a_wrong_proposal_is_not_believed(monkeypatch):
    asked = []

    def centres(rows, points, *_):
        asked.append(points)
        return points

    monkeypatch.setattr(proposals, "_through_closing_doors", centres)
    result = fit_map(regions(13, 2, 100, 1))
    assert asked and result.status == "feasible"
