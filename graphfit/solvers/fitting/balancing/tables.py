"""The best cut of one L-shape for each way in which its ends can lie along the doors.

Neighbours see only where along a door a cut ends, not which vertex that is or how the cluster is
embedded. So among all embeddings and paths with the same two placements, the one with the least
imbalance is all that needs keeping.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from graphfit.geometry.areas import Corner, twice_signed_area
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.geometry.predicates import exact
from graphfit.models.formal.minmax import Weight, imbalance
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.balancing.separators import Separators, ShortestCuts
from graphfit.solvers.fitting.clusters.construct.corner_assignment import (
    Outline,
    Placement,
    compatible,
)
from graphfit.solvers.fitting.clusters.core.clustered_graph import Door
from graphfit.solvers.fitting.clusters.core.discs import Faces
from graphfit.solvers.fitting.clusters.core.tutte import TriangulatedDisc

_ANY_VERTEX = -1


@dataclass(frozen=True)
class Cut:
    """A path of an L-shape's extended graph, from its left corner to its right one."""

    ends: tuple[Placement, Placement]
    path: list[int]
    """In the numbers of the outline's mesh, where those past the cluster's own are faces."""
    left: int
    right: int
    areas: tuple[Fraction, Fraction]

    @property
    def imbalance(self) -> Weight:
        """The paper's measure."""
        return imbalance(*self.areas, self.left, self.right)


class Option(NamedTuple):
    """An embedding, two ends, and the least imbalance of a cut between them."""

    weight: Weight
    faces: Faces
    ends: tuple[Placement, Placement]


class Table(NamedTuple):
    """One L's options, by pairs of placements. The keys omit vertices, which no other L sees."""

    corners: tuple[Corner, Corner]
    doors: dict[Corner, Door]
    """The door that a corner lies inside, if any."""
    options: dict[tuple[Placement, Placement], Option]

    def offers(self) -> dict[Corner, list[Placement]]:
        """The placements that each corner has in some option."""
        return {
            corner: list(dict.fromkeys(pair[side] for pair in self.options))
            for side, corner in enumerate(self.corners)
        }


class Cutter:
    """Finds one L's cuts, and remembers them for each embedding."""

    def __init__(self, border: MeasuredBorder, members: Sequence[int]) -> None:
        assert border.diagonal
        self.corners = border.diagonal
        left, right = (
            twice_signed_area([*map(exact, border.left_of(*ends))]) / 2
            for ends in (self.corners, self.corners[::-1])
        )
        self._areas, self._ratio = (left, right), left / right
        self._local = {vertex: index for index, vertex in enumerate(members)}
        self._paths: dict[Faces, tuple[Separators, dict[int, ShortestCuts]]] = {}
        self._weights: dict[Pair, Weight] = {}

    def table(
        self, outlines: Iterable[tuple[Outline, Sequence[Faces]]], deadline: Deadline
    ) -> Table:
        """The options in these embeddings. Each outline stands for those with its outer cycle."""
        table = Table(self.corners, {}, {})
        for outline, embeddings in outlines:
            table.doors.update((c, door) for c in self.corners if (door := outline.door_at(c)))
            offers = (outline.choices(c) or outline.door_ends(c) for c in self.corners)
            keyed = ([(p._replace(vertex=_ANY_VERTEX), p) for p in offer] for offer in offers)
            pairs = [
                ((key, other_key), (a, b))
                for (key, a), (other_key, b) in product(*keyed)
                if outline.can_join(a, b) and compatible(a, b)
            ]
            for faces in embeddings:
                for key, (start, end) in pairs:
                    deadline.check()
                    splits = self._from(faces, start).splits(self._local[end.vertex], self._ratio)
                    weight = min(map(self._weight, splits), default=None)
                    best = table.options.get(key)
                    if weight is not None and (best is None or weight < best.weight):
                        table.options[key] = Option(weight, faces, (start, end))
        return table

    def cut(self, faces: Faces, start: Placement, end: Placement, *, balanced: bool) -> Cut | None:
        """The shortest path with the least imbalance, or just the first one found."""
        paths, target = self._from(faces, start), self._local[end.vertex]
        best = min(paths.splits(target, self._ratio), key=self._weight, default=None)
        if best is None:
            return None
        path = paths.path(target, best[0] if balanced else None)
        left = paths.left_of(path)
        return Cut((start, end), path, left, sum(best) - left, self._areas)

    def _weight(self, split: Pair) -> Weight:
        if split not in self._weights:
            self._weights[split] = imbalance(*self._areas, *split)
        return self._weights[split]

    def _from(self, faces: Faces, start: Placement) -> ShortestCuts:
        if faces not in self._paths:
            mesh = TriangulatedDisc(len(self._local), faces.inner, every_face=True)
            self._paths[faces] = Separators(mesh.triangles.tolist(), faces.cycle), {}
        disc, known = self._paths[faces]
        if start.vertex not in known:
            known[start.vertex] = ShortestCuts(disc, self._local[start.vertex])
        return known[start.vertex]
