"""The jobs of a survey, and running them so that a failure costs only its own."""

import os
import platform
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any

from graphfit.errors import GraphfitError
from graphfit.io.results import result_json
from graphfit.io.text.messages import held_notes
from graphfit.models.encoding import Json
from graphfit.models.result import Result

Outcome = tuple[Json, str | None]
"""A row, and the text of its result file unless it ended in an error."""

# Enough to keep a large cluster busy, while an enumeration is never in memory as a whole.
_MOST_SUBMITTED = 4096


def _this_thread() -> tuple[str, int, int]:
    return platform.node(), os.getpid(), threading.get_ident()


@dataclass(frozen=True)
class Job:
    """One call of a task, which can be sent to another process."""

    name: str
    function: Callable[..., Result]
    arguments: tuple[Any, ...]
    options: dict[str, Any]
    notes: tuple[str, ...] = ()
    caller: tuple[str, int, int] = field(default_factory=_this_thread)

    def failed(self, error: BaseException) -> Outcome:
        """The row for an error."""
        message = str(error)
        if not isinstance(error, GraphfitError):
            message = type(error).__name__ + (f": {message}" if message else "")
        return {"name": self.name, "status": "error", "message": message}, None


def _work(job: Job) -> Outcome:
    started = time.monotonic()
    try:
        with held_notes() as notes:
            result = job.function(*job.arguments, **job.options)
        row = {"name": job.name, "status": result.status, "objective": result.objective}
        row |= {"bound": result.bound, "seconds": round(time.monotonic() - started, 3)}
        row |= {
            "solver": result.solver,
            "message": result.message,
            "notes": "; ".join([*job.notes, *notes, *result.notes]),
        }
        return row | {k: v for k, v in result.metrics.items() if k not in row}, result_json(result)
    except BaseException as error:
        # Ctrl-C always reaches the caller's thread, so anywhere else it need not end the survey.
        if isinstance(error, KeyboardInterrupt) and job.caller == _this_thread():
            raise
        return job.failed(error)


def on_executor(executor: Executor, jobs: Iterator[Job]) -> Iterator[Outcome]:
    """The outcomes, in the order in which they come."""
    running: dict[Future[Outcome], Job] = {}
    # Unlike wait(), a callback also hears of a future that was cancelled before it started.
    done: SimpleQueue[Future[Outcome]] = SimpleQueue()

    def finished() -> Outcome:
        future = done.get()
        return _outcome(future, running.pop(future))

    try:
        for job in jobs:
            try:
                future = executor.submit(_work, job)
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                yield job.failed(error)
                continue
            running[future] = job
            future.add_done_callback(done.put)
            # An executor may work inside submit, and what it has done must survive Ctrl-C.
            while not done.empty() or len(running) >= _MOST_SUBMITTED:
                yield finished()
        while running:
            yield finished()
    finally:
        for future in running:
            future.cancel()


def on_local_processes(jobs: Iterator[Job], workers: int | None) -> Iterator[Outcome]:
    """Each process has a pool of its own, so that one which dies takes only its job with it."""
    import loky

    most = workers or loky.cpu_count()
    idle: list[Any] = []
    running: dict[Future[Outcome], tuple[Job, Any]] = {}
    try:
        while True:
            while len(running) < most and (job := next(jobs, None)):
                pool = idle.pop() if idle else loky.ProcessPoolExecutor(1)
                running[pool.submit(_work, job)] = job, pool
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, pool = running.pop(future)
                died = isinstance(future.exception(), BrokenExecutor)
                idle.append(loky.ProcessPoolExecutor(1) if died else pool)
                yield _outcome(future, job)
    finally:
        for pool in (*idle, *(pool for _, pool in running.values())):
            pool.shutdown(kill_workers=bool(running))


def _outcome(future: "Future[Outcome]", job: Job) -> Outcome:
    try:
        return future.result()
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return job.failed(error)
