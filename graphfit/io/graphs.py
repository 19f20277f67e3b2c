"""Reading graphs and trees."""

from collections.abc import Generator, Hashable, Sequence
from contextlib import closing
from functools import partial
from os import PathLike
from typing import Any

import networkx as nx

from graphfit.errors import InputError
from graphfit.io.readers.graphs.choosing import FileGraph, picked
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.readers.graphs.matrices.weights import weights_graph
from graphfit.io.readers.graphs.options import ParseOptions
from graphfit.io.readers.graphs.recognising import graph_format, streamed_format
from graphfit.io.readers.graphs.tables.nodes import add_node_table
from graphfit.io.readers.maps.gis_formats import holds_features
from graphfit.io.text.files import FilePath, ending_of, read_text, text_of
from graphfit.io.text.limits import require_few, require_within
from graphfit.io.text.messages import held_notes, listed, note, option, reading, shown
from graphfit.io.text.streams import is_read_once, read_to_limit, unpacked
from graphfit.models.collector import collector_paused
from graphfit.models.encoding import keys_by_written_key
from graphfit.models.label_fields import labels_from


def read_graph(
    path: FilePath,
    *,
    format: str | None = None,
    pick: int | str | None = None,
    nodes: FilePath | None = None,
    region_field: str = "region",
    columns: Sequence[str] | None = None,
    directed: bool | None = None,
    encoding: str | None = None,
    drop_unused: bool = False,
    oriented: bool = False,
    framing: bool = False,
) -> "nx.Graph[Any]":
    """Read a graph file, a phylogeny, spatial weights, a matrix, an edge table or a layer of lines.

    Parameters
    ----------
    path
        The file, plain or compressed.
    format
        ``graphml``, ``gml``, ``gexf``, ``dot``, ``json``, ``graph6``, ``planar_code``,
        ``plantri``, ``newick``, ``nexus``, ``phyloxml``, ``pajek``, ``mtx``, ``gal``, ``gwt``,
        ``csv`` or ``edgelist``. By default the file's content and ending tell.
    pick
        Which of several graphs to read: its number, from 1, or its name. Of lines, the layer.
    nodes
        A CSV or TSV table with a row per node, and columns such as ``id`` and ``region``.
    region_field
        The node attribute or column that names a node's region.
    columns
        The two columns of an edge table that hold the ends, if they have unusual names.
    directed
        Whether edges have a direction. By default the file tells; an edge list has none.
    encoding
        The encoding of files that are not Unicode, such as ``cp1251``.
    drop_unused
        Leave out the rows of the node table that the graph does not name.
    oriented
        Read an edge list or table as directed if its rows have attributes, so that each keeps its
        own ends and values. ``fit_map`` reads files this way.
    framing
        Give no notes on how regions are found. ``orthogonal`` and ``visibility`` read files this
        way, since groups are frames to them.

    Returns
    -------
    networkx.Graph
        Directed, or a multigraph, only where the file needs it. Nodes are in file order, with
        the attributes ``label``, ``region``, ``x`` and ``y`` where the file gives them. Its
        graphics and groups are kept for ``orthogonal`` in the graph's attribute ``graphfit``.

    Raises
    ------
    InputError
        If a file is unreadable, ambiguous or past a limit.

    Warns
    -----
    InputNote
        If something was skipped or interpreted.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to,weight\\nBern,Basel,95\\n")
    ...     graph = read_graph(path)
    >>> list(graph.edges(data="weight"))
    [('Bern', 'Basel', 95.0)]
    """
    with reading(path), collector_paused():
        options = ParseOptions(columns, directed, oriented)
        if _is_layer(path, format):
            draft = _lines(path, None if pick is None else str(pick), encoding, options)
        else:
            with closing(graphs_in(path, format, encoding, options)) as graphs:
                draft = picked(graphs, pick).draft()
        if directed is not None:
            draft.directed = bool(directed)
        if nodes is not None:
            with reading(f"node table {nodes}"):
                table = read_text(nodes, encoding)
                add_node_table(draft, table, region_field, drop_unused, framing=framing)
        elif drop_unused:
            raise InputError(f"{option('drop_unused')} is for a node table, and there is none")
        return draft.finish(region_field, framing=framing)


def graphs_in(
    path: FilePath, format: str | None, encoding: str | None, options: ParseOptions
) -> Generator[FileGraph, None, None]:
    """Each graph of a file in turn. An enumeration is read only as far as it is wanted."""
    if _is_layer(path, format):
        yield FileGraph(None, partial(_lines, path, None, encoding, options))
        return
    with unpacked(path) as stream:
        kind = streamed_format(stream.peek(), ending_of(path), format)
        text = "" if kind else text_of(read_to_limit(stream), encoding)
        kind = kind or graph_format(text, ending_of(path), format)
        if options.columns is not None and not kind.is_table:
            raise InputError(f"{option('columns')} is for edge tables, and this is {kind.name}")
        require_few(text, kind.marks)
        yield from kind.stream(stream) if kind.stream and not text else kind.parse(text, options)


def _is_layer(path: FilePath, format: str | None) -> bool:
    is_file = isinstance(path, str | PathLike) and not is_read_once(path)
    return format is None and is_file and holds_features(path)


def _lines(path: FilePath, layer: str | None, encoding: str | None, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.tables.lines import lines_draft
    from graphfit.io.readers.maps.sources import Wanted, read_layer

    if options.columns is not None:
        raise InputError(f"{option('columns')} is for edge tables, and this is a layer of shapes")
    with held_notes() as notes:
        draft = lines_draft(read_layer(path, Wanted(layer, encoding, dimension=1)))
    for told in notes:  # A graph's file has options of its own.
        note(told.replace(option("layer"), option("pick")).replace("--map-", "--"))
    draft.directed = options.oriented and any(row for _, _, row in draft.edges)
    return draft


def read_tree(path: FilePath, **options: Any) -> "nx.Graph[Any]":
    """Read a tree or forest from Newick, NEXUS, phyloXML, nested JSON or any graph file.

    Parameters
    ----------
    path
        The file, plain or compressed.
    **options
        Any of those of ``read_graph``, such as ``pick``.

    Returns
    -------
    networkx.Graph
        With the root as its first node. Nodes without a name have the label ``""``.

    Raises
    ------
    InputError
        As for ``read_graph``, and if the graph has a cycle.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trees.nwk")
    ...     _ = path.write_text("(oak,(fir,pine)conifers)trees;")
    ...     tree = read_tree(path)
    >>> list(tree)
    ['trees', 'oak', 'conifers', 'fir', 'pine']
    """
    with reading(path):
        return root_first(read_graph(path, **options))


def root_first(graph: "nx.Graph[Any]") -> "nx.Graph[Any]":
    """A file's forest, with its root as the first node. A cycle is an ``InputError``."""
    _require_forest(graph)
    root = _root(graph)
    if root == next(iter(graph)):
        return graph
    rooted = type(graph)()
    rooted.add_node(root)
    rooted.update(graph)
    return rooted


def as_graph(source: Any, **options: Any) -> "nx.Graph[Any]":
    """A NetworkX graph as it is, that of libpysal's weights, or what ``read_graph`` reads.

    The options are for a file alone.
    """
    if isinstance(source, str | PathLike):
        return read_graph(source, **options)
    if not isinstance(source, nx.Graph):
        kind, source = type(source).__name__, weights_graph(source)
        if source is None:
            raise InputError(f"expected a NetworkX graph or a path, not {kind}")
    require_within(len(source), "nodes")
    require_within(source.number_of_edges(), "edges")
    keys_by_written_key(source, "node")
    graph: nx.Graph[Any] = source
    return graph


def as_tree(source: Any, **options: Any) -> "nx.Graph[Any]":
    """A NetworkX graph without cycles as it is, or the tree in a file."""
    if isinstance(source, str | PathLike):
        return read_tree(source, **options)
    graph = as_graph(source, **options)
    _require_forest(graph)
    return graph


def labelled_by(graph: "nx.Graph[Any]", field: str | None) -> "nx.Graph[Any]":
    """A copy whose nodes have that attribute as their label; without a ``field``, the graph."""
    if field is None:
        return graph
    copy = graph.copy()
    nx.set_node_attributes(copy, labels_from(graph.nodes, field), "label")
    return copy


def _require_forest(graph: "nx.Graph[Any]") -> None:
    """Directions do not count: two routes to one node cannot be drawn as a tree either."""
    parts: Any = nx.utils.UnionFind()
    accepted: list[tuple[Hashable, Hashable]] = []
    for u, v in graph.edges():
        if u == v:
            raise InputError(f"not a tree: the loop at node {shown(u)} is a cycle")
        if parts[u] == parts[v]:
            cycle = nx.shortest_path(nx.Graph(accepted), u, v)
            if len(cycle) == 2:
                raise InputError(f"not a tree: two edges between {listed(cycle)} make a cycle")
            cause = f"{_second_parent(graph, cycle)}there is a cycle through {listed(cycle)}"
            raise InputError(f"not a tree: {cause}")
        parts.union(u, v)
        accepted.append((u, v))


def _second_parent(graph: "nx.Graph[Any]", cycle: list[Hashable]) -> str:
    """Where a network's cycle closes, which tells more than its unnamed inner nodes."""
    before = getattr(graph, "pred", {})
    hybrid = next((node for node in cycle if len(before.get(node, ())) > 1), None)
    return "" if hybrid is None else f"{shown(hybrid)} has {len(before[hybrid])} parents, so "


def _root(graph: "nx.Graph[Any]") -> Hashable:
    """The node that all arrows lead from, or to; without such a node, the first."""
    first: Hashable = next(iter(graph))
    if isinstance(graph, nx.DiGraph):
        directions: tuple[Any, Any] = graph.pred, graph.succ
        for towards_root in directions:
            if all(len(towards_root[node]) <= 1 for node in graph):
                while towards_root[first]:
                    first = next(iter(towards_root[first]))
                break
    return first
