"""Whatever a release accepted is still accepted. Additions pass."""

import json
from pathlib import Path

import pytest
from interface import interface

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
BY_NAME = ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")


def breaks(old, new):
    for name, before in old.items():
        if (after := new.get(name)) is None:
            yield f"{name} is gone"
        elif "arguments" in before and "arguments" in after:
            lost = set(before.get("bases", ())) - set(after.get("bases", ()))
            yield from (f"{name} is no {base}" for base in lost)
            faults = argument_breaks(before["arguments"], after["arguments"])
            yield from (f"{name}: {fault}" for fault in faults)
        elif "places" in before:
            if not takes_places(before["places"], after["places"]):
                yield f"{name} takes other arguments"
        elif not takes_values(before, after):
            yield f"{name} was {before}, and is {after}"


def argument_breaks(before, after):
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(after)}
    for place, (name, kind, default) in enumerate(before):
        if kind.startswith("VAR_"):
            if kind not in [kind for _, kind, _ in after]:
                yield f"*{name} is gone"
        elif name not in now:
            yield f"{name} is gone"
        elif kind in POSITIONAL and (now[name][0] != place or now[name][1] not in POSITIONAL):
            yield f"{name} has left place {place}"
        elif kind in BY_NAME and now[name][1] not in BY_NAME:
            yield f"{name} cannot be named"
        elif default not in (None, now[name][2]):
            yield f"the default of {name} was {default}"
    known = {name for name, _, _ in before}
    for name, kind, default in after:
        if name not in known and default is None and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def takes_places(before, after):
    kept = len(after) >= len(before) and not any(needed for _, needed, _ in after[len(before) :])
    return kept and all(
        old[0] == new[0] and old[1] >= new[1] and takes_values(old[2], new[2])
        for old, new in zip(before, after, strict=False)
    )


def takes_values(before, after):
    """It may take more values. All else stays."""
    same = all(after.get(key) == before[key] for key in before.keys() - {"takes"})
    return same and set(before.get("takes", ())) <= set(after.get("takes", ()))


@pytest.fixture(scope="module")
def today():
    return interface()


@pytest.mark.parametrize("name", ["c835f71", "82655c8"])
def test_names_arguments_and_flags_of_a_release_are_still_accepted(today, name):
    record = Path(__file__).parent / "interfaces" / f"{name}.json"
    old = json.loads(record.read_text())
    # The one default that has changed: `auto` accepts what `flow` does, and draws no larger.
    old["visibility"]["arguments"][1][2] = "'auto'"
    old["graphfit visibility --method"]["default"] = "auto"
    assert list(breaks(old, today)) == []


@pytest.mark.parametrize(
    ("name", "change", "is_break"),
    [
        ("Result.pos", lambda entry: entry.update(arguments=[]), True),
        ("InputError", lambda entry: entry["bases"].append("KeyError"), True),
        ("fit_map", lambda entry: entry["arguments"].reverse(), True),
        ("fit_map", lambda entry: entry["arguments"].append(["old", "KEYWORD_ONLY", "0"]), True),
        ("fit_map", lambda entry: entry["arguments"][1].__setitem__(2, "0"), True),
        ("fit_map", lambda entry: entry["arguments"].clear(), True),
        ("fit_map", lambda entry: entry["arguments"].pop(), False),
        ("graphfit fit", lambda entry: entry["places"].clear(), True),
        ("graphfit fit", lambda entry: entry["places"].pop(), False),
        ("graphfit fit --seed", lambda entry: entry.update(default=1), True),
        ("graphfit fit --seed", lambda entry: entry["takes"].append("-1"), True),
        ("graphfit fit --solver", lambda entry: entry["takes"].append("old"), True),
        ("graphfit fit --solver", lambda entry: entry["takes"].pop(), False),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(today, name, change, is_break):
    earlier = json.loads(json.dumps({name: today[name]}))
    change(earlier[name])
    assert bool(list(breaks(earlier, today))) == is_break
    assert list(breaks(earlier, {})) == [f"{name} is gone"]
