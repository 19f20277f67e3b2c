"""``solve_many``: one task over many instances, on any executor."""

import json
import math
import os
import platform
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field
from inspect import signature
from os import PathLike
from queue import SimpleQueue
from typing import Any

from graphfit.errors import GraphfitError, InputError, give_note
from graphfit.io.results import result_json
from graphfit.io.survey_files import SurveyFolder, question_key
from graphfit.io.text.files import FilePath
from graphfit.io.text.messages import held_notes
from graphfit.models.encoding import Json
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run
from graphfit.models.survey import Survey
from graphfit.tasks import task_named

Outcome = tuple[Json, str | None]
"""A row, and the text of its result file unless it ended in an error."""


def solve_many(
    task: str | Callable[..., Result],
    instances: Mapping[Any, Any] | Iterable[Any],
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    folder: FilePath | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Progress | None = None,
    **options: Any,
) -> Survey:
    """Solve many instances of one task. A failure costs only its own instance.

    Parameters
    ----------
    task
        ``"fit"``, ``"ortho"``, ``"visibility"`` or ``"tree"``; or a function that takes
        ``time_limit`` and ``seed`` and returns a ``Result``.
    instances
        By name, or in a list. Each is the function's argument, or a tuple of its arguments.
    executor
        Any ``concurrent.futures`` executor, such as a Dask client's ``get_executor()``. By
        default, local processes.
    workers
        How many local processes; by default one for each core.
    folder
        Keeps a result file per instance. A rerun checks these, and solves only what is missing,
        has changed, fails its check, or ran out of a shorter time limit.
    time_limit, seed, **options
        Passed on for each instance.
    progress
        Called with the number of instances that are done.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from graphfit import solve_many, two_wheel_map
    >>> maps = {arm: two_wheel_map(arm) for arm in (2, 4, 8)}
    >>> with ThreadPoolExecutor() as threads:
    ...     solve_many("fit", maps, executor=threads).counts
    {'infeasible': 2, 'feasible': 1}
    """
    run = Run(Deadline(time_limit), seed, progress)
    function, named = _function(task, options), _named(instances)
    if workers is not None and (
        executor is not None or not isinstance(workers, int) or workers < 1
    ):
        raise InputError(
            "workers is the number of local processes, at least 1, without an executor"
        )
    limit = math.inf if time_limit is None else time_limit
    store = None if folder is None else SurveyFolder(folder)
    rows: dict[str, Json] = {}
    results: dict[str, Json] = {}
    jobs, keys = [], {}
    for name, arguments in named.items():
        keys[name] = question_key(_identity(function), arguments, options, seed) if store else ""
        try:
            known = store.recall(name, keys[name], limit) if store else None
        except InputError as error:
            known = None
            give_note(f"the saved result of {name!r} fails its check, and is solved again: {error}")
        if known:
            run.report(f"{len(rows):,} saved results checked")
            rows[name], results[name] = known
        else:
            jobs.append(
                _Job(name, function, arguments, options | {"time_limit": time_limit, "seed": seed})
            )
    for row, text in _on(executor, jobs) if executor else _on_local_processes(jobs, workers):
        rows[row["name"]] = row
        if text is not None:
            results[row["name"]] = json.loads(text)
            if store:
                store.record(keys[row["name"]], limit, row, text)
        run.report(f"{len(rows):,} of {len(named):,} instances done")
    return Survey([rows[name] for name in named], results)


def _this_thread() -> tuple[str, int, int]:
    return platform.node(), os.getpid(), threading.get_ident()


@dataclass(frozen=True)
class _Job:
    name: str
    function: Callable[..., Result]
    arguments: tuple[Any, ...]
    options: dict[str, Any]
    caller: tuple[str, int, int] = field(default_factory=_this_thread)

    def failed(self, error: BaseException) -> Outcome:
        message = str(error)
        if not isinstance(error, GraphfitError):
            message = type(error).__name__ + (f": {message}" if message else "")
        return {"name": self.name, "status": "error", "message": message}, None


def _work(job: _Job) -> Outcome:
    started = time.monotonic()
    try:
        with held_notes() as notes:
            result = job.function(*job.arguments, **job.options)
        row = {"name": job.name, "status": result.status, "objective": result.objective}
        row |= {"bound": result.bound, "seconds": round(time.monotonic() - started, 3)}
        row |= {
            "solver": result.solver,
            "message": result.message,
            "notes": "; ".join(notes + result.notes),
        }
        return row | {k: v for k, v in result.metrics.items() if k not in row}, result_json(result)
    except BaseException as error:
        # Ctrl-C always reaches the caller's thread, so anywhere else it need not end the survey.
        if isinstance(error, KeyboardInterrupt) and job.caller == _this_thread():
            raise
        return job.failed(error)


def _on(executor: Executor, jobs: list[_Job]) -> Iterator[Outcome]:
    running: dict[Future[Outcome], _Job] = {}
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
            while not done.empty():
                yield finished()
        while running:
            yield finished()
    finally:
        for future in running:
            future.cancel()


def _on_local_processes(jobs: list[_Job], workers: int | None) -> Iterator[Outcome]:
    """Each process has a pool of its own, so that one which dies takes only its job with it."""
    import loky

    waiting = deque(jobs)
    idle = [loky.ProcessPoolExecutor(1) for _ in range(min(workers or loky.cpu_count(), len(jobs)))]
    running: dict[Future[Outcome], tuple[_Job, Any]] = {}
    try:
        while waiting or running:
            while waiting and idle:
                job, pool = waiting.popleft(), idle.pop()
                running[pool.submit(_work, job)] = job, pool
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, pool = running.pop(future)
                died = isinstance(future.exception(), BrokenExecutor)
                idle.append(loky.ProcessPoolExecutor(1) if died else pool)
                yield _outcome(future, job)
    finally:
        for pool in (*idle, *(pool for _, pool in running.values())):
            pool.shutdown(kill_workers=bool(running))


def _outcome(future: "Future[Outcome]", job: _Job) -> Outcome:
    try:
        return future.result()
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return job.failed(error)


def _function(task: Any, options: Mapping[str, Any]) -> Callable[..., Result]:
    if not callable(task):
        task = task_named(task).function()
    try:
        signature(task).bind_partial(time_limit=None, seed=0, **options)
    except TypeError as error:
        raise InputError(f"the task does not take these options: {error}") from None
    function: Callable[..., Result] = task
    return function


def _identity(function: Callable[..., Result]) -> list[Any]:
    """What tells one task from another: its name, and for a partial function its arguments."""
    inner = getattr(function, "func", function)
    name = getattr(inner, "__qualname__", type(inner).__qualname__)
    return [f"function {name}", getattr(function, "args", ()), getattr(function, "keywords", {})]


def _named(instances: Any) -> dict[str, tuple[Any, ...]]:
    if isinstance(instances, str | PathLike) or not isinstance(instances, Iterable):
        raise InputError("instances must be a list, or a dictionary by name")
    if isinstance(instances, Mapping):
        pairs = list(instances.items())
    else:
        pairs = [(x if isinstance(x, str | PathLike) else i, x) for i, x in enumerate(instances)]
    named: dict[str, tuple[Any, ...]] = {}
    for name, instance in pairs:
        if str(name) in named:
            raise InputError(f"two instances are named {str(name)!r}")
        named[str(name)] = instance if type(instance) is tuple else (instance,)
    return named
