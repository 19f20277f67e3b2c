"""What a check can say about the bound that comes with a drawing."""

from collections.abc import Sequence
from typing import NamedTuple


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
