"""``graphfit batch``."""

import json
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

import click

import graphfit
from graphfit.cli.reading import mending_given, mending_options
from graphfit.cli.solving import require_not_inputs, solve_options
from graphfit.cli.standard_input import sources_of
from graphfit.cli.terminal import progress_line, say
from graphfit.errors import InputError
from graphfit.tasks import TASKS, task_named

_SOME_FAILED = 2
# Room after a file's name for the number of a graph in it.
_NUMBER = len("#1234")


@click.command("batch")
@click.argument("task", type=click.Choice([task.command for task in TASKS]))
@click.argument("files", nargs=-1, required=True)
@click.option(
    "--on", metavar="FILE", help="The map or polygon on which each file's graph is drawn."
)
@click.option(
    "--folder", metavar="FOLDER", help="Keep a result file per instance, and resume there."
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="An argument of the task's Python function, such as bends=true. Repeatable.",
)
@click.option("--workers", type=click.IntRange(min=1), metavar="N", help="Local processes.")
@click.option("--dask", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
@solve_options
@mending_options
def command(
    task: str,
    files: tuple[str, ...],
    on: str | None,
    folder: str | None,
    settings: tuple[str, ...],
    workers: int | None,
    dask: str | None,
    time_limit: float,
    seed: int,
    outputs: tuple[str, ...],
) -> None:
    """Run one task on many files, and print a row for each graph or map.

    A file may hold any number of graphs. The time limit is for each. -o writes the table as .csv
    or .json. Exits with 2 if some instance ended in an error, and otherwise with 0.

    \b
    Example:
      graphfit batch ortho graphs/*.graphml --folder results -o summary.csv
      plantri 10 | graphfit batch ortho - --set keep_embedding=true
    """
    from graphfit.io.survey_files import save_summary
    from graphfit.io.writers.pictures import require_ending
    from graphfit.models.survey import row_line

    if (task == "tree" and not on) or (on and not task_named(task).on_map):
        raise InputError("--on gives tree its polygon, or fit its map; other tasks take none")
    for output in outputs:
        require_ending(output, (".csv", ".json"))
    require_not_inputs(outputs, (*files, on))
    sources = sources_of(*files, on, whole=False)
    ground = sources.pop() if on else None
    pairs = {str(f): (ground, f) if task == "fit" else (f, ground) for f in sources}
    if (mending := mending_given()) and not task_named(task).on_map:
        raise InputError(f"--{next(iter(mending))} is for the maps of fit and the polygons of tree")
    options = _options(settings) | mending
    width, headed = max(map(len, pairs)) + _NUMBER, False

    def show(row: dict[str, Any]) -> None:
        nonlocal headed
        if not headed:
            say(row_line(None, width))
            headed = True
        say(row_line(row, width))

    with _executor(dask) as executor, progress_line() as progress:
        survey = graphfit.solve_many(
            task,
            pairs if on else sources,
            executor=executor,
            workers=workers,
            folder=folder,
            time_limit=time_limit,
            seed=seed,
            progress=progress,
            on_row=show,
            **options,
        )
    say(survey.summary)
    for output in outputs:
        save_summary(survey, output)
        say(f"wrote {output}")
    errors = [row for row in survey if row["status"] == "error"]
    for row in errors:
        say(f"error: {row['name']}: {row['message'].removeprefix(row['name'] + ': ')}", err=True)
    click.get_current_context().exit(_SOME_FAILED if errors else 0)


def _options(settings: tuple[str, ...]) -> dict[str, Any]:
    options = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        name = name.strip().replace("-", "_")
        if not equals or name in (
            "task",
            "instances",
            "executor",
            "workers",
            "folder",
            "time_limit",
            "seed",
            "progress",
            "on_row",
        ):
            raise InputError(f"--set {setting}: expected NAME=VALUE, for an argument of the task")
        try:
            options[name] = json.loads(text.lower() if text.isalpha() else text)
        except ValueError:
            options[name] = text
    return options


@contextmanager
def _executor(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--dask needs the extra dask; pip install distributed provides it"
        ) from None
    try:
        client = Client(address)
    except (OSError, ValueError) as error:
        raise InputError(f"--dask {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)
