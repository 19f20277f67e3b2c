"""The left-right planarity test, after Brandes, "The Left-Right Planarity Test".

NetworkX has the same test. This one works on darts, so it takes parallel edges, it can be
stopped part of the way, and it is several times faster, which planarisation depends on.
"""

from collections.abc import Callable, Iterator, Sequence

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph

_NONE = -1
# Often enough to stop soon after a time limit, and too seldom to slow the loops.
_STEPS_PER_TICK = 20_000


def embed(size: int, edges: Sequence[Pair], tick: Callable[[], object] = bool) -> PlaneGraph | None:
    """A planar embedding, or None if there is none. ``tick`` is called often, and may raise."""
    test = _LeftRight(size, edges, tick)
    return PlaneGraph.from_rotations(test.rotations()) if test.passes() else None


def is_planar(size: int, edges: Sequence[Pair], tick: Callable[[], object] = bool) -> bool:
    """Can the graph be drawn without crossings?"""
    return _LeftRight(size, edges, tick).passes()


class _LeftRight:
    """The test, and the embedding that it yields.

    A depth-first search orients the edges. The graph is planar exactly if each back edge can go
    left or right of the tree so that those which would cross are on different sides. A second
    search, in order of nesting, keeps such demands on a stack of conflict pairs, and fails if two
    contradict each other.

    A conflict pair is a list: the lowest and highest dart on the left, then on the right.
    """

    def __init__(self, size: int, edges: Sequence[Pair], tick: Callable[[], object]) -> None:
        self.tick = tick
        self.tail = [end for edge in edges for end in edge]
        count = len(self.tail)
        self.height, self.parent = [_NONE] * size, [_NONE] * size
        self.low, self.depth = [0] * count, [0] * count
        self.reference, self.side = [_NONE] * count, [1] * count
        self.outgoing: list[list[int]] = [[] for _ in range(size)]
        self.roots: list[int] = []
        self.loops: list[int] = []
        self.conflicts: list[list[int]] = []
        self.lowest_return = [_NONE] * count
        self._orient()

    def _orient(self) -> None:
        tail, height, parent, low = self.tail, self.height, self.parent, self.low
        second_low, oriented = low[:], [False] * (len(tail) // 2)
        waiting: list[list[int]] = [[] for _ in height]
        for dart in reversed(range(len(tail))):
            waiting[tail[dart]].append(dart)
        for root in range(len(height)):
            if height[root] != _NONE:
                continue
            self.roots.append(root)
            height[root], vertex = 0, root
            while waiting[vertex] or vertex != root:
                if waiting[vertex]:
                    dart = waiting[vertex].pop()
                    if oriented[dart >> 1]:
                        continue
                    if (dart >> 1) % _STEPS_PER_TICK == 0:
                        self.tick()
                    oriented[dart >> 1], head = True, tail[dart ^ 1]
                    if head == vertex:
                        self.loops.append(dart)
                        continue
                    self.outgoing[vertex].append(dart)
                    low[dart] = second_low[dart] = height[vertex]
                    if height[head] == _NONE:
                        parent[head], height[head], vertex = dart, height[vertex] + 1, head
                        continue
                    low[dart] = height[head]
                else:
                    dart = parent[vertex]
                    vertex = tail[dart]
                self.depth[dart] = 2 * low[dart] + (second_low[dart] < height[vertex])
                if (above := parent[vertex]) == _NONE:
                    continue
                if low[dart] < low[above]:
                    second_low[above], low[above] = min(low[above], second_low[dart]), low[dart]
                else:
                    rival = low[dart] if low[dart] > low[above] else second_low[dart]
                    second_low[above] = min(second_low[above], rival)

    def _walk(self) -> Iterator[tuple[int, bool]]:
        """Each dart in nesting order, with True; a tree dart again, with False, on the way back."""
        tail, parent = self.tail, self.parent
        waiting = [sorted(darts, key=self.depth.__getitem__)[::-1] for darts in self.outgoing]
        for root in self.roots:
            vertex = root
            while waiting[vertex] or vertex != root:
                if waiting[vertex]:
                    dart = waiting[vertex].pop()
                    if (dart >> 1) % _STEPS_PER_TICK == 0:
                        self.tick()
                    yield dart, True
                    if parent[tail[dart ^ 1]] == dart:
                        vertex = tail[dart ^ 1]
                else:
                    yield parent[vertex], False
                    vertex = tail[parent[vertex]]

    def passes(self) -> bool:
        """Can each back edge be given a side?"""
        tail, parent, lowest_return = self.tail, self.parent, self.lowest_return
        floor = [0] * len(tail)
        for dart, descending in self._walk():
            if descending:
                floor[dart] = len(self.conflicts)
                if parent[tail[dart ^ 1]] == dart:
                    continue
                lowest_return[dart] = dart
                self.conflicts.append([_NONE, _NONE, dart, dart])
            else:
                self._drop_back_edges(dart)
            if self.low[dart] < self.height[tail[dart]]:
                above = parent[tail[dart]]
                if lowest_return[above] == _NONE:
                    lowest_return[above] = lowest_return[dart]
                elif not self._constrain(dart, above, floor[dart]):
                    return False
        return True

    def _constrain(self, dart: int, above: int, floor: int) -> bool:
        conflicts, low, reference = self.conflicts, self.low, self.reference
        merged = [_NONE] * 4

        def extend(side: int, lowest: int, highest: int) -> None:
            if merged[side] == _NONE:
                merged[side + 1] = highest
            else:
                reference[merged[side]] = highest
            merged[side] = lowest

        def clashes(highest: int) -> bool:
            return highest != _NONE and low[highest] > low[dart]

        while len(conflicts) > floor:
            pair = conflicts.pop()
            if pair[0] != _NONE and pair[2] != _NONE:
                return False
            lowest, highest = pair[2:] if pair[0] == _NONE else pair[:2]
            if low[lowest] > low[above]:
                extend(2, lowest, highest)
            else:
                reference[lowest] = self.lowest_return[above]
        while conflicts and (clashes(conflicts[-1][1]) or clashes(conflicts[-1][3])):
            pair = conflicts.pop()
            if clashes(pair[3]):
                pair = pair[2:] + pair[:2]
            if clashes(pair[3]):
                return False
            if pair[2] != _NONE:
                extend(2, pair[2], pair[3])
            extend(0, pair[0], pair[1])
        if merged[0] != _NONE or merged[2] != _NONE:
            conflicts.append(merged)
        return True

    def _drop_back_edges(self, dart: int) -> None:
        conflicts, low, reference, tail = self.conflicts, self.low, self.reference, self.tail
        vertex, level = tail[dart], self.height[tail[dart]]
        while conflicts:
            left, _, right, _ = conflicts[-1]
            if (left != _NONE and low[left] < level) or (right != _NONE and low[right] < level):
                break
            conflicts.pop()
            if left != _NONE:
                self.side[left] = -1
        if not conflicts:
            return
        pair = conflicts[-1]
        for side in (0, 2):
            while pair[side + 1] != _NONE and tail[pair[side + 1] ^ 1] == vertex:
                pair[side + 1] = reference[pair[side + 1]]
            if pair[side + 1] == _NONE and pair[side] != _NONE:
                reference[pair[side]], self.side[pair[side]] = pair[2 - side], -1
                pair[side] = _NONE
        if low[dart] < level:
            _, left, _, right = pair
            left_is_higher = left != _NONE and (right == _NONE or low[left] > low[right])
            reference[dart] = left if left_is_higher else right

    def rotations(self) -> list[list[int]]:
        """The darts around each vertex, once the test has passed."""
        tail, parent, reference, side = self.tail, self.parent, self.reference, self.side
        for first in range(len(tail)):
            chain = [first]
            while reference[chain[-1]] != _NONE:
                chain.append(reference[chain[-1]])
            for dart in reversed(chain[:-1]):
                side[dart] *= side[reference[dart]]
                reference[dart] = _NONE
            self.depth[first] *= side[first]
        rotations = [[] if dart == _NONE else [dart ^ 1] for dart in parent]
        returning: dict[int, tuple[list[int], list[int]]] = {}
        for dart, descending in self._walk():
            vertex, head = tail[dart], tail[dart ^ 1]
            if not descending:
                left, right = returning.pop(vertex)
                rotations[vertex] += [*reversed(left), dart, *reversed(right)]
            elif parent[head] == dart:
                returning[vertex] = [], []
            else:
                rotations[vertex].append(dart)
                returning[head][side[dart] > 0].append(dart ^ 1)
        for dart in self.loops:
            rotations[tail[dart]] += [dart, dart ^ 1]
        return rotations
