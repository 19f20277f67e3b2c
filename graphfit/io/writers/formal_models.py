"""A result's formal model, for other solvers."""

from typing import Literal

from graphfit.errors import NothingToWriteError
from graphfit.models.result import Result
from graphfit.solvers.engines.ilp import program_text

_NO_MODEL = "this result carries no such model; one comes only with a fresh solve that used it"


def result_dimacs(result: Result) -> str:
    """The clauses in DIMACS form."""
    cnf = result.model.cnf() if result.model else None
    if cnf is None:
        raise NothingToWriteError(_NO_MODEL)
    clauses = cnf.clauses
    lines = [f"c {comment}" for comment in cnf.comments]
    lines.append(f"p cnf {cnf.variables} {len(clauses)}")
    lines += [" ".join(map(str, (*clause, 0))) for clause in clauses]
    return "\n".join(lines) + "\n"


def result_lp(result: Result) -> str:
    """The integer program in CPLEX LP form."""
    return _program(result, "lp")


def result_mps(result: Result) -> str:
    """The integer program in MPS form."""
    return _program(result, "mps")


def _program(result: Result, kind: Literal["lp", "mps"]) -> str:
    if result.model is None:
        raise NothingToWriteError(_NO_MODEL)
    return program_text(result.model.linear_program(), kind)
