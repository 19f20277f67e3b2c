"""Choosing a layout for each part of a diagram, and packing them into one drawing."""

from collections.abc import Hashable, Sequence
from itertools import islice, product
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.drawing import Drawing, Edge, Frame, Label, Node
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.grid.packing import pack
from graphfit.solvers.orthogonal.grid.parts import Assembled, Part
from graphfit.solvers.orthogonal.grid.symmetries import flowing_turns
from graphfit.solvers.orthogonal.sized.layout import SizedLayout
from graphfit.solvers.orthogonal.sized.needs import box_needs, label_needs
from graphfit.solvers.orthogonal.sized.plan import (
    OUTER,
    TITLE,
    BoxNeed,
    LabelNeed,
    Placed,
    Rectangle,
)

# The edges in all trial layouts, and the most shapes among them. More trials only save area.
_EDGES_LAID_OUT = 1_000
_MOST_SHAPES = 3


class _Chosen(NamedTuple):
    layout: SizedLayout
    is_mirrored: bool


def assemble_sized(
    problem: OrthogonalProblem, parts: Sequence[Part], effort: float, deadline: Deadline
) -> Assembled:
    """Give every box, label and frame its room. No bend or crossing is added.

    If boxes must be equal and lanes have enlarged some, all get the largest size and are laid out
    again.
    """
    boxes, texts = box_needs(problem), [label_needs(problem, part) for part in parts]
    trials = max(1, int(effort * _EDGES_LAID_OUT / max(1, len(problem.graph.edges))))
    while True:
        known: dict[Hashable, _Chosen] = {}
        chosen = []
        for part, own in zip(parts, texts, strict=True):
            needs = tuple(boxes[node] for node in part.nodes)
            labels = tuple(label for label in own if label.role != OUTER)
            if (key := (id(part.grids), needs, labels)) not in known:
                known[key] = _best(problem, part, needs, labels, trials, deadline)
            chosen.append(known[key])
        halves = {half for found in known.values() for half in found.layout.bodies.halves}
        if problem.sizes == "own" or len(halves) < 2:
            break
        # The fullest side of any box sets the size of all.
        size = 2 * max(x for x, _ in halves), 2 * max(y for _, y in halves)
        boxes = [box._replace(size=size) for box in boxes]
    pairs = zip(parts, chosen, strict=True)
    mirrored = [edge for part, found in pairs if found.is_mirrored for edge in part.edges]
    placed = [found.layout.placed(list(own)) for found, own in zip(chosen, texts, strict=True)]
    return Assembled(packed(problem, parts, placed, texts), mirrored)


def _best(
    problem: OrthogonalProblem,
    part: Part,
    boxes: Sequence[BoxNeed],
    labels: Sequence[LabelNeed],
    trials: int,
    deadline: Deadline,
) -> _Chosen:
    """Text does not turn, so each shape is compacted both ways up."""
    flow, found = problem.flow, list[_Chosen]()
    grids = part.grids[:_MOST_SHAPES]
    for grid, first_axis in islice(
        product(grids, (0, 1) if part.edges else (0,)), (trials + 1) // 2
    ):
        both = list[_Chosen]()
        for turn in flowing_turns(grid, flow, may_mirror=not problem.embedding)[:trials]:
            if not (deadline.expired and (both or found)):
                turned = turn.apply(grid)
                both.append(
                    _Chosen(
                        SizedLayout.of(turned, boxes, labels, first_axis, deadline), turn.mirrors
                    )
                )
                if labels and first_axis == 0 and trials > 1:
                    both.append(
                        _Chosen(SizedLayout.rough(turned, boxes, labels, deadline), turn.mirrors)
                    )
        scores = [round(layout.flow_score(flow)) for layout, _ in both]
        found += [one for one, score in zip(both, scores, strict=True) if score == max(scores)]
    return min(found, key=lambda one: one.layout.cost(flow))


def packed(
    problem: OrthogonalProblem,
    parts: Sequence[Part],
    layouts: Sequence[Placed],
    texts: Sequence[dict[LabelNeed, str]],
) -> Drawing:
    """The parts side by side, as one drawing."""
    graph = problem.graph
    nodes, edges, frames = dict[int, Node](), dict[int, Edge](), dict[int, Frame]()
    places = pack([layout.size for layout in layouts])
    for part, layout, own, origin in zip(parts, layouts, texts, places, strict=True):
        labels = {
            need[:2]: Label(text, *_moved(layout.labels[need[:2]], origin), *need.size)
            for need, text in own.items()
        }
        for owner, (number, box) in enumerate(zip(part.nodes, layout.boxes, strict=True)):
            x, y, width, height = _measured(box, origin)
            outer = labels.get((owner, OUTER))
            nodes[number] = Node(graph.nodes[number], int(x), int(y), width, height, outer)
        for owner, (number, path) in enumerate(zip(part.edges, layout.paths, strict=True)):
            points = tuple(_moved(point, origin) for point in path)
            beside = (labels.get((owner, role)) for role in range(TITLE))
            edges[number] = Edge(*graph.edges[number], points, *beside)
        for owner, (number, frame) in enumerate(zip(part.groups, layout.frames, strict=True)):
            name = problem.diagram.groups[number].id
            frames[number] = Frame(name, *_measured(frame, origin), labels.get((owner, TITLE)))
    return Drawing(
        tuple(nodes[number] for number in sorted(nodes)),
        tuple(edges[number] for number in sorted(edges)),
        tuple(frames[number] for number in sorted(frames)),
    )


def _measured(rectangle: Rectangle, origin: Pair) -> tuple[float, float, int, int]:
    (x0, y0), (x1, y1) = (_moved(corner, origin) for corner in rectangle)
    return (x0 + x1) / 2, (y0 + y1) / 2, abs(x1 - x0), abs(y1 - y0)


def _moved(point: Pair, origin: Pair) -> Pair:
    return point[0] + origin[0], point[1] + origin[1]
