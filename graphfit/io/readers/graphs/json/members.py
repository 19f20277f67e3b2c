"""The members of JSON objects, whatever their letter case."""

from typing import Any

from graphfit.io.readers.graphs.draft import Attributes
from graphfit.io.text.values import find_field, folded


def spelling_of(data: Any, *names: str) -> str | None:
    """The first of ``names`` that an object has, as the object spells it."""
    if not isinstance(data, dict):
        return None
    spelled = (name if name in data else find_field(data, name) for name in names)
    return next((name for name in spelled if name is not None), None)


def value_of(data: Any, *names: str) -> Any:
    """The first such member, or None."""
    member = spelling_of(data, *names)
    return None if member is None else data[member]


def has(data: Any, *names: str) -> bool:
    """Is this an object with any such member?"""
    return spelling_of(data, *names) is not None


def others(item: Attributes, *taken: str | None) -> Attributes:
    """The remaining attributes. Of nested ones, only those that graphfit would misread are kept."""
    return {
        name: value
        for name, value in item.items()
        if name not in taken and (not isinstance(value, list | dict) or folded(name) == "region")
    }
