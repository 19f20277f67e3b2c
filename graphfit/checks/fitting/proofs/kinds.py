"""The kinds of proof that a problem has no fitting."""

from collections.abc import Iterator

from graphfit.checks.fitting.proofs import obstructions
from graphfit.checks.fitting.proofs.barrier_proofs import barrier_proof_failures, barrier_refutation
from graphfit.checks.fitting.proofs.door_orders import door_order_failures, door_order_refutation
from graphfit.checks.fitting.proofs.door_proofs import door_proof_failures, door_refutation
from graphfit.checks.fitting.proofs.orientation_proofs import (
    orientation_proof_failures,
    orientation_refutation,
)
from graphfit.checks.fitting.proofs.part_proofs import part_proof_failures, part_refutation
from graphfit.checks.rup import Refutation
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem

_OF_STRAIGHT_EDGES = {
    "doors": door_proof_failures,
    "barriers": barrier_proof_failures,
    "orientations": orientation_proof_failures,
}
_EVEN_WITH_BENDS = {
    "door-order": door_order_failures,
    "no-door": obstructions.no_door_failures,
    "no-part": obstructions.no_part_failures,
    "parts": part_proof_failures,
    "pins": obstructions.pin_failures,
    "non-planar": obstructions.non_planar_failures,
    "enclosed": obstructions.enclosed_failures,
}
_CLAUSAL = {
    "doors": door_refutation,
    "barriers": barrier_refutation,
    "orientations": orientation_refutation,
    "door-order": door_order_refutation,
    "parts": part_refutation,
}


def proof_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Why a certificate of any kind fails to show that the problem has no fitting."""
    kind = certificate["kind"]
    if kind in _EVEN_WITH_BENDS:
        yield from _EVEN_WITH_BENDS[kind](problem, certificate)
    elif kind not in _OF_STRAIGHT_EDGES:
        yield f"the certificate is of an unknown kind, {kind!r}"
    elif problem.bends:
        yield "the certificate is about straight edges, but the problem lets them bend"
    else:
        yield from _OF_STRAIGHT_EDGES[kind](problem, certificate)


def proof_refutation(problem: FitProblem, certificate: Json) -> Refutation | None:
    """The clauses and the proof, if the certificate has that form."""
    clauses = _CLAUSAL.get(certificate.get("kind", ""))
    return clauses(problem, certificate) if clauses else None
