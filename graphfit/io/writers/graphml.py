"""Drawings as GraphML with the markup that yEd reads: boxes, labels, ports and bends."""

from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from graphfit.models.result import Result
from graphfit.plot.page import Page, PageEdge, PageNode, decimal, page_of
from graphfit.plot.style import INK, TINTS

_HEAD = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:y="http://www.yworks.com/xml/graphml"
    xsi:schemaLocation="http://graphml.graphdrawing.org/xmlns \
http://www.yworks.com/xml/schema/graphml/1.1/ygraphml.xsd">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="drawing_x" for="node" attr.name="drawing_x" attr.type="double"/>
  <key id="drawing_y" for="node" attr.name="drawing_y" attr.type="double"/>
  <key id="box" for="node" yfiles.type="nodegraphics"/>
  <key id="line" for="edge" yfiles.type="edgegraphics"/>"""
_DOT_SIZE = 6


def result_graphml(result: Result) -> str:
    """The geometry is in points with y pointing down; ``drawing_x`` and ``drawing_y`` are not."""
    page, pos = page_of(result), result.pos or {}
    font_size = int(page.font_size)
    names = [quoteattr(name) for name in page.names(unfit=r"^$|\n")]
    lines = [_HEAD, f'  <graph id="G" edgedefault="{"" if page.directed else "un"}directed">']
    for name, node in zip(names, page.nodes, strict=True):
        lines += [
            f"    <node id={name}>",
            f'      <data key="label">{escape(node.label)}</data>',
            f'      <data key="drawing_x">{pos[node.id][0]!r}</data>',
            f'      <data key="drawing_y">{pos[node.id][1]!r}</data>',
            '      <data key="box"><y:ShapeNode>',
            *(f"        {line}" for line in _box(page, node, font_size)),
            "      </y:ShapeNode></data>",
            "    </node>",
        ]
    for index, edge in enumerate(page.edges):
        lines += [
            f'    <edge id="e{index}" source={names[edge.source]} target={names[edge.target]}>',
            '      <data key="line"><y:PolyLineEdge>',
            *(f"        {line}" for line in _line(page, edge)),
            "      </y:PolyLineEdge></data>",
            "    </edge>",
        ]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])


def _numbers(**values: float) -> str:
    return " ".join(f'{name}="{decimal(value)}"' for name, value in values.items())


def _box(page: Page, node: PageNode, font_size: int) -> Iterator[str]:
    width, height = node.width or _DOT_SIZE, node.height or _DOT_SIZE
    x, y = node.x - width / 2, page.size[1] - node.y - height / 2
    yield f"<y:Geometry {_numbers(x=x, y=y, width=width, height=height)}/>"
    yield f'<y:Fill color="{TINTS[0] if node.width else INK}" transparent="false"/>'
    yield f'<y:BorderStyle color="{INK}" type="line" width="1.0"/>'
    # yEd would render a label that starts with this tag; a zero-width space keeps it text.
    text = "\u200b" * node.label.lstrip().lower().startswith("<html") + escape(node.label)
    model, position = ("internal", "c") if node.width else ("sides", "n")
    where = f'modelName="{model}" modelPosition="{position}"'
    yield f'<y:NodeLabel fontSize="{font_size}" {where}>{text}</y:NodeLabel>'
    yield f'<y:Shape type="{"rectangle" if node.width else "ellipse"}"/>'


def _line(page: Page, edge: PageEdge) -> Iterator[str]:
    source, target = page.nodes[edge.source], page.nodes[edge.target]
    (sx, sy), *bends, (tx, ty) = edge.points
    ports = _numbers(sx=sx - source.x, sy=source.y - sy, tx=tx - target.x, ty=target.y - ty)
    yield f"<y:Path {ports}>"
    yield from (f"  <y:Point {_numbers(x=x, y=page.size[1] - y)}/>" for x, y in bends)
    yield "</y:Path>"
    kind = "dashed" if edge.unfitted else "line"
    yield f'<y:LineStyle color="{INK}" type="{kind}" width="1.0"/>'
    yield f'<y:Arrows source="none" target="{"standard" if page.directed else "none"}"/>'
    yield '<y:BendStyle smoothed="false"/>'
