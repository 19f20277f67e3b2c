"""Telling a graph file's format from its ending and its first words."""

import re

from graphfit.errors import InputError
from graphfit.io.messages import option, shown

ENDINGS = {
    "graphml": (".graphml", ".graphmlz"),
    "gexf": (".gexf",),
    "gml": (".gml",),
    "dot": (".dot", ".gv"),
    "json": (".json", ".cyjs"),
    "graph6": (".g6", ".graph6", ".s6", ".sparse6"),
    "newick": (".nwk", ".newick", ".new", ".nh", ".nhx", ".tre", ".treefile"),
    "gal": (".gal",),
    "gwt": (".gwt", ".kwt"),
    "csv": (".csv", ".tsv", ".tab"),
    "edgelist": (".edgelist", ".edges", ".el"),
}

_HEAD = 20_000
_COMMENTS = r"(?:\s|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
# These starts belong to one format only, so they count for more than the ending.
_SURE_STARTS = {
    "graphml": r"\s*<(?=[?!g]).*?(?<=<)(?:\w+:)?graphml[\s>]",
    "gexf": r"\s*<(?=[?!g]).*?(?<=<)(?:\w+:)?gexf[\s>]",
    "dot": _COMMENTS
    + r'(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*"|[\w.]*+)'
    + _COMMENTS
    + r"\{(?![}'])",
    "gml": _COMMENTS + r'(?:\w++\s++(?:"[^"]*"|[\d.]++)\s++)*graph\s*\[',
    "graph6": r"\s*>>(?:graph|sparse)6<<",
    "json": r'\s*(?:\[\s*)?\{\s*"',
}
_LIKELY_STARTS = {
    "newick": r"(?:\s|\[[^\]]*\])*+\((?![^()]*\)[ \t]+[(\w])",
    "json": r"\s*[\[{]",
    "dot": _COMMENTS + r"(?:strict\s+)?(?:di)?graph\b[^\n]*\{",
    "graph6": r"(?:\s*+:?[?-{}~][?-{}~]*+[ \t]*+(?:\n|\Z))++\s*\Z",
}
# Left alone, these would be misread as edge lists.
_FOREIGN_STARTS = {
    "NEXUS": r"\s*#nexus\b",
    "Pajek": r"(?:\s|%[^\n]*+)*+\*(?:vertices|network)\b",
    "Matrix Market": r"\s*%%matrixmarket\b",
    "DIMACS": r"(?:\s|c\b[^\n]*+)*+p[ \t]+(?:cnf|edge|col|sp|tw)[ \t]+\d+[ \t]+\d",
    "LEDA": r"\s*leda\.graph\b",
    "GDF": r"\s*nodedef>",
    "Tulip": r"\s*\(tlp\s",
    "WKT": r"\s*(?:multi)?polygon\s*\(",
    "XML of another kind": r"\s*<(?:\?xml|!doctype|html|svg)",
}
_FOREIGN_ENDINGS = {".tgf": "TGF", ".adjlist": "an adjacency list", ".d6": "digraph6"}


def graph_format(text: str, ending: str, given: str | None) -> str:
    """The name of the format, a key of ``ENDINGS``."""
    if given is not None:
        if str(given).lower() not in ENDINGS:
            raise InputError(f"{shown(given)} is not a graph format; use {', '.join(ENDINGS)}")
        return given.lower()
    head = text[:_HEAD]
    by_ending = next((name for name, endings in ENDINGS.items() if ending in endings), None)
    if sure := _first_match(_SURE_STARTS, head):
        return sure
    foreign = _first_match(_FOREIGN_STARTS, head) or _FOREIGN_ENDINGS.get(ending)
    if foreign and by_ending not in ("graphml", "gexf"):
        raise InputError(
            f"this looks like {foreign}, which is not read as a graph; convert it to one of "
            f"{', '.join(ENDINGS)}, or name its format with {option('format')}"
        )
    return by_ending or _first_match(_LIKELY_STARTS, head) or "edgelist"


def _first_match(patterns: dict[str, str], head: str) -> str | None:
    matching = (name for name, start in patterns.items() if re.match(start, head, re.I | re.S))
    return next(matching, None)
