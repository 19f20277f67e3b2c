"""Result files, and reading what graphfit has saved."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from graphfit.errors import InputError
from graphfit.io.text.files import FilePath, read_json
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import reading, shown
from graphfit.models.gadgets import record as gadget_files
from graphfit.models.gadgets.record import GadgetRecord
from graphfit.models.result import Result


def read_saved(path: FilePath) -> Result | GadgetRecord:
    """The content of a result file or a gadget file, not yet checked."""
    with reading(path):
        data = read_json(path)
        if isinstance(data, dict) and data.get("format") == gadget_files.FORMAT:
            with _damage_in("gadget"):
                require_within(len(data["regions"]), "regions")
                return GadgetRecord.from_json(data)
        return _result_from(data)


def _result_from(data: Any) -> Result:
    with suppress(LookupError, TypeError):  # Reading the problem will name what is amiss.
        for things in ("nodes", "edges"):
            require_within(len(data["problem"]["graph"][things]), things)
    with _damage_in("result"):
        result = Result.from_json(data)
    for name in ("objective", "bound"):
        value = getattr(result, name)
        is_number = type(value) is int or (type(value) is float and math.isfinite(value))
        if value is not None and not is_number:
            raise InputError(f"the {name} {shown(value)} is not a finite number")
    return result


@contextmanager
def _damage_in(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the {kind} file lacks the member {error}") from None
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError) as error:
        raise InputError(f"the {kind} file is damaged: {error}") from None


def result_json(result: Result) -> str:
    """The text of a result file, with a line per member so that its head can be read."""
    members = [
        f" {json.dumps(name)}: {json.dumps(value, allow_nan=False)}"
        for name, value in result.to_json().items()
    ]
    return "{\n" + ",\n".join(members) + "\n}\n"
