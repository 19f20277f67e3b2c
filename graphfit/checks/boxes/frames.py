"""The frames of groups in an orthogonal drawing, from its coordinates."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphfit.checks.boxes.flow import frame_ends
from graphfit.checks.boxes.geometry import doubled_sides, meeting
from graphfit.checks.boxes.sizes_and_labels import LARGEST_SIDE, text_fault
from graphfit.models.diagrams.looks import Group
from graphfit.models.drawing import Drawing, Frame, Label, Node
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.wording import counted, edge_name


class _Item(NamedTuple):
    """A rectangle's name in a message, and its left, bottom, right and top, all doubled."""

    name: str
    sides: tuple[Any, ...]

    @classmethod
    def of(cls, name: str, item: Node | Frame | Label) -> "_Item":
        return cls(name, doubled_sides(item))

    def is_on_grid(self, step: int) -> bool:
        return all(-LARGEST_SIDE < side < LARGEST_SIDE and not side % step for side in self.sides)

    def holds(self, other: "_Item") -> bool:
        return all(
            self.sides[axis] < other.sides[axis] and other.sides[axis + 2] < self.sides[axis + 2]
            for axis in (0, 1)
        )


def frame_failures(problem: OrthogonalProblem, drawing: Drawing) -> Iterator[str]:
    """One sentence for each fault. The boxes and edges must be well-formed."""
    groups = problem.diagram.groups
    if malformed := list(_form_failures(groups, drawing.groups)):
        yield from malformed
        return
    frames = {frame.id: _Item.of(f"the frame of {frame.id!r}", frame) for frame in drawing.groups}
    titles = {f.id: _Item.of(f"the title of {f.id!r}", f.label) for f in drawing.groups if f.label}
    boxes = {node.id: _Item.of(f"the box of {node.id!r}", node) for node in drawing.nodes}
    yield from _nesting_failures(groups, frames, titles, boxes)

    sides = [side for frame in frames.values() for side in _four_sides(frame)]
    labels = [
        _Item.of(f"a label of edge {edge_name(edge.source, edge.target)}", label)
        for edge in drawing.edges
        for label in edge.labels
        if label
    ]
    labels += [_Item.of(f"the label of {n.id!r}", n.label) for n in drawing.nodes if n.label]
    for label, side in _pairs([label for label in labels if label.is_on_grid(1)], sides):
        yield f"{label.name} touches {side.name}"
    yield from _crossing_failures(problem, drawing, sides)


def _form_failures(groups: Sequence[Group], frames: Sequence[Frame]) -> Iterator[str]:
    wanted, drawn = {group.id: group for group in groups}, Counter(frame.id for frame in frames)
    for name in wanted:
        if drawn[name] != 1:
            yield f"the group {name!r} has {counted(drawn[name], 'frame')}"
    for frame in frames:
        if frame.id not in wanted:
            yield f"there is a frame for {frame.id!r}, which is not a group"
        elif min(frame.width, frame.height) < 1 or not _Item.of("", frame).is_on_grid(2):
            yield f"the frame of {frame.id!r} is empty, or its corners are not integers"
        elif fault := _title_fault(wanted[frame.id], frame.label):
            yield f"the title of {frame.id!r} {fault}"


def _title_fault(group: Group, title: Label | None) -> str | None:
    text = "" if group.look.invisible else group.label
    return text_fault(text, title) if text or title else None


def _nesting_failures(
    groups: Sequence[Group],
    frames: Mapping[Hashable, _Item],
    titles: Mapping[Hashable, _Item],
    boxes: Mapping[Hashable, _Item],
) -> Iterator[str]:
    """If each frame holds its own and keeps clear of what is beside it, it holds nothing else."""
    inner: dict[Hashable, list[_Item]] = {}
    for group in groups:
        inner.setdefault(group.parent, []).append(frames[group.id])
    grouped = {node for group in groups for node in group.members}
    outside = [box for node, box in boxes.items() if node not in grouped]
    yield from _overlaps(inner.get(None, []), outside)
    for group in groups:
        frame, children = frames[group.id], inner.get(group.id, [])
        own = [boxes[node] for node in group.members]
        own += [titles[group.id]] if group.id in titles else []
        for item in children + own:
            if not frame.holds(item):
                yield f"{item.name} is not strictly inside {frame.name}"
        yield from _overlaps(children, own)


def _overlaps(frames: list[_Item], others: list[_Item]) -> Iterator[str]:
    items = frames + others
    for i, j in meeting(_array(frames), _array(items)) if frames and len(items) > 1 else ():
        for a, b in zip(i[i < j], j[i < j], strict=True):
            yield f"{items[a].name} touches or overlaps {items[b].name}"


def _crossing_failures(
    problem: OrthogonalProblem, drawing: Drawing, sides: list[_Item]
) -> Iterator[str]:
    """An edge crosses a frame an odd number of times just if that holds one of its ends.

    In ranks it may pass through a frame, since it cannot always get round one and still flow.
    """
    if not drawing.edges or not sides:
        return
    routes = [list(edge.points) for edge in drawing.edges]
    for end in frame_ends(problem):  # Such an end is meant to touch, so it is held just short.
        route, at = routes[end >> 1], -(end & 1)
        (x, y), (next_x, next_y) = route[at], route[-2 if at else 1]
        route[at] = x + ((next_x > x) - (next_x < x)) / 4, y + ((next_y > y) - (next_y < y)) / 4
    segments = [(*min(a, b), *max(a, b)) for route in routes for a, b in pairwise(route)]
    owner = np.repeat(np.arange(len(drawing.edges)), [len(e.points) - 1 for e in drawing.edges])
    spans, walls, crossings = (
        2 * np.array(segments, float),
        _array(sides),
        Counter[tuple[int, ...]](),
    )

    def name(index: int) -> str:
        return f"edge {edge_name(drawing.edges[index].source, drawing.edges[index].target)}"

    for i, j in meeting(spans, walls):
        proper = ((spans[i, :2] < walls[j, 2:]) & (walls[j, :2] < spans[i, 2:])).all(axis=1)
        crossings.update(zip(owner[i[proper]].tolist(), (j[proper] // 4).tolist(), strict=True))
        for a, b in zip(i[~proper], j[~proper], strict=True):
            yield f"{name(owner[a])} touches or runs along {sides[b].name}"
    for (edge, frame), count in crossings.items():
        if count > 1 and not problem.ranks:
            yield f"{name(edge)} crosses {sides[4 * frame].name} {count} times"


def _four_sides(frame: _Item) -> Iterator[_Item]:
    left, bottom, right, top = frame.sides
    yield from (_Item(frame.name, (x, bottom, x, top)) for x in (left, right))
    yield from (_Item(frame.name, (left, y, right, y)) for y in (bottom, top))


def _pairs(first: list[_Item], second: list[_Item]) -> Iterator[tuple[_Item, _Item]]:
    for i, j in meeting(_array(first), _array(second)) if first and second else ():
        yield from ((first[a], second[b]) for a, b in zip(i, j, strict=True))


def _array(items: Sequence[_Item]) -> NDArray[np.float64]:
    return np.array([item.sides for item in items], float)
