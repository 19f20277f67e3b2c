"""The ``graphfit`` command: lists the subcommands, and turns failures into exit codes."""

import warnings
from typing import Any

import click

from graphfit import __version__
from graphfit.cli.commands import batch, check, demo, fit, ortho, reduce, tree, visibility
from graphfit.cli.terminal import say, show_warning
from graphfit.errors import CheckError, InputError, InputNote

_FAILED_CHECK = 1
_BAD_INPUT = 2
_INTERRUPTED = 130


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputNote)
            warnings.showwarning = show_warning
            try:
                return super().invoke(ctx)
            except (InputError, CheckError) as error:
                say(f"error: {error}", err=True)
                ctx.exit(_BAD_INPUT if isinstance(error, InputError) else _FAILED_CHECK)
            except MemoryError:
                say("error: there is not enough memory for an input of this size", err=True)
                ctx.exit(_BAD_INPUT)
            except KeyboardInterrupt:
                say("interrupted", err=True)
                ctx.exit(_INTERRUPTED)


@click.group(
    cls=_Group,
    commands=[m.command for m in (fit, ortho, visibility, tree, reduce, batch, check, demo)],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="graphfit")
def main() -> None:
    """Draw graphs under geometric constraints, with answers that can be checked.

    In place of any one input file, - is standard input.

    \b
    Exit codes: 0 a checked drawing, 1 a failed check, 2 bad input,
                3 proven infeasible, 4 unknown.
    """
