"""Is this orthogonal drawing, or this proof that there is none, right?"""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import combinations
from numbers import Real

import networkx as nx

from graphfit.checks.bounds import BoundAudit
from graphfit.checks.boxes import BoxDrawing, figure_failures
from graphfit.models.encoding import key_from_json
from graphfit.models.problems.embedding import Embedding
from graphfit.models.problems.orthogonal import OrthogonalProblem, degrees, grid_metrics
from graphfit.models.result import Result


def drawing_failures(result: Result) -> Iterator[str]:
    """One sentence for each fault of the drawing, or of the figures given with it."""
    problem, drawing = result.problem, result.drawing
    assert isinstance(problem, OrthogonalProblem) and drawing is not None
    boxes = BoxDrawing(drawing)
    if malformed := list(boxes.form_failures(zero_length=False)):
        yield from malformed
        return
    yield from boxes.contact_failures(boxes_may_touch=False)
    yield from _model_failures(problem, result.details.get("model", problem.model), boxes)
    if problem.embedding:
        yield from boxes.embedding_failures(problem.embedding)
    if boxes.crossings and _is_planar(problem):
        yield f"the graph is planar, but the drawing has {boxes.crossings} crossings"

    bends = [len(turns) for turns in boxes.turns]
    for index, count in enumerate(bends):
        if problem.max_bends is not None and count > problem.max_bends:
            yield f"{boxes.name(index)} has {count} bends, more than {problem.max_bends}"
    measured = {
        "objective": sum(bends),
        "bends": sum(bends),
        "most_bends_on_an_edge": max(bends, default=0),
        "crossings": boxes.crossings,
    }
    stated = result.metrics | {"objective": result.objective}
    yield from figure_failures(stated, measured | grid_metrics(drawing))
    if not isinstance(result.bound, Real) or result.bound > sum(bends):
        yield f"{result.bound!r} is no lower bound on the drawing's {sum(bends)} bends"


def _is_planar(problem: OrthogonalProblem) -> bool:
    return nx.is_planar(nx.Graph(problem.graph.edges))


def _model_failures(problem: OrthogonalProblem, model: object, boxes: BoxDrawing) -> Iterator[str]:
    """An edge beside the middle of a side has a bend of its own, away from the middle.

    So a side has at most one straight edge, and no face is a sliver between parallel edges.
    """
    if problem.model not in ("auto", model):
        yield f"the drawing is said to be in the model {model!r}, not in {problem.model!r}"
    if len({(node.width, node.height) for node in boxes.drawing.nodes}) > 1:
        yield "the boxes are not all of one size"
    for index, edge in enumerate(boxes.drawing.edges):
        route, turns, leaning = boxes.routes[index], boxes.turns[index], 0
        if any(x % 2 or y % 2 for x, y in route):
            yield f"{boxes.name(index)} has a point that is not integer"
        for end, node in ((0, edge.source), (1, edge.target)):
            left, bottom, right, top = boxes.boxes[node]
            x, y = 2 * route[-end][0] - left - right, 2 * route[-end][1] - bottom - top
            leftward = (y, -x, -y, x)[boxes.sides[2 * index + end]]
            if not leftward:
                continue
            leaning += 1
            if model == "tamassia":
                yield f"{boxes.name(index)} does not leave {node!r} in the middle of a side"
            elif leaning > len(turns) or turns[-end] * (-1 if end else 1) * leftward < 0:
                yield f"{boxes.name(index)} leaves {node!r} off-centre, without a bend for that"


def audit_bound(result: Result) -> BoundAudit:
    """The bound rests on the solver."""
    return BoundAudit()


def certificate_failures(result: Result) -> Iterator[str]:
    """Replay the count that shows the cap on bends to be too low."""
    problem, certificate = result.problem, result.certificate
    assert isinstance(problem, OrthogonalProblem) and certificate is not None
    cap, kind = problem.max_bends, certificate["kind"]
    if cap is None:
        yield "without a cap on bends every graph has a drawing"
    elif kind == "faces":
        steps = [(key_from_json(u), key_from_json(v)) for u, v in certificate["faces"]]
        if problem.embedding is None or (cap > 0 and problem.model != "tamassia"):
            yield "counting corners proves nothing unless the embedding and the model are fixed"
        elif _has_spare_corners(problem.embedding, steps, cap):
            yield "the faces of the certificate can get their corners"
    elif not _is_obstacle(problem, cap, kind, [key_from_json(n) for n in certificate["nodes"]]):
        yield f"the nodes of the certificate are no obstacle of the kind {kind!r}"


def _is_obstacle(problem: OrthogonalProblem, cap: int, kind: str, nodes: list[Hashable]) -> bool:
    copies, ends = Counter(map(frozenset, problem.graph.edges)), frozenset(nodes)
    if kind == "loop":
        return cap < 3 and len(ends) == 1 and ends in copies
    if kind == "parallel":
        return cap < 2 and len(ends) == 2 and copies[ends] > cap + 1
    if kind == "degree":
        return cap == 0 and degrees(problem.graph)[nodes[0]] > 4
    joined = all(frozenset(pair) in copies for pair in combinations(ends, 2))
    return kind == "triangle" and cap == 0 and len(ends) == 3 and joined


def _has_spare_corners(
    embedding: Embedding, steps: list[tuple[Hashable, Hashable]], cap: int
) -> bool:
    """Can these faces together turn as far left as they must? Every angle is at least 90°."""
    outer, inside, needed = set(embedding.outer), set(), 0
    for u, v in steps:
        needed += 4 * ((u, v) not in inside)
        while (u, v) not in inside:
            inside.add((u, v))
            needed -= 8 * ((u, v) in outer)
            around = embedding.around[v]
            u, v = v, around[around.index(u) - 1]
    # A bend between two of these faces turns one left and the other right, which gains nothing.
    possible = cap * sum((v, u) not in inside for u, v in inside)
    for node, corners in Counter(u for u, _ in inside).items():
        surrounded = corners == len(embedding.around[node])
        possible += 2 * corners - (4 if surrounded else corners)
    return possible >= needed
