"""Looks as the graphics of yEd, still without their geometry."""

from xml.etree.ElementTree import Element

from graphfit.io.looks.yed import ARROWS, LeftOut
from graphfit.io.writers.exports import html_rows
from graphfit.io.writers.graphml.markup import add, put
from graphfit.models.diagrams.contents import shown_label
from graphfit.models.diagrams.looks import EdgeLook, NodeLook
from graphfit.models.labels import FONT_POINTS
from graphfit.plot.base.style import BORDER, INK
from graphfit.plot.base.text_runs import legible
from graphfit.plot.boxes.marks import PAPER, arrows, fill_of
from graphfit.plot.boxes.page import Page, PageEdge, PageNode

_SHAPES = {
    **dict.fromkeys(("box", "plain", "folder"), "rectangle"),
    **dict.fromkeys(("circle", "point"), "ellipse"),
    "rounded": "roundrectangle",
    "trapezium": "trapezoid",
}
_CONFIGURATIONS = {
    "cylinder": "com.yworks.flowchart.dataBase",
    "note": "com.yworks.flowchart.document",
    "doublecircle": "com.yworks.entityRelationship.attribute",
}
_ARROWS = {
    "normal": "standard",
    "empty": "white_delta",
    "vee": "plain",
    "odiamond": "white_diamond",
    "dot": "circle",
    "odot": "transparent_circle",
    "tee": "t_shape",
    "crow": "crows_foot_many",
    "box": "diamond",
}
_PAIRS = {pair: name for name, pair in ARROWS.items() if pair not in (*_ARROWS, "none")}
_CLEAR = "#00000000"


def draw_node(data: Element, page: Page, node: PageNode, usual_fill: str, lost: LeftOut) -> None:
    """A box with its label inside, or a dot with its label above."""
    look = node.look if node.width else NodeLook("point")
    fill = fill_of(look, usual_fill)
    if look.outline in _CONFIGURATIONS:
        box = add(data, "y:GenericNode", configuration=_CONFIGURATIONS[look.outline])
    else:
        box = add(data, "y:ShapeNode")
    _paint(box, look, fill, "none" if look.is_bare else INK)
    text = _plain(shown_label(node.label, look, wrap=page.wrap))
    if look.rows:
        rows = html_rows(look, wrap=page.wrap).replace("<br/>", "<br>")
        text = f'<html><table cellspacing="0" cellpadding="1">{rows}</table></html>'
    model, position = ("internal", "c") if node.width else ("sides", "n")
    ink = (
        _ink(look)
        if look.text_colour
        else legible(None, fill if node.width and fill != "none" else PAPER)
    )
    label = add(box, "y:NodeLabel", text, fontSize=int(page.font_size), textColor=ink)
    label.attrib |= {"modelName": model, "modelPosition": position}
    if look.invisible or node.look.outline == "point":
        label.set("visible", "false")
    if outer := node.outer_label:
        corner = outer.x - outer.width / 2 - node.x, node.y - outer.y - outer.height / 2
        place = {"x": corner[0] + node.width / 2, "y": corner[1] + node.height / 2}
        free = add(
            box, "y:NodeLabel", _plain(outer.text), fontSize=FONT_POINTS, textColor=_ink(look)
        )
        put(free, modelName="free", modelPosition="anywhere", **place)
    if look.outline == "doublecircle":
        setting = add(
            add(box, "y:StyleProperties"), "y:Property", name="doubleBorder", value="true"
        )
        setting.set("class", "java.lang.Boolean")
    elif look.outline not in _CONFIGURATIONS:
        add(box, "y:Shape", type=_SHAPES.get(look.outline, look.outline))
    lost |= {"the shape folder": None} if look.outline == "folder" else {}


def draw_group(data: Element, look: NodeLook, title: str) -> None:
    """An open group."""
    box = add(add(add(data, "y:ProxyAutoBoundsNode"), "y:Realizers", active="0"), "y:GroupNode")
    _paint(box, look, look.fill or "none", BORDER)
    label = add(box, "y:NodeLabel", _plain(title), fontSize=FONT_POINTS)
    label.attrib |= {"textColor": _ink(look), "modelName": "internal", "modelPosition": "t"}
    if look.invisible:
        label.set("visible", "false")
    add(box, "y:Shape", type="roundrectangle" if look.outline == "rounded" else "rectangle")
    add(box, "y:State", closed="false")
    add(box, "y:Insets", top="4", left="4", bottom="4", right="4")


def draw_edge(data: Element, page: Page, edge: PageEdge, lost: LeftOut) -> None:
    """The line, its arrows and its labels."""
    look, line = edge.look, add(data, "y:PolyLineEdge")
    hidden = look.invisible or look.pen.colour == "none"
    dashes = "dashed" if edge.unfitted else look.pen.dashes.replace("solid", "line")
    colour = _CLEAR if hidden else look.pen.colour or INK
    add(line, "y:LineStyle", color=colour, type=dashes, width=str(look.pen.width))
    seconds = look.second_source_arrow, look.second_target_arrow
    tail, head = (
        _PAIRS.get(kind + second) or _ARROWS.get(kind, kind)
        for kind, second in zip(arrows(page, edge), seconds, strict=True)
    )
    for kind, second in zip(arrows(page, edge), seconds, strict=True):
        if second != "none" and kind + second not in _PAIRS:
            lost[f"the arrow {kind}{second}"] = None
    add(line, "y:Arrows", source=tail, target=head)
    lost |= {"the arrow box": None} if "box" in arrows(page, edge) else {}
    texts = look.label, look.source_label, look.target_label
    for text, placed, end in zip(texts, edge.labels, ("center", "source", "target"), strict=True):
        if text:
            label = add(line, "y:EdgeLabel", _plain(placed.text if placed else text))
            label.attrib |= {"fontSize": str(FONT_POINTS), "textColor": _ink(look)}
            label.attrib |= {"preferredPlacement": end, "visible": str(not look.invisible).lower()}
    add(line, "y:BendStyle", smoothed="false")


def _ink(look: NodeLook | EdgeLook) -> str:
    return _CLEAR if look.text_colour == "none" else look.text_colour or INK


def _paint(box: Element, look: NodeLook, fill: str, usual_line: str) -> None:
    line = look.pen.colour or usual_line
    if look.invisible or fill == "none":
        add(box, "y:Fill", hasColor="false", transparent="false")
    else:
        add(box, "y:Fill", color=fill, transparent="false")
    colour = {"hasColor": "false"} if look.invisible or line == "none" else {"color": line}
    dashes = look.pen.dashes.replace("solid", "line")
    add(box, "y:BorderStyle", **colour, type=dashes, width=str(look.pen.width))


def _plain(text: str) -> str:
    """yEd would render a label that starts with this tag; a zero-width space keeps it text."""
    return "\u200b" * text.lstrip().lower().startswith("<html") + text
