"""How keys and exact numbers are written in result files."""

import math
import re
from collections.abc import Hashable, Iterable
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

from graphfit.errors import InputError
from graphfit.geometry.areas import LARGEST_COORDINATE
from graphfit.geometry.predicates import Number, Point, plainest

Json: TypeAlias = dict[str, Any]

_FRACTION = re.compile(r"-?[0-9]{1,4000}(/0*[1-9][0-9]{0,4000})?")
_LARGEST_SAFE_INTEGER = 2**53


def key_to_json(key: Hashable) -> Any:
    """A node or region key in JSON. Tuples become arrays; what JSON lacks becomes its text."""
    if isinstance(key, str):
        return str.__str__(key)
    if isinstance(key, bool):
        return key
    if isinstance(key, float) and math.isfinite(key):
        return float(key)
    if isinstance(key, Integral):
        return int(key)
    if isinstance(key, tuple):
        return [key_to_json(item) for item in key]
    return str(key)


def key_from_json(value: Any) -> Hashable:
    """The inverse of ``key_to_json``."""
    if isinstance(value, list):
        return tuple(key_from_json(item) for item in value)
    if not isinstance(value, str | int | float):
        raise InputError(f"{value!r} is not the name of a node or region")
    return value


def written_key(key: Hashable) -> Hashable:
    """The key that stands for this one in a result that was loaded from its file."""
    return key_from_json(key_to_json(key))


def keys_by_written_key(keys: Iterable[Hashable], noun: str) -> dict[Hashable, Hashable]:
    """The inverse of ``written_key``. Raises ``InputError`` for keys that a file could not name."""
    own: dict[Hashable, Hashable] = {}
    for key in keys:
        written = key if type(key) is str else _written_or_refused(key, noun)
        if (other := own.setdefault(written, key)) is not key and other != key:
            raise InputError(
                f"the {noun}s {other!r:.60} and {key!r:.60} are both written as {written!r:.60}, "
                "so a certificate or a file could not tell them apart; rename one"
            )
    return own


def _written_or_refused(key: Hashable, noun: str) -> Hashable:
    try:
        is_missing = not key == key  # noqa: SIM201
    except TypeError:  # The missing value of pandas is neither true nor false.
        is_missing = True
    if is_missing:
        raise InputError(
            f"a {noun}'s key is {key!r}, which marks a missing value and equals nothing, not even "
            f"itself; drop that {noun}, or give it a name"
        )
    try:
        str(key)
        return written_key(key)
    except (ValueError, RecursionError):
        raise InputError(f"a {noun}'s key is too long or too deep to be written") from None


def number_to_json(value: Number) -> int | float | str:
    """A number as it is, or ``"p/q"`` if no double can carry it."""
    value = plainest(value)
    if isinstance(value, float) or (isinstance(value, int) and abs(value) <= _LARGEST_SAFE_INTEGER):
        return value
    return f"{value.numerator}/{value.denominator}"


def fraction_from_json(value: Any) -> Fraction:
    """A number of any size from a result file, exactly."""
    is_number = type(value) is int or (type(value) is float and math.isfinite(value))
    if is_number or (isinstance(value, str) and _FRACTION.fullmatch(value)):
        return Fraction(value)
    raise InputError(f'{value!r:.60} is neither a finite number nor a fraction "p/q"')


def number_from_json(value: Any) -> Number:
    """The inverse of ``number_to_json``, for coordinates."""
    plain = type(value) in (int, float) and abs(value) <= LARGEST_COORDINATE
    number: Number = value if plain else fraction_from_json(value)
    if not -LARGEST_COORDINATE <= number <= LARGEST_COORDINATE:
        raise InputError(f"the coordinate {value!r:.60} is beyond {LARGEST_COORDINATE:g}")
    return number


def point_to_json(point: Point) -> list[int | float | str]:
    """A point as a JSON array."""
    return [number_to_json(point[0]), number_to_json(point[1])]


def point_from_json(value: Any) -> Point:
    """The inverse of ``point_to_json``."""
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(f"{value!r:.60} is not a point [x, y]")
    return number_from_json(value[0]), number_from_json(value[1])
