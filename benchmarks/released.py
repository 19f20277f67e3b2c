"""The last release in an environment of its own, as a peer."""

import subprocess
import sys
import tempfile
from pathlib import Path

COMMIT = "c835f71"
ROOT = Path(__file__).parents[1]


def source_of(commit: str) -> Path:
    """A folder with that commit's files, which this interpreter can run with its own libraries."""
    folder = ROOT / "build" / f"source-{commit}"
    if not (folder / "graphfit").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit, "graphfit"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def released_python() -> Path:
    """The interpreter that has it installed. The first call makes it, from this clone."""
    home = ROOT / "build" / f"released-{COMMIT}"
    if not (home / "bin" / "graphfit").exists():
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
            subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
            subprocess.run([sys.executable, "-m", "venv", home], check=True)
            subprocess.run([home / "bin" / "pip", "install", "-q", f"{source}[gis]"], check=True)
    return home / "bin" / "python"
