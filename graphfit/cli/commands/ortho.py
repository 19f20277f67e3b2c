"""``graphfit ortho``."""

from typing import Any

import click

from graphfit.cli.box_options import box_options, choice_option, solve_graph_and_exit
from graphfit.cli.solving import solve_options
from graphfit.tasks import ORTHOGONAL


@click.command("ortho")
@choice_option(
    "--sizes",
    ["auto", "equal", "own"],
    "One size for all boxes, or each as its label and the file say; auto looks at the labels.",
)
@click.option(
    "--groups/--no-groups",
    default=None,
    help="Frame the file's groups. On unless --keep-embedding or --max-bends is given.",
)
@click.option(
    "--ranks/--no-ranks",
    default=None,
    help="Let edges flow as rankdir says, and meet their ports. On for a directed graph with few "
    "cycles, unless a model, method, cap or embedding is chosen.",
)
@click.option(
    "--spacing",
    type=click.FloatRange(min=1),
    metavar="POINTS",
    help="The least gap between two boxes, instead of the file's nodesep and ranksep.",
)
@click.option("--max-bends", type=click.IntRange(min=0), metavar="K", help="Bends on any one edge.")
@choice_option(
    "--model",
    ["auto", "tamassia", "kandinsky"],
    "One edge on each side of a box (tamassia), or any number (kandinsky).",
)
@choice_option(
    "--method",
    ["auto", "flow", "exact", "linear"],
    "How bends are minimised; exact goes on until it has a proof.",
)
@click.option(
    "--effort",
    type=click.FloatRange(min=0),
    default=1.0,
    show_default=True,
    metavar="FACTOR",
    help="Work spent on crossings, the embedding and area.",
)
@click.option(
    "--all-embeddings",
    is_flag=True,
    help="Search on until the bends are proven least over all embeddings of a planar graph.",
)
@box_options
@solve_options
def command(**options: Any) -> None:
    """Draw any graph with boxes and right-angled edges, with few bends and crossings.

    \b
    Example:
      graphfit ortho network.graphml -o network.svg -o network.tex
    """
    solve_graph_and_exit(ORTHOGONAL, **options)
