"""Timing whole commands, and printing tables."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Measurement(NamedTuple):
    """What a command printed, and what it cost."""

    output: str
    seconds: float
    cpu_seconds: float
    megabytes: float


def run_module(*words: object, cap: float = 600) -> Measurement:
    """Run ``python -m ...`` in a new process, which is killed after ``cap`` seconds."""
    words = (sys.executable, "-m", *words)
    # A child inherits its parent's peak memory, so a small process stands in between.
    command = [sys.executable, "-S", __file__, str(cap), *map(str, words)]
    return Measurement(*json.loads(subprocess.run(command, capture_output=True, check=True).stdout))


def _measure(cap: float, words: Sequence[str]) -> Measurement:
    started = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        killer = threading.Timer(cap, process.kill)
        killer.start()
        output = process.stdout.read().decode()
        _, _, usage = os.wait4(process.pid, 0)
        killer.cancel()
    seconds = time.perf_counter() - started
    return Measurement(output, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, printed as its rows arrive."""
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    print(json.dumps(_measure(float(sys.argv[1]), sys.argv[2:])))
