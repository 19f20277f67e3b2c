"""Looks as DOT's attributes, for diagrams that did not come from DOT."""

from graphfit.io.looks.items import LOOKS, usual_name
from graphfit.io.looks.styles import Styles
from graphfit.io.looks.vocabulary import GAPS, RANKING, UNDRAWN
from graphfit.io.readers.graphs.dot.tokens import Html
from graphfit.io.writers.dot.syntax import Attributes, escaped, wrapped_label
from graphfit.io.writers.exports import html_rows
from graphfit.models.diagrams.contents import shown_label
from graphfit.models.diagrams.looks import Arrow, EdgeLook, NodeLook, Pen
from graphfit.models.diagrams.originals import Dialect, Original
from graphfit.plot.base.style import BORDER, INK
from graphfit.plot.base.text_runs import legible
from graphfit.plot.boxes.marks import PAPER, arrows, fill_of
from graphfit.plot.boxes.page import Page, PageEdge, PageNode

_SHAPES = {"rounded": "box", "plain": "plaintext"}
# Data of these names would merge edges, move things, or make Graphviz open files.
_RESERVED = {"key", "fixedsize", "fontsize", "margin", "regular", "image", "shapefile", "cluster"}
_RESERVED |= {"size", "scale", "ratio", "page", "rotate", "orientation", "charset", "splines"}


def data_attributes(original: Original, dialect: Dialect) -> Attributes:
    """The user's data. A name that means something else to Graphviz gets a prefix."""
    found: Attributes = {}
    for name, value in original.attributes.items():
        if name in LOOKS and dialect == "plain" and _is_look(name, value):
            continue
        is_drawn = name in UNDRAWN or name in RANKING or name in GAPS
        is_taken = name in LOOKS or name in _RESERVED or (dialect == "yed" and is_drawn)
        found[f"data_{name}" if is_taken else name] = value
    return found


def _is_look(name: str, value: object) -> bool:
    styles, given = Styles(), {usual_name(name): value}
    styles.node(given)
    styles.edge(given | {"dir": given.get("dir", "both")}, directed=True)
    return not styles.refused


def node_attributes(page: Page, node: PageNode, usual_fill: str) -> Attributes:
    """The shape, colours and text of a box."""
    look, whole = node.look, escaped(node.label)
    fill = fill_of(look, usual_fill)
    shape = "box" if look.outline == "plain" and look.rows else look.outline
    found: Attributes = {"shape": _SHAPES.get(shape, shape), "fillcolor": fill}
    found |= _line(look, "filled", *["rounded"] * (look.outline == "rounded"))
    if (
        look.text_colour is None
        and (ink := legible(None, PAPER if fill == "none" else fill)) != INK
    ):
        found["fontcolor"] = ink
    if label := node.outer_label:
        found |= wrapped_label("xlabel", escaped(look.outer_label), look.outer_label, label.text)
    if look.rows:
        return found | {"margin": 0, "label": _table(page, node)}
    shown = shown_label(node.label, look, wrap=page.wrap)
    return found | wrapped_label("label", whole, node.label, shown)


def group_attributes(look: NodeLook) -> Attributes:
    """The line and fill of a frame."""
    styles = ["filled"] * (look.fill is not None) + ["rounded"] * (look.outline == "rounded")
    return (
        {"color": BORDER} | ({"fillcolor": look.fill} if look.fill else {}) | _line(look, *styles)
    )


def edge_attributes(page: Page, edge: PageEdge) -> Attributes:
    """The line, arrows and labels."""
    look, (tail, head) = edge.look, arrows(page, edge)
    found = _line(look, *["dashed"] * edge.unfitted)
    way = ("none", "forward", "back", "both")[(head != "none") + 2 * (tail != "none")]
    if way != ("forward" if page.directed else "none"):
        found["dir"] = way
    ends = {
        "arrowtail": _both_parts(tail, look.second_source_arrow),
        "arrowhead": _both_parts(head, look.second_target_arrow),
    }
    found |= {name: kind for name, kind in ends.items() if kind not in ("none", "normal")}
    texts = {"label": look.label, "taillabel": look.source_label, "headlabel": look.target_label}
    for (name, text), placed in zip(texts.items(), edge.labels, strict=True):
        if text:
            found |= wrapped_label(name, escaped(text), text, placed.text if placed else text)
    return found


def _both_parts(first: Arrow, second: Arrow) -> str:
    return first if second == "none" else (first + second).replace("empty", "onormal")


def _line(look: NodeLook | EdgeLook, *styles: str) -> Attributes:
    pen, usual = look.pen, Pen()
    words = [*styles, *[pen.dashes] * (pen.dashes != usual.dashes), *["invis"] * look.invisible]
    found = {"style": ",".join(words), "color": pen.colour, "fontcolor": look.text_colour}
    widths: Attributes = {"penwidth": pen.width} if pen.width != usual.width else {}
    return {name: value for name, value in found.items() if value} | widths


def _table(page: Page, node: PageNode) -> Html:
    size = (node.width - 1, node.height - 1) if node.look.rows_fill_box else (0, 0)
    lines = 'border="0" cellspacing="0" cellpadding="1" rows="*" columns="*"'
    return Html(f"<table {lines}>{html_rows(node.look, size, wrap=page.wrap)}</table>")
