"""What every solving command shares: its options, its summary and its exit code."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import click

from graphfit.cli.overruns import Steps
from graphfit.cli.terminal import progress_line, say
from graphfit.errors import InputError, NothingToWriteError, blaming
from graphfit.io.text.limits import reading_until
from graphfit.io.text.streams import FilePath
from graphfit.models.diagnosis import Diagnosis
from graphfit.models.run import DEFAULT_TIME_LIMIT
from graphfit.models.tables import cell_text
from graphfit.tasks import Task

if TYPE_CHECKING:
    from graphfit.geometry.maps.map import Map
    from graphfit.io.maps import Outline
    from graphfit.models.result import Result

EXIT_CODES = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}

_PAGE_WIDTH = "graphfit.page_width"
_PRINTED = (".svg", ".png", ".pdf", ".tex", ".tikz")
_Command = TypeVar("_Command", bound=Callable[..., Any])


def solve_options(command: _Command) -> _Command:
    """Add ``--time-limit``, ``--seed`` and ``-o``, passed as time_limit, seed and outputs."""
    options = (
        click.option(
            "--time-limit",
            type=click.FloatRange(min=0),
            default=DEFAULT_TIME_LIMIT,
            show_default=True,
            metavar="SECONDS",
            help="Stop after this long; inf for no limit.",
        ),
        click.option(
            "--seed",
            type=click.IntRange(0, 2**31 - 1),
            default=0,
            show_default=True,
            metavar="N",
            help="Random seed.",
        ),
        click.option(
            "-o",
            "--output",
            "outputs",
            multiple=True,
            metavar="FILE",
            help="Write the format that the ending names, such as .svg or .json. Repeatable.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def page_option(command: _Command) -> _Command:
    """Add ``--page-width``, which ``page_width_for`` returns. It is no parameter of the command."""

    def keep(context: click.Context, _parameter: click.Parameter, value: str | None) -> None:
        if value is not None:
            from graphfit.plot.page_width import inches_of

            try:
                inches_of(value)
            except InputError as error:
                raise click.BadParameter(str(error)) from None
            context.meta[_PAGE_WIDTH] = value

    text = "Printed width of pictures, such as 17cm; also in mm, in or pt."
    option = click.option(
        "--page-width", metavar="LENGTH", expose_value=False, callback=keep, help=text
    )
    return option(command)


def picture_options(command: _Command) -> _Command:
    """Add ``--page-width``, and ``--label-field``, which is passed as label_field."""
    text = "Node attribute that pictures show as names; id for the keys."
    return click.option("--label-field", metavar="NAME", help=text)(page_option(command))


def page_width_for(outputs: Sequence[str]) -> str | None:
    """The width that was given, if any, with a note if none of the outputs has one."""
    width: str | None = click.get_current_context().meta.get(_PAGE_WIDTH)
    if width and not any(Path(output).suffix.lower() in _PRINTED for output in outputs):
        say(f"note: --page-width is only for -o with {', '.join(_PRINTED)}", err=True)
    return width


def require_not_inputs(outputs: Iterable[str], inputs: Iterable[FilePath | None]) -> None:
    """Refuse to write over a file that the command reads."""
    # An input may be a long WKT text, on which ``Path.exists`` raises.
    sources = [Path(s) for s in inputs if isinstance(s, str) and os.path.exists(s)]  # noqa: PTH110
    for output in outputs:
        if Path(output).exists() and any(source.samefile(output) for source in sources):
            raise InputError(f"{output}: is an input of this command; choose another name")


def map_writer(
    path: str | None, inputs: Sequence[FilePath], outputs: Sequence[str]
) -> Callable[["Map | Outline"], None]:
    """Check the file of ``--save-map``, and return the function that writes it, if one is asked."""
    if path is None:
        return lambda _shapes: None
    from graphfit.io.writers.maps import require_map_output

    require_map_output(path)
    require_not_inputs([path], inputs)
    if any(Path(path).resolve() == Path(output).resolve() for output in outputs):
        raise InputError(f"{path}: is given to both --save-map and -o; choose another name")

    def write(shapes: "Map | Outline") -> None:
        shapes.save(path)
        say(f"wrote {path}")

    return write


def solve_and_exit(
    task: Task,
    prepare: Callable[[], Callable[..., "Result"]],
    *,
    time_limit: float,
    inputs: Sequence[FilePath | None],
    outputs: Sequence[str],
    picture: Mapping[str, Any] | None = None,
) -> NoReturn:
    """Check the outputs, read, solve with a progress line, report, write, and exit by the status.

    ``prepare`` reads the inputs, which counts toward the time limit, and returns the solve.
    """
    steps = Steps(time_limit)
    from graphfit.io.outputs import require_output

    for output in outputs:
        require_output(output, task)
    require_not_inputs(outputs, inputs)
    if width := page_width_for(outputs):
        picture = {**(picture or {}), "page_width": width}
    with progress_line() as progress:
        with steps.timed("reading"), reading_until(steps.deadline):
            solve = prepare()
        with steps.timed("solving and checking"), blaming(next(filter(None, inputs))):
            result = solve(time_limit=steps.deadline, progress=progress)
    summarise(result)
    # The result file goes first: it is the one from which all the others can be made again.
    for output in sorted(outputs, key=lambda path: not path.lower().endswith(".json")):
        try:
            with steps.timed(f"writing {output}"):
                result.save(output, **_options_for(output, outputs, picture or {}))
            say(f"wrote {output}")
        except NothingToWriteError as error:
            say(f"note: {error}", err=True)
    steps.note_overrun()
    click.get_current_context().exit(EXIT_CODES[result.status])


def _options_for(
    output: str, outputs: Sequence[str], picture: Mapping[str, Any]
) -> Mapping[str, Any]:
    """Pictures get their options, and clauses beside a proof are those that it refutes."""
    ending, endings = Path(output).suffix.lower(), {Path(path).suffix.lower() for path in outputs}
    if ending in (".svg", ".png", ".pdf", ".html"):
        return picture
    if ending in (".tex", ".tikz"):
        taken = {"labels", "whole_map", "subtrees", "page_width", "arrows"}
        taken |= {"edge_width", "edge_colour", "node_size", "node_colour"}
        return {key: picture[key] for key in picture.keys() & taken}
    paired = ".drat" in endings and not endings.isdisjoint((".cnf", ".dimacs"))
    return {"refuted": True} if paired and ending in (".cnf", ".dimacs", ".drat") else {}


def summarise(result: "Result") -> None:
    """Print the verdict and its figures."""
    for note in result.notes:
        say(f"note: {note}", err=True)
    say(f"{result.status}: {result.message}")
    figures = {"solver": result.solver, "objective": result.objective, "bound": result.bound}
    figures |= result.metrics | {"seconds": result.runtime}
    for name, value in figures.items():
        if value not in (None, ""):
            say(f"  {name.replace('_', ' ')}: {cell_text(value)}")
    if "diagnosis" in result.details:
        for line in str(Diagnosis(**result.details["diagnosis"])).splitlines():
            say(f"  {line}")
