"""``graphfit visibility``."""

from typing import Any

import click

from graphfit.cli.box_options import box_options, choice_option, solve_graph_and_exit
from graphfit.cli.solving import solve_options
from graphfit.tasks import VISIBILITY


@click.command("visibility")
@choice_option(
    "--method",
    ["auto", "flow", "uniform", "local", "one", "canonical", "exact"],
    "auto searches for a small drawing, and exact proves the minimum; uniform gives boxes one "
    "height; flow, local, one and canonical are fast.",
)
@choice_option("--objective", ["area", "width+height"], "The size to report and to minimise.")
@choice_option(
    "--direction",
    ["area", "balance", "box-size", "horizontal", "vertical"],
    "For uniform: the direction in which boxes are stretched, or what chooses it.",
)
@click.option(
    "--max-width",
    type=click.IntRange(min=1),
    metavar="CELLS",
    help="For uniform: the greatest width of a box, paid for with bends. Self-loops need this.",
)
@box_options
@solve_options
def command(**options: Any) -> None:
    """Draw a planar graph with boxes, each edge one horizontal or vertical segment.

    \b
    Example:
      graphfit visibility network.graphml --method uniform -o network.svg
    """
    solve_graph_and_exit(VISIBILITY, **options)
