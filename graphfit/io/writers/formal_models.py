"""A result's formal model for other solvers, and its proof for other checkers."""

from collections.abc import Iterable
from itertools import takewhile
from typing import Literal

from graphfit.checks.report import check_result, checker_of
from graphfit.checks.rup import Refutation
from graphfit.errors import InputError, NothingToWriteError
from graphfit.io.text.messages import note
from graphfit.models.formal import Clause, Cnf
from graphfit.models.result import Result
from graphfit.solvers.engines.ilp import program_text

_NO_MODEL = "this result carries no such model; one comes only with a fresh solve that used it"


def result_dimacs(result: Result, *, refuted: bool | None = None) -> str:
    """The clauses in DIMACS form.

    ``refuted`` prefers those that the result's proof refutes to the model that was solved. By
    default it does so unless that model has the result's drawing as a solution.
    """
    if refuted is None:
        refuted = not _has_solved_model(result)
    if refuted and (refutation := _refutation(result)):
        cnf: Cnf | None = _plain_cnf(refutation)
    else:
        cnf = result.model.cnf() if result.model else None
    if cnf is None:
        raise NothingToWriteError(_NO_MODEL)
    clauses = cnf.clauses
    comments = "".join(f"c {comment}\n" for comment in cnf.comments)
    return f"{comments}p cnf {cnf.variables} {len(clauses)}\n{_lines(clauses)}"


def result_drat(result: Result, *, refuted: bool | None = None) -> str:
    """The proof in DRAT form. ``refuted`` says that its clauses are saved with that option."""
    refutation = _refutation(result)
    if refutation is None:
        raise NothingToWriteError(f"this result has no clausal proof: {_why_no_proof(result)}")
    if not refuted and _has_solved_model(result):
        note(
            f"the proof shows that {refutation.claim}; the clauses that it refutes are saved "
            "as .cnf with refuted=True, and without that the file holds the model of the drawing"
        )
    return _lines([*takewhile(len, refutation.proof), []])


def result_lp(result: Result) -> str:
    """The integer program in CPLEX LP form."""
    return _program(result, "lp")


def result_mps(result: Result) -> str:
    """The integer program in MPS form."""
    return _program(result, "mps")


def _has_solved_model(result: Result) -> bool:
    return result.drawing is not None and result.model is not None


def _refutation(result: Result) -> Refutation | None:
    if result.certificate is None:
        return None
    # A solve has checked its own result, but the clauses of a loaded one may not follow.
    if result.runtime is None and not (report := check_result(result)):
        raise InputError(f"the result fails its check: {report.failures[0]}")
    return checker_of(result).refutation(result)


def _plain_cnf(refutation: Refutation) -> Cnf:
    """The clauses without comments or an empty clause, which some proof checkers misread."""
    families = {name: list(clauses) for name, clauses in refutation.families.items()}
    cnf = Cnf(refutation.variables, {name: [*filter(len, families[name])] for name in families})
    if cnf.families != families:
        (falsum,) = cnf.new_variables(1)
        cnf.families["empty"] = [[falsum], [-falsum]]
    return cnf


def _why_no_proof(result: Result) -> str:
    if result.certificate is not None:
        kind = result.certificate.get("kind")
        return f"its certificate is of the kind {kind!r}, which a .json file holds for check"
    if result.bound is not None:
        return "its bound has no certificate"
    return f"the status is {result.status}, so nothing was refuted"


def _lines(clauses: Iterable[Clause]) -> str:
    return "".join(" ".join(map(str, (*clause, 0))) + "\n" for clause in clauses)


def _program(result: Result, kind: Literal["lp", "mps"]) -> str:
    if result.model is None:
        raise NothingToWriteError(_NO_MODEL)
    return program_text(result.model.linear_program(), kind)
