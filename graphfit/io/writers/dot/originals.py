"""The attributes of a diagram that came from DOT, and the room that Graphviz needs for them."""

import re
from collections.abc import Hashable, Iterator

from graphfit.io.looks.dot_labels import TEXTS, escaped_cell, is_record, with_names
from graphfit.io.looks.html_labels import tag_attributes
from graphfit.io.readers.graphs.dot.tokens import Html
from graphfit.io.text.values import plain_number
from graphfit.io.writers.dot.syntax import Attributes, escaped, wrapped_label
from graphfit.io.writers.exports import Export
from graphfit.models.diagrams.contents import caption, content_size, shown_label, table_of
from graphfit.models.diagrams.originals import NOTHING, Original, Originals
from graphfit.models.labels import FONT_POINTS, PADDING
from graphfit.plot.boxes.page import Page, PageNode

# Graphviz's distance between lines, in ems.
_LINE_HEIGHT = 1.2
# Graphviz's usual fonts are narrower than the one that boxes are measured for.
_NARROWER = 0.85
# A larger font or padding is taken for a mistake, and must not stretch the drawing.
_LARGEST_LENGTH = 1000


def as_written(original: Original) -> Attributes:
    """The attributes, with those between angle brackets marked."""
    given = original.attributes
    return {name: Html(v) if name in original.html else v for name, v in given.items()}


def node_attributes(page: Page, node: PageNode, original: Original, name: str) -> Attributes:
    """What the file said, and what it takes for Graphviz to draw the box that edges end on."""
    given, look = as_written(original), node.look
    is_oval = look.outline in ("doublecircle", "ellipse")
    found: Attributes = {"shape": "ellipse" if is_oval else "box"} | given
    label = given.get("label", "\\N")
    if found["shape"] == "plain":  # This one ignores its size.
        found["shape"] = "plaintext"
    if look.outline == "plain" and _is_table(label):
        found.setdefault("peripheries", 1)
    is_named = node.label == escaped_cell(name, {}).text
    if "label" not in given and "xlabel" not in given and not is_named:
        found["label"] = label = escaped(node.label)
    if not isinstance(label, Html) and not is_record(found["shape"]):
        text, align, *_ = escaped_cell(str(label), {"N": name})
        shown = shown_label(text, look, wrap=page.wrap)
        if look.rows:
            shown = table_of(look, wrap=page.wrap).rows[0][0].text
        if look.outline != "point" and shown.count("\n") > text.count("\n"):
            found |= wrapped_label("label", label, text, shown, align)
    if node.outer_label and not isinstance(given.get("xlabel", Html()), Html):
        found |= wrapped_label("xlabel", given["xlabel"], look.outer_label, node.outer_label.text)
    return {"margin": 0.02} | found


def captions(given: Attributes, names: dict[str, str]) -> Attributes:
    """The attributes of an edge or a cluster, with its labels wrapped as in the picture."""
    found = dict(given)
    for name in TEXTS:
        if name in given and not isinstance(given[name], Html):
            text, align, *_ = escaped_cell(str(given[name]), names)
            found |= wrapped_label(name, given[name], text, caption(text)[0], align)
    return found


def cluster_names(kept: Originals) -> dict[Hashable, str]:
    """``neato -n2`` frames only the subgraphs whose names start with ``cluster`` in lower case."""
    taken = {original.name for original in (*kept.groups.values(), *kept.subgraphs)}
    names = {}
    for key, original in kept.groups.items():
        name = original.name
        if not name.startswith("cluster"):
            name = "cluster_" + re.sub("(?i)^cluster[_ -]?", "", name)
            while name in taken:
                name += "_"
            taken.add(name)
        names[key] = name
    return names


def cluster_attributes(original: Original, name: str) -> Attributes:
    """A cluster that is written under another ``name`` still shows its own."""
    given, names = as_written(original), {"G": original.name}
    if name != original.name and isinstance(label := given.get("label"), str):
        given["label"] = type(label)(with_names(label, names))
    return captions(given, names)


def magnification(export: Export) -> tuple[float, float]:
    """By how much the width and the height must grow for the file's fonts and tables to fit."""
    across, down = (round(max(needs), 2) for needs in zip((1.0, 1.0), *_needs(export), strict=True))
    if any(node.look.is_round for node in export.page.nodes):
        across = down = max(across, down)
    return across, down


def _needs(export: Export) -> Iterator[tuple[float, float]]:
    page, originals = export.page, export.diagram.originals
    for node in page.nodes:
        given = as_written(originals.nodes.get(node.id, NOTHING))
        if node.look.outline != "point" and not node.look.invisible and node.label:
            width, height = _room(page, node, given)
            yield width / node.width, height / node.height
    labelled = [original for edge, original in export.edges if any(edge.labels)]
    labelled += [originals.groups.get(frame.id, NOTHING) for frame in page.frames if frame.label]
    for original in labelled:
        for name in ("fontsize", "labelfontsize"):
            size = _number(original.attributes.get(name), 0) / FONT_POINTS
            yield size * _NARROWER, size


def _room(page: Page, node: PageNode, given: Attributes) -> tuple[float, float]:
    """An estimate of what Graphviz needs for a label that is written back as it was.

    The text is measured by ``content_size``. What is added is Graphviz's own: the file's font
    sizes, the greater width of a fixed-pitch font, and the margins, paddings and borders of cells.
    """
    label, look = given.get("label", ""), node.look
    size = _number(given.get("fontsize"), page.font_size) or 1
    is_fixed = isinstance(label, Html) or is_record(given.get("shape"))
    width, height = content_size(node.label, look, wrap=page.wrap and not is_fixed)
    is_wide = re.search("(?i)courier|mono|consol", f"{given.get('fontname')} {label}")
    across = (
        (width - PADDING) * size / FONT_POINTS * (1.1 if is_wide else 1 if look.rows else _NARROWER)
    )
    down = (height - 2 * PADDING) * size / FONT_POINTS
    if not look.rows:
        return across, down
    fonts = [
        _number(s, size) for s in re.findall(r"""(?i)point-size\s*=\s*["'](.*?)["']""", str(label))
    ]
    is_all_set = len(fonts) >= len(look.rows) or re.match(
        r"(?i)\s*<font[^>]*point-size", str(label)
    )
    if fonts and is_all_set:
        across, size = across * max(fonts) / size, max(fonts)
    lines = sum(1 + max(cell.text.count("\n") for cell in row) for row in look.rows)
    down = _LINE_HEIGHT * (lines * size + sum(max(0, font - size) for font in fonts))
    around = 2 * 72 * _number(str(given.get("margin", "")).rpartition(",")[2], 0.02)
    if table := _is_table(label):
        down += PADDING
        rules = tag_attributes(table[1])
        border = _number(rules.get("border"), 1)
        around = 2 * _number(rules.get("cellpadding"), 2) + _number(rules.get("cellspacing"), 2)
        around += 2 * _number(rules.get("cellborder"), border)
    return across + around * max(map(len, look.rows)), down + around * len(look.rows)


def _is_table(label: object) -> re.Match[str] | None:
    return re.search(r"(?i)<table\b([^<>]*)>", label) if isinstance(label, Html) else None


def _number(value: object, default: float) -> float:
    number = float(plain_number(str(value)) or "nan")
    return number if 0 <= number <= _LARGEST_LENGTH else default
