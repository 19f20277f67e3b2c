"""Resizing random maps of rectangles that have no fitting.

python -m benchmarks.resizing [REGIONS ...]
"""

import argparse
from collections.abc import Iterator
from itertools import count, islice
from statistics import mean, median

import graphfit
from benchmarks.measuring import print_table

WHEEL_SHARES = (0.0, 0.3)
MAPS_PER_ROW = {100: 10, 300: 10, 1000: 1}


def maps_without_fitting(regions: int, wheels: float) -> Iterator[graphfit.Map]:
    maps = (graphfit.random_map(regions, wheels=wheels, seed=seed) for seed in count())
    return (m for m in maps if graphfit.fit_map(m, shrink=False).status == "infeasible")


def figures(results: list[graphfit.Result]) -> list[object]:
    moved = [100 * result.metrics["moved_area"] for result in results if result.drawing]
    seconds = [result.runtime for result in results]
    shares = (mean(moved), max(moved)) if moved else ("", "")
    return [f"{len(moved)} / {len(results)}", *shares, median(seconds), max(seconds)]


def rows(sizes: list[int]) -> Iterator[list[object]]:
    small = []
    for regions in sizes:
        for wheels in WHEEL_SHARES:
            maps = islice(maps_without_fitting(regions, wheels), MAPS_PER_ROW.get(regions, 10))
            results = [graphfit.fit_map(regions_map, resize=True) for regions_map in maps]
            small += results * (regions <= 300)
            yield [regions, f"{wheels:.0%}", *figures(results)]
    if small:
        yield ["all up to 300", "", *figures(small)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=list(MAPS_PER_ROW))
    header = ["Regions", "Wheels", "Fitted", "Mean area moved, %", "Most, %"]
    print_table([*header, "Median s", "Slowest s"], rows(parser.parse_args().sizes))


if __name__ == "__main__":
    main()
