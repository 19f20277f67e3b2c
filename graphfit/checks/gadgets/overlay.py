"""Which of some areas can hold one point together, in exact arithmetic.

The plane is cut into upright slabs at every corner and wherever two sides cross. Inside a slab the
sides keep their order, so the line down its middle meets every face of the overlay that the slab
meets, and each side that it passes toggles one area. Points on a side are not considered.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from graphfit.geometry.areas import Area, sides_of
from graphfit.geometry.predicates import exact, intersection, segments_meet


def overlay_faces(areas: Sequence[Area]) -> set[int]:
    """For each face, the areas that hold it, as the bits of a number.

    >>> from shapely import box
    >>> sorted(overlay_faces([Area(box(0, 0, 2, 1)), Area(box(1, 0, 2, 1))]))
    [0, 1, 3]
    """
    sides = [
        (min(a, b), max(a, b), 1 << number)
        for number, area in enumerate(areas)
        for part in area.parts
        for ring in part
        for a, b in sides_of(ring)
        if a[0] != b[0]
    ]
    cuts = {Fraction(end[0]) for a, b, _ in sides for end in (a, b)}
    for (a, b, own), (c, d, other) in combinations(sides, 2):
        if own != other and a[0] < d[0] and c[0] < b[0] and segments_meet(a, b, c, d):
            cuts.update(Fraction(x) for x, _ in intersection(a, b, c, d))
    lines = [(*exact(a), *exact(b), bit) for a, b, bit in sides]
    faces = {0}
    for left, right in pairwise(sorted(cuts)):
        x, face = (left + right) / 2, 0
        toggles: dict[Fraction, int] = defaultdict(int)
        for x0, y0, x1, y1, bit in lines:
            if x0 < x < x1:
                toggles[y0 + (y1 - y0) * (x - x0) / (x1 - x0)] ^= bit
        for height in sorted(toggles):
            faces.add(face := face ^ toggles[height])
    return faces
