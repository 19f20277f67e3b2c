"""``check``: verify a result without trusting its solver."""

from os import PathLike

from graphfit.checks.report import CheckReport, check_result
from graphfit.errors import InputError
from graphfit.io.results import load
from graphfit.io.text.files import FilePath
from graphfit.models.result import Result


def check(result: Result | FilePath) -> CheckReport:
    """Verify a drawing, or replay a certificate, in exact arithmetic, and recompute the figures.

    Parameters
    ----------
    result
        A result, or the path of a result file.

    Returns
    -------
    CheckReport
        True if the check passed; otherwise its ``failures`` say what is wrong and where.
        ``bound_verified`` and ``unverified`` tell what still rests on the solver.

    Examples
    --------
    >>> from graphfit import check, fit_map, two_wheel_map
    >>> check(fit_map(two_wheel_map()))
    passed: the certificate proves that no drawing exists
    """
    if isinstance(result, str | PathLike):
        result = load(result)
    if not isinstance(result, Result):
        raise InputError(f"expected a Result or a path, not {type(result).__name__}")
    return check_result(result)
