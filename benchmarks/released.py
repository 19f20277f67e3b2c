"""An earlier commit as a peer, to see what a change gains or costs."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]


def source_of(commit: str) -> Path:
    """A folder with that commit's files, which this interpreter can run with its own libraries."""
    folder = ROOT / "build" / f"source-{commit}"
    if not (folder / "graphfit").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit, "graphfit"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder
