"""What the DOT and GraphML writers share."""

from html import escape
from typing import NamedTuple

from graphfit.models.diagrams.contents import table_of
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.looks import Cell, NodeLook
from graphfit.models.diagrams.originals import NOTHING, Original
from graphfit.models.result import Result
from graphfit.plot.base.style import printable
from graphfit.plot.boxes.page import Page, PageEdge, diagram_of, page_of


class Export(NamedTuple):
    """``edges`` are the page's, each running as it did in the input."""

    page: Page
    diagram: Diagram
    edges: list[tuple[PageEdge, Original]]


def export_of(result: Result) -> Export:
    """The page of a result, with what its input said of each item."""
    page, diagram = page_of(result), diagram_of(result.problem)
    edges = []
    for index, edge in enumerate(page.edges):
        original = diagram.originals.edges.get(index, NOTHING)
        edges.append((_reversed(edge) if original.reversed else edge, original))
    return Export(page, diagram, edges)


def _reversed(edge: PageEdge) -> PageEdge:
    middle, at_source, at_target = edge.labels
    return edge._replace(
        source=edge.target,
        target=edge.source,
        points=edge.points[::-1],
        look=edge.look.reversed(),
        labels=(middle, at_target, at_source),
        at_frames=edge.at_frames[::-1],
    )


def scalar_text(value: object) -> str:
    """An attribute as both formats spell it."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def html_rows(look: NodeLook, size: tuple[float, float] = (0, 0), *, wrap: bool) -> str:
    """The rows of a table that fills ``size``. The last cell of a short row spans the rest."""
    table = table_of(look, wrap=wrap)
    columns, rows = max(map(len, table.rows)), []
    for row, widths, height in zip(table.rows, table.widths, table.heights, strict=True):
        cells = []
        for number, (cell, width) in enumerate(zip(row, widths, strict=True), 1):
            sides = int(size[0] * width / sum(widths)), int(size[1] * height / table.size[1])
            given = ' width="{}" height="{}"'.format(*sides) if all(sides) else ""
            if number == len(row) < columns:
                given += f' colspan="{1 + columns - number}"'
            cells.append(_cell(cell, given))
        rows.append(f"<tr>{''.join(cells)}</tr>")
    return "".join(rows)


def _cell(cell: Cell, given: str) -> str:
    text = escape(printable(cell.text), quote=False).replace("\\", "&#92;").replace("\n", "<br/>")
    given += f' align="{cell.align}" balign="{cell.align}"' * (cell.align != "center")
    given += f' bgcolor="{cell.fill}"' * (cell.fill not in (None, "none"))
    return f"<td{given}>{f'<b>{text}</b>' if cell.bold and text.strip() else text}</td>"
