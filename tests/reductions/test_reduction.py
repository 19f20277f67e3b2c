import json
import random
from itertools import combinations, permutations, product
from pathlib import Path

import networkx as nx
import pytest
import shapely
from sweeps import SWEEP, share

from benchmarks.formulas import is_satisfiable, small_formulas
from benchmarks.reduction import bare
from graphfit import (
    Dimensions,
    Formula,
    InputError,
    Layout,
    NonPlanarFormulaError,
    check,
    fit_map,
    random_planar_formula,
    reduce_formula,
)
from graphfit.models.run import Run
from graphfit.reductions.formula.layouts import layout_in_order
from graphfit.reductions.formula.ordering import find_layout
from graphfit.reductions.formula.rewiring import rewired

# The edges of the Goldner-Harary graph, a triangulation that no closed line can follow through
# all its vertices.
_CORE = [(1, 2), (1, 3), (2, 3), *((v, apex) for v in (1, 2, 3) for apex in (4, 5))]
_FACES = [(a, b, apex) for a, b in combinations((1, 2, 3), 2) for apex in (4, 5)]
NO_LAYOUT = [*_CORE, *((v, 6 + n) for n, face in enumerate(_FACES) for v in face)]


def as_formula(clauses):
    return Formula(max(abs(x) for clause in clauses for x in clause), tuple(map(tuple, clauses)))


def satisfies(assignment, clauses):
    return all(any(assignment[abs(x)] == (x > 0) for x in clause) for clause in clauses)


def assert_tiles_a_rectangle(reduction):
    shapes = list(reduction.map.values())
    assert all(shape.equals(shape.envelope) for shape in shapes)
    assert sum(shapely.area(shapes)) == shapely.box(*reduction.map.bounds()).area
    assert (shapely.get_coordinates(shapes) % 1 == 0).all()


@pytest.mark.parametrize("formula", list(small_formulas(4 * SWEEP)))
def test_the_bare_map_fits_just_if_the_formula_is_satisfiable(formula):
    reduction = reduce_formula(formula)
    assert_tiles_a_rectangle(reduction)
    result = fit_map(bare(reduction))
    assert result.status == ("feasible" if is_satisfiable(formula) else "infeasible")
    if result.drawing:
        assert satisfies(reduction.decode(result), formula)


@pytest.mark.parametrize("above", [True, False])
def test_every_satisfying_assignment_gives_a_fitting_that_decodes_to_it(above):
    """The unused variables make the connectors long."""
    formula = Formula(9, ((1, -5, 9), (2, 2, 2)))
    reduction = reduce_formula(formula, layout=Layout(range(1, 10), [above, above]))
    for a, b, c in product((True, False), repeat=3):
        assignment = dict.fromkeys(range(1, 10), a) | {2: True, 5: b, 9: c}
        if satisfies(assignment, formula.clauses):
            assert reduction.decode(reduction.fit(assignment)) == assignment
        else:
            with pytest.raises(InputError, match="leaves clause 1 false"):
                reduction.fit(assignment)


@pytest.mark.parametrize("seed", share(range(4), 2))
def test_nested_formulas_are_fitted_by_construction(seed):
    reduction = reduce_formula(random_planar_formula(9, 9, widths=(2, 3, 3), seed=seed))
    assert reduction.solve().solver == "construction"
    fillers = list(reduction.roles.values()).count("filler")
    assert fillers < 2.2 * (len(reduction.map) - fillers)


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ([], "feasible"),
        ("p cnf 3 0\n", "feasible"),
        ([[]], "infeasible"),
        ([[1, 2], [], []], "infeasible"),
        ([[1, 1, 1, 1], [-1, 2, 2]], "feasible"),
        ([[1, -1], [1, -1, 2], [-2]], "feasible"),
        ([[1, 2]] * 3 + [[1, 2, 3]] * 2, "feasible"),
    ],
)
def test_odd_formulas(formula, status):
    reduction = reduce_formula(formula)
    assert_tiles_a_rectangle(reduction)
    assert reduction.solve().status == status
    assert reduction._repr_png_().startswith(b"\x89PNG")


def test_a_layout_is_found_just_if_brute_force_finds_one():
    rng = random.Random(0)
    for _ in range(25):
        formula = Formula(
            6, tuple(tuple(rng.sample(range(1, 7), rng.randint(2, 3))) for _ in range(7))
        )
        orders = ((1, *rest) for rest in permutations(range(2, 7)))
        exists = any(layout_in_order(formula, order) for order in orders)
        found = find_layout(formula, Run())
        assert isinstance(found, Layout) if exists else found == "none exists"


def test_a_planar_formula_without_a_layout_is_rewired():
    reduction = reduce_formula(NO_LAYOUT)
    assert "no rectilinear layout as it stands" in reduction.notes[0]
    assignment = {variable: variable < 6 for variable in range(1, 12)}
    assert reduction.decode(reduction.fit(assignment)) == assignment


def test_rewiring_keeps_exactly_the_old_solutions():
    for seed in range(60):
        clauses = (
            random_planar_formula(5, 7, widths=(2, 3), seed=seed) + [[5, -5, 5], [5, 5]][: seed % 3]
        )
        encoded, _, originals = rewired(as_formula(clauses))
        assert set(originals.values()) <= set(range(1, 6))
        for signs in product((1, -1), repeat=as_formula(clauses).variables):
            units = [[sign * variable] for variable, sign in enumerate(signs, start=1)]
            assert is_satisfiable([*encoded.clauses, *units]) == is_satisfiable(clauses + units)


def test_a_non_planar_formula_is_refused_with_its_kuratowski_subgraph():
    with pytest.raises(NonPlanarFormulaError, match="K3,3") as caught:
        reduce_formula([[1, 2, 3], [4, 1], [-1, 2, 3], [1, -2, 3]])
    assert nx.is_isomorphic(caught.value.kuratowski, nx.complete_bipartite_graph(3, 3))


@pytest.mark.parametrize(
    ("formula", "options", "words"),
    [
        ("p cnf 4 2\n1 0\nc\n1 2 3 4 0\n", {}, "line 4: clause 2 has 4 literals"),
        ([[1, 0]], {}, "0 is not a literal"),
        ([1, 2], {}, "list of clauses"),
        ([[10**9]], {}, "too large"),
        ([[1, 2]], {"layout": [1]}, "each variable"),
        ([[1, 3], [2, 4]], {"layout": Layout([1, 2, 3, 4], [True, True])}, "1 and 2 cross"),
        ([[1, 4], [2, 5], [3, 6]], {"layout": range(1, 7)}, "whichever sides"),
    ],
)
def test_bad_formulas_and_layouts_are_explained(formula, options, words):
    with pytest.raises(InputError, match=words):
        reduce_formula(formula, **options)


def test_decode_refuses_what_is_not_a_fitting():
    reduction = reduce_formula([[1]])
    centres = {name: shape.centroid for name, shape in reduction.map.items()}
    with pytest.raises(InputError, match="not a fitting"):
        reduction.decode(centres)


def test_the_smallest_dimensions_still_tile():
    sizes = Dimensions(thickness=3, arm=5, bridge=7, leg=5, port=3, clause_width=8, clause_height=3)
    assert_tiles_a_rectangle(reduce_formula(random_planar_formula(5, 8), dimensions=sizes))


def test_the_command_writes_a_map_that_fit_decides(cli):
    Path("f.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    run = cli("reduce", "f.cnf", "-o", "map.geojson", "-o", "map.svg", "-o", "r.json")
    assert run.exit_code == 0 and check("r.json") and "¬x1" in Path("map.svg").read_text()
    roles = {
        f["properties"]["role"] for f in json.loads(Path("map.geojson").read_text())["features"]
    }
    assert {"positive", "negative", "bridge", "connector", "clause", "filler"} <= roles
    assert cli("fit", "map.geojson").exit_code == 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--dimension", "arms=3"], "NAME one of"),
        (["--dimension", "arm=3"], "at least 4"),
        (["--order", "1,x"], "expected numbers"),
        (["--order", "1,2", "--above", "7"], "from 1 to 1"),
        (["-o", "map.lp"], "ending"),
    ],
)
def test_the_command_refuses_bad_options(cli, words, message):
    Path("f.cnf").write_text("p cnf 2 1\n1 2 0\n")
    run = cli("reduce", "f.cnf", *words)
    assert run.exit_code == 2 and message in run.stderr
