"""What the legend of a graph says."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphfit.plot.base import style
from graphfit.plot.maps.scales import MISSING, Scale
from graphfit.plot.maps.scene.marks import UNUSED, GraphMarks, Key
from graphfit.plot.maps.scene.sizes import LINE_WITHOUT_VALUE, Sizes, dot_size, line_width


class Block(NamedTuple):
    """Keys under a title; or a ``ramp`` of colours. ``role`` is the field of ``Styles``, if any."""

    title: str
    keys: Sequence[Key] = ()
    ramp: Scale | None = None
    role: str = ""


def legend_of(graph: GraphMarks, sizes: Sizes, view: style.Bounds | None = None) -> list[Block]:
    """The kinds of mark, and then a block for each attribute. Dots beyond ``view`` are counted."""
    keys = list(graph.keys)
    if graph.unused:
        hidden = int((~graph.inside(view)).sum()) if view else 0
        beyond = f", with {hidden:,} beyond the frame" * bool(hidden)
        keys.append(Key(f"no edge ({graph.unused:,}{beyond})", UNUSED, 2, is_dot=True))
    blocks = [Block("", keys)] if keys else []
    for role, scale in graph.scales.items():
        is_dot = role.startswith("node")
        if role.endswith("colour"):
            blocks.append(_colour_block(scale, is_dot=is_dot)._replace(role=role))
            if scale.is_numeric and scale.gaps.any() and not _has_gap_key(blocks, is_dot=is_dot):
                blocks.append(Block("", [Key("no value", MISSING, 6 if is_dot else 2, is_dot)]))
        else:
            blocks.append(_size_block(scale, sizes, is_dot=is_dot)._replace(role=role))
    return blocks


def figure_text(value: float) -> str:
    """A number in few digits.

    >>> figure_text(12345.6), figure_text(0.000012345)
    ('12,346', '1.23e-5')
    """
    if 1000 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.3g}")


def _has_gap_key(blocks: Sequence[Block], *, is_dot: bool) -> bool:
    return any((k.colour, k.is_dot) == (MISSING, is_dot) for block in blocks for k in block.keys)


def _size_block(scale: Scale, sizes: Sizes, *, is_dot: bool) -> Block:
    """A few round values."""
    values = scale.samples()
    shares = scale.shares(values)
    widths = (
        dot_size(shares, sizes.largest_dot) if is_dot else line_width(shares, sizes.widest_line)
    )
    keys = [
        Key(figure_text(value), style.INK, width, is_dot)
        for value, width in zip(values, widths.tolist(), strict=True)
    ]
    if scale.gaps.any():
        width = dot_size(0, sizes.largest_dot) if is_dot else LINE_WITHOUT_VALUE
        keys.append(Key("no value", MISSING, float(width), is_dot))
    return Block(scale.title + ", either sign" * bool(np.any(scale.numbers < 0)), keys)


def _colour_block(scale: Scale, *, is_dot: bool) -> Block:
    if scale.is_numeric:
        return Block(scale.title, ramp=scale)
    kinds = [(name or "others", colour) for name, colour in scale.kinds().items()]
    if scale.is_coded:  # Years and the numbers of routes have no commas.
        kinds = [(f"{float(n):,.0f}" if len(n) > 5 else n.removesuffix(".0"), c) for n, c in kinds]
    kinds += [("no value", MISSING)] * (None in scale.values)
    return Block(scale.title, [Key(text, c, 6 if is_dot else 2, is_dot) for text, c in kinds])
