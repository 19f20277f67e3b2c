"""``solve_many``: one task over many instances, on any executor."""

import math
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from inspect import signature
from typing import Any

from graphfit.api.survey_jobs import Job, Outcome, on_executor, on_local_processes
from graphfit.errors import InputError, give_note
from graphfit.io.survey_files import SurveyFolder, question_key
from graphfit.io.survey_instances import Instance, instances_of
from graphfit.io.text.files import FilePath
from graphfit.models.encoding import Json
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run
from graphfit.models.survey import Survey
from graphfit.models.wording import counted
from graphfit.tasks import task_named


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
    on_row: Callable[[Json], None] | None = None,
    **options: Any,
) -> Survey:
    """Solve many instances of one task. A failure costs only its own instance.

    Parameters
    ----------
    task
        ``"fit"``, ``"ortho"``, ``"visibility"`` or ``"tree"``; or a function that takes
        ``time_limit`` and ``seed`` and returns a ``Result``.
    instances
        By name, or in a list or an iterator. Each is the function's argument, or a tuple of its
        arguments. For the four tasks, a file of several graphs gives an instance for each, with
        names such as ``all.g6#3``.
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
    on_row
        Called with each row, in the order of the instances, as soon as its turn has come.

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
    function = _function(task, options)
    each = instances_of(function, instances, options)
    if workers is not None and (
        executor is not None or not isinstance(workers, int) or workers < 1
    ):
        raise InputError(
            "workers is the number of local processes, at least 1, without an executor"
        )
    store = None if folder is None else SurveyFolder(folder)
    ledger = _Ledger(store, math.inf if time_limit is None else time_limit, run, on_row)
    jobs = ledger.jobs(function, each, {"time_limit": time_limit, "seed": seed})
    for row, text in on_executor(executor, jobs) if executor else on_local_processes(jobs, workers):
        ledger.record(row, text)
    return Survey(ledger.rows, ledger.results)


class _Ledger:
    """Takes outcomes in any order, and keeps the rows in that of the instances."""

    def __init__(
        self,
        store: SurveyFolder | None,
        time_limit: float,
        run: Run,
        on_row: Callable[[Json], None] | None,
    ) -> None:
        self._store, self._limit, self._run, self._on_row = store, time_limit, run, on_row
        self.rows: list[Json] = []
        self.results: dict[str, bytes] = {}
        self._keys: dict[str, str] = {}
        self._awaited: deque[str] = deque()
        self._early: dict[str, Json] = {}

    def jobs(
        self, function: Callable[..., Result], instances: Iterable[Instance], limits: Json
    ) -> Iterator[Job]:
        """Those instances that could be read, and that have no saved result."""
        for name, arguments, options, notes, error in instances:
            job = Job(name, function, arguments, options | limits, notes)
            self._awaited.append(name)
            if error:
                self._add(*job.failed(error))
            elif known := self._recall(job, options):
                self._add(*known)
            else:
                yield job

    def record(self, row: Json, text: str | None) -> None:
        """Keep what a job has given."""
        key = self._keys.pop(row["name"], "")
        if self._store and text is not None:
            self._store.record(key, self._limit, row, text)
        self._add(row, text)

    def _recall(self, job: Job, options: Json) -> Outcome | None:
        if self._store is None:
            return None
        key = question_key(_identity(job.function), job.arguments, options, self._run.seed)
        try:
            if known := self._store.recall(job.name, key, self._limit):
                return known
        except InputError as error:
            give_note(
                f"the saved result of {job.name!r} fails its check, and is solved again: {error}"
            )
        self._keys[job.name] = key
        return None

    def _add(self, row: Json, text: str | None) -> None:
        self._early[row["name"]] = row
        if text is not None:
            self.results[row["name"]] = zlib.compress(text.encode())
        while self._awaited and self._awaited[0] in self._early:
            self.rows.append(self._early.pop(self._awaited.popleft()))
            if self._on_row:
                self._on_row(self.rows[-1])
        self._run.report(f"{counted(len(self.rows) + len(self._early), 'instance')} done")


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
