import copy
import random
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

from graphfit import check, fit_map, random_map, two_wheel_map
from graphfit.checks.fitting.bounds.bends import audit_bends
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.bounds.conflicts import Conflict, bend_bound

PINS = {"A top": (2.5, 4.5), "B top": (17.5, 4.5)}


def believed(problem, proof):
    return iter(())


def random_conflicts(problem, rng):
    edges = problem.graph.edges[: rng.randint(4, 11)]
    sizes = [rng.randint(2, 3) for _ in range(rng.randint(1, 24))]
    return edges, [Conflict(rng.sample(edges, size), {}) for size in sizes]


def fewest_hitting(edges, conflicts):
    subsets = (set(s) for size in range(len(edges) + 1) for s in combinations(edges, size))
    return len(next(s for s in subsets if all(s.intersection(c.edges) for c in conflicts)))


def test_the_proven_bound_is_the_smallest_hitting_set_and_no_forgery_proves_more():
    problem, rng, branched = FitProblem.of_dual(two_wheel_map()), random.Random(0), 0
    for _ in range(40):
        edges, conflicts = random_conflicts(problem, rng)
        bound, certificate = bend_bound(conflicts, Deadline())
        assert bound == fewest_hitting(edges, conflicts)
        assert not audit_bends(problem, bound, certificate, believed).failures
        branched += any(len(tree) > 1 for tree in certificate["trees"])
        for tree in certificate["trees"]:
            for step in (step for step in tree if "weights" in step):
                for pair in step["weights"]:
                    pair[1] *= rng.randint(1, 5)
        assert audit_bends(problem, bound + 1, certificate, believed).failures
    assert branched


def test_without_time_the_bound_is_weaker_and_still_replays():
    problem = FitProblem.of_dual(two_wheel_map())
    conflicts = [Conflict(pair, {}) for pair in combinations(problem.graph.edges[:6], 2)]
    assert bend_bound(conflicts, Deadline())[0] == 5
    bound, certificate = bend_bound(conflicts, Deadline(0))
    assert bound == 3 and not audit_bends(problem, 3, certificate, believed).failures


@pytest.fixture(scope="module")
def bent():
    return fit_map(two_wheel_map(), pins=PINS, bends=True)


def test_the_fewest_bends_are_verified(bent):
    assert bent.status == "optimal" and check(bent).bound_verified
    assert "verified by replaying" in str(check(bent))
    assert "rests on the solver" in str(check(replace(bent, certificate=None)))
    assert not check(replace(bent, problem=replace(bent.problem, pins={})))


@pytest.mark.parametrize(
    "tamper",
    [
        lambda c: c["conflicts"].pop(),
        lambda c: c["conflicts"][0]["edges"].pop(),
        lambda c: c["conflicts"][0]["edges"].append(["A top", "B top"]),
        lambda c: c["conflicts"][0]["proof"]["lemmas"].pop(),
        lambda c: c["conflicts"][0].update(proof=copy.deepcopy(c)),
        lambda c: c["trees"].pop(),
        lambda c: c["trees"].append(c["trees"][0]),
        lambda c: c.update(trees=[[{"weights": [[0, 1]]}]] * 3),
        lambda c: c["trees"][0].insert(0, {"edge": c["conflicts"][0]["edges"][0]}),
        lambda c: c["trees"][0].append({"weights": []}),
        lambda c: c["trees"][0][-1]["weights"].append([0, -1]),
        lambda c: c.update(kind="doors"),
    ],
)
def test_a_tampered_bound_is_rejected(bent, tamper):
    certificate = copy.deepcopy(bent.certificate)
    tamper(certificate)
    assert not check(replace(bent, certificate=certificate))


def test_bounds_on_random_maps_are_verified():
    for seed in range(3):
        regions = random_map(12, seed=seed)
        points = [regions[name].representative_point() for name in regions]
        result = fit_map(
            regions, pins=dict(zip(list(regions)[::2], points[::2], strict=True)), bends=True
        )
        assert result.status == "optimal" and check(result).bound_verified


def test_one_refutation_certifies_one_bend_between_clusters():
    graph = two_wheel_map().dual()
    graph.add_node("x", region="bridge")
    nx.add_path(graph, ["x", "bridge"])
    result = fit_map(two_wheel_map(), graph, bends=True)
    assert result.bound == 1 and check(result).bound_verified
