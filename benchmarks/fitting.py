"""Fitting one vertex per region: random maps of rectangles, also beside Z3.

python -m benchmarks.fitting [random] [z3]
"""

import argparse
import compileall
import json
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median

import graphfit
from benchmarks.measuring import Measurement, print_table, run_module

WHEEL_SHARES = (0.0, 0.3)
Z3_CAP = 30
SMALL_SIZES = (50, 60, 75, 90, 100)


def map_file(folder: Path, regions: int, wheels: float, seed: int) -> Path:
    path = folder / "map.geojson"
    content = graphfit.random_map(regions, wheels=wheels, seed=seed).__geo_interface__
    path.write_text(json.dumps(content))
    return path


def status(run: Measurement) -> str:
    return run.output.split(":")[0].strip() or "unknown"


def random_rows(folder: Path, seeds: int) -> Iterator[list[object]]:
    for regions in (50, 100, 200, 300, 1000):
        for wheels in WHEEL_SHARES:
            count = seeds if regions < 1000 else max(1, seeds // 4)
            maps = (graphfit.random_map(regions, wheels=wheels, seed=s) for s in range(count))
            results = [graphfit.fit_map(regions_map) for regions_map in maps]
            seconds = [result.runtime for result in results]
            verdicts = Counter(result.status for result in results)
            slowest = map_file(folder, regions, wheels, seconds.index(max(seconds)))
            command = run_module("graphfit", "fit", slowest)
            split = " / ".join(str(verdicts[s]) for s in ("feasible", "infeasible", "unknown"))
            costs = median(seconds), max(seconds), command.seconds, round(command.megabytes)
            yield [regions, f"{wheels:.0%}", split, *costs]


def z3_rows(folder: Path) -> Iterator[list[object]]:
    ratios = []
    for seed, regions in enumerate(SMALL_SIZES):
        for wheels in WHEEL_SHARES:
            path = map_file(folder, regions, wheels, seed)
            ours = run_module("graphfit", "fit", path)
            peer = run_module("benchmarks.z3_peer", path, Z3_CAP, cap=Z3_CAP)
            assert status(peer) in ("unknown", status(ours)), "the verdicts contradict each other"
            ratios.append(peer.seconds / ours.seconds)
            columns = status(ours), ours.seconds, status(peer), peer.seconds, ratios[-1]
            yield [regions, f"{wheels:.0%}", *columns]
    yield ["geometric mean", "", "", "", "", "", geometric_mean(ratios)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["random", "z3"])
    parser.add_argument("--seeds", type=int, default=40, help="maps per row")
    arguments = parser.parse_args()
    # An installed package has its bytecode, and a clone may not.
    compileall.compile_dir(Path(graphfit.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if "random" in arguments.parts:
            header = ["Regions", "Wheels", "Feasible / infeasible / unknown", "Median s"]
            header += ["Slowest s", "Slowest as a command, s", "MB"]
            print_table(header, random_rows(folder, arguments.seeds))
        if "z3" in arguments.parts:
            print_table(["Regions", "Wheels", "graphfit", "s", "Z3", "s", "Ratio"], z3_rows(folder))


if __name__ == "__main__":
    main()
