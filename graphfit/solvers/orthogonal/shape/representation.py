"""The orthogonal representation, or shape, of a drawing: its angles and bends, without lengths.

Angles and turns are counted in quarters. Headings are 0 east, 1 north, 2 west and 3 south.

In the Kandinsky model, several edges may leave one side of a box, at angles of zero. At most one
leaves in the middle. Each other one *leans*: it leaves off-centre, and its first bend turns away
from the middle. That bend belongs to the angle of zero, and cannot serve a second one.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from graphfit.geometry.plane_graphs.plane import PlaneGraph

LEFT, RIGHT = 1, -1
EAST, NORTH, WEST, SOUTH = range(4)


@dataclass
class Shape:
    """An orthogonal representation in the Kandinsky model.

    Attributes
    ----------
    angle
        The angle in each dart's corner.
    turn
        Left turns less right turns along each dart.
    lean
        ``LEFT`` or ``RIGHT`` if the dart shares its side of a box and must first bend that way.
        Each angle of zero has a bend of its own: its first dart leans right or its second left.
    """

    plane: PlaneGraph
    angle: list[int]
    turn: list[int]
    lean: list[int]

    def __post_init__(self) -> None:
        for dart in range(len(self.angle)):
            self.release(dart)

    def release(self, corner: int) -> None:
        """Drop the leans that this corner does not need."""
        following = self.plane.after[corner]
        if self.angle[corner] and self.lean[corner] == RIGHT:
            self.lean[corner] = 0
        if self.lean[following] == LEFT and (self.angle[corner] or self.lean[corner] == RIGHT):
            self.lean[following] = 0

    def free_turn(self, dart: int) -> int:
        """The turn along a dart, apart from the leans at its ends."""
        return self.turn[dart] - self.lean[dart] + self.lean[dart ^ 1]

    def bends_on(self, dart: int) -> int:
        """The number of bends on a dart's edge."""
        return abs(self.lean[dart]) + abs(self.free_turn(dart)) + abs(self.lean[dart ^ 1])

    @property
    def bends(self) -> int:
        """The number of bends in all."""
        return sum(map(self.bends_on, range(0, len(self.angle), 2)))


def headings(plane: PlaneGraph, angle: list[int], turn: list[int]) -> list[int]:
    """The direction in which each dart leaves its tail, with dart 0 going east."""
    heading, after = [-1] * len(angle), plane.after
    waiting = [(0, 0)] if angle else []
    while waiting:
        dart, direction = waiting.pop()
        while heading[dart] < 0:
            heading[dart] = direction & 3
            if heading[dart ^ 1] < 0:
                waiting.append((dart ^ 1, direction + turn[dart] + 2 & 3))
            direction += angle[dart]
            dart = after[dart]
    return heading


def bundles(plane: PlaneGraph, angle: list[int]) -> Iterator[list[int]]:
    """The darts on each used side of a box, counterclockwise."""
    for corner, size in enumerate(angle):
        if size:
            darts = [plane.after[corner]]
            while not angle[darts[-1]]:
                darts.append(plane.after[darts[-1]])
            yield darts
