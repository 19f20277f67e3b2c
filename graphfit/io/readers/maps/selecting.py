"""Reading only some features of a map, and finding the property that parts its levels."""

import re
import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from graphfit.errors import InputError
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.maps.dissolving import dissolved
from graphfit.io.readers.maps.features import Feature, Layer
from graphfit.io.readers.maps.properties import property_in, spoken
from graphfit.io.text.messages import listed, note, option, shown
from graphfit.io.text.values import folded, plain_number

_LEVELS = re.compile(r".*(?:level|floor|stor(?:e?y)|depth|ordinal|etage|geschoss|year).*|leaf")


def require_conditions(where: Any) -> None:
    """Refuse what is not a value, or a list of them, for each of some properties."""
    if where is not None and not (
        isinstance(where, Mapping) and all(isinstance(name, str) for name in where)
    ):
        raise InputError(
            f"where takes values by property, such as {{'level': 1}}, not {where!r:.60}"
        )


def chosen(layer: Layer, where: Mapping[str, Any] | None, dissolve_by: str | None) -> Layer:
    """The features that are asked for. Those with the same property ``dissolve_by`` become one."""
    if layer.is_nested and not where:
        where = {"leaf": True}
        level = option("where", {"depth": 1}, typed="depth=1")
        note(f"the rectangles are nested, and the innermost were read; for a level, use {level}")
    if where:
        layer = replace(
            layer, features=[layer.features[n] for n in selected(layer.features, where)]
        )
    if dissolve_by is not None:
        regions = dissolved(layer.polygons(), dissolve_by)
        layer = replace(layer, features=[feature for feature, _ in regions])
    return layer


def selected(features: Sequence[Feature], where: Mapping[str, Any]) -> list[int]:
    """The positions of the features that have, for every property, one of its values."""
    kept = list(range(len(features)))
    for name, wanted in where.items():
        values = [_value(feature, name) for feature in features]
        if all(value is None for value in values):
            fields = dict.fromkeys(field for feature in features for field in feature.properties)
            known = f"the features have {listed(fields)}" if fields else "they have none at all"
            raise InputError(f"no feature has the property {shown(name)} to choose by; {known}")
        found: list[int] = []
        for choice in _choices(wanted):
            matches = _matches(values, kept, choice)
            if not matches:
                others = dict.fromkeys(_text(v) for row in kept for v in _choices(values[row]))
                which = "feature" if len(kept) == len(features) else "other chosen feature"
                raise InputError(
                    f"no {which} has {shown(_text(choice))} as its {shown(name)}; the values are "
                    f"{listed(others)}"
                )
            found += matches
        kept = sorted(set(found))
    return kept


def _matches(values: Sequence[Any], rows: Sequence[int], wanted: Any) -> list[int]:
    """Spelling counts where it can, so that rooms 1.1 and 1.10 stay apart."""
    for spelt in (_text, _loose):
        target = spelt(wanted)
        if found := [row for row in rows if target in map(spelt, _choices(values[row]))]:
            return found
    return []


def _value(feature: Feature, name: str) -> Any:
    value = spoken(property_in(feature.properties, name))
    return feature.key if value is None and folded(name) in ("id", "name") else value


def _choices(value: Any) -> list[Any]:
    is_several = isinstance(value, list | tuple | set | frozenset | range)
    return sorted(value, key=str) or [None] if is_several else [value]


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else name_key(value)


def _loose(value: Any) -> str | float:
    text = _text(value).strip().casefold()
    number = plain_number(text)
    if number is None:
        return text
    # A double would take two long ids for one.
    return str(Decimal(number)) if number.isdecimal() and len(number) > 15 else float(number)


def parting_advice(
    features: Sequence[Feature], pairs: Sequence[tuple[int, int]]
) -> tuple[str, bool]:
    """How to read features of which no two are such a pair; and whether they are surely levels."""
    found = []
    for field in dict.fromkeys(field for feature in features for field in feature.properties):
        values = [feature.properties.get(field) for feature in features]
        if not isinstance(field, str) or "=" in field or any(map(_is_compound, values)):
            continue
        texts, is_level = list(map(_text, values)), bool(_LEVELS.fullmatch(folded(field)))
        counts = Counter(filter(None, texts))
        # A property that hardly repeats, such as a name, parts any features by chance.
        repeats = 2 * len(counts) <= len(features) + 1 and len(counts) > 1
        if counts and (is_level or repeats) and all(texts[i] != texts[j] for i, j in pairs):
            found.append((not is_level, len(counts), field, counts))
    if not found:
        return "", False
    is_doubtful, _, field, counts = min(found, key=lambda each: each[:2])
    value = counts.most_common(1)[0][0]
    flag = option("where", {field: value}, typed=shlex.quote(f"{field}={value}"))
    advice = f"the property {shown(field)} parts them, with the values {listed(counts)}"
    return f"{advice}; read one with {flag}", not is_doubtful


def _is_compound(value: Any) -> bool:
    return isinstance(value, Mapping | list | tuple)
