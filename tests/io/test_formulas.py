import random

import pytest
from pysat.formula import CNF

from graphfit.errors import InputNote
from graphfit.io.formulas import parse_dimacs, read_formula
from graphfit.models.problems.formula import Formula


def test_clauses_span_lines_and_keep_the_line_they_start_on():
    formula = parse_dimacs("c about\r\np  cnf 5  4 \r\n 1 -2\r\nc inside\r\n3 0 4 4 0\r\n0\r\n5 0")
    assert formula == Formula(5, ((1, -2, 3), (4, 4), (), (5,)))
    assert formula.lines == (3, 5, 6, 7)


def test_satlib_endings_empty_formulas_and_no_header():
    assert parse_dimacs("p cnf 2 1\n1 2 0\n%\n0\n\n") == Formula(2, ((1, 2),))
    assert parse_dimacs("p cnf 0 0\n") == Formula(0, ())
    assert parse_dimacs("1 -3 0\n") == Formula(3, ((1, -3),))


def test_a_whole_last_line_may_lack_its_zero():
    with pytest.warns(InputNote, match="line 2"):
        assert parse_dimacs("p cnf 2 1\n1 2\n") == Formula(2, ((1, 2),))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p cnf 2 2\n1 2 0\n", "cut off"),
        ("p cnf 2 1\n1 2", "cut off"),
        ("p cnf 2 1\n1 0\n2 0\n", "promises 1 clause, but there are 2"),
        ("p cnf 2 1\n1 3 0\n", "line 2: variable 3"),
        ("p cnf 2 1\n1 x 0\n", "line 2: 'x'"),
        ("p wcnf 2 1 9\n9 1 0\n", "line 1: expected 'p cnf"),
        ("p cnf 1 1\np cnf 1 1\n", "line 2"),
        ("p cnf 1 1\n1 0\n%\n-1 0\n", "line 4"),
        ("c nothing\n", "neither a header"),
        ("p cnf 99999999999 1\n1 0\n", "limit"),
    ],
)
def test_refusals(file, refusal, text, cause):
    assert cause in refusal(read_formula, file("f.cnf", text))


def test_agrees_with_pysat_however_the_lines_break():
    rng = random.Random(1)
    for _ in range(100):
        clauses = [
            [rng.choice([-1, 1]) * rng.randint(1, 12) for _ in range(rng.randint(1, 6))]
            for _ in range(rng.randint(1, 9))
        ]
        peer = CNF(from_clauses=clauses)
        header, _, body = peer.to_dimacs().partition("\n")
        body = "".join(word + rng.choice([" ", "\t", "\n", "\nc 1 0\n"]) for word in body.split())
        assert parse_dimacs(f"{header}\n{body}") == Formula(peer.nv, tuple(map(tuple, clauses)))
