"""The order model: in which order the edges between two clusters pass their door, as clauses.

Walking around a region meets its doors in the map's order, and the edges of one door in an order
that the neighbour meets backwards. Two disjoint paths inside the region cannot have their four
ends alternate on that walk.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

NO_EDGE = -1
"""Stands for the point of the border at which the walk begins."""


class OrderModel:
    """A Boolean for each pair of edges in one door, made on first use."""

    def __init__(self, ends: Sequence[tuple[int, int]], rings: Mapping[int, Sequence[int]]) -> None:
        """``ends`` has each edge's two regions, and ``rings`` each region's neighbours in order."""
        self._ends = ends
        self._place = {r: {other: i for i, other in enumerate(ring)} for r, ring in rings.items()}
        self.variables: dict[tuple[int, int], int] = {}

    def door_place(self, region: int, edge: int) -> int:
        """How many of the region's doors come before this edge's."""
        return -1 if edge == NO_EDGE else self._place[region][sum(self._ends[edge]) - region]

    def before(self, first: int, second: int) -> int:
        """The literal for two edges of one door, as the lower-numbered region meets them."""
        if first > second:
            return -self.before(second, first)
        return self.variables.setdefault((first, second), len(self.variables) + 1)

    def no_cycle(self, a: int, b: int, c: int) -> list[int]:
        """The clause against three edges of one door that each come before the next."""
        return [-self.before(a, b), -self.before(b, c), -self.before(c, a)]

    def no_alternation(
        self, region: int, pair: Sequence[int], other_pair: Sequence[int]
    ) -> Iterator[list[int]]:
        """Clauses against one pair of edges separating the other around a region.

        They alternate just if an odd number of the four comparisons between the pairs is true.
        """
        literals, odd = [], False
        for edge, other in product(pair, other_pair):
            here, there = self.door_place(region, edge), self.door_place(region, other)
            if here != there:
                odd ^= here < there
            else:
                literals.append(self.before(edge, other))
                odd ^= region != min(self._ends[edge])
        for values in product((False, True), repeat=len(literals)):
            if sum(values) % 2 != odd:
                yield [-x if value else x for x, value in zip(literals, values, strict=True)]
