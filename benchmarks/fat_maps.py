"""Maps of fat rectangles that have no fitting: constructed ones, and how often a random one is.

python -m benchmarks.fat_maps {constructed,random} [--folder FOLDER] [--publish]
"""

import argparse
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

import graphfit
from benchmarks.measuring import print_table
from graphfit.plot.figures import figure_bytes

DOCS = Path(__file__).parents[1] / "docs"
RATIOS = (2, 3, 4, 6, 8, 12, 16, 32)
SIZES = (100, 300)


def fit_random_map(regions: int, ratio: float, number: int, **options: object) -> graphfit.Result:
    return graphfit.fit_map(graphfit.random_map(regions, max_aspect=ratio, seed=number), **options)


def capped_handles(ratio: float, small: float) -> graphfit.Map:
    """A foot's width is the share ``small`` of the hub's height, and a door's that of a foot's."""
    high, door = ratio * small, small * small
    handle = graphfit.Gadget(
        {
            "first foot": (0, 0, small, high),
            "second foot": (2 * small - 2 * door, 0, 3 * small - 2 * door, high),
            "cap": (small - door, high, 2 * small - door, high + small / ratio),
        }
    )
    upper, lower = handle.moved(0, 1), handle.turned(2).moved(ratio, 0)
    hub = graphfit.Gadget({"hub": (0, 0, ratio, 1)})
    return graphfit.Gadget.joined(hub, upper.prefixed("upper "), lower.prefixed("lower ")).map


def constructed() -> None:
    cases = [(1.1, False), (1.01, False), (1.001, False), (1.25, True), (1.1, True), (1.05, True)]
    rows = (
        [str(ratio), "yes" * tiled, len(result.problem.map), result.status, result.runtime]
        for ratio, tiled in cases
        for result in [graphfit.fit_map(graphfit.two_handle_map(ratio, tiled=tiled))]
    )
    print_table(["Largest aspect ratio", "Tiles a rectangle", "Rectangles", "Status", "s"], rows)
    brackets = (
        [f"{small:g}", f"{found.low:.7f}", f"{found.high:.7f}"]
        for small in (1e-3, 1e-5, 1e-7)
        for found in [graphfit.threshold(partial(capped_handles, small=small), 1.5, 1.7, 1e-6)]
    )
    print_table(["Seven rectangles, feet of", "Fits at", "No fitting at"], brackets)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["constructed", "random"])
    parser.add_argument("--maps", type=int, default=50, help="for each size and ratio")
    parser.add_argument("--folder", help="where to keep results, so that a rerun resumes")
    parser.add_argument("--publish", action="store_true", help="rewrite the picture under docs/")
    arguments = parser.parse_args()
    if arguments.part == "constructed":
        constructed()
        return
    cases = [(size, ratio, n) for size in SIZES for ratio in RATIOS for n in range(arguments.maps)]
    survey = graphfit.solve_many(
        fit_random_map, dict(zip(cases, cases, strict=True)), folder=arguments.folder
    )
    refuted = [
        case for case, row in zip(cases, survey, strict=True) if row["status"] == "infeasible"
    ]
    shares = {
        size: [
            sum(case[:2] == (size, ratio) for case in refuted) / arguments.maps for ratio in RATIOS
        ]
        for size in SIZES
    }
    rows = ([f"{size} regions", *(f"{share:.0%}" for share in shares[size])] for size in SIZES)
    print_table(["Largest aspect ratio allowed", *map(str, RATIOS)], rows)
    if arguments.publish:
        figure = Figure(figsize=(5.5, 3))
        ax = figure.subplots()
        for size in SIZES:
            ax.semilogx(
                RATIOS, [100 * share for share in shares[size]], "o-", label=f"{size} regions"
            )
        ax.set(xlabel="largest aspect ratio allowed", ylabel="maps with no fitting, %")
        ax.set_xticks(RATIOS, map(str, RATIOS), minor=False)
        ax.minorticks_off()
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(frameon=False)
        (DOCS / "pictures" / "fat-maps.svg").write_bytes(figure_bytes(figure, "svg"))


if __name__ == "__main__":
    main()
