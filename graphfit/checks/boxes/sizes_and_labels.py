"""The sizes of boxes and the places of labels in an orthogonal drawing, from its coordinates."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from graphfit.checks.boxes.geometry import BoxDrawing, doubled_sides, meeting
from graphfit.models.diagrams.contents import caption
from graphfit.models.drawing import Drawing, Edge, Label, Node
from graphfit.models.problems.orthogonal import OrthogonalProblem

# The most points between a label and its own edge.
_BESIDE = 6
# For the doubled sides of labels and frames, which doubles must hold exactly.
LARGEST_SIDE = 2**49
ROLES = "the label", "the source label", "the target label"


def size_failures(problem: OrthogonalProblem, drawing: Drawing) -> Iterator[str]:
    """In a diagram every box holds its text, and has the size that it was given."""
    if problem.sizes == "equal" and len({(node.width, node.height) for node in drawing.nodes}) > 1:
        yield "the boxes are not all of one size"
    if problem.is_sized or problem.diagram.nodes:
        least = dict(zip(problem.graph.nodes, problem.least_sizes(), strict=True))
        for node in drawing.nodes:
            width, height = least[node.id]
            if node.width < width or node.height < height:
                yield f"the box of {node.id!r} is smaller than {width} by {height}"
    if problem.gaps and drawing.nodes:
        # The sides are doubled, so each box grows by just under half the gap.
        growth = np.array(problem.gaps) - 0.5
        grown = np.array([doubled_sides(n) for n in drawing.nodes], float) + np.r_[-growth, growth]
        for i, j in meeting(grown, grown):
            for a, b in zip(i[i < j], j[i < j], strict=True):
                names = f"{drawing.nodes[a].id!r} and {drawing.nodes[b].id!r}"
                yield f"the boxes of {names} are nearer than the spacing allows"


def label_failures(problem: OrthogonalProblem, boxes: BoxDrawing) -> Iterator[str]:
    """Every label is there and large enough, beside its edge, and clear of everything."""
    drawing, named = boxes.drawing, list[tuple[str, Label]]()
    ends = tuple((edge.source, edge.target) for edge in drawing.edges)
    if problem.diagram.edges and ends != problem.graph.edges:
        yield "the edges are not listed as in the problem, so their looks would be mixed up"
        return
    for index, edge in enumerate(drawing.edges):
        texts = problem.diagram.edge(index).texts
        for role, text, label in zip(ROLES, texts, edge.labels, strict=True):
            if text or label:
                name = f"{role} of {boxes.name(index)}"
                number = ROLES.index(role)
                is_free = number > 0 and 2 * index + number - 1 in boxes.frame_ends
                if fault := text_fault(text, label) or _place_fault(edge, number, is_free):
                    yield f"{name} {fault}"
                elif label:
                    named.append((name, label))
    for node in drawing.nodes:
        if (text := problem.diagram.node(node.id).outer_label) or node.label:
            name = f"the label of {node.id!r}"
            if fault := text_fault(text, node.label) or _distance_fault(node):
                yield f"{name} {fault}"
            elif node.label:
                named.append((name, node.label))
    named += [(f"the title of {f.id!r}", f.label) for f in drawing.groups if f.label]
    if named:
        yield from _contact_failures(named, boxes)


def wording_fault(text: str, label: Label | None) -> str | None:
    """Why this is not the label that should show ``text``. Without a fault, there is a label."""
    if label is None or not text:
        return "is missing" if text else "is not in the problem"
    if label.text != (shown := caption(text)[0]):
        return f"reads {label.text!r:.60}, not {shown!r:.60}"
    return None


def text_fault(text: str, label: Label | None) -> str | None:
    """What is wrong with the words or the size of a label, wherever it lies."""
    if (fault := wording_fault(text, label)) or label is None:
        return fault
    _, width, height = caption(text)
    if any(not -LARGEST_SIDE < side < LARGEST_SIDE or side % 1 for side in doubled_sides(label)):
        return "is off the grid"
    if label.width < width or label.height < height:
        return f"is smaller than {width} by {height}"
    return None


def _distance_fault(node: Node) -> str | None:
    assert node.label is not None
    box, label = doubled_sides(node), doubled_sides(node.label)
    gaps = [max(label[axis] - box[axis + 2], box[axis] - label[axis + 2]) for axis in (0, 1)]
    return "is not beside its box" if max(gaps) > 2 * _BESIDE else None


def _place_fault(edge: Edge, role: int, is_free: bool) -> str | None:
    """The label of an end that stops at a frame ``is_free`` to lie beside any segment."""
    labels, segments = edge.labels, list(pairwise(edge.points))
    label = labels[role]
    assert label is not None
    for start, stop in (segments, segments[:1], segments[-1:])[0 if is_free else role]:
        along = int(start[0] == stop[0])
        centre, size = (label.x, label.y), (label.width, label.height)
        low, high = sorted((start[along], stop[along]))
        line, reach = start[1 - along], size[1 - along] / 2 + _BESIDE
        if low <= centre[along] <= high and line - reach <= centre[1 - along] <= line + reach:
            break
    else:
        return f"is not beside {('its edge', 'its first segment', 'its last segment')[role]}"
    if role == 1 and len(segments) == 1 and (other := labels[2]):
        ahead = (other.x, other.y)[along] - centre[along]
        if ahead * (stop[along] - start[along]) <= 0:
            return "is no nearer to the source than the target label"
    return None


def _contact_failures(named: Sequence[tuple[str, Label]], boxes: BoxDrawing) -> Iterator[str]:
    names, rectangles = [name for name, _ in named], [doubled_sides(label) for _, label in named]
    labels = np.array(rectangles, float)
    names += [f"the box of {node!r}" for node in boxes.boxes]
    rectangles += boxes.boxes.values()
    for index, route in enumerate(boxes.routes):
        names += [boxes.name(index)] * (len(route) - 1)
        rectangles += [(*min(a, b), *max(a, b)) for a, b in pairwise(route)]
    for i, j in meeting(labels, np.array(rectangles, float)):
        for a, b in zip(i[i < j], j[i < j], strict=True):
            yield f"{names[a]} touches {names[b]}"
