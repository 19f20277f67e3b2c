"""Cutting a map along all its borders, and giving each face to one region or to none.

Faces share their sides exactly, so regions that are put together from them do too.
"""

from collections import defaultdict, deque
from collections.abc import Collection

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.linework import (
    Flags,
    Linework,
    Pair,
    Shapes,
    holders,
    mean_width,
    noise_width,
    polygonal,
    polygons_in,
    shape_array,
)
from graphfit.geometry.maps.mending.slivers import Tolerance, enclosed_width, is_elongated

_NOBODY = -1
# A twist in a ring cuts off a lobe of at most a hundredth of the region; larger parts are land.
_REGION_PER_LOBE = 100
# A neighbour with under a quarter of the longest border only touches a gap's end, and its size says
# nothing of the gap. One with nearly half of the outline runs all along it.
_LONGEST_PER_MAIN = 4
_ALL_ALONG = 0.45
# Shrinking by a little over half the limit must leave nothing, or the gap has a wide place.
_SHRINK_PER_LIMIT = 0.6
# A fragment is under a tenth of its region's largest part, and others border a quarter of it.
_LARGEST_PER_FRAGMENT = 10
_OUTLINE_PER_BORDER = 4


class _Faces:
    """Faces, their owners, and the length of border that each shares with each other."""

    def __init__(self, shapes: Shapes, owners: list[int]) -> None:
        self.shapes, self.owners = shapes, owners
        work = Linework(shapes)
        self.noise = float(noise_width(shapes).max())
        shared = np.flatnonzero(work.twin >= 0)
        keys = work.owner[shared] * len(shapes) + work.owner[work.twin[shared]]
        pairs, pair = np.unique(keys, return_inverse=True)
        lengths = np.bincount(pair, work.lengths[shared])
        self.beside: list[dict[int, float]] = [{} for _ in owners]
        for key, length in zip(pairs.tolist(), lengths.tolist(), strict=True):
            self.beside[key // len(shapes)][key % len(shapes)] = length

    def neighbours(self, face: int) -> dict[int, float]:
        """The regions beside a face, and the length of border with each."""
        lengths: dict[int, float] = defaultdict(float)
        for other, length in self.beside[face].items():
            if self.owners[other] != _NOBODY:
                lengths[self.owners[other]] += length
        return lengths

    def borders(self) -> set[Pair]:
        """The pairs of regions that have faces beside each other."""
        return {
            (owner, self.owners[other])
            for owner, beside in zip(self.owners, self.beside, strict=True)
            for other in beside
            if _NOBODY < owner < self.owners[other]
        }

    def assign(self, claims: dict[int, list[int]], borders: Collection[Pair]) -> None:
        """Give each face to a neighbour among its claimants; without claimants, to any neighbour.

        The choice makes as few new borders as it can, and then follows the longest one.
        """
        known, waiting = set(borders), deque(claims)
        while waiting:
            face = waiting.popleft()
            if self.owners[face] != _NOBODY:
                continue
            beside = self.neighbours(face)
            options = [region for region in claims[face] or beside if region in beside]
            if not options:
                continue
            gains = {a: {(min(a, b), max(a, b)) for b in beside if b != a} - known for a in options}
            self.owners[face] = min(options, key=lambda a: (len(gains[a]), -beside[a], a))
            known |= gains[self.owners[face]]
            waiting.extend(other for other in self.beside[face] if other in claims)
        for face, claimants in claims.items():
            if claimants and self.owners[face] == _NOBODY:
                self.owners[face] = claimants[0]

    def regions(self, count: int) -> Shapes:
        """The union of each region's faces."""
        owned: dict[int, list[Shape]] = defaultdict(list)
        for shape, owner in zip(self.shapes, self.owners, strict=True):
            owned[owner].append(shape)
        return shape_array([_union(owned[region]) for region in range(count)])


def partitioned(
    shapes: Shapes, tolerance: Tolerance, borders: Collection[Pair], protected: Collection[int]
) -> Shapes:
    """The regions without overlaps, enclosed slivers and fragments.

    All borders are noded and polygonised. A face inside one region stays there, and one inside
    several goes to one of them. A face inside none is a gap, which goes to its neighbours if it is
    thin.

    ``borders`` are the pairs known to be neighbours. ``protected`` regions lose nothing to others.
    """
    work = Linework(shapes)
    lines, _ = work.runs(np.flatnonzero(work.twin < np.arange(len(work.twin))))
    noded = shapely.union_all(shapely.multilinestrings(lines))
    pieces = polygons_in(shapely.polygonize(shapely.get_parts(noded)))
    claimants = _claimants(work, pieces, protected)
    faces = _Faces(pieces, [own[0] if len(own) == 1 else _NOBODY for own in claimants])
    faces.assign({face: own for face, own in enumerate(claimants) if len(own) > 1}, borders)
    faces = _with_slivers_closed(faces, shapes, tolerance, borders)
    return _without_fragments(faces.regions(len(shapes)), work, tolerance, borders, protected)


def _claimants(work: Linework, pieces: Shapes, protected: Collection[int]) -> list[list[int]]:
    """For each face, the regions that cover it and may keep it."""
    spots = shapely.get_coordinates(shapely.point_on_surface(pieces))
    face, part = holders(work.parts, spots)
    # An exclave that its host has no hole for is more than an overlap.
    is_whole = 2 * shapely.area(pieces[face]) > shapely.area(work.parts[part])
    is_whole &= ~is_elongated(pieces[face])
    ranked: list[dict[int, tuple[bool, float]]] = [{} for _ in pieces]
    for number, own, whole in zip(face.tolist(), part.tolist(), is_whole.tolist(), strict=True):
        region = int(work.owner_of_part[own])
        ranked[number][region] = region in protected, whole and 1 / work.parts[own].area
    for number, ranks in enumerate(ranked):
        if len(ranks) > 1:
            ranked[number] = {
                region: rank
                for region, rank in ranks.items()
                if rank[0] or not _is_lobe(pieces[number], work.shapes[region], bool(rank[1]))
            } or ranks
    return [sorted(r for r in ranks if ranks[r] == max(ranks.values())) for ranks in ranked]


def _is_lobe(piece: Shape, region: Shape, is_whole: bool) -> bool:
    """Is this most of a small part that hangs on its region by a point, as in a twisted ring?"""
    if not is_whole or _REGION_PER_LOBE * piece.area > region.area:
        return False
    return int(shapely.intersects(shapely.get_parts(region), piece).sum()) > 1


def _with_slivers_closed(
    faces: _Faces, regions: Shapes, tolerance: Tolerance, borders: Collection[Pair]
) -> _Faces:
    """Assign the thin gaps: whole if one neighbour can take it, and else triangle by triangle."""
    sizes = np.sqrt(shapely.area(regions))
    whole: dict[int, list[int]] = {}
    triangulated, known = [], faces.borders()
    for face in [face for face, owner in enumerate(faces.owners) if owner == _NOBODY]:
        shape, beside = faces.shapes[face], faces.neighbours(face)
        longest = max(beside.values(), default=0.0)
        main = [
            region for region, length in beside.items() if _LONGEST_PER_MAIN * length >= longest
        ]
        limit = faces.noise
        if len(beside) > 1:
            limit += float(tolerance.limit(sizes[main].min(), tolerance.errors[main].max()))
            if tolerance.distance is None and is_elongated(shape):
                limit = max(limit, enclosed_width(shape, beside, known) * sizes[main].min())
        if mean_width(shape) <= faces.noise:
            whole[face] = []
        elif mean_width(shape) <= limit and shape.buffer(-_SHRINK_PER_LIMIT * limit).is_empty:
            along = [
                region for region, length in beside.items() if length > _ALL_ALONG * shape.length
            ]
            if len(beside) < 3 or (along and is_elongated(shape)):
                whole[face] = along
            else:
                # One region would reach along every arm, and meet regions that are far from it.
                triangulated.append((face, _triangles(shape)))
    faces.assign(whole, borders)
    if not triangulated:
        return faces
    kept = np.delete(np.arange(len(faces.owners)), [face for face, _ in triangulated])
    triangles = np.concatenate([triangles for _, triangles in triangulated])
    owners = [faces.owners[face] for face in kept] + [_NOBODY] * len(triangles)
    faces = _Faces(np.append(faces.shapes[kept], triangles), owners)
    # Each goes with a side of the gap that it stands on, if it has one.
    claims = {face: list(faces.neighbours(face)) for face in range(len(kept), len(owners))}
    faces.assign(claims, borders)
    return faces


def _triangles(gap: Shape) -> Shapes:
    """A fan if the gap is compact, so that its neighbours meet in a point."""
    if not gap.interiors and not is_elongated(gap):
        sides = Linework([gap]).sides
        middle = np.broadcast_to(gap.centroid.coords[0], (len(sides), 1, 2))
        fan: Shapes = shapely.polygons(np.concatenate([sides, middle], axis=1))
        if shapely.is_ccw(shapely.get_exterior_ring(fan)).all() and shapely.is_valid(fan).all():
            return fan
    try:
        return polygons_in(shapely.constrained_delaunay_triangles(gap))
    except shapely.errors.GEOSException:
        return shape_array([gap])


def _without_fragments(
    regions: Shapes,
    given: Linework,
    tolerance: Tolerance,
    borders: Collection[Pair],
    protected: Collection[int],
) -> Shapes:
    """Thin parts beside other regions go to those, since they would split their borders."""
    parts, owner = shapely.get_parts(regions, return_index=True)
    areas, largest = shapely.area(parts), np.zeros(len(regions))
    np.maximum.at(largest, owner, areas)
    limits = Tolerance(tolerance.errors).limit(np.sqrt(largest[owner]), tolerance.errors[owner])
    is_fragment = (mean_width(parts) <= limits) & (_LARGEST_PER_FRAGMENT * areas < largest[owner])
    is_fragment &= ~np.isin(owner, list(protected))
    is_fragment[is_fragment] = is_elongated(parts[is_fragment]) | _is_cut_off(
        parts[is_fragment], given
    )
    if not is_fragment.any():
        return regions
    faces = _Faces(parts, owner.tolist())
    is_noise = mean_width(parts) <= faces.noise
    # A long, thin island is land like any other.
    fragments = [
        face
        for face in np.flatnonzero(is_fragment).tolist()
        if is_noise[face]
        or _OUTLINE_PER_BORDER * sum(faces.beside[face].values()) > parts[face].length
    ]
    for face in fragments:
        faces.owners[face] = _NOBODY
    faces.assign({face: [] for face in fragments}, borders)
    return faces.regions(len(regions))


def _is_cut_off(parts: Shapes, given: Linework) -> Flags:
    """Which of these were not polygons of their own in the given map?"""
    spots = shapely.get_coordinates(shapely.point_on_surface(parts))
    part, source = holders(given.parts, spots)
    is_same = 2 * shapely.area(parts[part]) > shapely.area(given.parts[source])
    return ~np.isin(np.arange(len(parts)), part[is_same])


def _union(faces: list[Shape]) -> Shape:
    if len(faces) < 2:
        return faces[0] if faces else shapely.Polygon()
    try:
        if (union := shapely.coverage_union_all(faces)).is_valid:
            return union
    except shapely.errors.GEOSException:
        pass
    return polygonal(shapely.union_all(faces))
