"""Branch and bound over the embeddings of one part, best first, so that it can stop at any time."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.encoding import Json
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.all_embeddings.partial_flow import PartialFlow, Setting
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT

# Work is counted in the darts of all flows. A flow also has a fixed cost of about so many.
_DARTS_PER_FLOW = 30
# A larger embedding that is the only way to go on gets no flow, as most such steps gain nothing.
_MOST_DARTS_ALWAYS_JUDGED = 80


@dataclass(slots=True)
class _Node:
    """An embedding of the first edges. ``own`` is its own bound, and ``bound`` has its parents'."""

    after: list[int]
    outer: int
    leans: Mapping[int, int]
    bound: int
    own: int = 0
    fault: int | None = None
    children: list["_Node"] = field(default_factory=list)


class Search:
    """The least excess of some edges, which are placed in the given order.

    ``smaller`` has, for some disjoint parts, where their first edge is in the order and their
    excess. Vertices are renumbered as they appear, and ``vertices`` has their old numbers.
    """

    def __init__(self, ends: Sequence[Pair], setting: Setting, smaller: Sequence[Pair]) -> None:
        self.vertices = [*dict.fromkeys(end for pair in ends for end in pair)]
        number = {vertex: place for place, vertex in enumerate(self.vertices)}
        self._tail = [number[end] for pair in ends for end in pair]
        self._setting = setting._replace(degrees=[setting.degrees[v] for v in self.vertices])
        self._smaller, self._ticket, self.work = smaller, count(), 0
        start = self._untouched(0)
        self._root = _Node([], 0, {}, start, start)
        self._open: list[tuple[int, int, int, _Node]] = []
        self._keep(self._root)
        self.solution: tuple[PlaneGraph, PartialFlow] | None = None

    @property
    def excess(self) -> int:
        """What is proven so far. It is the least once there is a ``solution``."""
        return min([self._setting.impossible, *(entry[0] for entry in self._open[:1])])

    def advance(self, enough: float, work: float, deadline: Deadline) -> None:
        """Go on until the excess is known or ``enough``. Raises ``OutOfTimeError``."""
        limit, enough = self.work + work, min(enough, self._setting.impossible)
        while not self.solution and self.excess < enough and self.work < limit:
            node = self._open[0][-1]
            if len(node.after) == len(self._tail) and node.fault is None:
                self.solution = self._plane(node), self._flow(node, deadline)
                return
            children = list(self._children(node))
            for child in children:
                is_large = _MOST_DARTS_ALWAYS_JUDGED < len(child.after) < len(self._tail)
                if len(children) > 1 or not is_large:
                    self._judge(child, deadline)
            # Only now does the tree change, so a deadline leaves it whole.
            node.children, self.work = children, self.work + _DARTS_PER_FLOW
            heapq.heappop(self._open)
            for child in children:
                self._keep(child)
            deadline.check()

    def steps(self, excess: int) -> list[int | Json]:
        """The tree in preorder, cut where this excess is reached."""
        steps: list[int | Json] = []
        waiting, never = [self._root], Deadline()
        while waiting:
            node = waiting.pop()
            if node.own >= excess:
                steps.append(self._flow(node, never).prices(never) if node.after else {})
            else:
                steps.append(-1 if node.fault is None else node.fault)
                waiting += reversed(node.children)
        return steps

    def _keep(self, node: _Node) -> None:
        """Among equal bounds the deepest goes first, which soon finds a solution."""
        depth = len(node.after) + len(node.leans)
        heapq.heappush(self._open, (node.bound, -depth, next(self._ticket), node))

    def _judge(self, node: _Node, deadline: Deadline) -> None:
        flow = self._flow(node, deadline)
        node.own = flow.excess + self._untouched(len(node.after) // 2)
        node.bound = max(node.bound, node.own)
        node.fault = flow.fault() if len(node.after) == len(self._tail) else None
        self.work += _DARTS_PER_FLOW + len(node.after)

    def _untouched(self, placed: int) -> int:
        return sum(excess for first, excess in self._smaller if first >= placed)

    def _flow(self, node: _Node, deadline: Deadline) -> PartialFlow:
        return PartialFlow(self._plane(node), node.leans, self._setting, deadline)

    def _plane(self, node: _Node) -> PlaneGraph:
        tail = self._tail[: len(node.after)]
        return PlaneGraph(max(tail, default=0) + 1, tail, node.after, node.outer)

    def _children(self, node: _Node) -> Iterator[_Node]:
        if (dart := node.fault) is not None:
            has_room = abs(node.leans.get(dart ^ 1, 0)) != self._setting.rules.max_bends
            for side in (0, RIGHT, LEFT) if has_room else (0,):
                yield _Node(node.after, node.outer, {**node.leans, dart: side}, node.bound)
            return
        level, is_closed = [node], False
        while level and not is_closed:
            new = len(level[0].after)
            u, v = self._tail[new : new + 2]
            is_closed = u == v or {u, v} <= {*self._tail[:new]}
            level = [larger for smaller in level for larger in self._with_next_edge(smaller)]
        yield from level

    def _with_next_edge(self, node: _Node) -> Iterator[_Node]:
        """From each corner at one end to each in the same face at the other."""
        new, tail = len(node.after), self._tail
        firsts, seconds = ([d for d in range(new) if tail[d] == tail[new + k]] for k in (0, 1))
        face_of = self._plane(node).face_of if firsts and seconds else []
        for first in firsts or [new]:
            for second in seconds or [new + (tail[new] != tail[new + 1])]:
                if face_of and face_of[first] != face_of[second]:
                    continue
                after = [*node.after, new, new + 1]
                for corner, dart in ((first, new), (second, new + 1)):
                    after[dart], after[corner] = after[corner], dart
                outers = [node.outer]
                if face_of and face_of[first] == face_of[node.outer]:
                    # A lone cycle with its other side outside is just the mirror image.
                    is_cycle = max(Counter(tail[: new + 2]).values()) == 2
                    outers = [new] if is_cycle else [new, new + 1]
                yield from (_Node(after, outer, {}, node.bound) for outer in outers)
