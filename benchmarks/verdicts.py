"""Fits each map in a folder, and prints its status and seconds. Any release can run this.

python verdicts.py FOLDER LIMIT
"""

import json
import sys
from pathlib import Path

import graphfit

if __name__ == "__main__":
    graphfit.fit_map(graphfit.us_states())  # This loads the search.
    paths = sorted(Path(sys.argv[1]).iterdir())
    results = (graphfit.fit_map(path, time_limit=float(sys.argv[2])) for path in paths)
    print(json.dumps([(result.status, result.runtime) for result in results]))
