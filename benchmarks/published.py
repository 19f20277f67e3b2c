"""Published maps, as commands with a warm cache.

python -m benchmarks.published [maps] [bounds] [counties] [scaling] --data DATA
"""

import argparse
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Measurement, print_table, run_module
from tests.support.crooked_maps import winding_map

NEEDS = {"braunschweig": ("--overlaps", "smaller")}
BOUNDED = "africa", "antwerp", "los-angeles", "williamsburg", "switzerland", "world"


def fitted(folder: Path, path: Path, *options: object) -> Measurement:
    """The command that writes a picture and a result file, which must then pass its check."""
    result = folder / "result.json"
    result.unlink(missing_ok=True)
    words = "fit", path, *NEEDS.get(path.stem, ()), *options, "-o", folder / "map.svg", "-o", result
    run = run_module("graphfit", *words)
    assert ": passed: " in run_module("graphfit", "check", result).output, path.name
    return run


def drawn(folder: Path, path: Path, *options: object) -> Measurement:
    run = fitted(folder, path, "--bends", *options)
    assert run.output.startswith(("feasible", "optimal")), f"{path.name} was not drawn"
    return run


def count(run: Measurement, pattern: str) -> int:
    return int(re.search(pattern.replace("#", r"([\d,]+)"), run.output)[1].replace(",", ""))


def published_maps(data: Path) -> list[Path]:
    homes = data / "published", data / "published" / "districts"
    endings = ".geojson", ".json", ".shp", ".zip"
    return [path for home in homes for path in sorted(home.iterdir()) if path.suffix in endings]


def map_rows(folder: Path, data: Path) -> Iterator[list[object]]:
    for path in published_maps(data):
        straight, run = fitted(folder, path), drawn(folder, path)
        sizes = (count(run, pattern) for pattern in ("# region", "# edge"))
        bends = (count(run, pattern) for pattern in ("bends: #", "bound: #"))
        status = straight.output.partition(":")[0]
        yield [path.stem, *sizes, status, straight.seconds, *bends, run.seconds]


def bound_rows(folder: Path, data: Path) -> Iterator[list[object]]:
    by_name = {path.stem: path for path in published_maps(data)}
    for name in BOUNDED:
        run = drawn(folder, by_name[name], "--effort", 100)
        yield [name, count(run, "bends: #"), count(run, "bound: #"), run.seconds]


def county_rows(folder: Path, data: Path) -> Iterator[list[object]]:
    for limit in (60, 20, 0):
        run = drawn(folder, data / "published" / "counties-10m.json", "--time-limit", limit)
        straight = 1 - count(run, "bent edges: #") / count(run, "# edges")
        yield [limit, count(run, "bends: #"), f"{straight:.2%}", run.seconds, round(run.megabytes)]


def scaling_rows(folder: Path) -> Iterator[list[object]]:
    families = {
        "Wavy grid, more regions": (winding_map(side, 12) for side in (10, 32, 101)),
        "Wavy grid, more corners": (winding_map(5, corners) for corners in (100, 1000, 10_000)),
    }
    for family, maps in families.items():
        before = None
        for regions in maps:
            regions.save(folder / "map.geojson")
            run = drawn(folder, folder / "map.geojson", "--time-limit", "inf")
            corners = sum(len(area.sides) for area in regions.areas)
            ratio = run.seconds / before.seconds if before else ""
            yield [family, len(regions), corners, count(run, "bends: #"), run.seconds, ratio]
            before = run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["maps", "bounds", "counties", "scaling"])
    parser.add_argument("--data", type=Path, required=True, help="the folder with published/")
    arguments = parser.parse_args()
    data = arguments.data.absolute()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        drawn(folder, data / "published" / "paris.geojson")  # This compiles the search.
        if "maps" in arguments.parts:
            header = ["Map", "Regions", "Edges", "Straight", "s", "Bends", "Bound", "s"]
            print_table(header, map_rows(folder, data))
        if "bounds" in arguments.parts:
            print_table(["Map", "Bends", "Bound", "s"], bound_rows(folder, data))
        if "counties" in arguments.parts:
            header = ["Limit, s", "Bends", "Straight edges", "s", "MB"]
            print_table(header, county_rows(folder, data))
        if "scaling" in arguments.parts:
            header = ["Maps", "Regions", "Corners", "Bends", "s", "Ratio to the row above"]
            print_table(header, scaling_rows(folder))


if __name__ == "__main__":
    main()
