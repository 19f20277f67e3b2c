"""The truth values that the wheels of a formula's map stand for, as a result's details hold them.

``assignment`` has the formula's variables, as ``{"x1": True}``. If the map is of an equisatisfiable
formula, ``further_assignment`` has the variables that this adds.
"""

from collections.abc import Mapping

from graphfit.models.encoding import Json
from graphfit.models.wording import listed

DETAILS = "assignment", "further_assignment"


def assignment_details(values: Mapping[int, bool], variables: int) -> Json:
    """The details for these values, of which the formula has the first ``variables``."""
    details: Json = {"assignment": {}}
    for variable, value in sorted(values.items()):
        details.setdefault(DETAILS[variable > variables], {})[f"x{variable}"] = value
    return details


def assignment_text(details: Json, most: int) -> str:
    """The first few of the formula's values in words; nothing if the details have none."""
    values = details.get("assignment", {})
    return listed([f"{name} = {str(value).lower()}" for name, value in values.items()], most)


def literal_values(details: Json) -> dict[str, bool]:
    """Whether each literal is true, by the text that its wheels' hubs have."""
    values = {name: value for key in DETAILS for name, value in details.get(key, {}).items()}
    return values | {f"¬{name}": not value for name, value in values.items()}
