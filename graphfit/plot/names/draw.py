"""Writing names on axes, with their leaders and key, and telling of those that had no room."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from graphfit.errors import give_note
from graphfit.geometry.contacts import Floats
from graphfit.models.wording import counted
from graphfit.plot.base import style
from graphfit.plot.base.collections import joined
from graphfit.plot.base.fonts import widths
from graphfit.plot.base.style import printable
from graphfit.plot.base.text_artist import add_texts
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.names.candidates import Ground
from graphfit.plot.names.in_print import note_left_out, place_in_print, printed_key
from graphfit.plot.names.key import key_runs
from graphfit.plot.names.label import Label, Placed, half_extents
from graphfit.plot.names.page_growth import Medium
from graphfit.plot.names.placer import NUMBER, Entry, place
from graphfit.plot.page_width import SIDE_POINTS

# On a user's axes, so many names are Matplotlib's own texts, which can be restyled.
_MOST_EDITABLE = 400
# Leaders and the pale grounds lie over the edges, and under the text.
_LEADER: Any = {"colors": NUMBER, "linewidths": 0.55, "zorder": 3.8, "gid": "leaders"}
_CASING: Any = {"colors": "white", "alpha": 0.72, "linewidths": 1.6, "zorder": 3.7}
_BACKING: Any = {"facecolors": "white", "alpha": 0.72, "linewidths": 0, "zorder": 3.7}
# In points: the gap above the key, and the size to which names shrink before any is left out.
_ABOVE_KEY = 10
_SMALL_POINTS = 6
# If the names would cover more of the page than this, too few would find a place to be of use.
_MOST_INK = 0.4


def write_names(
    ax: Axes,
    labels: Sequence[Label],
    dots: Any = (),
    radii: Any = (),
    lines: Sequence[Any] = (),
    *,
    medium: Medium = "axes",
    complete: bool = False,
    unnamed: int = 0,
) -> None:
    """Write labels clear of the dots and, where possible, of the lines. Call this last.

    If ``complete``, names that have no room go into a key. Else they are left out, with a note
    that also counts ``unnamed`` ones.
    """
    labels, beyond = within(labels, (*ax.viewLim.min, *ax.viewLim.max))
    scale, offset = style.page_units(ax)
    frame = np.array(ax.bbox.extents) * 72 / ax.figure.dpi
    taken = _written_boxes(ax)
    ground = Ground(
        scale, offset, np.reshape(dots, (-1, 2)), np.asarray(radii), segments_of(lines), taken
    )
    page, total = page_sides(ax), len(labels) + unnamed
    if medium == "print":
        placed, key = place_in_print(labels, ground, frame.tolist(), page, widths)
        complete = bool(key) or len(placed) == len(labels)
        total += len(beyond) * (not complete)
    elif complete:
        placed, key = place(labels, ground, keyed=True)
    else:
        placed, key = _most(labels, ground, frame), []
    shown = len(labels if complete else placed)
    _draw_marks(ax, placed, scale, offset)
    runs = [TextRun(p.text, *p.spot, p.label.size, p.label.colour, p.align) for p in placed]
    floor = min([frame[1], *(box[1] for box in taken), *(p.box[1] for p in placed)]) - _ABOVE_KEY
    if medium == "print":
        note_left_out(total - shown, total)
    elif shown < total and medium == "screen":
        told = f"{shown:,} of {total:,} names are shown"
        runs.append(TextRun(told, frame[2], floor + _ABOVE_KEY / 2, 8, style.GREY, "right"))
    elif shown < total:
        give_note(
            f"the picture leaves out {total - shown:,} of {counted(total, 'name')} for lack of "
            "room; an .svg or .pdf file carries them all"
        )
    if complete:
        key += [Entry("beyond the frame", label.text) for label in beyond]
        size = max((label.size for label in (*labels, *beyond)), default=0)
        if medium == "print":
            runs += printed_key(key, page, floor, widths)
        else:
            runs += key_runs(key, (frame[0] + 6, floor), frame[2] - frame[0], size)
    spots = ((np.reshape([run[1:3] for run in runs], (-1, 2)) - offset) / scale).tolist()
    runs = [TextRun(run.text, x, y, *run[3:]) for run, (x, y) in zip(runs, spots, strict=True)]
    if is_editable(ax, medium) and len(runs) <= _MOST_EDITABLE:
        for run in runs:
            style.write(ax, run.x, run.y, run.text, size=run.size, color=run.colour, ha=run.align)
    elif runs:
        add_texts(ax, runs, gid="names")


def page_sides(ax: Axes) -> tuple[float, float]:
    """How far to the left and to the right text may reach on the axes' figure, in points."""
    return SIDE_POINTS / 2, ax.figure.bbox.width * 72 / ax.figure.dpi - SIDE_POINTS / 2


def is_editable(ax: Axes, medium: Medium) -> bool:
    """Will the user have the axes, as opposed to a file?"""
    return medium == "axes" or (medium == "print" and ax.figure.canvas.manager is not None)


def within(labels: Sequence[Label], view: style.Bounds) -> tuple[list[Label], list[Label]]:
    """The labels that are not blank: those inside the view, and those beyond it."""
    x0, y0, x1, y1 = map(float, view)
    inside: list[Label] = []
    beyond: list[Label] = []
    for label in labels:
        (x, y), text = label.point, label.text
        if not text.isprintable():
            label = label._replace(text=(text := printable(text)))
        if text.strip():
            (inside if x0 <= x <= x1 and y0 <= y <= y1 else beyond).append(label)
    return inside, beyond


def segments_of(lines: Sequence[Any]) -> Floats:
    """The segments of polylines, in an array of shape (n, 2, 2)."""
    if not len(lines):
        return np.empty((0, 2, 2))
    points = np.concatenate(lines, dtype=float)
    starts = np.delete(np.arange(len(points)), np.cumsum([len(line) for line in lines]) - 1)
    return np.stack([points[starts], points[starts + 1]], axis=1)


def _most(labels: list[Label], ground: Ground, frame: Floats) -> list[Placed]:
    """As many as a page has room for that cannot grow. A few names rather shrink than go."""
    if len(labels) > _MOST_EDITABLE:
        if 4 * half_extents(labels).prod(axis=1).sum() > _MOST_INK * np.prod(frame[2:] - frame[:2]):
            # A scattering of names would only be noise, so just those of hubs stay.
            usual = np.median([label.size for label in labels])
            labels = [label for label in labels if label.size > usual]
        return place(labels, ground, keyed=False).placed
    placed = place(labels, ground, keyed=False).placed
    if len(placed) == len(labels):
        return placed
    small = [label._replace(size=min(label.size, _SMALL_POINTS)) for label in labels]
    return max(placed, place(small, ground, keyed=False).placed, key=len)


def _written_boxes(ax: Axes) -> list[list[float]]:
    """Of the legend and the caption, in points."""
    renderer = style.measuring_renderer(ax.figure.dpi)
    artists = [*ax.texts, *(line for line in ax.lines if not line.get_clip_on())]
    extents = [a.get_window_extent(renderer) for a in (*artists, ax.get_legend()) if a]
    return [(np.array(box.extents) * 72 / ax.figure.dpi).tolist() for box in extents]


def _draw_marks(ax: Axes, placed: list[Placed], scale: Floats, offset: Floats) -> None:
    """The leaders, and a pale ground under names that lie across lines."""
    if leaders := [p.leader for p in placed if p.leader]:
        ends = (np.reshape(leaders, (-1, 2, 2)) - offset) / scale
        lines = joined(list(ends))
        for look in (_CASING, _LEADER):
            ax.add_collection(LineCollection(lines, clip_on=False, **look), autolim=False)
    if boxes := [p.box for p in placed if p.is_crossed]:
        corners = np.array(boxes)[:, [(0, 1), (2, 1), (2, 3), (0, 3)]]
        rings = joined(list((corners - offset) / scale))
        ax.add_collection(PolyCollection(rings, closed=False, **_BACKING), autolim=False)
