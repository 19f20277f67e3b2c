import copy
import json
import random
from dataclasses import replace
from itertools import chain
from pathlib import Path

import networkx as nx
import pytest
import shapely
from pysat.solvers import Minisat22
from shapely import box

import graphfit
from graphfit import CheckError, InputError, Result, check, tree_in_polygon
from graphfit.checks.rup import refutation_failure
from graphfit.checks.trees.clauses import StraightDrawings
from graphfit.checks.trees.symmetries import justifies
from graphfit.geometry.areas import Area
from graphfit.geometry.grids import Grid
from graphfit.models.formal.tree_placement import Placement
from graphfit.models.graph import GraphData
from graphfit.models.problems.trees import TreeProblem
from graphfit.solvers.trees.exact import proofs, search

CORNER = box(0, 0, 5, 5) - box(1.25, 1.25, 5, 5)
ROW = box(0, 0, 5, 2)


def solved(tree, shape, method="exact"):
    return tree_in_polygon(tree, shape, step=1, method=method)


def in_order(model, first, second):
    yield [-model.up_to[second][0]]
    for p in range(1, len(model.points)):
        yield [-model.up_to[second][p], model.up_to[first][p - 1]]


def ends_before_the_middle(model):
    """Takes nodes for twins that are not."""
    degrees = nx.Graph(model.edges).degree
    middle = max(dict(degrees), key=degrees)
    return chain(*(in_order(model, end, middle) for end, degree in degrees if degree == 1))


def twins_both_ways(model):
    """Either order is sound alone."""
    first, second = (node for node, degree in nx.Graph(model.edges).degree if degree == 1)
    return chain(in_order(model, first, second), in_order(model, second, first))


def no_edge_passes_a_point(model):
    long = abs(model.points[model.segments[:, 0]] - model.points[model.segments[:, 1]]).sum(1) > 1
    return ([-used] for used, is_long in zip(model.used, long, strict=True) if is_long)


def one_direction_only(model):
    return (
        [-at]
        for node, degree in nx.Graph(model.edges).degree
        for at in model.at[node]
        if degree > 1
    )


def touching_is_crossing(model, segment):
    shared = (model.segments[:, :, None] == model.segments[segment]).any(axis=(1, 2))
    shared[segment] = False
    return shared.nonzero()[0]


@pytest.mark.parametrize(
    ("family", "bug"),
    [
        ("_twins_in_order", ends_before_the_middle),
        ("_twins_in_order", twins_both_ways),
        ("_enough_directions", one_direction_only),
        ("_segments_pass_no_node", no_edge_passes_a_point),
        ("crossed_by", touching_is_crossing),
    ],
)
def test_a_bug_in_the_solvers_model_gets_its_proof_refused(monkeypatch, family, bug):
    """The last but one makes the optimum too small, and the others deny any drawing."""
    row = box(0, 0, 6, 2)
    assert solved(nx.path_graph(3), row).objective == 2
    monkeypatch.setattr(Placement, family, bug)
    with pytest.raises(CheckError, match=r"unit propagation|without a contradiction"):
        solved(nx.path_graph(3), row)


def test_a_bound_that_the_search_got_wrong_is_not_returned(monkeypatch):
    monkeypatch.setattr(search, "dispersion_bound", lambda *_: 2)
    with pytest.raises(CheckError):
        solved(nx.path_graph(2), box(0, 0, 9, 9))


def test_an_order_of_nodes_needs_an_automorphism_that_moves_no_earlier_node():
    edges = {frozenset(edge) for edge in [(0, 1), (0, 2), (1, 3), (2, 4), (0, 5)]}
    ranking, swap = [0, 1, 2, 5, 3, 4], {1: 2, 2: 1, 3: 4, 4: 3}
    assert justifies(swap, 1, 2, ranking, edges)
    assert not justifies(swap, 2, 1, ranking, edges)
    assert not justifies(swap, 3, 4, ranking, edges)
    assert not justifies(swap, 1, 5, ranking, edges)
    assert not justifies({1: 5, 5: 1}, 1, 5, ranking, edges)


@pytest.mark.parametrize("seed", range(12))
def test_the_checker_derives_the_solvers_clauses_on_its_own(seed):
    draw = random.Random(seed)
    sizes = draw.choice([[9], [3, 3, 1, 1], [4, 4], [2, 2, 6]])
    forest = nx.disjoint_union_all(nx.random_labeled_tree(size, seed=draw) for size in sizes)
    graph = GraphData(tuple(draw.sample(list(forest), len(forest))), tuple(forest.edges))
    shape = box(0, 0, 6, 4) - shapely.Point(draw.randint(2, 10) / 2, 2).buffer(0.3)
    problem = TreeProblem(graph, Area(shape), 1, "exact")
    points = problem.grid.points_inside()
    model = Placement(problem, points)
    derived = StraightDrawings(problem, points).families(model.segments.tolist(), 4)
    theirs = chain(model.cnf().clauses, model.apart(5))
    assert set(map(frozenset, chain(*derived.values()))) == set(map(frozenset, theirs))


def test_a_version_1_proof_that_needs_the_order_of_twins_still_passes():
    result = graphfit.load(Path(__file__).parents[2] / "results" / "trees-twins.json")
    assert check(result)
    families = StraightDrawings(result.problem, result.problem.grid.points_inside()).families(
        result.certificate["uncrossed"]
    )
    del families["twins_in_order"]
    assert refutation_failure(chain(*families.values()), result.certificate["proof"])


@pytest.fixture(scope="module")
def results():
    return {
        "by points": solved(nx.path_graph(3), box(0, 0, 5, 4)),
        "by lines": solved(nx.path_graph(3), CORNER - box(2.5, 0, 5, 2)),
        "bounded": solved(nx.path_graph(2), CORNER, "auto"),
        "refuted": solved(nx.star_graph(3), box(0, 0, 6, 2)),
        "counted": solved(nx.path_graph(4), box(0, 0, 4, 2), "auto"),
        "unknown": solved(nx.star_graph(3), ROW, "auto"),
        "crossing": solved(nx.path_graph(4), box(0, 0, 5, 5), "anneal"),
    }


def test_bounds_come_with_proofs(results):
    kinds = [results[name].certificate["kind"] for name in ("by points", "by lines", "bounded")]
    assert kinds[0] == kinds[2] == "no-wider-choice-of-points"
    assert kinds[1] == "no-wider-straight-line-drawing"
    for name in ("by points", "by lines", "bounded"):
        report = check(Result.from_json(json.loads(json.dumps(results[name].to_json()))))
        assert report.bound_verified and "verified by a clausal proof" in repr(report)


def test_a_proof_of_a_bound_proves_nothing_else(results):
    points, lines = results["by points"], results["by lines"]
    for result in (points, lines):
        less = result.certificate["squared_distance"] - 1
        lowered = result.certificate | {"squared_distance": less}
        assert not check(replace(result, certificate=lowered))
        assert not check(
            replace(result, problem=replace(result.problem, area=Area(box(0, 0, 9, 9))))
        )
        unproven = Result(result.problem, "infeasible", certificate=result.certificate)
        assert "does not show infeasibility" in repr(check(unproven))
    assert "allows bends" in repr(
        check(replace(lines, problem=replace(lines.problem, method="auto")))
    )
    repeated = points.certificate | {"order": [0] * len(points.certificate["order"])}
    assert "each of the 12 grid points once" in repr(check(replace(points, certificate=repeated)))
    worse = results["bounded"]
    assert not check(replace(worse, status="optimal", bound=worse.objective))


def test_a_proof_that_is_too_dear_leaves_the_bound_to_the_solver(monkeypatch):
    monkeypatch.setattr(proofs, "_MOST_MILLIONS", 0)
    result = solved(nx.path_graph(3), box(0, 0, 5, 4))
    assert (result.status, result.certificate) == ("optimal", None)
    assert check(result).bound_verified is False and "rests on the solver" in repr(check(result))


def test_a_proof_that_would_overrun_the_limit_is_left_out_with_a_note(monkeypatch):
    monkeypatch.setattr(proofs, "_SECONDS_PER_MILLION", 10**9)
    result = solved(nx.path_graph(3), box(0, 0, 5, 4))
    assert (result.status, result.certificate) == ("optimal", None)
    assert "time limit" in result.notes[0]


def changes(data, path=()):
    """Each number of some JSON, by its path, with other values for it."""
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from changes(item, (*path, key))
    elif data is None:
        yield path, 1
    elif type(data) in (int, float):
        for other in (data + 1, data - 1, data * 1.00001 + 1e-9, str(data), bool(data)):
            yield path, other


def passes(data, path, value):
    forged = place = copy.deepcopy(data)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    try:
        return bool(check(Result.from_json(forged)))
    except InputError:
        return False


@pytest.mark.parametrize(
    "name", ["by points", "by lines", "bounded", "refuted", "counted", "unknown", "crossing"]
)
def test_no_stated_number_can_be_changed(results, name):
    data = results[name].to_json()
    stated = {key: data[key] for key in ("objective", "bound", "metrics", "details")}
    forgeries = list(changes(stated))
    certificate = data["certificate"] or {}
    numbers = {
        key: certificate[key] for key in ("points", "squared_distance") if key in certificate
    }
    forgeries += changes(numbers, ("certificate",))
    forgeries += [
        (("metrics", "beauty"), 1),
        (("conflict",), [0]),
        (("details", "working_step"), 3),
    ]
    others = {"optimal", "infeasible"} - {data["status"]}
    forgeries += [(("status",), status) for status in others]
    if data["drawing"]:
        nodes = data["drawing"]["nodes"]
        forgeries += [
            (("drawing", "nodes", number, key), node[key] + 1)
            for number, node in enumerate(nodes)
            for key in ("x", "y", "width", "height")
        ]
        forgeries += [(("problem", "step"), 0.5), (("status",), "unknown")]
    if "working_drawing" in certificate:
        witness = ("certificate", "working_drawing")
        forgeries += [((*witness, "nodes", 0, "x"), 99), ((*witness, "crossings"), 1)]
    assert [forgery for forgery in forgeries if passes(data, *forgery)] == []


def test_a_working_step_is_verified_or_said_to_rest_on_the_solver(results):
    assert check(results["counted"]).unverified == ()
    assert check(results["unknown"]).unverified == ("that the grid of step 0.5 has a drawing",)


def test_a_clausal_proof_is_not_checked_on_a_grid_that_no_solve_takes(results):
    result = results["refuted"]
    assert len(Grid(result.problem.area, 0.125).points_inside()) > 256
    assert "1 to 256" in repr(check(replace(result, problem=result.problem.with_step(0.125))))


@pytest.mark.parametrize("seed", range(3))
def test_no_proof_refutes_clauses_that_have_a_model(seed):
    draw = random.Random(seed)

    def clauses(count, least):
        literals = [*range(-5, 0), *range(1, 6)]
        return [draw.choices(literals, k=draw.randint(least, 3)) for _ in range(count)]

    outcomes = set()
    for _ in range(150):
        formula, proof = clauses(draw.randint(8, 24), 2), []
        for step in clauses(25, 1):
            if "step" not in (refutation_failure(formula, [*proof, step]) or ""):
                proof.append(step)
        with Minisat22(bootstrap_with=formula) as peer:
            assert not any(peer.solve([-literal for literal in step]) for step in proof)
            outcomes.add((refutation_failure(formula, proof) is None, peer.solve()))
    assert (True, True) not in outcomes and outcomes >= {(True, False), (False, True)}
