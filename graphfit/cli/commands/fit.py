"""``graphfit fit``."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from graphfit.cli.networks import network_from, style_options, styles_given
from graphfit.cli.reading import (
    graph_options,
    input_files,
    map_from,
    map_options,
)
from graphfit.cli.solving import map_writer, solve_and_exit, solve_options
from graphfit.tasks import FITTING


@click.command("fit")
@click.argument("map_path", metavar="MAP")
@click.argument("graph_path", metavar="[GRAPH]", required=False)
@click.option(
    "--method",
    "--solver",
    "method",
    type=click.Choice(["auto", "sat", "ilp", "construct"]),
    default="auto",
    show_default=True,
    help="A formal model, the paper's constructions, or whichever suits.",
)
@click.option(
    "--bends", is_flag=True, help="Let edges between regions bend, as little as possible."
)
@click.option(
    "--bend-method",
    type=click.Choice(["fewest", "one", "two"]),
    default="fewest",
    help="one, two: bend every edge between convex regions that often, as the paper does.",
)
@click.option(
    "--effort",
    type=click.FloatRange(min=0),
    default=1.0,
    metavar="FACTOR",
    help="Multiplies the work on proving that --bends needs so many.  [default: 1]",
)
@click.option("--partial", is_flag=True, help="Also draw the edges that cannot be fitted.")
@click.option("--resize", is_flag=True, help="Move the walls of a map of rectangles until it fits.")
@click.option(
    "--margin",
    type=click.FloatRange(0, 1, max_open=True),
    default=0.0,
    metavar="F",
    help="Keep each vertex F times the radius of its room's largest circle from the border.",
)
@click.option(
    "--pin", "pins", is_flag=True, help="Keep nodes that have coordinates where they are."
)
@click.option("--balance", is_flag=True, help="Share clusters evenly between the arms of L-shapes.")
@click.option("--shrink/--no-shrink", default=True, help="Make a conflict minimal (the default).")
@click.option("--labels/--no-labels", default=True, help="Write names in pictures (the default).")
@click.option(
    "--save-map", metavar="FILE", help="Write the map as it is solved, as .geojson or .gpkg."
)
@style_options
@solve_options
@map_options
@graph_options
def command(
    map_path: str,
    graph_path: str | None,
    labels: bool,
    save_map: str | None,
    time_limit: float,
    outputs: tuple[str, ...],
    **options: Any,
) -> None:
    """Fit a graph on a map, or prove that it has no fitting.

    Each vertex lies inside its region, and each edge crosses only the border between its two
    regions, once. Without GRAPH, the map's own adjacency graph is fitted.

    \b
    Example:
      graphfit fit states.geojson -o states.svg -o states.json
    """
    inputs, styles = input_files(graph_path, map_path), styles_given()

    def prepare() -> Callable[..., Any]:
        write_map = map_writer(save_map, inputs, outputs)
        regions = map_from(map_path)
        if not options["resize"]:
            write_map(regions)
        fit = partial(FITTING.function(), regions, network_from(graph_path, regions), **options)

        def fit_and_write_map(**limits: Any) -> Any:
            result: Any = fit(**limits)
            write_map(result.problem.map)
            return result

        return fit_and_write_map if options["resize"] else fit

    solve_and_exit(
        FITTING,
        prepare,
        time_limit=time_limit,
        inputs=inputs,
        outputs=outputs,
        picture={"labels": labels, **styles},
    )
