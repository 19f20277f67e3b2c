"""What the check needs of each task, and what it can say about a bound."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from graphfit.checks.rup import Refutation
from graphfit.models.result import Result

Sentences: TypeAlias = Callable[[Result], Iterable[str]]


class BoundAudit(NamedTuple):
    """The outcome of holding a result's bound against its certificate.

    Attributes
    ----------
    failures
        Why the certificate or the bound is false. A bound without a certificate is no failure.
    verified_by
        How the check proved the bound, in a few words. Empty if the bound rests on the solver.
    scope
        The drawings that the bound is about, if not all that the problem allows, such as
        ``"this embedding"``.
    """

    failures: Sequence[str] = ()
    verified_by: str = ""
    scope: str = ""


class Checker(NamedTuple):
    """The rules of one task. Each of the ``failures`` gives a sentence for each fault.

    Attributes
    ----------
    drawing_failures, certificate_failures, statement_failures
        For a result with a drawing, one that is ``infeasible``, and one that is ``unknown``.
    audit_bound
        For a valid drawing with a bound.
    solver_claims
        Names whatever else a valid result states without proof.
    refutation
        The clauses and the proof in a result's certificate, if it has that form.
    """

    drawing_failures: Sentences
    certificate_failures: Sentences
    statement_failures: Sentences
    audit_bound: Callable[[Result], BoundAudit]
    solver_claims: Sentences = lambda _result: ()
    refutation: Callable[[Result], Refutation | None] = lambda _result: None
