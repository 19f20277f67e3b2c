"""The graphs of a file, of which a command takes one and a survey all."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from graphfit.errors import InputError
from graphfit.io.text.messages import listed, note, option, shown
from graphfit.models.wording import counted

if TYPE_CHECKING:
    from graphfit.io.readers.graphs.draft import Draft

# Counting the graphs of an enumeration must not take longer than drawing one of them.
_MOST_COUNTED = 100_000


class FileGraph(NamedTuple):
    """A graph that a parser has found. Only ``draft`` does the work of reading it."""

    name: str | None
    draft: "Callable[[], Draft]"


def picked(graphs: Iterable[FileGraph], pick: int | str | None) -> FileGraph:
    """The graph with this number, from 1, or else with this name. By default, the first."""
    text = str(pick)
    wanted = int(text) if text.isdecimal() and len(text) < 20 else None
    names: dict[str, None] = {}
    count, chosen = 0, None
    for count, graph in enumerate(graphs, 1):
        if count == wanted:
            return graph
        if chosen is None and pick in (None, graph.name):
            chosen = graph
        if graph.name:
            names[graph.name] = None
        if pick is None and count > _MOST_COUNTED:
            break
    if not count:
        raise InputError("the file holds no graph")
    if chosen is None:
        raise InputError(
            f"there is no graph {shown(pick)}: the file holds {counted(count, 'graph')}, "
            f"numbered from 1{f', with the names {listed(names)}' if names else ''}"
        )
    if pick is None and count > 1:
        many = f"over {_MOST_COUNTED:,}" if count > _MOST_COUNTED else f"{count:,}"
        note(
            f"the file holds {many} graphs, and the first was read; choose another with "
            f"{option('pick', 2)}, or solve all with graphfit batch (solve_many in Python)"
        )
    return chosen
