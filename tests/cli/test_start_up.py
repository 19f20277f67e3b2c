import io
import json
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import graphfit
from graphfit.cli import terminal

ROOT = Path(__file__).parents[2]
HEAVY = {"networkx", "scipy", "matplotlib", "numba", "ortools", "highspy", "pulp", "rich", "pandas"}
SCRIPT = """
import atexit, sys
atexit.register(lambda: print(*sys.modules))
from graphfit.__main__ import run
run()
"""


@pytest.mark.parametrize(
    ("regions", "seed", "status"), [(50, 0, "feasible"), (75, 2, "infeasible")]
)
def test_fitting_rectangles_imports_only_what_it_uses(tmp_path, regions, seed, status):
    path = tmp_path / "map.geojson"
    path.write_text(json.dumps(graphfit.random_map(regions, wheels=0, seed=seed).__geo_interface__))
    command = [sys.executable, "-c", SCRIPT, "fit", path, "-o", tmp_path / "result.json"]
    lines = subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout.splitlines()
    loaded = set(lines[-1].split())
    assert lines[0].startswith(f"{status}:") and "shapely" in loaded
    assert not loaded & HEAVY
    unused = "plot", "io.graphs", "reductions", "solvers.orthogonal", "api.orthogonal"
    assert not loaded & {f"graphfit.{name}" for name in unused}


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shows_step = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "step [2] done" in text:
            self.shows_step.set()
        return super().write(text)


def test_the_progress_line_appears_only_if_the_work_lasts(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 1000)
    with terminal.progress_line() as progress:
        progress("step 1")
    assert not screen.getvalue()
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    with terminal.progress_line() as progress:
        progress("step [2]\x1bdone")
        assert screen.shows_step.wait(60)
    assert sys.stderr is screen
