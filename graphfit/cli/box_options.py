"""What ``graphfit ortho`` and ``graphfit visibility`` share."""

from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn, TypeVar

import click

from graphfit.cli.reading import graph_from, graph_options, input_files
from graphfit.cli.solving import picture_options, solve_and_exit
from graphfit.errors import blaming
from graphfit.tasks import Task

_Command = TypeVar("_Command", bound=Callable[..., Any])


def choice_option(flag: str, choices: list[str], text: str) -> Callable[[_Command], _Command]:
    """An option whose default is its first choice."""
    kind = click.Choice(choices)
    return click.option(flag, type=kind, default=choices[0], show_default=True, help=text)


def box_options(command: _Command) -> _Command:
    """Add the argument GRAPH, ``--keep-embedding``, and the options for pictures and reading."""
    labels = click.option(
        "--labels/--no-labels", default=True, help="Write names in pictures (the default)."
    )
    keep = click.option(
        "--keep-embedding",
        is_flag=True,
        help="Keep the order of edges around each node, and the outer face, of the file's layout.",
    )
    return click.argument("graph_path", metavar="GRAPH")(
        keep(labels(picture_options(graph_options(command))))
    )


def solve_graph_and_exit(
    task: Task,
    *,
    graph_path: str,
    outputs: tuple[str, ...],
    labels: bool,
    label_field: str | None,
    time_limit: float,
    **options: Any,
) -> NoReturn:
    """Call the task's function on the file, with the command's other options as they are."""

    def prepare() -> Callable[..., Any]:
        from graphfit.io.graphs import labelled_by

        graph = graph_from(graph_path, framing=True)
        with blaming(graph_path):
            return partial(task.function(), labelled_by(graph, label_field), **options)

    solve_and_exit(
        task,
        prepare,
        time_limit=time_limit,
        inputs=input_files(graph_path),
        outputs=outputs,
        picture={"labels": labels},
    )
