"""Where a point can lie, as convex pieces, and the claims that narrow that down."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.areas import sides_of
from graphfit.geometry.cells import Cell, Line, Spot, left_of, spot_of, value_at
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.triangulation import Triangle
from graphfit.geometry.predicates import Point
from graphfit.solvers.fitting.barrier_model.meshes import Flags, Mesh, Spots


class Place(NamedTuple):
    """A point, and the piece of its domain that holds it."""

    spot: Spot
    piece: int


@dataclass(eq=False, slots=True)
class Claim:
    """That a point lies in a half-plane, or else in one of the pieces ``some``.

    Sets of pieces are the bits of an integer. The claim holds in all of those in ``whole``, and in
    part of the others in ``some``.
    """

    point: int
    line: Line | None
    some: int
    whole: int
    variable: int = 0

    def holds(self, place: Place) -> bool:
        """Is this true of the point at a place?"""
        if not self.some >> place.piece & 1:
            return False
        return (
            bool(self.whole >> place.piece & 1) or value_at(self.line or (0, 0, 0), place.spot) > 0
        )


class _Block(NamedTuple):
    """The pieces that lie in one mesh: the triangle of each, and its corners among ``spots``."""

    mesh: Mesh
    triangles: Indices
    spots: Spots
    corners: Indices


class Domain:
    """The triangles of one or two meshes; or their overlaps with a fence's triangles; or a pin."""

    def __init__(
        self, meshes: Sequence[Mesh], *, pin: Point | None = None, fence: Sequence[Triangle] = ()
    ) -> None:
        self._cells: dict[int, Cell] = {}
        self._blocks = [
            _Block(mesh, np.arange(len(mesh.triangles)), mesh.spots, mesh.triangles)
            for mesh in meshes
        ]
        self._index()
        self.is_pinned = pin is not None
        if pin is not None:
            place = self.locate(spot_of(pin))
            self._narrow([(place.piece, Cell.of([pin]))] if place else [])
        elif fence:
            self._narrow(list(self._overlaps(fence)))

    def locate(self, spot: Spot) -> Place | None:
        """The place of a point, if a piece holds it or has it on its rim."""
        at = np.array([spot[0] / spot[2], spot[1] / spot[2]])
        for piece in np.flatnonzero(((self._low <= at) & (at <= self._high)).all(axis=1)).tolist():
            if all(value_at(line, spot) >= 0 for line in self.cell(piece).lines):
                return Place(spot, piece)
        return None

    def cell(self, piece: int) -> Cell:
        """One piece."""
        if piece not in self._cells:
            mesh, triangle = self.homes[piece]
            corners = [mesh.spots.exact[corner] for corner in mesh.triangles[triangle].tolist()]
            self._cells[piece] = Cell(corners, [left_of(*s) for s in sides_of(corners)], [0] * 3)
        return self._cells[piece]

    def in_half_plane(self, point: int, line: Line) -> Claim:
        """The claim of a half-plane. For a pin, its line counts as inside."""
        signs = [block.spots.signs(line)[block.corners] for block in self._blocks]
        whole = bits(np.concatenate([(own >= 0).all(axis=1) for own in signs]))
        some = bits(np.concatenate([(own > 0).any(axis=1) for own in signs]))
        return Claim(point, line, some | whole, whole)

    def reaching(self, lines: Sequence[Line]) -> Flags:
        """The pieces whose triangles may meet all these half-planes."""
        found = (b.mesh.spots.reaching(b.mesh.triangles, lines)[b.triangles] for b in self._blocks)
        return np.concatenate(list(found))

    def labels(self, pockets: dict[Mesh, Indices]) -> Indices:
        """For each piece, the label of its triangle."""
        return np.concatenate([pockets[block.mesh][block.triangles] for block in self._blocks])

    def has_room(self, claims: Sequence[Claim]) -> bool:
        """Is there an area in which all these claims hold?"""
        some = whole = self.everywhere
        for claim in claims:
            some, whole = some & claim.some, whole & claim.whole
        return bool(whole) or any(self.remainder(piece, claims) for piece in members(some))

    def remainder(self, piece: int, claims: Sequence[Claim]) -> Cell | None:
        """What claims leave of a piece that each of them allows in part."""
        cell: Cell | None = self.cell(piece)
        # The newest claims are the tightest, so the older ones then seldom cut.
        for claim in reversed(claims):
            if cell and claim.line and not claim.whole >> piece & 1:
                cell = cell.cut(claim.line)
        return cell

    def allowed(self, claims: Iterable[Claim]) -> Indices:
        """The pieces that each claim allows in part."""
        some = reduce(and_, (claim.some for claim in claims), self.everywhere)
        packed = np.frombuffer(some.to_bytes(len(self.homes) // 8 + 1, "little"), dtype=np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little"))

    def _overlaps(self, fence: Sequence[Triangle]) -> Iterator[tuple[int, Cell]]:
        boxes = shapely.box(*self._low.T, *self._high.T)
        pairs = shapely.STRtree(shapely.polygons(fence)).query(boxes).T.tolist()
        for piece, number in sorted(pairs):
            cell: Cell | None = self.cell(piece)
            for line in Cell.of(fence[number]).lines:
                cell = cell and cell.cut(line)
            if cell:
                yield piece, cell

    def _narrow(self, pieces: list[tuple[int, Cell]]) -> None:
        spots = [corner for _, cell in pieces for corner in cell.corners]
        counts = np.array([len(cell.corners) for _, cell in pieces], dtype=np.intp)[:, None]
        # Two triangles overlap in at most six corners. Pieces with fewer repeat some, to fill their
        # row.
        corners = np.cumsum(counts)[:, None] - counts + np.arange(6) % counts
        triangles = np.array([triangle for triangle, _ in pieces], dtype=np.intp)
        self._blocks = [_Block(self._blocks[0].mesh, triangles, Spots(spots), corners)]
        self._cells = {piece: cell for piece, (_, cell) in enumerate(pieces)}
        self._index()

    def _index(self) -> None:
        self.homes = [(b.mesh, triangle) for b in self._blocks for triangle in b.triangles.tolist()]
        self.everywhere = (1 << len(self.homes)) - 1
        outlines = np.concatenate([block.spots.rounded[block.corners] for block in self._blocks])
        self._low, self._high = outlines.min(axis=1), outlines.max(axis=1)
        self.sizes: Floats = (self._high - self._low).sum(axis=1)


def bits(flags: Flags) -> int:
    """A set of pieces as an integer."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def members(pieces: int) -> Iterator[int]:
    """The pieces in a set."""
    while pieces:
        lowest = pieces & -pieces
        yield lowest.bit_length() - 1
        pieces ^= lowest
