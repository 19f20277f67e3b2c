"""Every member of a result file is changed in turn, and the check must notice."""

import json
import math
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from balance_cases import NOTCHED, flexible_graph
from fitting_cases import clustered
from shapely import box

import graphfit
from graphfit import check, fit_map, two_wheel_map, wheel_map
from graphfit.solvers.fitting import outcomes

PAIR = {"a": box(0, 0, 4, 4), "b": box(4, 1, 8, 3)}
CROSSED = {"a0": (1, 1), "a1": (3, 3), "a2": (1, 3), "a3": (3, 1)}
HEMMED = {"pins": {"a0": (1, 1), "a1": (3, 3), "a2": (1, 3)}, "within": {"a3": box(3, 1, 4, 2)}}
SAVED = Path(__file__).parents[2] / "results"
SOLVES = {
    "single": lambda: fit_map(wheel_map()),
    "bends": lambda: fit_map(two_wheel_map(), bends=True),
    "doors": lambda: fit_map(two_wheel_map()),
    "clusters": lambda: fit_map(PAIR, clustered("a0-a1 a1-a2 a2-a0 a0-b0 a1-b0")),
    "non-planar": lambda: fit_map(
        PAIR, clustered("a0-a1 a0-a2 a0-b0 a0-b1 a1-a2 a1-b0 a1-b1 a2-b0 a2-b1 b0-b1")
    ),
    "balance": lambda: fit_map(NOTCHED, flexible_graph(NOTCHED, 8, 0, changes=0), balance=True),
    "unknown": lambda: fit_map(PAIR, clustered("a0-a1 a2-a3"), **HEMMED, solver="sat"),
    "reduction": lambda: graphfit.reduce_formula([[1]]).solve(),
}
# The check names these as resting on the solver.
NAMED = {"conflict_minimal", "c_planar", "door_order", "theorems", "all_embeddings"}


def changes(value):
    """Other values for a member, the first of its own type."""
    if isinstance(value, bool):
        return [not value, "yes"]
    if isinstance(value, int | float):
        return [value + (1 if isinstance(value, int) else 1e-4), -1, math.nan, "1", True]
    return [7] if value is None else ["other"] if isinstance(value, str) else []


def members(holder, path=()):
    for key in holder if isinstance(holder, dict) else range(min(len(holder), 2)):
        yield holder, key, (*path, key)
        if isinstance(holder[key], dict | list):
            yield from members(holder[key], (*path, key))


@pytest.mark.parametrize("name", SOLVES)
def test_no_figure_can_be_changed_unnoticed(name):
    result = SOLVES[name]()
    figures = {
        m: getattr(result, m) for m in ("objective", "bound", "conflict", "metrics", "details")
    }
    figures, missed, tried = json.loads(json.dumps(figures)), [], 0
    assert check(replace(result, **figures))
    for holder, key, path in members(figures):
        true = holder[key]
        # A position is data, not a claim: another is wrong only if it is far enough off.
        is_position = len(path) == 4 and path[1] in ("attempt", "unbalanced_positions")
        for other in [math.nan] if is_position else changes(true):
            holder[key], tried = other, tried + 1
            report = check(replace(result, **figures))
            if report and not (NAMED.intersection(path) or path[1:2] == ("texts",)):
                missed.append((path, other))
        holder[key] = true
    assert tried > 5 and not missed
    for status in {"optimal", "feasible", "infeasible", "unknown", "fine"} - {result.status}:
        weaker = (result.status, status) == ("optimal", "feasible") and name == "bends"
        assert check(replace(result, status=status)).ok == weaker
    assert "not one that" in str(check(replace(result, metrics=result.metrics | {"beauty": 1})))
    assert not check(replace(result, conflict=[*result.conflict, *result.conflict[:1]] or ["a"]))
    assert not check(replace(result, certificate={"kind": "no-part", "node": "a0"}))
    assert not check(replace(result, details=result.details | {"cuts": []}))


def test_a_coordinate_must_be_a_number():
    result = fit_map(wheel_map(), nx.empty_graph(["hub"]))
    node = replace(result.drawing.nodes[0], x=math.nan)
    assert "finite" in str(check(replace(result, drawing=graphfit.Drawing((node,), ()))))


def test_an_attempt_lists_just_the_edges_that_it_breaks():
    problem = fit_map(PAIR, clustered("a0-a1 a2-a3 a1-b0 a0-a2")).problem
    at = CROSSED | {"b0": (4.5, 2.9)}
    result = outcomes.undecided(problem, "", "", at, [("a0", "a2"), ("a3", "a2")])
    assert result.details["resisting_edges"] == [["a2", "a3"]] and check(result)
    for edges in ([], [["a2", "a3"], ["a0", "a2"]], [["a1", "b0"]]):
        details = result.details | {"resisting_edges": edges}
        assert not check(replace(result, details=details, metrics={}))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fitting-bends", "that it is the best rests on the solver"),
        ("fitting-balance", "for this embedding is verified by recomputing the best cuts"),
        ("fitting-doors", "rests on the solver: that the conflict is minimal"),
    ],
)
def test_the_command_says_what_it_verified(cli, name, words):
    run = cli("check", str(SAVED / f"{name}.json"))
    assert run.exit_code == 0 and words in run.stdout
