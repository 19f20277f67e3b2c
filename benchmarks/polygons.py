"""Verdicts and bounds on polygons of any shape.

python -m benchmarks.polygons [verdicts] [bounds] --data DATA
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Measurement, print_table, run_module
from benchmarks.published import COMPARED, NEEDS, count, drawn, published_maps

LONGER_EFFORT = 100


def status(run: Measurement) -> str:
    return run.output.split(":")[0] or "refused"


def verdict_rows(data: Path) -> Iterator[list[object]]:
    named = [data / name for name in COMPARED if "france" not in name]
    for path in [*named, *sorted((data / "published" / "districts").iterdir())]:
        run = run_module("graphfit", "fit", path, *NEEDS.get(path.stem, ()))
        yield [path.stem, status(run), run.seconds]


def bound_rows(data: Path) -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        for path in [data / "maps" / "mexico.geojson", *published_maps(data)]:
            run = drawn(Path(folder), path, *NEEDS.get(path.stem, ()), "--effort", LONGER_EFFORT)
            if bends := count(run, "bends: #"):
                yield [path.stem, status(run), bends, count(run, "bound: #"), run.seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["verdicts", "bounds"])
    parser.add_argument("--data", type=Path, help="the folder with maps/ and published/")
    arguments = parser.parse_args()
    if "verdicts" in arguments.parts:
        print_table(["Map", "Status", "s"], verdict_rows(arguments.data.absolute()))
    if "bounds" in arguments.parts:
        print_table(["Map", "Status", "Bends", "Bound", "s"], bound_rows(arguments.data.absolute()))


if __name__ == "__main__":
    main()
