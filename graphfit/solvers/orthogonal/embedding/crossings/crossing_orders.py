"""A drawing with crossings, as the orders in which its edges meet."""

from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import PlaneGraph

EAST, NORTH, WEST, SOUTH = range(4)


class CrossingOrders(NamedTuple):
    """Crossing ``c`` has the ports ``4 * c`` to ``4 * c + 3``, counterclockwise from the east.

    Attributes
    ----------
    rotations
        The darts of the graph counterclockwise around each vertex.
    ports
        For each edge, from its source, the ports by which it enters its crossings. It leaves each
        by the opposite one, ``port ^ 2``.
    """

    rotations: list[list[int]]
    ports: list[list[int]]

    @classmethod
    def of(cls, plane: PlaneGraph) -> "CrossingOrders":
        """A drawing without crossings."""
        return cls(plane.rotations, [[] for _ in plane.tail[::2]])

    @property
    def crossings(self) -> int:
        """The number of crossings."""
        return sum(map(len, self.ports)) // 2


def along(dart: int, ports: list[int]) -> list[int]:
    """Ports that were met along a dart, as its edge meets them."""
    return [port ^ 2 for port in reversed(ports)] if dart & 1 else ports
