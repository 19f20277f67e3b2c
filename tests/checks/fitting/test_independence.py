"""The check finds doors and parts itself, and believes no witness."""

import copy
import random
from dataclasses import replace

import networkx as nx
import pytest
import shapely
from conflict_cases import NAMES, PAIR, conflict
from fitting_cases import clustered
from shapely import MultiPolygon, box

from graphfit import Map, Result, check, fit_map, proof_steps
from graphfit.checks.fitting.overlaps import overlapped_parts
from graphfit.geometry.areas import Area
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.obstructions import part_obstruction, pinned_verdict


def forged(result, change):
    certificate = copy.deepcopy(result.certificate)
    change(certificate)
    return check(replace(result, certificate=certificate))


@pytest.mark.parametrize("name", NAMES)
def test_a_proof_is_replayed_without_the_doors_that_solvers_use(name, monkeypatch):
    loaded = Result.from_json(conflict(name).to_json())
    monkeypatch.setattr(Map, "doors", property(lambda _: pytest.fail("the solvers' doors")))
    assert check(loaded)


@pytest.mark.parametrize("name", ["wheels", "pinned", "confined", "hook"])
def test_a_minimal_conflict_has_a_witness_for_each_member(name):
    result = conflict(name)
    assert result.metrics["conflict_minimal"] and check(result).unverified == ()
    assert len(result.certificate["witnesses"]) == len(result.conflict)


@pytest.mark.parametrize(
    "change",
    [
        lambda witnesses: witnesses.pop(),
        lambda witnesses: witnesses[0]["moves"].pop(),
        lambda witnesses: witnesses[1].update(without=witnesses[0]["without"]),
        lambda witnesses: witnesses[0]["moves"][0].__setitem__(1, [-50, -50]),
        # Positions that served without every member would fit the whole conflict.
        lambda witnesses: [witness["moves"].clear() for witness in witnesses[2:]],
    ],
)
def test_forged_witnesses_are_refused(change):
    assert not forged(conflict("wheels"), lambda certificate: change(certificate["witnesses"]))


def test_without_witnesses_minimality_rests_on_the_solver():
    report = forged(conflict("wheels"), lambda certificate: certificate.pop("witnesses"))
    assert report and report.unverified == ("that the conflict is minimal",)


def ring_of_parts(names):
    """Squares in a row, each its region's part. A triangle needs three that all border."""
    squares = [(name, box(x, 0, x + 1, 1)) for x, name in enumerate(names)]
    regions = {n: MultiPolygon([s for name, s in squares if name == n]) for n in sorted({*names})}
    return fit_map(regions, nx.cycle_graph("abc"), time_limit=0).problem


def test_a_proof_by_parts_is_replayed_and_needs_all_its_edges():
    result = part_obstruction(ring_of_parts("abcabc"), Deadline())
    assert check(Result.from_json(result.to_json())) and result.to_json()["version"] == 3
    assert proof_steps(result)[-1].kind == "conclusion"
    assert not forged(result, lambda certificate: certificate["edges"].pop())


def test_a_proof_by_pins_holds_only_for_edges_at_fault():
    pins = {"a0": (1, 1), "a1": (3, 3), "a2": (1, 3), "a3": (3, 1)}
    result = pinned_verdict(fit_map(PAIR, clustered("a0-a1 a2-a3"), pins=pins).problem)
    assert result.certificate["kind"] == "pins" and check(Result.from_json(result.to_json()))
    assert not forged(result, lambda certificate: certificate["edges"].pop())
    assert not forged(result, lambda c: c.update(edges=[c["edges"][0]] * 2))
    pins.pop("a0")
    assert not check(replace(result, problem=replace(result.problem, pins=pins)))


def test_overlapped_parts_are_those_that_shapely_finds():
    rng = random.Random(0)
    cells = [box(x, y, x + 1, y + 1) for x in range(4) for y in range(4)]
    for _ in range(200):
        area, fence = (
            Area(shapely.union_all(rng.sample(cells, n))) for n in (7, rng.randint(1, 9))
        )
        shared = shapely.area(shapely.intersection(area.polygons, fence.shape))
        assert overlapped_parts(area, fence) == set(shared.nonzero()[0].tolist())
