from dataclasses import replace

import pytest

from graphfit import Dimensions, Layout, check, reduce_formula
from graphfit.models.run import Deadline, Run
from graphfit.reductions.verify.instance_lemmas import verify_instance_lemmas

NESTED = [[1, 4, -5], [1, -2, 3]]


@pytest.fixture(autouse=True)
def without_the_general_lemmas(monkeypatch):
    monkeypatch.setattr("graphfit.reductions.verify.lemmas.lemma_gadgets", lambda sizes: [])


def sizes(regions, names):
    bounds = (regions[name].bounds for name in names)
    return {(x1 - x0, y1 - y0) for x0, y0, x1, y1 in bounds}


def test_every_connector_of_the_map_is_in_a_refuted_case():
    reduction = reduce_formula(NESTED, layout=Layout([1, 2, 3, 4, 5], [True, True]))
    verification = reduction.verify()
    assert verification
    connectors = [name for name, role in reduction.roles.items() if role == "connector"]
    proven = set()
    for claim in verification.claims:
        if claim.gadget.startswith("connectors") and not claim.should_fit:
            assert claim.result.status == "infeasible" and check(claim.result)
            proven |= sizes(claim.result.problem.map, set(claim.result.problem.map) & {*connectors})
    assert proven == sizes(reduction.map, connectors) and len(proven) > 8
    assert {c.result.solver for c in verification.claims if c.should_fit} == {"construction"}
    assert sum(claim.gadget == "clause above" for claim in verification.claims) == 2


def test_translates_are_decided_once():
    one, many = (
        reduce_formula([[v] for v in range(1, n + 1)], layout=Layout(range(1, n + 1), [True] * n))
        for n in (1, 6)
    )
    assert len(one.verify().claims) == len(many.verify().claims) == 3 * 3 + 1 + 1


def test_a_fault_in_one_connector_of_the_map_is_found():
    blueprint = reduce_formula([[1, 2, 3]], layout=Layout([1, 2, 3], [True]))._blueprint
    rectangles = dict(blueprint.rectangles)
    # A leg on the wrong end of its arm passes on the opposite value.
    x0, y0, x1, y1 = rectangles["C1 leg 2"]
    rectangles["C1 leg 2"] = (x0 - 6, y0, x1 - 6, y1)
    chain = blueprint.clauses[0].inputs[1][1]
    start, end = ((a - 6, b, c - 6, d) for a, b, c, d in (chain[0].start, chain[0].end))
    chain[0] = chain[0]._replace(start=start, end=end)
    failures = verify_instance_lemmas(replace(blueprint, rectangles=rectangles), Run()).failures
    assert "C1 leg 2=rest fits, but should not fit" in "".join(map(str, failures))


def test_a_clause_that_fits_on_false_inputs_is_shown_with_its_wheels():
    reduction = reduce_formula([[1, 2, 3]], dimensions=Dimensions(port=2))
    failure = verify_instance_lemmas(reduction._blueprint, Run()).failures[-1]
    assert str(failure).count("=False") == 3
    assert check(failure.result) and len(failure.result.drawing.nodes) == 3 * 5 + 6 + 1


def test_lengths_that_the_time_limit_cuts_off_are_undecided():
    verification = verify_instance_lemmas(reduce_formula(NESTED)._blueprint, Run(Deadline(0)))
    assert not verification and not verification.failures
    assert "the lemma for 2 further clauses of this map was not decided" in str(verification)
