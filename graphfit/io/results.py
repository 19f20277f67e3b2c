"""Result files."""

import json
import math

from graphfit.errors import InputError
from graphfit.io.text.files import FilePath, read_json
from graphfit.io.text.messages import reading, shown
from graphfit.models.result import Result


def load(path: FilePath) -> Result:
    """Read a result file. Pass the result to ``check`` to verify it.

    Parameters
    ----------
    path
        A ``.json`` file that ``Result.save`` or the command wrote, plain or gzipped.

    Returns
    -------
    Result
        With its whole problem, and not yet checked.

    Raises
    ------
    InputError
        If the file is not a result file, is damaged, or is of a newer format version.

    Examples
    --------
    >>> import tempfile, graphfit
    >>> result = graphfit.fit_map({"a": [(0, 0), (1, 0), (1, 1)], "b": [(1, 0), (2, 0), (1, 1)]})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     result.save(f"{folder}/result.json")
    ...     load(f"{folder}/result.json").status
    'feasible'
    """
    with reading(path):
        data = read_json(path)
        try:
            result = Result.from_json(data)
        except InputError:
            raise
        except KeyError as error:
            raise InputError(f"the result file lacks the member {error}") from None
        except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError) as error:
            raise InputError(f"the result file is damaged: {error}") from None
        for name in ("objective", "bound"):
            value = getattr(result, name)
            is_number = type(value) is int or (type(value) is float and math.isfinite(value))
            if value is not None and not is_number:
                raise InputError(f"the {name} {shown(value)} is not a finite number")
        return result


def result_json(result: Result) -> str:
    """The text of a result file, with a line per member so that its head can be read."""
    members = [
        f" {json.dumps(name)}: {json.dumps(value, allow_nan=False)}"
        for name, value in result.to_json().items()
    ]
    return "{\n" + ",\n".join(members) + "\n}\n"
