"""Fits pickled maps, and prints the status, bends and seconds of each. Any release can run this.

python verdicts.py JOBS
"""

import json
import pickle
import sys
import time
import warnings
from pathlib import Path

import graphfit

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    warming, jobs = pickle.loads(Path(sys.argv[1]).read_bytes())
    for regions, options in warming:
        graphfit.fit_map(regions, **options)
    runs = []
    for regions, options in jobs:
        started = time.perf_counter()
        result = graphfit.fit_map(regions, **options)
        runs.append((result.status, result.objective, time.perf_counter() - started))
    print(json.dumps(runs))
