"""Makes the pictures of the README and of the page on the reduction: python -m docs.gallery"""

from pathlib import Path

from shapely import Polygon

import graphfit
from graphfit.api.examples import EXAMPLES

PICTURES = Path(__file__).parent / "pictures"
ELBOW = {
    "L": Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)]),
    "east": (6, 0, 9, 4),
    "north": (0, 6, 4, 9),
}


def main() -> None:
    for example in EXAMPLES:
        example.solve().save(PICTURES / f"{example.name}.svg")
    graphfit.reduce_formula([[1, -2, 3], [-1, 2], [-3]]).save(PICTURES / "reduction.svg")
    graphfit.vertex_ranges(graphfit.wheel_map(4)).save(PICTURES / "ranges.svg")
    graphfit.vertex_ranges(graphfit.Gadget(ELBOW)).save(PICTURES / "elbow.svg")


if __name__ == "__main__":
    main()
