"""The gadgets' rectangles: wheels on a line, bridges between them, connectors and clauses.

A *wheel* stands for one occurrence of a literal. It is true when the vertices of its arms are at
their exit ends, where the top arm's vertex sees all of the *leg* that stands there. A connector's
vertex can reach its far end only if the vertex before it could, so a false wheel leaves each in
its first square. From there it sees only a narrow beam of the *clause*. The three beams meet in
pairs and never all together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Literal, NamedTuple

from graphfit.errors import InputError
from graphfit.generators.maps import Rectangle

Role = Literal["positive", "negative", "hub", "bridge", "connector", "clause", "filler"]

# Even the largest formula then has coordinates that doubles carry exactly.
_LARGEST_DIMENSION = 10**7


@dataclass(frozen=True)
class Dimensions:
    """The gadgets' sizes, in whole units. Change one, and ``verify_lemmas`` shows what breaks.

    Attributes
    ----------
    thickness
        The short side of arms and connectors.
    arm
        The long side of a wheel's arms.
    bridge
        The distance between neighbouring wheels.
    leg
        The least length of a connector that stands on a wheel.
    port
        The length of the last connector of a clause's third input.
    clause_width, clause_height
        The sides of a clause's rectangle.

    Examples
    --------
    >>> Dimensions(arm=10).side
    12
    """

    thickness: int = 2
    arm: int = 8
    bridge: int = 8
    leg: int = 8
    port: int = 6
    clause_width: int = 6
    clause_height: int = 12

    def __post_init__(self) -> None:
        for name in (item.name for item in fields(self)):
            value = getattr(self, name)
            if not isinstance(value, Integral) or not 2 <= int(value) <= _LARGEST_DIMENSION:
                raise InputError(
                    f"{name} must be a whole number from 2 to {_LARGEST_DIMENSION:,}, not {value!r}"
                )
            object.__setattr__(self, name, int(value))
        # Any less and rectangles would collide, or leave a gap too narrow for two fillers.
        least = {
            "arm": self.thickness + 2,
            "leg": self.thickness + 2,
            "port": self.thickness,
            "clause_width": 2 * self.thickness + 2,
            "clause_height": self.thickness,
            "bridge": self.clause_width - self.thickness + 2,
        }
        for name, value in least.items():
            if getattr(self, name) < value:
                raise InputError(f"with these other dimensions, {name} must be at least {value}")

    @property
    def side(self) -> int:
        """A wheel's width and height."""
        return self.arm + self.thickness

    @property
    def storey(self) -> int:
        """How much higher a clause lies than one nested under it."""
        return 2 * self.thickness + self.port + self.clause_height


class Wheel(NamedTuple):
    """A wheel at ``x`` on the line: clockwise for a positive literal, its mirror for a negative."""

    name: str
    literal: int
    x: int

    def part(self, which: str) -> str:
        """The name of the ``top``, ``right``, ``bottom`` or ``left`` arm, or of the ``hub``."""
        return f"{self.name} {which}"


class Connector(NamedTuple):
    """A connector's rectangle, and the squares at its two ends."""

    name: str
    start: Rectangle
    end: Rectangle


class Clause(NamedTuple):
    """A clause's rectangle, and for each input its wheel and the connectors from there."""

    name: str
    inputs: list[tuple[Wheel, list[Connector]]]


@dataclass
class Blueprint:
    """Gadgets as they are added, without fillers."""

    sizes: Dimensions
    rectangles: dict[str, Rectangle] = field(default_factory=dict)
    roles: dict[str, Role] = field(default_factory=dict)
    wheels: list[Wheel] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)

    def add_wheel(self, name: str, literal: int, *, bridged: bool = False, gap: int = 0) -> Wheel:
        """Add a wheel right of the last, and if ``bridged`` tie it to that one's variable."""
        a, t, side = self.sizes.arm, self.sizes.thickness, self.sizes.side
        start = self.wheels[-1].x + side if self.wheels else -self.sizes.bridge
        wheel = Wheel(name, literal, start + self.sizes.bridge + gap)
        if bridged:
            # One bridge only forbids both arms to be far from it; it takes two to copy a value.
            self._add(f"{name} lower bridge", (start, t, wheel.x, side // 2), "bridge")
            self._add(f"{name} upper bridge", (start, side // 2, wheel.x, a), "bridge")
        for turns, part in enumerate(self.arms(wheel)):
            self._add(part, self.turned(wheel, (0, a, a, side), turns), _sign(literal))
        self._add(wheel.part("hub"), (wheel.x + t, t, wheel.x + a, a), "hub")
        self.wheels.append(wheel)
        return wheel

    def arms(self, wheel: Wheel) -> list[str]:
        """The arms' names, in the order of ``turned``."""
        first, last = ("left", "right") if wheel.literal > 0 else ("right", "left")
        return [wheel.part(part) for part in ("top", first, "bottom", last)]

    def turned(self, wheel: Wheel, box: Rectangle, turns: int) -> Rectangle:
        """A box on the top arm, with x counted from its exit end, as it lies on another arm."""
        side = self.sizes.side
        x0, y0, x1, y1 = box
        for _ in range(turns):
            x0, y0, x1, y1 = y0, side - x1, y1, side - x0
        if wheel.literal > 0:
            x0, x1 = side - x1, side - x0
        return wheel.x + x0, y0, wheel.x + x1, y1

    def add_clause(self, name: str, wheels: Sequence[Wheel], *, above: bool, level: int) -> Clause:
        """Add a clause on three wheels, left to right, over ``level`` storeys of others."""
        sizes, t = self.sizes, self.sizes.thickness
        exit_square = (0, sizes.arm, t, sizes.side)
        first, second, third = (self.turned(w, exit_square, 0 if above else 2)[0] for w in wheels)
        ledge = sizes.leg + level * sizes.storey
        floor, right = ledge + sizes.port, second + sizes.clause_width

        def lifted(x0: float, y0: float, x1: float, y1: float) -> Rectangle:
            return (x0, sizes.side + y0, x1, sizes.side + y1) if above else (x0, -y1, x1, -y0)

        def connector(part: str, start: tuple[float, float], end: tuple[float, float]) -> Connector:
            (x0, x1), (y0, y1) = map(sorted, zip(start, end, strict=True))
            self._add(f"{name} {part}", lifted(x0, y0, x1 + t, y1 + t), "connector")
            return Connector(
                f"{name} {part}", *(lifted(x, y, x + t, y + t) for x, y in (start, end))
            )

        chains = [
            [
                connector("leg 1", (first, 0), (first, floor)),
                connector("bar 1", (first + t, floor), (second - t, floor)),
            ],
            [connector("leg 2", (second, 0), (second, floor - t))],
            [
                connector("leg 3", (third, 0), (third, ledge - t)),
                connector("bar 3", (third - t, ledge - t), (right - t, ledge - t)),
                connector("port", (right - t, ledge), (right - t, floor - t)),
            ],
        ]
        self._add(name, lifted(second, floor, right, floor + sizes.clause_height), "clause")
        self.clauses.append(Clause(name, list(zip(wheels, chains, strict=True))))
        return self.clauses[-1]

    def _add(self, name: str, box: Rectangle, role: Role) -> None:
        self.rectangles[name], self.roles[name] = box, role


def _sign(literal: int) -> Role:
    return "positive" if literal > 0 else "negative"
