"""``load`` and ``check``: read what was saved, and verify it without trusting its solver."""

from os import PathLike
from typing import TYPE_CHECKING, Any

from graphfit.checks.report import CheckReport, check_result
from graphfit.errors import InputError, blaming
from graphfit.io.results import read_saved
from graphfit.io.text.files import FilePath
from graphfit.models.gadgets.record import GadgetRecord
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline

if TYPE_CHECKING:
    from graphfit.reductions.gadgets.gadget import Gadget


# With ``Any`` in place of ``Gadget``, programs that load results need no test of the type.
def load(path: FilePath) -> Result | Any:
    """Read a result file or a gadget file.

    Parameters
    ----------
    path
        A ``.json`` file that ``Result.save``, ``Gadget.save`` or the command wrote, plain or
        compressed.

    Returns
    -------
    Result or Gadget
        A result has its whole problem. Neither is checked yet; ``check`` does that.

    Raises
    ------
    InputError
        If the file is neither, is damaged, or is of a newer format version.

    Examples
    --------
    >>> import tempfile, graphfit
    >>> result = graphfit.fit_map({"a": [(0, 0), (1, 0), (1, 1)], "b": [(1, 0), (2, 0), (1, 1)]})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     result.save(f"{folder}/result.json")
    ...     load(f"{folder}/result.json").status
    'feasible'
    """
    if isinstance(saved := read_saved(path), Result):
        return saved
    from graphfit.io.gadgets import gadget_of

    with blaming(path):
        return gadget_of(saved)


def check(result: "Result | Gadget | FilePath") -> CheckReport:
    """Verify a drawing, or replay a certificate, in exact arithmetic, and recompute the figures.

    Parameters
    ----------
    result
        A result, or the path of a result file or a gadget file. A ``Gadget`` holds no proofs, so
        its claims are first decided as for its file.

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
    saved = read_saved(result) if isinstance(result, str | PathLike) else result
    if isinstance(saved, Result):
        return check_result(saved)
    from graphfit.checks.gadgets.claims import check_gadget

    if isinstance(saved, GadgetRecord):
        with blaming(result):
            return check_gadget(saved)
    from graphfit.io.gadgets import proven_record
    from graphfit.reductions.gadgets.gadget import Gadget

    if not isinstance(saved, Gadget):
        raise InputError(f"expected a Result, a Gadget or a path, not {type(result).__name__}")
    return check_gadget(proven_record(saved, Deadline(DEFAULT_TIME_LIMIT))[0])
