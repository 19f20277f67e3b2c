"""The last release in an environment of its own, as a peer."""

import subprocess
import sys
import tempfile
from pathlib import Path

COMMIT = "c835f71"
_ROOT = Path(__file__).parents[1]


def released_python() -> Path:
    """The interpreter that has it installed. The first call makes it, from this clone."""
    home = _ROOT / "build" / f"released-{COMMIT}"
    if not (home / "bin" / "graphfit").exists():
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.check_output(["git", "archive", COMMIT], cwd=_ROOT)
            subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
            subprocess.run([sys.executable, "-m", "venv", home], check=True)
            subprocess.run([home / "bin" / "pip", "install", "-q", f"{source}[gis]"], check=True)
    return home / "bin" / "python"
