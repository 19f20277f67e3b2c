"""Real networks with ``--partial``, as commands that also write a picture, with a warm cache.

python -m benchmarks.networks --data DATA
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import print_table, run_module


def rows(folder: Path, data: Path) -> Iterator[list[object]]:
    flights, busiest = data / "flights-airport.csv", folder / "busiest.csv"
    header, *routes = flights.read_text().splitlines()
    routes.sort(key=lambda route: -int(route.split(",")[2]))
    busiest.write_text("\n".join([header, *routes[:100], ""]))
    states, airports = data / "states-10m.json", ("--nodes", data / "airports.csv")
    cases = {
        "Virginia, queen, `--bends`": (
            data / "virginia.shp",
            data / "virginia_queen.gal",
            "--bends",
        ),
        "100 busiest routes, `--pin`": (states, busiest, *airports, "--pin"),
        "100 busiest routes": (states, busiest, *airports),
        "All routes, `--pin`": (states, flights, *airports, "--pin"),
        "All routes": (states, flights, *airports),
    }
    outputs = "-o", folder / "network.svg", "-o", folder / "network.json"
    run_module("graphfit", "fit", data / "paris.geojson", "--bends")  # This compiles the search.
    for name, words in cases.items():
        run = run_module("graphfit", "fit", *words, "--partial", *outputs)
        assert run.output.startswith(("feasible", "optimal")), f"{name} was not drawn"
        result = json.loads((folder / "network.json").read_text())
        counts = len(result["drawing"]["nodes"]), result["metrics"]["fitted_edges"]
        yield [name, *counts, result["objective"], result["bound"], run.seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder with published/")
    data = parser.parse_args().data.absolute() / "published"
    with tempfile.TemporaryDirectory() as name:
        print_table(
            ["Network", "Nodes", "Fitted", "Unfitted", "Bound", "s"], rows(Path(name), data)
        )


if __name__ == "__main__":
    main()
