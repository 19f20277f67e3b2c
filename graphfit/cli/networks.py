"""The options by which the picture of a fitting shows attributes and directions."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from graphfit.cli.reading import optional_graph_from
from graphfit.cli.solving import picture_options

if TYPE_CHECKING:
    import networkx as nx

    from graphfit.geometry.maps.map import Map

_Command = TypeVar("_Command", bound=Callable[..., Any])

_STYLES = "graphfit.styles"
_OPTIONS = {
    "--edge-width": "Edge attribute that line widths follow.",
    "--edge-colour --edge-color": "Edge attribute that line colours follow.",
    "--node-size": "Node attribute, or degree, that dot sizes follow.",
    "--node-colour --node-color": "Node attribute, or degree, that dot colours follow.",
}
_FLAGS = {
    "--arrows": "Show the direction of edges.",
    "--whole-map": "Show all of the map as it lies: no cropping, and no insets.",
}


def style_options(command: _Command) -> _Command:
    """Add the options that ``styles_given`` returns, which are no parameters of the command.

    Those of ``picture_options`` come with them.
    """
    command = picture_options(command)

    def keep(context: click.Context, parameter: click.Parameter, value: Any) -> None:
        if value:
            context.meta.setdefault(_STYLES, {})[parameter.name] = value

    for flags, text in reversed((_OPTIONS | _FLAGS).items()):
        kind: dict[str, Any] = {"is_flag": True} if flags in _FLAGS else {"metavar": "NAME"}
        option = click.option(*flags.split(), help=text, expose_value=False, callback=keep, **kind)
        command = option(command)
    return command


def styles_given() -> dict[str, Any]:
    """The options that were given, as arguments of a picture."""
    return dict(click.get_current_context().meta.get(_STYLES, {}))


def network_from(path: str | None, regions: "Map") -> "nx.Graph[Any] | None":
    """The graph in a file, if any. An attribute that it lacks is refused before any solving."""
    styles = styles_given()
    graph = optional_graph_from(path, oriented=True, directed=styles.get("arrows"))
    if styles.keys() - {"whole_map"}:
        from graphfit.io.graph_on_map.placing import placed_on
        from graphfit.io.text.messages import held_notes
        from graphfit.plot.maps.scales import Styles

        with held_notes():
            whole = regions.dual() if graph is None else graph
            data, _, network = placed_on(regions, whole, partial=True, pinned=False)
        styles.pop("whole_map", None)
        Styles(**styles).scales(data, network)
    return graph
