"""The reduction's gadgets, each bare, to build others with."""

from dataclasses import dataclass, field

from graphfit.reductions.construct.blueprint import Blueprint, Connector, Dimensions
from graphfit.reductions.gadgets.gadget import Gadget, State
from graphfit.reductions.verify.lemmas import wheel_states


@dataclass(frozen=True)
class Parts:
    """The bare wheel, bridge, connector and clause. Each lies where it joins ``wheel()``.

    Every port has the states True and False.

    Parameters
    ----------
    dimensions
        Their sizes. With the default ones, a wheel is 10 by 10.

    Examples
    --------
    After a false wheel, a connector's vertex cannot reach its far end:

    >>> parts = Parts()
    >>> Gadget.joined(parts.wheel(), parts.connector()).table()
    wheel  connector  Verdict
    True   True       fits
    True   False      fits
    False  True       no fitting
    False  False      fits
    """

    dimensions: Dimensions = field(default_factory=Dimensions)

    def wheel(self) -> Gadget:
        """Four arms and a ``hub``, with the lower left corner at the origin.

        Its exhaustive port ``wheel`` is true if the vertex of the ``top`` arm is at the right end.
        """
        blueprint = Blueprint(self.dimensions)
        states = wheel_states(blueprint, blueprint.add_wheel("", 1))
        return Gadget(
            _unprefixed(blueprint.rectangles),
            {"wheel": {value: _unprefixed(areas) for value, areas in states.items()}},
            exhaustive=["wheel"],
            name="wheel",
        )

    def bridge(self, length: float | None = None) -> Gadget:
        """A ``lower bridge`` and an ``upper bridge`` of this ``length``, right of the wheel.

        They tie its value to that of a wheel at their other end, and have no port.
        """
        sizes = self.dimensions
        end = sizes.side + (sizes.bridge if length is None else length)
        lower = sizes.side, sizes.thickness, end, sizes.side // 2
        upper = sizes.side, sizes.side // 2, end, sizes.arm
        return Gadget({"lower bridge": lower, "upper bridge": upper}, name="bridge")

    def connector(self, length: float | None = None) -> Gadget:
        """A ``connector`` of this ``length``, which stands on the right end of the wheel's top.

        Its port of that name is false if the vertex is in the first square, and true in the last.
        """
        sizes, thick = self.dimensions, self.dimensions.thickness
        length = sizes.leg if length is None else length
        left, side, end = sizes.arm, sizes.side, sizes.side + length
        squares = (left, side, side, side + thick), (left, end - thick, side, end)
        states = _ends(Connector("connector", *squares), "connector")
        regions = {"connector": (left, side, side, end)}
        return Gadget(regions, {"connector": states}, name="connector")

    def clause(self) -> Gadget:
        """A ``clause`` with the connectors ``input 1`` to ``input 3``, which fits if one is true.

        An input is true if its vertex is in the square by the clause, and false in the one at its
        free end. The second stands on the wheel, the first points left, and the third down.
        """
        blueprint = Blueprint(self.dimensions)
        wheels = [blueprint.add_wheel(name, 1) for name in "abc"]
        clause = blueprint.add_clause("clause", wheels, above=True, level=0)
        links = {f"input {n}": chain[-1] for n, (_, chain) in enumerate(clause.inputs, start=1)}
        regions = {name: blueprint.rectangles[link.name] for name, link in links.items()}
        return Gadget(
            {"clause": blueprint.rectangles["clause"], **regions},
            {name: _ends(link, name) for name, link in links.items()},
            lambda *inputs: any(inputs),
            name="clause",
        ).moved(-wheels[1].x, 0)


def _ends(link: Connector, name: str) -> dict[bool, State]:
    return {True: {name: link.end}, False: {name: link.start}}


def _unprefixed(areas: State) -> State:
    return {name.strip(): outline for name, outline in areas.items()}
