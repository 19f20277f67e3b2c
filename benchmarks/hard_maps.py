"""Fitting on the hardest maps, and on ordinary ones to show what that costs.

python -m benchmarks.hard_maps [PART ...] --data DATA [--beside COMMIT]

The parts are boards, bare, winding, rectangles, polyominoes and published.
With ``--beside``, that commit gets the same maps at the same time, on the other core.
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from shapely import box

import graphfit
from benchmarks.boards import all_boards, board
from benchmarks.formulas import formula_that_is
from benchmarks.measuring import print_table
from benchmarks.published import NEEDS, published_maps
from benchmarks.reduction import bare
from benchmarks.released import ROOT, source_of
from tests.support.crooked_maps import grown_map, polyomino_map

Job = tuple[Any, dict[str, Any]]
HEADER = ["Feasible / infeasible / unknown", "Bends", "Median s", "Slowest s", "Total s"]
SHORT = {"time_limit": 10}


class Run(NamedTuple):
    status: str
    bends: int | None
    seconds: float


def boxes(rectangles: list[Any]) -> list[Any]:
    return [box(*rectangle) for rectangle in rectangles]


def board_groups(families: Path | None) -> Iterator[tuple[str, list[Job]]]:
    yield "120 boards", [(boxes(board(*arguments)), SHORT) for arguments in all_boards()]
    for path in sorted(families.glob("board-*.json")) if families else ():
        yield path.stem, [(boxes(json.loads(path.read_text())), SHORT)]


def bare_groups() -> Iterator[tuple[str, list[Job]]]:
    for clauses in (200, 300):
        formula = formula_that_is(True, clauses * 3 // 5, clauses, (3,))
        yield f"Bare map of {clauses} clauses", [(bare(graphfit.reduce_formula(formula)), {})]


def winding_groups() -> Iterator[tuple[str, list[Job]]]:
    for seed in range(4):
        regions = dict(polyomino_map(26, 100, seed))
        yield f"100 winding polyominoes, seed {seed}", [(regions, {"bends": True})]


def rectangle_groups() -> Iterator[tuple[str, list[Job]]]:
    kinds = [(size, wheels) for size in (50, 100, 200, 300, 1000) for wheels in (0, 0.3)]
    maps = (graphfit.random_map(n, wheels=w, seed=seed) for n, w in kinds for seed in range(8))
    yield "80 maps of 50 to 1,000 rectangles", [(dict(regions), {}) for regions in maps]


def polyomino_groups() -> Iterator[tuple[str, list[Job]]]:
    for label, sizes in (("6 to 25", [6 + n % 20 for n in range(300)]), ("100", [100] * 10)):
        jobs = [(dict(grown_map(size, seed)), SHORT) for seed, size in enumerate(sizes)]
        yield f"{len(jobs)} maps of {label} polyominoes", jobs


def published_groups(data: Path) -> Iterator[tuple[str, list[Job]]]:
    paths = published_maps(data)
    for label, options in (("straight", {}), ("with bends", {"bends": True})):
        jobs = [(p, options | ({"overlaps": "smaller"} if p.stem in NEEDS else {})) for p in paths]
        yield f"{len(jobs)} published maps, {label}", jobs


def measured(jobs: list[Job], sources: list[Path]) -> list[list[Run]]:
    """The runs of each source tree, in a process that has loaded its compiled code."""
    hard = boxes(board(15, 4, 10, 0)), {"time_limit": 4}
    warming = [hard, (dict(polyomino_map(8, 10, 0)), {"bends": True})]
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(pickle.dumps((warming, jobs)))
        command = [sys.executable, Path(__file__).with_name("verdicts.py"), file.name]
        processes = [
            subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | {"PYTHONPATH": path})
            for path in map(str, sources)
        ]
        return [[Run(*run) for run in json.loads(p.communicate()[0])] for p in processes]


def summary(runs: list[Run]) -> list[object]:
    statuses = Counter(run.status.replace("optimal", "feasible") for run in runs)
    split = " / ".join(str(statuses[s]) for s in ("feasible", "infeasible", "unknown"))
    bends = [run.bends for run in runs if run.bends is not None]
    seconds = [run.seconds for run in runs]
    return [split, sum(bends) if bends else "", median(seconds), max(seconds), sum(seconds)]


def rows(groups: list[tuple[str, list[Job]]], commit: str | None) -> Iterator[list[object]]:
    sources = {"this": ROOT} | ({commit: source_of(commit)} if commit else {})
    runs = measured([job for _, jobs in groups for job in jobs], list(sources.values()))
    start = 0
    for label, jobs in groups:
        for version, own in zip(sources, runs, strict=True):
            yield [f"{label}, {version}" if commit else label, *summary(own[start:][: len(jobs)])]
        start += len(jobs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--data", type=Path, help="the folder with published/")
    parser.add_argument("--families", type=Path, help="a folder of further boards, as JSON")
    parser.add_argument("--beside", metavar="COMMIT", help="a commit to compare with")
    arguments = parser.parse_args()
    parts = {
        "boards": board_groups(arguments.families),
        "bare": bare_groups(),
        "winding": winding_groups(),
        "rectangles": rectangle_groups(),
        "polyominoes": polyomino_groups(),
        "published": published_groups(arguments.data),
    }
    tables = (rows(list(parts[part]), arguments.beside) for part in arguments.parts or parts)
    print_table(["Maps", *HEADER], (row for table in tables for row in table))


if __name__ == "__main__":
    main()
