"""Formats that are not read. Left alone, these would be misread as edge lists."""

import re
from collections.abc import Iterable

from graphfit.errors import InputError
from graphfit.io.text.messages import option

_MERMAID_PREAMBLE = r"(?:\s*+---\n.*?\n---)?(?:\s|%%[^\n]*+)*+"
_STARTS = {
    "DIMACS": r"(?:\s|c\b[^\n]*+)*+p[ \t]+(?:cnf|edges?|col|sp|tw|max|min|ds|td)[ \t]+\d+[ \t]+\d",
    "LEDA": r"\s*leda\.graph\b",
    "GDF": r"\s*nodedef>",
    "Tulip": r"\s*\(tlp\s",
    "WKT": r"\s*(?:multi)?polygon\s*\(",
    "XML of another kind": r"\s*<(?:\?xml|!doctype|html|svg|mxfile|mxgraphmodel)",
    "Mermaid": _MERMAID_PREAMBLE
    + r"(?:```mermaid|(?:flowchart|graph)[ \t]++(?:TB|TD|BT|LR|RL)\b(?!\s*+\{)"
    + r"|(?:flowchart|mindmap|gitGraph|(?:class|state|er|sequence)Diagram(?:-v2)?)[ \t]*+\n)",
    "PlantUML": r"(?:\s|'[^\n]*+)*+@start(?:uml|mindmap|wbs)\b",
    "TikZ": r"(?:\s|%[^\n]*+)*+\\(?:documentclass|begin\{tikz|tikz)",
    "UCINET's DL": r"\s*dl[\s,]++n\s*+=",
    "RDF": r"(?:\s|#[^\n]*+)*+(?:@prefix\s|<https?://[^>\s]*+>\s++<https?:)",
    "another code of plantri": r">>[a-z]++_code",
}
# These count only if nothing speaks for a format that is read. Each is a line anywhere.
_LINES = {
    "D2": r"direction:[ \t]*+(?:up|down|left|right)$|[\w.]*+[ \t]*+shape:[ \t]*+[a-z_]++$"
    r"|[\w.]++ (?:<?->|--|<-) [\w.]++: ",
    "ELK's text format": r"edge[ \t]++[\w.: ]++->[ \t]*+[\w.]",
    "Mermaid or PlantUML": r"[^\s#%]++[ \t]++(?:-->|---|==>|-\.->)[ \t|]",
    "YAML": r"(?:nodes|edges|links|vertices):[ \t]*+(?:\[|$)",
    "TGF": r"(?<=\n)\d++(?: [^\n]*+)?\n#\n\d++ \d",
}
_ENDINGS = {
    ".tgf": "TGF",
    ".adjlist": "an adjacency list",
    ".mmd": "Mermaid",
    ".mermaid": "Mermaid",
    **dict.fromkeys((".puml", ".plantuml", ".pu", ".iuml"), "PlantUML"),
    ".d2": "D2",
    ".elkt": "ELK's text format",
    ".yaml": "YAML",
    ".yml": "YAML",
    ".sif": "Cytoscape's SIF",
    ".lgl": "LGL",
    ".metis": "METIS",
    ".hgr": "a hypergraph",
}


def require_known(head: str, ending: str, formats: Iterable[str], *, is_claimed: bool) -> None:
    """Refuse a foreign format. ``is_claimed`` says that the file looks like one that is read."""
    found = [name for name, start in _STARTS.items() if re.match(start, head, re.I | re.S)]
    found += [_ENDINGS[ending]] if ending in _ENDINGS else []
    if not is_claimed:
        found += [n for n, line in _LINES.items() if re.search(rf"(?m)^[ \t]*+(?:{line})", head)]
    if found:
        raise InputError(
            f"this looks like {found[0]}, which is not read as a graph; convert it to one of "
            f"{', '.join(formats)}, or name its format with {option('format')}"
        )
