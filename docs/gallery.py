"""Makes the pictures of the README and the docs: python -m docs.gallery. It needs Graphviz."""

import io
import subprocess
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.image import imread
from shapely import Polygon

import graphfit
from graphfit.api.examples import EXAMPLES
from graphfit.plot.figures import figure_bytes

PICTURES = Path(__file__).parent / "pictures"
ELBOW = {
    "L": Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)]),
    "east": (6, 0, 9, 4),
    "north": (0, 6, 4, 9),
}


def beside_dot(path: Path) -> bytes:
    """Both drawings of a file, each at the scale that fills its half."""
    figure = Figure(figsize=(10, 5), layout="none")
    left, right = (figure.add_axes((x, 0, 0.48, 0.92), anchor="N") for x in (0, 0.52))
    graphfit.orthogonal(path).plot(left)
    left.set_title("graphfit ortho", fontsize=11)
    command = ["dot", "-Gsplines=ortho", "-Gdpi=150", "-Tpng", str(path)]
    right.imshow(imread(io.BytesIO(subprocess.check_output(command, stderr=subprocess.DEVNULL))))
    right.set_title("dot -Gsplines=ortho", fontsize=11)
    right.set_axis_off()
    return figure_bytes(figure, "png", 130)


def two_handles() -> Figure:
    """The whole map, and beside it one handle with its names."""
    regions, figure = graphfit.two_handle_map(1.5), Figure(figsize=(9, 4), layout="none")
    regions.plot(figure.add_axes((0, 0, 0.5, 1)), labels=False)
    handle = {name[6:]: shape for name, shape in regions.items() if name.startswith("upper ")}
    graphfit.Map(handle).plot(figure.add_axes((0.54, 0, 0.46, 1)))
    return figure


def main() -> None:
    for path in sorted((PICTURES.parent / "examples").glob("*.dot")):
        (PICTURES / f"diagram-{path.stem}.png").write_bytes(beside_dot(path))
    graphfit.orthogonal(PICTURES.parent / "examples" / "orders.dot").save(PICTURES / "orders.svg")
    for example in EXAMPLES:
        example.solve().save(PICTURES / f"{example.name}.svg", labels=example.labels)
    graphfit.reduce_formula([[1, -2, 3], [-1, 2], [-3]]).save(PICTURES / "reduction.svg")
    (PICTURES / "two-handles.svg").write_bytes(figure_bytes(two_handles(), "svg"))
    fat = graphfit.fit_map(graphfit.two_handle_map(1.001))
    fat.save(PICTURES.parent / "fat-counterexample.json")
    graphfit.vertex_ranges(graphfit.wheel_map(4)).save(PICTURES / "ranges.svg")
    graphfit.vertex_ranges(graphfit.Gadget(ELBOW)).save(PICTURES / "elbow.svg")


if __name__ == "__main__":
    main()
