"""One record for each format of graphs: its endings, how its files start, and its parser.

A new format needs one function here. The command lists the names at start-up, so each function
imports its parser only when it is called.
"""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.options import ParseOptions

_Graphs: TypeAlias = Iterable[FileGraph]
_Parse: TypeAlias = Callable[[str, ParseOptions], _Graphs]
_Stream: TypeAlias = Callable[[io.BufferedReader], _Graphs]


class GraphFormat(NamedTuple):
    """A format, how to recognise it, and its parser. The patterns ignore case.

    Attributes
    ----------
    sure_start
        A start that no other format has, so that it counts for more than the ending.
    likely_start
        A start that counts if the ending tells nothing.
    sign
        A line without which the ending does not count, as other formats have that ending too.
    is_xml, is_table
        Whether the file is XML; whether it has a row for each edge, and so takes ``columns``.
    marks
        What begins each of the ``nodes`` or ``edges``, so that too many are refused before parsing.
    stream
        Reads graph after graph from a file's bytes, where the format allows that.
    """

    name: str
    endings: tuple[str, ...]
    parse: _Parse
    sure_start: str
    likely_start: str
    sign: str
    is_xml: bool
    is_table: bool
    marks: Mapping[str, str]
    stream: _Stream | None = None


GRAPH_FORMATS: dict[str, GraphFormat] = {}

_XML_MARKS = {"nodes": r"<node\s", "edges": r"<edge\s"}
_NEVER = "(?!)"
SYNONYMS = {"sparse6": "graph6", "digraph6": "graph6"}
_COMMENTS = r"(?:\s|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
_DOT_START = _COMMENTS + r"(?:strict\s+)?(?:di)?graph\b"
_NEWICK_START = r"(?:\s|\[[^\]]*\])*+\((?![^()]*\)[ \t]+[(\w])"


def _reads(
    name: str,
    endings: tuple[str, ...],
    *,
    sure_start: str = _NEVER,
    likely_start: str = _NEVER,
    sign: str = "",
    is_xml: bool = False,
    is_table: bool = False,
    marks: Mapping[str, str] | None = None,
) -> Callable[[_Parse], None]:
    """Register a parser. The root element of a format in XML has the format's name."""
    if is_xml:
        sure_start = rf"\s*<(?=[?!{name[0]}]).*?(?<=<)(?:\w+:)?{name}[\s>]"

    def register(parse: _Parse) -> None:
        GRAPH_FORMATS[name] = GraphFormat(
            name, endings, parse, sure_start, likely_start, sign, is_xml, is_table, marks or {}
        )

    return register


@_reads("graphml", (".graphml", ".graphmlz"), is_xml=True, marks=_XML_MARKS)
def _graphml(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.graphml import parse_graphml

    return parse_graphml(text)


@_reads("gexf", (".gexf",), is_xml=True, marks=_XML_MARKS)
def _gexf(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.gexf import parse_gexf

    return parse_gexf(text)


@_reads(
    "gml",
    (".gml",),
    sure_start=_COMMENTS + r'(?:\w++\s++(?:"[^"]*"|[\d.]++)\s++)*graph\s*\[',
    marks={"nodes": r"node\s++\[", "edges": r"edge\s++\["},
)
def _gml(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.gml.parser import parse_gml

    return parse_gml(text)


@_reads(
    "dot",
    (".dot", ".gv"),
    sure_start=_DOT_START + r'\s*+(?:"[^"]*"|[\w.]*+)' + _COMMENTS + r"\{(?![}'])",
    likely_start=_DOT_START + r"[^\n]*\{",
    marks={"edges": "-[->](?![->])"},
)
def _dot(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.dot.parser import parse_dot

    return parse_dot(text)


@_reads(
    "json",
    (".json", ".cyjs"),
    sure_start=r'\s*(?:\[\s*)?\{\s*"',
    likely_start=rf"(?!{_NEWICK_START})\s*[\[{{]",  # Newick's comments are in square brackets.
    marks={"edges": r'"targets?"\s*+:'},
)
def _json(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.json.graphs import parse_json_graph

    return parse_json_graph(text)


def _streams(name: str, endings: tuple[str, ...], **starts: str) -> Callable[[_Stream], None]:
    """Register a parser of bytes. A file that was saved in another encoding is decoded for it."""

    def register(stream: _Stream) -> None:
        def parse(text: str, _options: ParseOptions) -> _Graphs:
            return stream(io.BufferedReader(io.BytesIO(text.encode(errors="replace"))))

        _reads(name, endings, is_xml=False, is_table=False, marks=None, **starts)(parse)
        GRAPH_FORMATS[name] = GRAPH_FORMATS[name]._replace(stream=stream)

    return register


@_streams(
    "graph6",
    (".g6", ".graph6", ".s6", ".sparse6", ".d6", ".digraph6"),
    sure_start=r"\s*>>(?:graph|sparse|digraph)6<<|>A \S*gen",
    likely_start=r"(?=\s*+\S)(?:\s*+[:&;]?[?-~]++[ \t\r]*+(?:\n|\Z))++\s*+[:&;]?\Z",
)
def _graph6(stream: io.BufferedReader) -> _Graphs:
    from graphfit.io.readers.graphs.enumerations.graph6 import parse_graph6
    from graphfit.io.readers.graphs.enumerations.lines import graph_lines

    return graph_lines(stream, parse_graph6)


@_streams(
    "planar_code",
    (".pc", ".plc", ".planar_code", ".planarcode"),
    sure_start=">>planar_code",
)
def _planar_code(stream: io.BufferedReader) -> _Graphs:
    from graphfit.io.readers.graphs.enumerations.plantri import planar_code_graphs

    return planar_code_graphs(stream)


@_streams(
    "plantri",
    (),
    likely_start=r"\s*+\d++[ \t]++(?-i:b,a|[a-\xff]++(?:, ?[a-\xff]++){2,})[ \t\r]*+(?:\n|\Z)",
)
def _plantri(stream: io.BufferedReader) -> _Graphs:
    from graphfit.io.readers.graphs.enumerations.lines import graph_lines
    from graphfit.io.readers.graphs.enumerations.plantri import parse_ascii

    return graph_lines(stream, parse_ascii)


@_reads(
    "newick",
    (".nwk", ".newick", ".new", ".nh", ".nhx", ".tre", ".treefile", ".enewick", ".enwk"),
    likely_start=_NEWICK_START,
)
def _newick(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.phylogenies.newick import parse_newick

    return parse_newick(text)


@_reads(
    "nexus",
    (".nex", ".nexus", ".nxs"),
    sure_start=r"(?:\s|\[[^\]]*+\])*+#nexus\b",
    sign=r"^[ \t]*+begin\s",
)
def _nexus(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.phylogenies.nexus import parse_nexus

    return parse_nexus(text)


@_reads("phyloxml", (".phyloxml",), is_xml=True, marks={"nodes": r"<clade[\s/>]"})
def _phyloxml(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.phylogenies.phyloxml import parse_phyloxml

    return parse_phyloxml(text)


@_reads(
    "pajek",
    (".net", ".paj"),
    sure_start=r"(?:\s|%[^\n]*+)*+\*(?:vertices|network|partition)\b",
    sign=r"^[ \t]*+\*[ \t]*+(?:vertices|arcs|edges)",
)
def _pajek(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.matrices.pajek import parse_pajek

    return parse_pajek(text, both_ways=bool(options.directed))


@_reads(
    "mtx",
    (".mtx", ".mm"),
    sure_start=r"\s*%++[ \t]*+matrixmarket\b",
    sign=r"matrixmarket|\A(?:\s|%[^\n]*+)*+\d++[ \t]++\d++[ \t]++\d++[ \t]*+$",
)
def _matrix_market(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.matrices.matrix_market import parse_matrix_market

    return [FileGraph(None, partial(parse_matrix_market, text, both_ways=bool(options.directed)))]


@_reads("gal", (".gal",))
def _gal(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.matrices.weights import parse_gal

    return [FileGraph(None, partial(parse_gal, text))]


@_reads("gwt", (".gwt", ".kwt"))
def _gwt(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.matrices.weights import parse_gwt

    return [FileGraph(None, partial(parse_gwt, text))]


@_reads("csv", (".csv", ".tsv", ".tab"), is_table=True)
def _csv(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.tables.edges import parse_edges

    return [FileGraph(None, partial(parse_edges, text, options, delimited=True))]


@_reads("edgelist", (".edgelist", ".edges", ".el"), is_table=True)
def _edge_list(text: str, options: ParseOptions) -> _Graphs:
    from graphfit.io.readers.graphs.tables.edges import parse_edges

    return [FileGraph(None, partial(parse_edges, text, options, delimited=False))]
