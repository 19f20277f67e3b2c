"""Telling a graph file's format from its ending and its first words."""

import re

from graphfit.errors import InputError
from graphfit.io.text.messages import option, shown

ENDINGS = {
    "graphml": (".graphml", ".graphmlz"),
    "gexf": (".gexf",),
    "gml": (".gml",),
    "dot": (".dot", ".gv"),
    "json": (".json", ".cyjs"),
    "graph6": (".g6", ".graph6", ".s6", ".sparse6"),
    "newick": (".nwk", ".newick", ".new", ".nh", ".nhx", ".tre", ".treefile"),
    "nexus": (".nex", ".nexus", ".nxs"),
    "phyloxml": (".phyloxml",),
    "pajek": (".net", ".paj"),
    "mtx": (".mtx", ".mm"),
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
    "phyloxml": r"\s*<(?=[?!p]).*?(?<=<)(?:\w+:)?phyloxml[\s>]",
    "nexus": r"(?:\s|\[[^\]]*+\])*+#nexus\b",
    "pajek": r"(?:\s|%[^\n]*+)*+\*(?:vertices|network|partition)\b",
    "mtx": r"\s*%++[ \t]*+matrixmarket\b",
    "graph6": r"\s*>>(?:graph|sparse)6<<",
    "json": r'\s*(?:\[\s*)?\{\s*"',
}
_LIKELY_STARTS = {
    "newick": r"(?:\s|\[[^\]]*\])*+\((?![^()]*\)[ \t]+[(\w])",
    "json": r"\s*[\[{]",
    "dot": _COMMENTS + r"(?:strict\s+)?(?:di)?graph\b[^\n]*\{",
    "graph6": r"(?:\s*+:?[?-{}~][?-{}~]*+[ \t]*+(?:\n|\Z))++\s*\Z",
}
# Edge lists and Newick trees have these endings too, so the ending counts only with such a line.
_SIGNS = {
    "nexus": r"^[ \t]*+begin\s",
    "pajek": r"^[ \t]*+\*[ \t]*+(?:vertices|arcs|edges)",
    "mtx": r"matrixmarket|\A(?:\s|%[^\n]*+)*+\d++[ \t]++\d++[ \t]++\d++[ \t]*+$",
}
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


def graph_format(text: str, ending: str, given: str | None) -> str:
    """The name of the format, a key of ``ENDINGS``."""
    if given is not None:
        if str(given).lower() not in ENDINGS:
            raise InputError(f"{shown(given)} is not a graph format; use {', '.join(ENDINGS)}")
        return given.lower()
    head = text[:_HEAD]
    by_ending = next((name for name, endings in ENDINGS.items() if ending in endings), None)
    if by_ending in _SIGNS and not re.search(_SIGNS[by_ending], head, re.I | re.M):
        by_ending = None
    if sure := _first_match(_SURE_STARTS, head):
        return sure
    foreign = _first_match(_FOREIGN_STARTS, head) or _FOREIGN_ENDINGS.get(ending)
    if foreign and by_ending not in ("graphml", "gexf", "phyloxml"):
        raise InputError(
            f"this looks like {foreign}, which is not read as a graph; convert it to one of "
            f"{', '.join(ENDINGS)}, or name its format with {option('format')}"
        )
    return by_ending or _first_match(_LIKELY_STARTS, head) or "edgelist"


def _first_match(patterns: dict[str, str], head: str) -> str | None:
    matching = (name for name, start in patterns.items() if re.match(start, head, re.I | re.S))
    return next(matching, None)
