"""The room that the text of a box, an edge or a frame needs, in even numbers of points.

Saved results are checked against these sizes, so none may ever grow.
"""

import math
from typing import NamedTuple

from graphfit.models.diagrams.looks import Cell, NodeLook, Outline
from graphfit.models.diagrams.wrapping import wrapped
from graphfit.models.labels import PADDING, label_box

# The diameter of a point, and the gap between the rings of a double circle.
POINT_SIZE = 8
RING_GAP = 3
# A cylinder's lid, a folder's tab and a note's fold.
TRIM = 6

# The widths at which the label of a node, and of an edge or a frame, wraps. Narrower ones make tall
# boxes; wider ones push the neighbours apart.
_LABEL_WIDTH = 120
_CAPTION_WIDTH = 100
# Lines that the author broke, and the cells of a table, are left alone for longer.
_SET_LINE_WIDTH = 260
# The table of widths is for regular letters, and bold ones are wider.
_BOLD_PERCENT = 116
# Above and below a cell's text. It is less than a box's, which keeps long tables low.
_CELL_PADDING = 2


class Table(NamedTuple):
    """Rows of cells as they are shown, the least width of each cell and height of each row.

    ``depths`` has the number of rows that each cell covers, which is 0 for a joined one.
    """

    rows: list[list[Cell]]
    widths: list[list[int]]
    heights: list[int]
    depths: list[list[int]]

    @property
    def size(self) -> tuple[int, int]:
        """The least width and height of the whole."""
        return max(map(sum, self.widths)), sum(self.heights)


def content_size(label: str, look: NodeLook, *, wrap: bool) -> tuple[int, int]:
    """The least box whose outline holds the label or the rows.

    Given sizes do not count, except that a label is not wrapped to less than a given width.
    """
    if look.outline == "point" or (look.outer_label and not (label or look.rows)):
        return POINT_SIZE, POINT_SIZE
    if any(look.rows):
        width, height = table_of(look, wrap=wrap).size
        if not look.rows_fill_box:
            width, height = width + 2 * PADDING, height + 2 * PADDING
    else:
        width, height = label_box(shown_label(label, look, wrap=wrap))
    width, height = _around(look.outline, width, height)
    return width + width % 2, height + height % 2


def point_diameter(look: NodeLook) -> float:
    """How large a ``point`` is drawn. Unlike other outlines, it does not grow with its box."""
    return max(POINT_SIZE, look.width or 0, look.height or 0)


def caption(text: str) -> tuple[str, int, int]:
    """The label of an edge or a frame as it is shown, wrapped if long, and its size."""
    text = wrapped(text, _SET_LINE_WIDTH if "\n" in text else _CAPTION_WIDTH)
    width, height = label_box(text)
    return text, width - PADDING, height - 2 * PADDING


def shown_label(label: str, look: NodeLook, *, wrap: bool) -> str:
    """A node's label with the line breaks that ``content_size`` counts on."""
    if not wrap:
        return label
    limit = _SET_LINE_WIDTH if "\n" in label else _LABEL_WIDTH
    if look.is_round or look.outline in ("diamond", "triangle"):
        return wrapped(label, limit // 2)
    return wrapped(label, max(limit, int(look.width or 0) - 2 * PADDING))


def table_of(look: NodeLook, *, wrap: bool) -> Table:
    """The rows of a record or table. Rows with equally many cells share their columns."""
    rows = [[_wrapped_cell(cell) if wrap else cell for cell in row] for row in look.rows if row]
    sizes = [[_cell_size(cell) for cell in row] for row in rows]
    columns: dict[int, list[int]] = {}
    for row in sizes:
        known = columns.get(len(row), [0] * len(row))
        columns[len(row)] = [max(old, new) for old, (new, _) in zip(known, row, strict=True)]
    depths, heights = [[1] * len(row) for row in rows], [0] * len(rows)
    for number in reversed(range(len(rows))):
        for place, cell in enumerate(rows[number]):
            depth = depths[number][place]
            if cell.joined and number and len(rows[number - 1]) == len(rows[number]):
                depths[number - 1][place], depths[number][place] = depth + 1, 0
                depth = 1
            share = -(-sizes[number][place][1] // depth)
            heights[number : number + depth] = (max(h, share) for h in heights[number:][:depth])
    return Table(rows, [columns[len(row)] for row in rows], heights, depths)


def _wrapped_cell(cell: Cell) -> Cell:
    """In a list, such as the methods of a class, an indent tells a line that goes on."""
    return cell._replace(text=wrapped(cell.text, _SET_LINE_WIDTH, "   " * (cell.align == "left")))


def _cell_size(cell: Cell) -> tuple[int, int]:
    width, height = label_box(cell.text)
    if cell.bold:
        width = width * _BOLD_PERCENT // 200 * 2
    return width + 2, height - 2 * (PADDING - _CELL_PADDING)


def _around(outline: Outline, width: int, height: int) -> tuple[int, int]:
    """The size of an outline around a padded text. Curves and slopes may cut into the padding.

    Each formula keeps the corners of the bare text, w by h, inside an outline of W by H. For an
    ellipse that is (w/W)² + (h/H)² <= 1, with H chosen as 3h/2. For a diamond it is w/W + h/H <= 1,
    shared as 3/5 and 2/5, and for a triangle the same, shared equally. A circle spans the diagonal.
    The few points that are added keep the text off the line.
    """
    bare_width, bare_height = width - PADDING - 2, height - 2 * PADDING
    match outline:
        case "ellipse":
            tall = bare_height * 3 // 2 + 6
            wide = math.isqrt((bare_width * tall) ** 2 // (tall**2 - bare_height**2)) + 8
            return max(wide, tall), tall
        case "circle" | "doublecircle":
            across = math.isqrt(bare_width**2 + bare_height**2) + 7
            across += 2 * RING_GAP * (outline == "doublecircle")
            return across, across
        case "diamond":
            return bare_width * 5 // 3 + 10, bare_height * 5 // 2 + 4
        case "triangle":
            return 2 * bare_width + 12, 2 * bare_height + 8
        case "hexagon" | "parallelogram" | "trapezium":
            return width + 2 * slant(height), height
        case "octagon" | "note":
            return width + TRIM, height + 2
        case "cylinder":
            return width, height + 2 * TRIM
        case "folder":
            return width, height + TRIM
    return width, height


def slant(height: float) -> int:
    """How far the sloping side of a hexagon, parallelogram or trapezium leans."""
    return min(int(height) // 3, 12)
