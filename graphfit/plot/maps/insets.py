"""Far islands in frames beside the mainland, as an atlas shows them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.plot.base.style import Bounds, aspect_of, parts_of

# The map has so many cells a side. An island is far if an empty cell parts it from the rest.
_CELLS = 64
# A small map is read well enough as it lies, and an archipelago would be all frames.
_FEWEST_REGIONS, _MOST_INSETS = 12, 10
# The mainland has at least this share of the regions, and at most that of the view.
_OF_REGIONS, _OF_VIEW = 0.6, 0.35
# Scales that a caption can state in round numbers.
_FACTORS = (1 / 20, 1 / 10, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1, 1.5, 2, 3, 4, 5, 10, 20)
# In shares of the mainland's longer side, so that insets fit into the sea at its foot.
_LARGEST_INSET = np.array([0.36, 0.2])
_MARGIN, _GAP = 0.02, 0.012


class Inset(NamedTuple):
    """What lies in ``source`` is drawn in ``frame``, ``factor`` times as large as the mainland."""

    source: Bounds
    frame: Bounds
    factor: float
    stretch: Floats

    @property
    def caption(self) -> str:
        """Its scale, unless that is the mainland's."""
        if self.factor == 1:
            return ""
        return f"scale {self.factor:g} : 1" if self.factor > 1 else f"scale 1 : {1 / self.factor:g}"


class InsetLayout(NamedTuple):
    """The view of a picture, and how much longer it draws a unit of y than one of x."""

    view: Bounds
    aspect: float
    insets: Sequence[Inset] = ()

    def moved(self, points: Floats) -> Floats:
        """Where points of the map are drawn."""
        drawn = points.copy()
        for inset in self.insets:
            source, frame = np.reshape(inset.source, (2, 2)), np.reshape(inset.frame, (2, 2))
            inside = ((source[0] <= points) & (points <= source[1])).all(axis=1)
            drawn[inside] = (points[inside] - source.mean(0)) * inset.stretch + frame.mean(0)
        return drawn

    def moved_shapes(self, shapes: Sequence[Any]) -> list[Any]:
        """Likewise for Shapely's shapes."""
        return list(shapely.transform(shapes, self.moved) if self.insets else shapes)


def plain_layout(view: Bounds, *, geographic: bool) -> InsetLayout:
    """Everything where it is."""
    return InsetLayout(view, aspect_of(view, geographic=geographic))


def atlas_layout(shapes: Sequence[Any], ties: Floats, *, geographic: bool) -> InsetLayout:
    """The whole map, with insets if it is mostly sea. No box of ``ties`` is torn apart.

    Parts and ties are grouped on a coarse grid. The group with most regions is the mainland, and
    each other one is an inset. It is enlarged until its regions are about as large as the
    mainland's, as far as a frame allows, and takes the aspect of its own latitude.
    """
    parts, owners = parts_of(shapes)
    boxes = np.vstack([shapely.bounds(parts), ties])
    whole = _around(boxes)
    plain = plain_layout(whole, geographic=geographic)
    if len(shapes) < _FEWEST_REGIONS:
        return plain
    groups, areas = _far_groups(boxes, whole), shapely.area(parts)
    by_area = np.argsort(areas)
    largest = np.zeros(len(shapes), dtype=np.intp)
    largest[owners[by_area]] = by_area
    counts = np.bincount(groups[largest], minlength=groups.max() + 1)
    main = int(counts.argmax())
    mainland = _around(boxes[groups == main])
    is_small = _sides(mainland).prod() <= _OF_VIEW * _sides(whole).prod()
    if not is_small or counts[main] < _OF_REGIONS * len(shapes) or len(counts) > _MOST_INSETS + 1:
        return plain
    aspect = aspect_of(mainland, geographic=geographic)
    unit = float((_sides(mainland) * (1, aspect)).max())
    usual = np.median(areas[largest][groups[largest] == main]) * aspect
    pieces = []
    for group in np.delete(np.arange(len(counts)), main):
        source = _around(boxes[groups == group])
        own_aspect = aspect_of(source, geographic=geographic)
        # A degree of latitude is equally long everywhere, so that is what the factor scales.
        stretch = np.array([aspect / own_aspect, 1])
        fitting = (_LARGEST_INSET * unit / (_sides(source) * stretch * (1, aspect))).min()
        own = areas[largest][groups[largest] == group] * stretch[0] * aspect
        wanted = max(1, 1.2 * (usual / np.median(own)) ** 0.5) if len(own) else 1
        factor = max((f for f in _FACTORS if f <= min(fitting, wanted)), default=_FACTORS[0])
        pieces.append(Inset(source, source, factor, factor * stretch))
    insets = _packed(pieces, boxes[groups == main], unit / np.array([1, aspect]))
    return InsetLayout(_around(np.array([mainland, *(i.frame for i in insets)])), aspect, insets)


def _far_groups(boxes: Floats, whole: Bounds) -> Indices:
    """Numbers for the boxes, such that the groups' own boxes have an empty cell between them."""
    from scipy import ndimage  # SciPy is slow to import.

    cells = ((boxes - whole[:2] * 2) / _sides(whole).max() * (_CELLS - 1)).astype(int)
    filled = np.zeros((_CELLS, _CELLS), dtype=bool)
    for x0, y0, x1, y1 in set(map(tuple, cells.tolist())):
        filled[x0 : x1 + 1, y0 : y1 + 1] = True
    while True:
        numbers, before = ndimage.label(filled, np.ones((3, 3)))[0], filled.sum()
        for box in ndimage.find_objects(numbers):
            filled[box] = True
        if filled.sum() == before:
            groups: Indices = numbers[cells[:, 0], cells[:, 1]] - 1
            return groups


def _packed(pieces: list[Inset], land: Floats, unit: Floats) -> list[Inset]:
    """Frames in the sea at the foot of the mainland, or as little below it as can be."""
    left, floor, right, top = _around(land)
    tree, gap = shapely.STRtree(shapely.box(*land.T)), _GAP * unit
    insets: list[Inset] = []
    for piece in sorted(pieces, key=lambda piece: -_sides(piece.source)[1] * piece.factor):
        size = _sides(piece.source) * piece.stretch + 2 * _MARGIN * unit
        xs = np.arange(left, max(right - size[0], left) + gap[0] / 2, gap[0])
        # First upward from the floor, and then downward.
        up = np.arange(floor, (floor + top) / 2 - size[1], gap[1])
        down = np.arange(floor, floor - size[1] - 4 * gap[1], -gap[1])
        corners = np.stack(np.meshgrid(xs, np.append(up, down)), axis=-1).reshape(-1, 2)
        rooms = shapely.box(*(corners - 1.5 * gap).T, *(corners + size + 1.5 * gap).T)
        is_free = np.ones(len(rooms), dtype=bool)
        is_free[tree.query(rooms)[0]] = False
        for other in insets:
            apart = (corners > other.frame[2:] + gap) | (corners + size + gap < other.frame[:2])
            is_free &= apart.any(axis=1)
        x, y = corners[is_free.argmax()].tolist()
        insets.append(piece._replace(frame=(x, y, x + size[0], y + size[1])))
        floor = min(floor, y)
    return insets


def _around(boxes: Floats) -> Bounds:
    (x0, y0), (x1, y1) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
    return x0, y0, x1, y1


def _sides(bounds: Bounds) -> Floats:
    return np.array([bounds[2] - bounds[0], bounds[3] - bounds[1]])
