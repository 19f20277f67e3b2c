"""How often a random map of rectangles has no fitting, by its largest aspect ratio.

python -m benchmarks.fat_maps [--folder FOLDER] [--publish]
"""

import argparse
from pathlib import Path

from matplotlib.figure import Figure

import graphfit
from benchmarks.measuring import print_table
from graphfit.generators.maps import aspect_ratio
from graphfit.plot.figures import figure_bytes

DOCS = Path(__file__).parents[1] / "docs"
RATIOS = (2, 3, 4, 6, 8, 12, 16, 32)
SIZES = (100, 300)


def fit_random_map(regions: int, ratio: float, number: int, **options: object) -> graphfit.Result:
    return graphfit.fit_map(graphfit.random_map(regions, max_aspect=ratio, seed=number), **options)


def fatness(result: graphfit.Result) -> float:
    """The largest aspect ratio in a conflict, which is a counterexample on its own."""
    return max(aspect_ratio(result.problem.map[name].bounds) for name in result.conflict)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--maps", type=int, default=50, help="for each size and ratio")
    parser.add_argument("--folder", help="where to keep results, so that a rerun resumes")
    parser.add_argument("--publish", action="store_true", help="rewrite the files under docs/")
    arguments = parser.parse_args()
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
    fattest = min(map(survey.result, refuted), key=fatness)
    alone = graphfit.fit_map({name: fattest.problem.map[name] for name in fattest.conflict})
    shortest = min(
        abs(complex(*piece.start) - complex(*piece.end))
        / min(alone.problem.map.areas[r].shape.area for r in pair) ** 0.5
        for pair, pieces in alone.problem.map.doors.items()
        for piece in pieces
    )
    print(f"\n{survey.summary}. The fattest conflict has {len(alone.conflict)} rectangles, with")
    print(f"aspect ratios up to {fatness(alone):.2f}. Its shortest door is {shortest:.3f} times")
    print("the square root of its smaller region's area.")
    if arguments.publish:
        alone.save(DOCS / "fattest-counterexample.json")
        alone.save(DOCS / "pictures" / "fattest-counterexample.svg")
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
