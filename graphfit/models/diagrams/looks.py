"""How the nodes, edges and groups of a diagram look, whichever tool they came from.

Colours are ``#rrggbb`` or ``none``. None always stands for graphfit's own choice.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

Outline: TypeAlias = Literal[
    "box",
    "rounded",
    "ellipse",
    "circle",
    "doublecircle",
    "point",
    "diamond",
    "hexagon",
    "octagon",
    "parallelogram",
    "trapezium",
    "triangle",
    "cylinder",
    "note",
    "folder",
    "plain",
]
Arrow: TypeAlias = Literal[
    "none", "normal", "empty", "vee", "diamond", "odiamond", "dot", "odot", "box", "tee", "crow"
]
Dashes: TypeAlias = Literal["solid", "dashed", "dotted"]
Flow: TypeAlias = Literal["down", "right", "up", "left"]

# The largest box in points, and the widest pen. Larger values are taken for mistakes.
LARGEST_SIZE = 100_000
WIDEST_PEN = 100


class Cell(NamedTuple):
    """A field of a record or table. Its text may have several lines.

    A ``joined`` cell is blank, and part of the one above it. ``port`` is the name that a file gives
    it, which only readers use.
    """

    text: str
    align: Literal["center", "left", "right"] = "center"
    bold: bool = False
    fill: str | None = None
    joined: bool = False
    port: str = ""


@dataclass(frozen=True)
class Pen:
    """How a line is drawn. ``width`` multiplies the usual width."""

    colour: str | None = None
    dashes: Dashes = "solid"
    width: float = 1.0


@dataclass(frozen=True)
class NodeLook:
    """``rows``, if any, are shown instead of the label. Sizes are the least, in points.

    ``outer_label`` is a text outside the box.
    """

    outline: Outline = "box"
    fill: str | None = None
    pen: Pen = Pen()
    text_colour: str | None = None
    rows: tuple[tuple[Cell, ...], ...] = ()
    width: float | None = None
    height: float | None = None
    invisible: bool = False
    outer_label: str = ""

    @property
    def is_round(self) -> bool:
        """Should its box be a square?"""
        return self.outline in ("circle", "doublecircle", "point")

    @property
    def is_bare(self) -> bool:
        """Is it only a text, with no line and by default no fill?"""
        return self.outline == "plain" and not self.rows

    @property
    def rows_fill_box(self) -> bool:
        """Do its rows reach the outline? In a curved or slanted one they keep their own size."""
        return self.outline in ("box", "rounded", "plain")


@dataclass(frozen=True)
class EdgeLook:
    """Source and target are those of the problem's edge. By default a directed one has a head.

    A second arrow lies behind the first, as the ring behind a crow's foot does.
    """

    label: str = ""
    source_label: str = ""
    target_label: str = ""
    source_arrow: Arrow = "none"
    target_arrow: Arrow | None = None
    pen: Pen = Pen()
    text_colour: str | None = None
    invisible: bool = False
    second_source_arrow: Arrow = "none"
    second_target_arrow: Arrow = "none"

    @property
    def texts(self) -> tuple[str, str, str]:
        """The labels that need room: in the middle, at the source and at the target."""
        if self.invisible:
            return "", "", ""
        return self.label, self.source_label, self.target_label

    def reversed(self) -> "EdgeLook":
        """The look of an undirected edge, seen from its other end."""
        return replace(
            self,
            source_label=self.target_label,
            target_label=self.source_label,
            source_arrow=self.target_arrow or "none",
            target_arrow=None if self.source_arrow == "none" else self.source_arrow,
            second_source_arrow=self.second_target_arrow,
            second_target_arrow=self.second_source_arrow,
        )


@dataclass(frozen=True)
class Group:
    """``members`` are the nodes directly in it, and ``parent`` is the group directly around it."""

    id: Hashable
    label: str
    members: tuple[Hashable, ...]
    parent: Hashable | None = None
    look: NodeLook = NodeLook()
