"""The options that say how to read a command's inputs, and the reading itself.

The decorators add no parameter to a command: the options' values stay in the Click context,
where the functions that end in ``_from`` find them. ::

    @click.command()
    @click.argument("path")
    @graph_options
    def command(path: str) -> None:
        graph = graph_from(path)
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from graphfit.cli.standard_input import source_of, sources_of
from graphfit.io.readers.graphs.graph_formats import GRAPH_FORMATS, SYNONYMS
from graphfit.io.text.streams import FilePath, StandardInput

if TYPE_CHECKING:
    import networkx as nx

    from graphfit.geometry.maps.map import Map
    from graphfit.io.maps import Outline
    from graphfit.models.problems.formula import Formula

_Command = TypeVar("_Command", bound=Callable[..., Any])
_Decorator = Callable[[Any], Any]

_GRAPH = "graphfit.reading.graph"
_SHAPES = "graphfit.reading.shapes"


def _option(
    group: str, flag: str, keyword: str, gather: Callable[[Any], Any] | None = None, **settings: Any
) -> _Decorator:
    """An option whose value, if it is given, goes to the reader's ``keyword``, by ``gather``."""

    def keep(context: click.Context, _parameter: click.Parameter, value: Any) -> None:
        if value is not None and value != ():
            context.meta.setdefault(group, {})[keyword] = gather(value) if gather else value

    name = f"{group.rpartition('.')[2]}_{keyword}"
    return click.option(flag, name, default=None, expose_value=False, callback=keep, **settings)


def _given(group: str) -> dict[str, Any]:
    return dict(click.get_current_context().meta.get(group, {}))


def _decorated(command: _Command, *options: _Decorator) -> _Command:
    for option in reversed(options):
        command = option(command)
    return command


def _distance(text: str) -> float | str:
    try:
        return "auto" if text.strip().lower() == "auto" else float(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither auto nor a distance") from None


def _conditions(texts: tuple[str, ...]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise click.BadParameter(f"{text!r} is not NAME=VALUE, such as level=1")
        where.setdefault(name, []).append(value)
    return where


_ENCODING = _option(
    _GRAPH, "--encoding", "encoding", metavar="NAME", help="Encoding of the file, such as cp1251."
)
_GRAPH_OPTIONS = (
    _option(
        _GRAPH,
        "--format",
        "format",
        type=click.Choice([*GRAPH_FORMATS, *SYNONYMS], case_sensitive=False),
        metavar="NAME",
        help=f"Format of the graph file, if it is not recognised: {', '.join(GRAPH_FORMATS)}.",
    ),
    _option(_GRAPH, "--pick", "pick", metavar="N|NAME", help="Which graph in the file, from 1."),
    _option(
        _GRAPH,
        "--nodes",
        "nodes",
        source_of,
        metavar="FILE",
        help="Table of nodes, with a row for each.",
    ),
    _option(
        _GRAPH,
        "--drop-unused",
        "drop_unused",
        is_flag=True,
        help="Leave out the rows of --nodes that no edge uses.",
    ),
    _option(
        _GRAPH,
        "--columns",
        "columns",
        nargs=2,
        metavar="FROM TO",
        help="The columns of an edge table that hold the two ends.",
    ),
    _option(
        _GRAPH, "--directed/--undirected", "directed", help="Override the direction of the edges."
    ),
    _ENCODING,
)
_REGION_FIELD = _option(
    _GRAPH,
    "--region-field",
    "region_field",
    metavar="NAME",
    help="Node attribute that names its region.  [default: region]",
)
_SHAPE_OPTIONS = (
    _option(
        _SHAPES,
        "--name-field",
        "name_field",
        metavar="NAME",
        help="Property that names the features.  [default: name]",
    ),
    _option(
        _SHAPES,
        "--geographic/--no-geographic",
        "geographic",
        help="Whether coordinates are longitude and latitude.  [default: detect]",
    ),
    _option(
        _SHAPES,
        "--layer",
        "layer",
        metavar="NAME",
        help="Layer, TopoJSON object or KML folder to read.",
    ),
    _option(
        _SHAPES,
        "--map-encoding",
        "encoding",
        metavar="NAME",
        help="Encoding of the map or polygon file.",
    ),
)
_MENDING_OPTIONS = (
    _option(
        _SHAPES,
        "--where",
        "where",
        _conditions,
        multiple=True,
        metavar="NAME=VALUE",
        help="Read only the features with this property. Repeatable.",
    ),
    _option(
        _SHAPES,
        "--dissolve",
        "dissolve",
        is_flag=True,
        help="Make one region of the features with the same name or id.",
    ),
    _option(
        _SHAPES,
        "--snap",
        "snap",
        type=_distance,
        metavar="auto|DISTANCE",
        help="Close the slivers of a valid map too, or all gaps up to this width in its units.",
    ),
    _option(
        _SHAPES,
        "--overlaps",
        "overlaps",
        type=click.Choice(["smaller", "larger"], case_sensitive=False),
        help="Which region keeps an overlap of more than a quarter of the smaller.",
    ),
    _option(
        _SHAPES, "--strict", "strict", is_flag=True, help="Refuse faulty shapes; do not mend them."
    ),
)
_FEATURE = _option(
    _SHAPES, "--feature", "feature", metavar="NAME", help="Which polygon, if there are several."
)


def graph_options(command: _Command) -> _Command:
    """Add the options that ``graph_from`` and ``tree_from`` use."""
    return _decorated(command, *_GRAPH_OPTIONS)


def map_options(command: _Command) -> _Command:
    """Add the options that ``map_from`` uses, and ``--region-field`` for a graph on the map."""
    return _decorated(command, *_MENDING_OPTIONS, *_SHAPE_OPTIONS, _REGION_FIELD)


def polygon_options(command: _Command) -> _Command:
    """Add the options that ``polygon_from`` uses."""
    return _decorated(command, _FEATURE, *_MENDING_OPTIONS, *_SHAPE_OPTIONS)


def mending_options(command: _Command) -> _Command:
    """Add the options that ``mending_given`` returns."""
    return _decorated(command, *_MENDING_OPTIONS)


def mending_given() -> dict[str, Any]:
    """The options for choosing and mending that were given, as arguments of a task's function."""
    return _given(_SHAPES)


def formula_options(command: _Command) -> _Command:
    """Add the option that ``formula_from`` uses."""
    return _decorated(command, _ENCODING)


def graph_from(path: str, **options: Any) -> "nx.Graph[Any]":
    """The graph in a file."""
    from graphfit.io.graphs import read_graph

    return read_graph(source_of(path), **options, **_given(_GRAPH))


def optional_graph_from(path: str | None, **defaults: Any) -> "nx.Graph[Any] | None":
    """The graph in a file. Without a file, an option for reading one is refused, not ignored."""
    if path is not None:
        from graphfit.io.graphs import read_graph

        return read_graph(source_of(path), **defaults | _given(_GRAPH))
    if given := _given(_GRAPH):
        flags = ", ".join(f"--{keyword.replace('_', '-')}" for keyword in given)
        if given.get("directed") is False:
            flags = flags.replace("--directed", "--undirected")
        raise click.UsageError(f"there is no graph file to read with {flags}")
    return None


def tree_from(path: str) -> "nx.Graph[Any]":
    """The tree or forest in a file."""
    from graphfit.io.graphs import read_tree

    return read_tree(source_of(path), **_given(_GRAPH))


def map_from(path: str) -> "Map":
    """The map in a file."""
    from graphfit.io.maps import read_map

    return read_map(source_of(path), **_given(_SHAPES))


def polygon_from(path: str) -> "Outline":
    """The polygon in a file, or in the argument itself if that is WKT."""
    from graphfit.io.maps import MapOptions, as_outline, is_path

    given = _given(_SHAPES)
    if "encoding" in given and not is_path(path):
        raise click.UsageError("there is no polygon file to read with --map-encoding")
    feature = given.pop("feature", None)
    return as_outline(source_of(path), MapOptions(**given), feature)


def formula_from(path: str) -> "Formula":
    """The formula in a file."""
    from graphfit.io.formulas import read_formula

    return read_formula(source_of(path), **_given(_GRAPH))


def input_files(*paths: str | None) -> list[FilePath]:
    """The command's file arguments and its node table, none of which an output may replace."""
    table = _given(_GRAPH).get("nodes")
    return sources_of(*paths, "-" if isinstance(table, StandardInput) else table)
