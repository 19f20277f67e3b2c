"""The instances of a survey, one at a time, with one for each graph of a file that has several."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from contextlib import closing
from itertools import chain, islice
from os import PathLike
from typing import Any, NamedTuple

from graphfit.errors import InputError
from graphfit.io.graphs import graphs_in, root_first
from graphfit.io.maps import is_path
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.options import ParseOptions
from graphfit.io.text.files import encodings_for
from graphfit.io.text.messages import held_notes
from graphfit.io.text.streams import is_read_once
from graphfit.tasks import FITTING, TASKS, TREES, Task


class Instance(NamedTuple):
    """What a task is called with. ``notes`` and ``error`` come from reading a graph of many."""

    name: str
    arguments: tuple[Any, ...]
    options: dict[str, Any]
    notes: tuple[str, ...] = ()
    error: Exception | None = None


def instances_of(
    function: Callable[..., Any], given: Any, options: dict[str, Any]
) -> Iterator[Instance]:
    """A list's names are checked at once, and an iterator is taken only as far as it is needed."""
    if isinstance(given, str | PathLike) or not isinstance(given, Iterable):
        raise InputError("instances must be a list, or a dictionary by name")
    named: Iterable[Instance] = _distinct(_named(given, options))
    named = list(named) if isinstance(given, Sized) else named
    name = getattr(function, "__module__", None) or ""
    tasks = TASKS if name.startswith("graphfit.") else ()
    task = next((task for task in tasks if task.function() is function), None)
    if task is None:  # Nothing tells what another function's arguments mean.
        return iter(named)
    return _distinct(part for instance in named for part in _by_graph(task, instance))


def _named(given: Iterable[Any], options: dict[str, Any]) -> Iterator[Instance]:
    pairs: Iterable[tuple[Any, Any]]
    if isinstance(given, Mapping):
        pairs = given.items()
    else:
        pairs = ((x if isinstance(x, str | PathLike) else i, x) for i, x in enumerate(given))
    for name, instance in pairs:
        yield Instance(str(name), instance if type(instance) is tuple else (instance,), options)


def _distinct(instances: Iterable[Instance]) -> Iterator[Instance]:
    names = set()
    for instance in instances:
        if instance.name in names:
            raise InputError(f"two instances are named {instance.name!r}")
        names.add(instance.name)
        yield instance


def _by_graph(task: Task, whole: Instance) -> Iterator[Instance]:
    """A file of one graph is left to its task, which reads it within its time and names its faults.

    Only a pipe cannot be, since it has been read here.
    """
    place = int(task is FITTING)
    path = whole.arguments[place] if len(whole.arguments) > place else None
    if not isinstance(path, str | PathLike):
        yield whole
        return
    others = [x for i, x in enumerate(whole.arguments) if i != place and is_path(x)]
    encoding, *of_others = encodings_for(whole.options.get("encoding"), path, *others)
    options = whole.options
    if encoding or any(of_others):
        options = options | {"encoding": next(iter(of_others), None)}
    is_pipe = is_read_once(path)
    with closing(
        graphs_in(path, None, encoding, ParseOptions(None, None, task is FITTING))
    ) as file:
        found = _until_error(file)
        first = list(islice(found, 2))
        if len(first) < 2 and not is_pipe:
            yield whole
            return
        if not first:
            yield whole._replace(error=InputError("the file holds no graph"))
        for number, (graph, notes) in enumerate(chain(first, found), 1):
            name = f"{whole.name}#{number}" if len(first) > 1 else whole.name
            yield _read(task, Instance(name, whole.arguments, options, notes), place, graph)


def _until_error(
    file: Iterator[FileGraph],
) -> Iterator[tuple[FileGraph | Exception, tuple[str, ...]]]:
    """The graphs with the notes given on the way to each, and last the fault that ends the file."""
    while True:
        graph: FileGraph | Exception | None
        with held_notes() as notes:
            try:
                graph = next(file, None)
            except Exception as error:
                graph = error
        if graph is None:
            return
        yield graph, tuple(notes)


def _read(task: Task, instance: Instance, place: int, found: FileGraph | Exception) -> Instance:
    if isinstance(found, Exception):
        return instance._replace(error=found)
    try:
        with held_notes() as notes:
            graph = found.draft().finish(framing=not task.on_map)
            graph = root_first(graph) if task is TREES else graph
    except Exception as error:
        return instance._replace(error=error)
    arguments = (*instance.arguments[:place], graph, *instance.arguments[place + 1 :])
    return instance._replace(arguments=arguments, notes=(*instance.notes, *notes))
