"""The reduction's lemmas, stated as gadgets built from the same blueprint as its maps."""

from collections.abc import Iterator, Sequence
from itertools import product

from graphfit.generators.maps import wheel_map
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, TimeLimit
from graphfit.reductions.construct.blueprint import Blueprint, Connector, Dimensions, Wheel
from graphfit.reductions.gadgets.claims import Verification
from graphfit.reductions.gadgets.gadget import Gadget, State

_SIGNS = {1: "x", -1: "¬x"}
_SIDES = {True: "above", False: "below"}
# How many storeys, and gaps between wheels, lengthen the connectors: the shortest, the next, and
# a very long one. This is a sample, so ``instance_lemmas`` adds the lengths of each real map.
_STRETCHES = (0, 1, 1000)


def verify_lemmas(
    dimensions: Dimensions | None = None,
    *,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Verification:
    """Prove or refute each lemma of the reduction, bare and with fillers.

    Parameters
    ----------
    dimensions
        The gadgets' sizes. By default, those of ``Dimensions()``.
    time_limit
        Seconds, or None for no limit. What is not decided by then stays undecided.
    progress
        Called now and then with a few words on what is being done.

    Examples
    --------
    The proofs take some seconds. Without time, no lemma is refuted, but they are not all proven:

    >>> verification = verify_lemmas(time_limit=0)
    >>> verification.ok, verification.failures
    (False, [])
    """
    deadline = Deadline.of(time_limit)
    gadgets = lemma_gadgets(dimensions)
    return Verification.joined(
        gadget.verify(time_limit=deadline, progress=progress)
        for gadget in (*gadgets, *(gadget.with_fillers() for gadget in gadgets))
    )


def lemma_gadgets(dimensions: Dimensions | None = None) -> list[Gadget]:
    """The gadgets whose truth tables make the reduction right.

    Parameters
    ----------
    dimensions
        The gadgets' sizes. By default, those of ``Dimensions()``.

    Examples
    --------
    >>> lemma_gadgets()[0].name
    'clockwise wheel'
    """
    sizes = dimensions or Dimensions()
    return [
        *_wheels(sizes),
        _two_wheels(sizes),
        *_bridges(sizes),
        *_connectors(sizes),
        *_clauses(sizes),
    ]


def wheel_gadget(ratio: float = 4, *, gap: float = 2**-20) -> Gadget:
    """A wheel, with the claim that its top arm's vertex is never midway along the wheel.

    Parameters
    ----------
    ratio
        The length of the arms, which are 1 thick.
    gap
        The width of the strip between the two states, which is claimed to stay empty.

    Examples
    --------
    >>> wheel_gadget(4).verify().ok, wheel_gadget(2.5).verify().ok
    (True, False)
    """
    boxes = {str(name): shape.bounds for name, shape in wheel_map(ratio).items()}
    middle = (ratio + 1) / 2
    states: dict[str, State] = {
        "exit": {"top": (0, ratio, middle - gap / 2, ratio + 1)},
        "entry": {"top": (middle + gap / 2, ratio, ratio, ratio + 1)},
    }
    return Gadget(boxes, {"wheel": states}, exhaustive=["wheel"], name=f"wheel of ratio {ratio}")


def wheel_states(blueprint: Blueprint, wheel: Wheel, arms: int = 1) -> dict[bool, State]:
    """A wheel's two values, by where the first few of its arms have their vertices."""
    sizes = blueprint.sizes
    middle, gap = sizes.side / 2, min(sizes.thickness / 2, (sizes.arm - sizes.thickness) / 8)
    boxes = {
        True: (0, sizes.arm, middle - gap, sizes.side),
        False: (middle + gap, sizes.arm, sizes.arm, sizes.side),
    }
    names = blueprint.arms(wheel)[:arms]
    return {
        value: {name: blueprint.turned(wheel, box, turns) for turns, name in enumerate(names)}
        for value, box in boxes.items()
    }


def _wheels(sizes: Dimensions) -> Iterator[Gadget]:
    for sign, turn in ((1, "clockwise"), (-1, "counter-clockwise")):
        blueprint = Blueprint(sizes)
        states = {"wheel": wheel_states(blueprint, blueprint.add_wheel("w", sign), arms=4)}
        yield Gadget(blueprint.rectangles, states, exhaustive=["wheel"], name=f"{turn} wheel")


def _two_wheels(sizes: Dimensions) -> Gadget:
    blueprint = Blueprint(sizes)
    blueprint.add_wheel("a", -1)
    far, low = blueprint.add_wheel("b", -1).x, sizes.arm / 2
    boxes = blueprint.rectangles | {"bridge": (sizes.side, low, far, low + sizes.thickness)}
    return Gadget(boxes, fits=False, name="two wheels, no fitting")


def _bridges(sizes: Dimensions) -> Iterator[Gadget]:
    for first, second in product(_SIGNS, repeat=2):
        blueprint = Blueprint(sizes)
        wheels = blueprint.add_wheel("a", first), blueprint.add_wheel("b", second, bridged=True)
        states = {wheel.name: wheel_states(blueprint, wheel) for wheel in wheels}
        table = {(a, b): (a == b) == (first == second) for a, b in product((True, False), repeat=2)}
        yield Gadget(
            blueprint.rectangles, states, table, name=f"bridge {_SIGNS[first]} to {_SIGNS[second]}"
        )


def _connectors(sizes: Dimensions) -> Iterator[Gadget]:
    for above, sign, stretch in product(_SIDES, _SIGNS, _STRETCHES):
        blueprint = _clause_blueprint(sizes, (sign, -sign, sign), above, stretch)
        for wheel, chain in blueprint.clauses[0].inputs:
            yield chain_gadget(blueprint, wheel, chain)


def chain_gadget(blueprint: Blueprint, wheel: Wheel, chain: Sequence[Connector]) -> Gadget:
    """An input's chain alone: its last vertex leaves its start only if the wheel is true."""
    last, whole = chain[-1], blueprint.rectangles[chain[-1].name]
    # The rest of the rectangle begins at the first square's inner side.
    rest = [
        last.start[side ^ 2] if last.start[side ^ 2] != whole[side ^ 2] else whole[side]
        for side in range(4)
    ]
    ends = {"start": last.start, "rest": (rest[0], rest[1], rest[2], rest[3]), "end": last.end}
    states = {end: {last.name: box} for end, box in ends.items()}
    return Gadget(
        {name: blueprint.rectangles[name] for name in chain_names(blueprint, wheel, chain)},
        {"wheel": wheel_states(blueprint, wheel), last.name: states},
        {(False, "start"): True, (False, "rest"): False, (True, "end"): True},
        name=f"connectors {side_of(last)}",
    )


def chain_names(blueprint: Blueprint, wheel: Wheel, chain: Sequence[Connector]) -> list[str]:
    """The rectangles of a wheel and of the connectors that lead from it."""
    return [*blueprint.arms(wheel), wheel.part("hub"), *(link.name for link in chain)]


def side_of(link: Connector) -> str:
    """Whether a connector is ``above`` or ``below`` the line of wheels."""
    return _SIDES[link.start[1] > 0]


def _clauses(sizes: Dimensions) -> Iterator[Gadget]:
    for above in _SIDES:
        # With these signs the legs stand as close together as they ever do.
        near = 1 if above else -1
        for signs, stretch in (
            ((near, -near, near), 0),
            ((near, near, -near), 0),
            ((-near,) * 3, 1000),
        ):
            blueprint = _clause_blueprint(sizes, signs, above, stretch)
            states = {wheel.name: wheel_states(blueprint, wheel) for wheel in blueprint.wheels}
            name = f"clause {_SIDES[above]}"
            yield Gadget(blueprint.rectangles, states, lambda *inputs: any(inputs), name=name)


def _clause_blueprint(
    sizes: Dimensions, signs: Sequence[int], above: bool, stretch: int
) -> Blueprint:
    blueprint = Blueprint(sizes)
    gap = stretch * sizes.side
    wheels = [blueprint.add_wheel(n, sign, gap=gap) for n, sign in zip("abc", signs, strict=True)]
    blueprint.add_clause("C", wheels, above=above, level=stretch)
    return blueprint
