"""One record for each format of graphs, and telling a file's format from its ending and start.

A new format needs one function here. The command lists the names at start-up, so each function
imports its parser only when it is called.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from graphfit.errors import InputError
from graphfit.io.readers.graphs.options import ParseOptions
from graphfit.io.text.messages import option, shown

if TYPE_CHECKING:
    from graphfit.io.readers.graphs.draft import Draft


_Parse: TypeAlias = Callable[[str, ParseOptions], "Draft"]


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
    """

    name: str
    endings: tuple[str, ...]
    parse: _Parse
    sure_start: str
    likely_start: str
    sign: str
    is_xml: bool
    is_table: bool


GRAPH_FORMATS: dict[str, GraphFormat] = {}

# Enough for a licence in comments above the first statement, and little beside parsing the file.
_HEAD = 20_000
_NEVER = "(?!)"
_COMMENTS = r"(?:\s|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
_DOT_START = _COMMENTS + r"(?:strict\s+)?(?:di)?graph\b"
_NEWICK_START = r"(?:\s|\[[^\]]*\])*+\((?![^()]*\)[ \t]+[(\w])"
# Left alone, these would be misread as edge lists.
_FOREIGN_STARTS = {
    "DIMACS": r"(?:\s|c\b[^\n]*+)*+p[ \t]+(?:cnf|edge|col|sp|tw)[ \t]+\d+[ \t]+\d",
    "LEDA": r"\s*leda\.graph\b",
    "GDF": r"\s*nodedef>",
    "Tulip": r"\s*\(tlp\s",
    "WKT": r"\s*(?:multi)?polygon\s*\(",
    "XML of another kind": r"\s*<(?:\?xml|!doctype|html|svg)",
}
_FOREIGN_ENDINGS = {".tgf": "TGF", ".adjlist": "an adjacency list", ".d6": "digraph6"}


def _reads(
    name: str,
    endings: tuple[str, ...],
    *,
    sure_start: str = _NEVER,
    likely_start: str = _NEVER,
    sign: str = "",
    is_xml: bool = False,
    is_table: bool = False,
) -> Callable[[_Parse], None]:
    """Register a parser. The root element of a format in XML has the format's name."""
    if is_xml:
        sure_start = rf"\s*<(?=[?!{name[0]}]).*?(?<=<)(?:\w+:)?{name}[\s>]"

    def register(parse: _Parse) -> None:
        GRAPH_FORMATS[name] = GraphFormat(
            name, endings, parse, sure_start, likely_start, sign, is_xml, is_table
        )

    return register


@_reads("graphml", (".graphml", ".graphmlz"), is_xml=True)
def _graphml(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.graphml import parse_graphml

    return parse_graphml(text, options.pick)


@_reads("gexf", (".gexf",), is_xml=True)
def _gexf(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.gexf import parse_gexf

    return parse_gexf(text, options.pick)


@_reads("gml", (".gml",), sure_start=_COMMENTS + r'(?:\w++\s++(?:"[^"]*"|[\d.]++)\s++)*graph\s*\[')
def _gml(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.gml.parser import parse_gml

    return parse_gml(text, options.pick)


@_reads(
    "dot",
    (".dot", ".gv"),
    sure_start=_DOT_START + r'\s*+(?:"[^"]*"|[\w.]*+)' + _COMMENTS + r"\{(?![}'])",
    likely_start=_DOT_START + r"[^\n]*\{",
)
def _dot(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.dot.parser import parse_dot

    return parse_dot(text, options.pick)


@_reads(
    "json",
    (".json", ".cyjs"),
    sure_start=r'\s*(?:\[\s*)?\{\s*"',
    likely_start=rf"(?!{_NEWICK_START})\s*[\[{{]",  # Newick's comments are in square brackets.
)
def _json(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.json_graphs import parse_json_graph

    return parse_json_graph(text, options.pick)


@_reads(
    "graph6",
    (".g6", ".graph6", ".s6", ".sparse6"),
    sure_start=r"\s*>>(?:graph|sparse)6<<",
    likely_start=r"(?:\s*+:?[?-{}~][?-{}~]*+[ \t]*+(?:\n|\Z))++\s*\Z",
)
def _graph6(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.graph6 import parse_graph6

    return parse_graph6(text, options.pick)


@_reads(
    "newick",
    (".nwk", ".newick", ".new", ".nh", ".nhx", ".tre", ".treefile"),
    likely_start=_NEWICK_START,
)
def _newick(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.phylogenies.newick import parse_newick

    return parse_newick(text, options.pick)


@_reads(
    "nexus",
    (".nex", ".nexus", ".nxs"),
    sure_start=r"(?:\s|\[[^\]]*+\])*+#nexus\b",
    sign=r"^[ \t]*+begin\s",
)
def _nexus(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.phylogenies.nexus import parse_nexus

    return parse_nexus(text, options.pick)


@_reads("phyloxml", (".phyloxml",), is_xml=True)
def _phyloxml(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.phylogenies.phyloxml import parse_phyloxml

    return parse_phyloxml(text, options.pick)


@_reads(
    "pajek",
    (".net", ".paj"),
    sure_start=r"(?:\s|%[^\n]*+)*+\*(?:vertices|network|partition)\b",
    sign=r"^[ \t]*+\*[ \t]*+(?:vertices|arcs|edges)",
)
def _pajek(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.matrices.pajek import parse_pajek

    return parse_pajek(text, options.pick, both_ways=bool(options.directed))


@_reads(
    "mtx",
    (".mtx", ".mm"),
    sure_start=r"\s*%++[ \t]*+matrixmarket\b",
    sign=r"matrixmarket|\A(?:\s|%[^\n]*+)*+\d++[ \t]++\d++[ \t]++\d++[ \t]*+$",
)
def _matrix_market(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.matrices.matrix_market import parse_matrix_market

    return parse_matrix_market(text, options.pick, both_ways=bool(options.directed))


@_reads("gal", (".gal",))
def _gal(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.matrices.weights import parse_gal

    return parse_gal(text, options.pick)


@_reads("gwt", (".gwt", ".kwt"))
def _gwt(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.matrices.weights import parse_gwt

    return parse_gwt(text, options.pick)


@_reads("csv", (".csv", ".tsv", ".tab"), is_table=True)
def _csv(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.tables.edges import parse_edges

    return parse_edges(text, options, delimited=True)


@_reads("edgelist", (".edgelist", ".edges", ".el"), is_table=True)
def _edge_list(text: str, options: ParseOptions) -> Draft:
    from graphfit.io.readers.graphs.tables.edges import parse_edges

    return parse_edges(text, options, delimited=False)


def graph_format(text: str, ending: str, given: str | None) -> GraphFormat:
    """The format that is given; else that of a sure start, of the ending, or of a likely start."""
    names, formats, head = ", ".join(GRAPH_FORMATS), GRAPH_FORMATS.values(), text[:_HEAD]
    if given is not None:
        if str(given).lower() not in GRAPH_FORMATS:
            raise InputError(f"{shown(given)} is not a graph format; use {names}")
        return GRAPH_FORMATS[given.lower()]

    def starts(pattern: str) -> bool:
        return bool(re.match(pattern, head, re.I | re.S))

    if sure := next((f for f in formats if starts(f.sure_start)), None):
        return sure
    by_ending = next(
        (f for f in formats if ending in f.endings and re.search(f.sign, head, re.I | re.M)), None
    )
    foreign = next((name for name, start in _FOREIGN_STARTS.items() if starts(start)), None)
    foreign = foreign or _FOREIGN_ENDINGS.get(ending)
    if foreign and not (by_ending and by_ending.is_xml):
        raise InputError(
            f"this looks like {foreign}, which is not read as a graph; convert it to one of "
            f"{names}, or name its format with {option('format')}"
        )
    likely = (f for f in formats if starts(f.likely_start))
    return by_ending or next(likely, GRAPH_FORMATS["edgelist"])
