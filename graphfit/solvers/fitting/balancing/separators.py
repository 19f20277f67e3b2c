"""Lemma 5: how much can lie to the left of a shortest path across a triangulated disc.

The triangles that a closed walk encloses are a sum over its darts, of the flow that a spanning
tree of the dual carries across each. All shortest paths between two vertices are equally long, so
by Euler's formula that sum gives the number of vertices, and one pass over the shortest-path graph
finds every value it takes. The values at a vertex are the bits of one integer, so a dart shifts
them all at once.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from graphfit.geometry.areas import sides_of
from graphfit.geometry.plane_graphs.plane import Pair


class Separators:
    """A disc given by its triangles and its boundary, both counter-clockwise."""

    def __init__(self, triangles: Sequence[Sequence[int]], boundary: Sequence[int]) -> None:
        self.place = {vertex: index for index, vertex in enumerate(boundary)}
        triangle_at = {dart: n for n, corners in enumerate(triangles) for dart in sides_of(corners)}
        self.neighbours: dict[int, list[int]] = {}
        for u, v in triangle_at:
            self.neighbours.setdefault(u, []).append(v)

        root = boundary[0], boundary[1]
        entries: dict[int, Pair] = {triangle_at[root]: root}
        order = list(entries)
        for number in order:
            for u, v in sides_of(triangles[number]):
                if (beyond := triangle_at.get((v, u))) is not None and beyond not in entries:
                    entries[beyond] = v, u
                    order.append(beyond)
        self.flow: dict[Pair, int] = {}
        for number in reversed(order):
            u, v = entries[number]
            self.flow[u, v] = 1 - sum(
                self.flow.get(dart, 0) for dart in sides_of(triangles[number])
            )
            self.flow[v, u] = -self.flow[u, v]
        self._along = list(
            accumulate((self.flow.get(d, 0) for d in sides_of(boundary) * 2), initial=0)
        )

    def boundary_walk(self, start: int, end: int) -> tuple[int, int]:
        """The flow and the number of edges counter-clockwise along the boundary."""
        first = self.place[start]
        steps = (self.place[end] - first) % len(self.place)
        return self._along[first + steps] - self._along[first], steps


class ShortestCuts:
    """All shortest paths from one boundary vertex to the others, through the inside."""

    def __init__(self, disc: Separators, source: int) -> None:
        self._disc, self._source = disc, source
        self._distance = {source: 0}
        self._before: dict[int, list[int]] = {source: []}
        self._known_flows: dict[int, tuple[int, int]] = {source: (0, 1)}
        distance, before, queue = self._distance, self._before, [source]
        for vertex in queue:
            step = distance[vertex] + 1
            for other in disc.neighbours[vertex]:
                if other in distance:
                    if distance[other] == step:
                        before[other].append(vertex)
                elif other not in disc.place:
                    distance[other], before[other] = step, [vertex]
                    queue.append(other)
                elif vertex != source:
                    distance[other], before[other] = step, [vertex]

    def splits(self, target: int, near: Fraction | None = None) -> list[Pair]:
        """Each possible number of vertices to the left and right of a path, by rising left.

        With ``near``, only the two on either side of this ratio of left to right.
        """
        if target == self._source or target not in self._distance:
            return []
        others = len(self._disc.neighbours) - self._distance[target] - 1
        least, bits = self._flows(target)
        first = self._left(target, least)
        if near is None:
            places = [place for place in range(bits.bit_length()) if bits >> place & 1]
        else:
            # One more vertex on the left is two more triangles, and so two bits further.
            wanted = others * near.numerator // (near.numerator + near.denominator)
            above = bits >> (cut := max(0, 2 * (wanted - first) + 1)) << cut
            places = [part.bit_length() - 1 for part in (bits - above, above & -above) if part]
        return [(first + place // 2, others - first - place // 2) for place in places]

    def path(self, target: int, left: int | None = None) -> list[int]:
        """A shortest path with this many vertices on its left; by default, the first found."""
        path, least = [target], self._flows(target)[0]
        flow = None if left is None else least + 2 * (left - self._left(target, least))
        while path[-1] != self._source:
            for vertex in self._before[path[-1]]:
                rest = None if flow is None else flow - self._disc.flow.get((vertex, path[-1]), 0)
                least, bits = self._flows(vertex)
                if rest is None or (rest >= least and bits >> (rest - least) & 1):
                    break
            path.append(vertex)
            flow = rest
        return path[::-1]

    def left_of(self, path: Sequence[int]) -> int:
        """The number of vertices to the left of one of the paths."""
        flow = sum(self._disc.flow.get(dart, 0) for dart in sides_of(path)[:-1])
        return self._left(path[-1], flow)

    def _flows(self, target: int) -> tuple[int, int]:
        """The least flow of a shortest path to a vertex, and a bit for each flow from there up.

        Only vertices on such paths are visited.
        """
        known, flow, stack = self._known_flows, self._disc.flow, [target]
        while stack:
            vertex = stack.pop()
            if vertex in known:
                continue
            if missing := [u for u in self._before[vertex] if u not in known]:
                stack += [vertex, *missing]
            else:
                lows = {u: known[u][0] + flow.get((u, vertex), 0) for u in self._before[vertex]}
                least, bits = min(lows.values()), 0
                for u, low in lows.items():
                    bits |= known[u][1] << (low - least)
                known[vertex] = least, bits
        return known[target]

    def _left(self, target: int, flow: int) -> int:
        closing, steps = self._disc.boundary_walk(target, self._source)
        # A disc with b vertices around it and i inside has b + 2 i - 2 triangles.
        enclosed = (flow + closing - self._distance[target] - steps + 2) // 2
        return enclosed + steps - 1
