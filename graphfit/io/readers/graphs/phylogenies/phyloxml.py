"""phyloXML trees of any depth."""

from collections import Counter
from functools import partial

from graphfit.errors import InputError, blaming
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft, tree_draft
from graphfit.io.readers.graphs.phylogenies.annotations import number_or_text
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import finite_number
from graphfit.io.text.xml import Element, parse_xml
from graphfit.models.wording import counted

# What shows a clade that has no name, best first.
_LABELS = (
    *("taxonomy_scientific_name", "taxonomy_common_name", "taxonomy_code"),
    *("sequence_name", "sequence_symbol", "sequence_accession", "taxonomy_id"),
)
_RELATIONS = ("clade_relation", "sequence_relation")


def parse_phyloxml(text: str) -> list[FileGraph]:
    """Each ``phylogeny``. What is said of a clade becomes attributes such as ``taxonomy_code``."""
    trees = parse_xml(text, "phyloxml", deep=True).named("phylogeny")
    return [FileGraph(_text_of(tree, "name"), partial(_draft, tree)) for tree in trees]


def _draft(tree: Element) -> Draft:
    if not tree.named("clade"):
        raise InputError(f"{tree.place}: the <phylogeny> has no <clade>")
    if relations := tree.named(*_RELATIONS):
        note(f"skipped {counted(len(relations), 'relation')} between clades or sequences")
    names: list[str] = []
    parents: list[int | None] = []
    attributes: dict[int, Attributes] = {}
    branches: list[Attributes] = []
    stack: list[tuple[Element, int | None]] = [(c, None) for c in reversed(tree.named("clade"))]
    while stack:
        clade, parent = stack.pop()
        number = len(names)
        require_within(number + 1, "nodes")
        attributes[number] = said = _flattened(clade, ("name", "branch_length", "color", "width"))
        labels = (str(said[name]) for name in _LABELS if name in said)
        names.append(_text_of(clade, "name") or next(labels, ""))
        parents.append(parent)
        with blaming(clade.place):
            if length := _text_of(clade, "branch_length"):
                said["length"] = finite_number(length, "branch length")
            # A colour or width holds for the whole clade.
            branches.append(({} if parent is None else branches[parent]) | _branch_look(clade))
        stack += ((child, number) for child in reversed(clade.named("clade")))
    draft = tree_draft(names, parents, attributes)
    looks = (look for look, parent in zip(branches, parents, strict=True) if parent is not None)
    for (_, _, edge), look in zip(draft.edges, looks, strict=True):
        edge.update(look)
    draft.attributes = _flattened(tree, _RELATIONS)
    for flag in {"rooted", "rerootable"} & draft.attributes.keys():
        draft.attributes[flag] = draft.attributes[flag].lower() in ("true", "1")
    if draft.attributes.get("rooted") is False:
        draft.remarks.roots = []
    return draft


def _text_of(element: Element, tag: str) -> str:
    """The text of a child, or else of an XML attribute, with runs of spaces made one."""
    texts = [child.text for child in element.named(tag)] or [element.attributes.get(tag, "")]
    return " ".join(texts[0].split())


def _branch_look(clade: Element) -> Attributes:
    look: Attributes = {}
    if width := _text_of(clade, "width"):
        look["penwidth"] = finite_number(width, "width")
    for colour in clade.named("color"):
        parts = [_text_of(colour, part) for part in ("red", "green", "blue")]
        if not all(part.isdecimal() and len(part) < 4 and int(part) < 256 for part in parts):
            raise InputError(f"expected red, green and blue from 0 to 255, not {shown(parts)}")
        look["color"] = f"#{bytes(map(int, parts)).hex()}"
    return look


def _flattened(owner: Element, skipped: tuple[str, ...]) -> Attributes:
    """Every text and XML attribute under its path. A path that repeats gets a number."""
    found: Attributes = {k: v for k, v in owner.attributes.items() if k not in skipped}
    seen = Counter[str]()
    stack = [(c, "", 1) for c in reversed(owner.children) if c.tag not in ("clade", *skipped)]
    while stack:
        element, prefix, depth = stack.pop()
        require_within(depth, "levels of nesting")
        path, details = prefix + element.tag, element.attributes
        is_number = path == "confidence" or details.get("datatype", "xsd:string") != "xsd:string"
        if path == "property" and "ref" in details:
            path, details = details["ref"], {k: v for k, v in details.items() if k == "unit"}
        seen[path] += 1
        path += f"_{seen[path]}" if seen[path] > 1 else ""
        if text := " ".join(element.text.split()):
            found[path] = number_or_text(text) if is_number else text
        found |= {f"{path}_{name}": value for name, value in details.items()}
        stack += ((child, f"{path}_", depth + 1) for child in reversed(element.children))
    return found
