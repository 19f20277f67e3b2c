"""The property test over degenerate maps, on many more cases than the suite takes.

python -m benchmarks.degenerate [CASES]
"""

import argparse
import sys
import tempfile
import time
import traceback
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from benchmarks.measuring import print_table

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
from degenerate_trials import trial

CLAIMS = ("no claim", "held", "search given up")


def outcome(seed: int) -> tuple[str, str]:
    # Limits count processor time, so that other work on the machine does not thin the verdicts.
    clock = patch("graphfit.models.run.time", SimpleNamespace(monotonic=time.process_time))
    with tempfile.TemporaryDirectory() as folder, clock:
        try:
            return trial(seed, Path(folder))
        except Exception:
            print(f"seed {seed}: {traceback.format_exc()}", file=sys.stderr)
            return "FAULT", CLAIMS[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=int, default=20_000)
    with Pool(2, maxtasksperchild=20) as pool:
        counts = Counter(pool.map(outcome, range(parser.parse_args().cases), chunksize=100))
    statuses = "optimal", "feasible", "infeasible", "unknown", "refused", "FAULT"
    print_table(
        ["Outcome", "Nothing to refute", "Claim held", "Search given up"],
        ([status.lower(), *(counts[status, claim] for claim in CLAIMS)] for status in statuses),
    )


if __name__ == "__main__":
    main()
