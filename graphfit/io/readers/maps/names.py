"""The keys and labels of a map's features, and picking one by its name."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.maps.features import Feature
from graphfit.io.readers.maps.properties import language_of, property_in, spoken
from graphfit.io.text.json import WrittenFloat
from graphfit.io.text.messages import DISSOLVE, STRICT, held_notes, listed, note, option, shown
from graphfit.io.text.values import folded, name_from_json
from graphfit.models.wording import counted

# Properties that hold a name for people to read, the likeliest first.
_LABEL_FIELDS = (
    r"label|title|nom|nombre|nome|naam|namn|navn|nazwa|nazev|nimi|nev|gen|nam|name\d*|nameen"
    r"|libelle|bezeichnung",
    r"(?!var|nl|file).*name\d*|name.*|nom(?!inal|breof).*|.*naam|admin",
)


class Naming(NamedTuple):
    """A distinct key for each feature, and labels by the key's text where they differ from it."""

    keys: list[Hashable]
    labels: dict[str, str]


def naming_of(features: Sequence[Feature], name_field: str, *, strict: bool = False) -> Naming:
    """Keys from the property ``name_field`` if it tells features apart; else ids or numbers."""
    names = [_name(feature, _property(feature, name_field)) for feature in features]
    if all(name is None for name in names):
        return _without_names(features, name_field, strict)
    _note_language(features, name_field)
    fault = _fault(features, names, name_field)
    if fault is None:
        return Naming(names, {})
    if strict:
        raise InputError(
            f"{fault}; without {STRICT}, ids or numbers tell regions apart{_advice(names)}"
        )
    ids = _ids(features) or _distinct([_name(f, _property(f, "id")) for f in features])
    note(f"{fault}, so the regions are {_keyed_by(ids)}; pictures show the names{_advice(names)}")
    return _labelled(ids or list(range(len(features))), names)


def _without_names(features: Sequence[Feature], name_field: str, strict: bool) -> Naming:
    fields = dict.fromkeys(name for feature in features for name in feature.properties)
    given = [_key(feature) for feature in features]
    known = f"; the features have {listed(fields)}" if fields else ""
    if name_field != "name" and not (name_field == "id" and None not in given):
        raise InputError(f"no feature has the property {shown(name_field)}{known}")
    keys = [number if key is None else key for number, key in enumerate(given)]
    if fault := _fault(features, keys, "id"):
        advice = _advice(identities(features, name_field))
        if strict:
            raise InputError(f"{fault}; without {STRICT}, the regions are numbered{advice}")
        note(f"{fault}, so the regions are numbered from 0{advice}")
        return _labelled(list(range(len(features))), _labels(features, list(fields))[1] or keys)
    if name_field != "name":
        return Naming(keys, {})
    field, labels = _labels(features, list(fields))
    if fields and len(features) > 1:
        note(
            f"there is no property 'name', so the {counted(len(features), 'region')} are "
            f"{_keyed_by(_ids(features))}{f' and labelled by {shown(field)}' if labels else ''}"
            f"{known}; choose one with {option('name_field')}"
            f"{_advice(identities(features, name_field))}"
        )
    return _labelled(keys, labels) if labels else Naming(keys, {})


def identities(features: Sequence[Feature], name_field: str) -> list[str | None]:
    """What the parts of one region share: a name; without that an id, or else a label."""
    names = [_name(feature, _property(feature, name_field)) for feature in features]
    ids = [_name(f, _property(f, "id")) if f.key is None else _key(f) for f in features]
    if not any(name is not None for name in names):
        fields = dict.fromkeys(name for feature in features for name in feature.properties)
        names = ids if _advice(ids) else _labels(features, list(fields))[1] or ids
        return [None if name is None else name_key(name) for name in names]
    texts = [None if name is None else name_key(name) for name in names]
    by_id = {key: text for key, text in zip(ids, texts, strict=True) if text is not None}
    # No name holds a NUL, so an id cannot pass for one.
    return [
        by_id.get(key, f"\0{key}") if text is None and key is not None else text
        for key, text in zip(ids, texts, strict=True)
    ]


def _advice(names: Sequence[Hashable]) -> str:
    given = [name_key(name) for name in names if name is not None]
    repeats = len(set(given)) < len(given)
    return f"; if namesakes are parts of one region, use {DISSOLVE}" * repeats


def _note_language(features: Sequence[Feature], name_field: str) -> None:
    for feature in features:
        given = property_in(feature.properties, name_field)
        if (chosen := language_of(given)) is None:
            continue
        if others := [
            key for key, text in given.items() if key != chosen and isinstance(text, str)
        ]:
            note(
                f"names come in several languages, and {shown(chosen)} was read; for another, use "
                f"{option('name_field', f'{name_field}.{others[0]}')}"
            )
            return


def _fault(features: Sequence[Feature], names: Sequence[Hashable], field: str) -> str | None:
    if None in names:
        return f"{features[names.index(None)].place} has no {shown(field)}, though others do"
    uses = Counter(map(name_key, names))
    repeated = [name for name, count in uses.items() if count > 1]
    if not repeated:
        return None
    more = f", and {counted(len(repeated) - 1, 'more name')} repeated" * (len(repeated) > 1)
    count = uses[repeated[0]]
    return f"{'two' if count == 2 else count} regions are named {shown(repeated[0])}{more}"


def _keyed_by(ids: list[Hashable] | None) -> str:
    return "named by their ids" if ids else "numbered from 0"


def _labelled(keys: list[Hashable], names: Sequence[Hashable]) -> Naming:
    pairs = ((str(key), str(n)) for key, n in zip(keys, names, strict=True) if n is not None)
    return Naming(keys, {key: label for key, label in pairs if key != label})


def _ids(features: Sequence[Feature]) -> list[Hashable] | None:
    return _distinct([_key(feature) for feature in features])


def _distinct(keys: list[Hashable]) -> list[Hashable] | None:
    return keys if None not in keys and len(set(map(name_key, keys))) == len(keys) else None


def _key(feature: Feature) -> Hashable:
    key = feature.key
    return name_from_json(key) if isinstance(key, WrittenFloat | list | dict) else key


def _labels(features: Sequence[Feature], fields: list[Any]) -> tuple[Any, list[Hashable]]:
    """The property that reads like a name and tells most features apart, and its values."""
    best: tuple[int, Any, list[Hashable]] = 0, None, []
    for pattern in _LABEL_FIELDS:
        for field in (field for field in fields if re.fullmatch(pattern, folded(field))):
            values = [spoken(feature.properties.get(field)) for feature in features]
            texts: list[Hashable] = [
                v if isinstance(v, str) and v.strip() else None for v in values
            ]
            if (count := len(set(texts) - {None})) > max(best[0], min(1, len(features) - 1)):
                best = count, field, texts
    return best[1:]


def _property(feature: Feature, name_field: str) -> Any:
    return spoken(property_in(feature.properties, name_field))


def _name(feature: Feature, value: Any) -> Hashable:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, WrittenFloat | bool) or not isinstance(value, Hashable):
        with blaming(feature.place):
            return name_from_json(value)
    return value


def needs_spelling(features: Sequence[Feature], name_field: str) -> bool:
    """Might a key be a number such as 1.10, which has to stay as typed?"""
    return any(
        isinstance(value, float)
        for feature in features
        for value in (feature.key, _property(feature, name_field), feature.properties.get("id"))
    )


def _loose(name: str) -> str:
    return name_key(name).strip().casefold()


def pick_feature(features: Sequence[Feature], wanted: Hashable, name_field: str) -> int:
    """The position of the feature with a name, label or key; case and spaces may differ."""
    with held_notes():
        keys, labels = naming_of(features, name_field)
    texts = [labels.get(str(key), str(key)) for key in keys]
    if wanted is None:
        raise InputError(
            f"there are {len(features):,} polygons; pick one with {option('feature')}: "
            f"{listed(texts)}"
        )
    has_names = any(_property(feature, name_field) is not None for feature in features)
    columns = [texts, list(map(str, keys))][:: 1 if has_names else -1]
    for spelt in (str, _loose):
        for column in columns:
            matches = [i for i, text in enumerate(column) if spelt(text) == spelt(str(wanted))]
            if len(matches) > 1:
                raise InputError(
                    f"{len(matches)} features are named {shown(wanted)}; pick one by its key: "
                    f"{listed([keys[match] for match in matches])}"
                )
            if matches:
                return matches[0]
    import difflib

    close = difflib.get_close_matches(str(wanted), texts, n=1)
    hint = f"did you mean {shown(close[0])}?" if close else f"the names are {listed(texts)}"
    raise InputError(f"no polygon is named {shown(wanted)}; {hint}")
