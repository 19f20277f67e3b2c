"""Checking a result of any task: its form first, and then by the task's own ``Checker``."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from graphfit.checks.checker import BoundAudit, Checker
from graphfit.checks.form import form_failures, graph_mismatches
from graphfit.errors import CheckError, InputError
from graphfit.models.result import Result
from graphfit.tasks import task_of

# A ruined drawing has a fault for each pair of edges, and nobody reads that many.
MOST_FAILURES = 100
_CONFIRMED = {
    "optimal": "the drawing is valid",
    "feasible": "the drawing is valid",
    "infeasible": "the certificate proves that no drawing exists",
    "unknown": "the status is unknown, so there is no verdict to verify",
}


@dataclass(frozen=True, repr=False)
class CheckReport:
    """The outcome of a check, which is true if it passed.

    Attributes
    ----------
    failures
        Up to 100 reasons why it did not pass.
    confirmed
        What was verified, in a sentence.
    bound_verified
        True if the check proved the result's bound, false if that rests on the solver, and None
        without a bound.
    unverified
        The other claims that rest on the solver.

    Examples
    --------
    >>> import dataclasses, graphfit
    >>> result = graphfit.fit_map(graphfit.wheel_map())
    >>> graphfit.check(result).ok
    True
    >>> graphfit.check(dataclasses.replace(result, drawing=None)).failures
    ('the status is feasible, but there is no drawing',)
    """

    failures: tuple[str, ...]
    confirmed: str = ""
    bound_verified: bool | None = None
    unverified: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Did the check pass?"""
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        if self.ok:
            rest = "".join(f"\nrests on the solver: {claim}" for claim in self.unverified)
            return f"passed: {self.confirmed}{rest}"
        return "\n".join(f"failed: {failure}" for failure in self.failures)


def check_result(result: Result) -> CheckReport:
    """Verify whatever the result claims."""
    failures = tuple(form_failures(result)) or tuple(islice(_failures(result), MOST_FAILURES))
    if failures:
        return CheckReport(failures)
    unverified = tuple(checker_of(result).solver_claims(result))
    if result.bound is None:
        return CheckReport((), _CONFIRMED[result.status], None, unverified)
    audit = _audit(result)
    if audit.failures:
        return CheckReport(tuple(audit.failures[:MOST_FAILURES]))
    claim = "that it is the best" if result.status == "optimal" else f"the bound {result.bound:g}"
    claim += f" for {audit.scope}" if audit.scope else ""
    ground = f"is verified by {audit.verified_by}" if audit.verified_by else "rests on the solver"
    confirmed = f"{_CONFIRMED[result.status]}; {claim} {ground}"
    return CheckReport((), confirmed, bool(audit.verified_by), unverified)


def checker_of(result: Result) -> Checker:
    """The rules that a result is held to."""
    return task_of(result).checker(result.problem)


def _audit(result: Result) -> BoundAudit:
    try:
        return checker_of(result).audit_bound(result)
    except InputError as error:
        return BoundAudit([f"the certificate is malformed: {error}"])
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        return BoundAudit([f"the certificate is malformed ({type(error).__name__}: {error})"])


def verified(result: Result) -> Result:
    """The result itself, once it has passed. Every solver returns through here."""
    report = check_result(result)
    if not report:
        raise CheckError(f"a solver's answer failed its check, a bug in graphfit:\n{report}")
    return result


def _failures(result: Result) -> Iterator[str]:
    task = checker_of(result)
    if result.status in ("optimal", "feasible"):
        if result.drawing is None:
            yield f"the status is {result.status}, but there is no drawing"
            return
        if result.status == "optimal" and (
            result.objective is None or result.objective != result.bound
        ):
            yield "the status is optimal, but the objective does not meet the bound"
        mismatches = list(graph_mismatches(result.problem.graph, result.drawing))
        yield from mismatches or task.drawing_failures(result)
    elif result.drawing is not None:
        yield f"the status is {result.status}, but there is a drawing"
    elif result.status == "infeasible":
        if not isinstance(result.certificate, dict):
            yield "the status is infeasible, but there is no certificate"
            return
        try:
            yield from task.certificate_failures(result)
        except InputError as error:
            yield f"the certificate is malformed: {error}"
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
            yield f"the certificate is malformed ({type(error).__name__}: {error})"
    else:
        yield from task.statement_failures(result)
