"""Maps to experiment with."""

import math
import random
from collections.abc import Iterable, Mapping
from itertools import product

import shapely
from shapely.affinity import affine_transform

from graphfit.errors import InputError
from graphfit.geometry.maps.map import Map

Rectangle = tuple[float, float, float, float]
"""``(x0, y0, x1, y1)``."""

# A rectangle whose cuts keep failing is put back, so that another one, or a wheel, gets its turn.
_MOST_REDRAWS = 200
# With max_aspect 2, only a cut in the very middle splits a square, and chance never finds that.
# So the rectangle is halved after this many turns in a row have failed.
_MOST_FAILED_TURNS = 500


def wheel_map(arm: float = 4) -> Map:
    """Four arms wound around a square hub: ``top``, ``right``, ``bottom``, ``left`` and ``hub``.

    Parameters
    ----------
    arm
        The length of each arm, more than 1. The arms are 1 thick.

    Examples
    --------
    >>> wheel_map(4)["top"].bounds
    (0.0, 4.0, 4.0, 5.0)
    """
    if not arm > 1:
        raise InputError(f"a wheel's arms must be longer than 1, not {arm!r}")
    return rectangle_map(_wheel(arm))


def two_wheel_map(arm: float = 4, bridge: float = 10) -> Map:
    """Two wheels joined at mid-height by a bridge 1 high. With thin arms it has no fitting.

    Parameters
    ----------
    arm
        The length of each arm, as for ``wheel_map``.
    bridge
        The distance between the wheels.

    Examples
    --------
    >>> two_wheel_map()["bridge"].bounds
    (5.0, 2.0, 15.0, 3.0)
    """
    if not (arm > 1 and bridge > 0):
        raise InputError("the arms must be longer than 1, and the bridge longer than 0")
    far = arm + 1 + bridge
    return rectangle_map(
        [
            *((f"A {name}", box) for name, box in _wheel(arm)),
            ("bridge", (arm + 1, arm / 2, far, arm / 2 + 1)),
            *((f"B {n}", (x0 + far, y0, x1 + far, y1)) for n, (x0, y0, x1, y1) in _wheel(arm)),
        ]
    )


def random_map(
    regions: int, *, wheels: float = 0.3, max_aspect: float = math.inf, seed: int = 0
) -> Map:
    """A unit square cut into rectangles, named ``r0``, ``r1``, and so on.

    Each step picks a rectangle at random and cuts it in two, or into a wheel of five pieces. Cuts
    fall anywhere from 10% to 90% of a side.

    Parameters
    ----------
    regions
        The number of rectangles.
    wheels
        The probability that a step makes a wheel, while four more rectangles are wanted.
    max_aspect
        At least 2. Cuts are drawn again until no piece is more than so many times as long as wide.
    seed
        Fixes the random choices.

    Examples
    --------
    >>> random_map(12, seed=1)
    <Map of 12 regions>
    """
    if regions < 1 or not 0 <= wheels <= 1:
        raise InputError("a map needs at least 1 region, and a share of wheels from 0 to 1")
    if not max_aspect >= 2:
        raise InputError(f"max_aspect must be at least 2, not {max_aspect!r}")
    rng = random.Random(seed)
    boxes: list[Rectangle] = [(0.0, 0.0, 1.0, 1.0)]
    failures = 0
    while len(boxes) < regions:
        box = boxes.pop(rng.randrange(len(boxes)))
        room_for_wheel = len(boxes) + 5 <= regions
        wheel = rng.random() < wheels and room_for_wheel
        tries = (_cut(box, rng, wheel=wheel) for _ in range(_MOST_REDRAWS))
        pieces = next((cut for cut in tries if max(map(aspect_ratio, cut)) <= max_aspect), None)
        failures = 0 if pieces else failures + 1
        boxes += pieces or ([box] if failures < _MOST_FAILED_TURNS else halves(box))
    return rectangle_map((f"r{number}", box) for number, box in enumerate(boxes))


def random_letter_map(columns: int, rows: int = 1, *, letters: str = "LTZ", seed: int = 0) -> Map:
    """A grid of square tiles, each an L, a T or a Z with what fills its notches, turned any way.

    The notch of an L holds a rectangle, a smaller L, or an L that interlocks with it.

    Parameters
    ----------
    columns, rows
        The numbers of tiles, which are 12 by 12.
    letters
        The letters that each tile chooses from.
    seed
        Fixes the random choices.

    Examples
    --------
    >>> random_letter_map(2, letters="T")
    <Map of 6 regions>
    """
    if columns < 1 or rows < 1 or not letters or not set(letters) <= set("LTZ"):
        raise InputError("a map needs at least 1 column and row, and letters from L, T and Z")
    rng, side = random.Random(seed), 12
    shapes = []
    for column, row in product(range(columns), range(rows)):
        # Cuts near one third and two thirds of a side keep every stroke at least 2 thick.
        a, b, c, d = rng.randint(3, 4), rng.randint(3, 4), rng.randint(7, 9), rng.randint(7, 9)
        square, notch = shapely.box(0, 0, side, side), shapely.box(a, b, side, side)
        letter = rng.choice(letters)
        if letter == "L":
            inner = shapely.box(c, d, side, side)
            stepped = shapely.box(a, d - 1, side, side) | shapely.box(c, 0, side, side)
            notches = rng.choice([[notch], [notch - inner, inner], [stepped]])
        elif letter == "T":
            notches = [shapely.box(0, 0, a, d), shapely.box(c, 0, side, d)]
        else:
            notches = [shapely.box(0, 0, a, d), shapely.box(c, b, side, side)]
        flips = rng.choice((1, -1)), rng.choice((1, -1))
        turn = (flips[0], 0, 0, flips[1]) if rng.random() < 0.5 else (0, flips[0], flips[1], 0)
        shift = side * (column + (flips[0] < 0)), side * (row + (flips[1] < 0))
        tile = [square - shapely.union_all(notches), *notches]
        shapes += [affine_transform(shape.simplify(0), (*turn, *shift)) for shape in tile]
    return Map((f"r{number}", shape) for number, shape in enumerate(shapes))


def aspect_ratio(box: Rectangle) -> float:
    """A rectangle's long side over its short one."""
    width, height = box[2] - box[0], box[3] - box[1]
    return max(width / height, height / width)


def _cut(box: Rectangle, rng: random.Random, *, wheel: bool) -> list[Rectangle]:
    x0, y0, x1, y1 = box
    xs = [x0 + (x1 - x0) * rng.uniform(0.1, 0.9) for _ in range(2)]
    ys = [y0 + (y1 - y0) * rng.uniform(0.1, 0.9) for _ in range(2)]
    heads = rng.random() < 0.5
    if not wheel:
        x, y = xs[0], ys[0]
        return [(x0, y0, x, y1), (x, y0, x1, y1)] if heads else [(x0, y0, x1, y), (x0, y, x1, y1)]
    (a, b), (c, d) = sorted(xs), sorted(ys)
    if heads:
        return [(x0, d, b, y1), (b, c, x1, y1), (a, y0, x1, c), (x0, y0, a, d), (a, c, b, d)]
    return [(a, d, x1, y1), (b, y0, x1, d), (x0, y0, b, c), (x0, c, a, y1), (a, c, b, d)]


def halves(box: Rectangle) -> list[Rectangle]:
    """Cut across the long side. A half's aspect ratio is at most 2, or less than the whole's."""
    x0, y0, x1, y1 = box
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    if x1 - x0 >= y1 - y0:
        return [(x0, y0, x, y1), (x, y0, x1, y1)]
    return [(x0, y0, x1, y), (x0, y, x1, y1)]


def _wheel(a: float) -> list[tuple[str, Rectangle]]:
    return [
        ("top", (0, a, a, a + 1)),
        ("right", (a, 1, a + 1, a + 1)),
        ("bottom", (1, 0, a + 1, 1)),
        ("left", (0, 0, 1, a)),
        ("hub", (1, 1, a, a)),
    ]


def rectangle_map(boxes: Mapping[str, Rectangle] | Iterable[tuple[str, Rectangle]]) -> Map:
    """A map of upright rectangles.

    Parameters
    ----------
    boxes
        Each region's ``(x0, y0, x1, y1)`` by its name, as a dictionary or as pairs.

    Examples
    --------
    >>> rectangle_map({"room": (0, 0, 1, 4), "hall": (1, 0, 9, 1)})
    <Map of 2 regions>
    """
    return Map((name, shapely.box(*box)) for name, box in dict(boxes).items())
