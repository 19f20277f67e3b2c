"""``graphfit tree``."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from graphfit.cli.reading import (
    graph_options,
    input_files,
    polygon_from,
    polygon_options,
    tree_from,
)
from graphfit.cli.solving import map_writer, picture_options, solve_and_exit, solve_options
from graphfit.tasks import TREES


@click.command("tree")
@click.argument("tree_path", metavar="TREE")
@click.argument("polygon_path", metavar="POLYGON")
@click.option(
    "--step",
    type=float,
    metavar="S",
    help="The grid's spacing from the origin, in the polygon's units.  [default: fine enough]",
)
@click.option(
    "--method",
    type=click.Choice(["auto", "exact", "skeleton", "anneal"]),
    default="auto",
    show_default=True,
    help="auto and exact leave no crossing; the paper's skeleton and anneal may.",
)
@click.option(
    "--root",
    metavar="NAME",
    help="The node that pictures mark as the root, and colour clades from.  [default: the file's]",
)
@click.option("--labels/--no-labels", default=True, help="Write names in pictures (the default).")
@click.option("--subtrees/--no-subtrees", default=True, help="Colour subtrees (the default).")
@click.option("--show-skeleton", is_flag=True, help="Draw the straight skeleton in pictures.")
@click.option(
    "--save-map", metavar="FILE", help="Write the polygon as it is used, as .geojson or .gpkg."
)
@picture_options
@solve_options
@polygon_options
@graph_options
def command(
    tree_path: str,
    polygon_path: str,
    labels: bool,
    save_map: str | None,
    subtrees: bool,
    show_skeleton: bool,
    time_limit: float,
    outputs: tuple[str, ...],
    **options: Any,
) -> None:
    """Draw a tree or forest so that it fills a polygon.

    Nodes lie on distinct grid points and bends on grid points, all strictly inside. TREE is Newick,
    nested JSON or any graph file. POLYGON is a file or WKT, and may have holes.

    \b
    Example:
      graphfit tree species.nwk states.geojson --feature Texas -o texas.svg
    """
    inputs = input_files(tree_path, polygon_path)

    def prepare() -> Callable[..., Any]:
        write_map = map_writer(save_map, inputs, outputs)
        tree, outline = tree_from(tree_path), polygon_from(polygon_path)
        write_map(outline)
        return partial(TREES.function(), tree, outline, **options)

    solve_and_exit(
        TREES,
        prepare,
        time_limit=time_limit,
        inputs=inputs,
        outputs=outputs,
        picture={"labels": labels, "subtrees": subtrees, "skeleton": show_skeleton},
    )
