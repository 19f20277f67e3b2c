"""``graphfit check``."""

import click

import graphfit
from graphfit.cli.standard_input import source_of
from graphfit.cli.terminal import say


@click.command("check")
@click.argument("path", metavar="RESULT.json")
def command(path: str) -> None:
    """Verify a result file in exact arithmetic, without any solver.

    Says whether the bound was verified, and names whatever rests on the solver. Exits with 0 if
    the drawing or the certificate holds, and every figure with it, and with 1 if not.

    \b
    Example:
      graphfit check result.json
    """
    report = graphfit.check(source := source_of(path))
    for line in str(report).splitlines():
        say(f"{source}: {line}")
    click.get_current_context().exit(0 if report else 1)
