"""Is this orthogonal drawing, or this proof that there is none, right?"""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import TypeAlias

import networkx as nx

from graphfit.checks.boxes.all_embeddings.parts import proven_bound
from graphfit.checks.boxes.drawn_faces import drawn_faces
from graphfit.checks.boxes.flow import flow_failures, frame_ends, port_failures
from graphfit.checks.boxes.frames import frame_failures
from graphfit.checks.boxes.geometry import (
    BoxDrawing,
    figure_failures,
    refutation_failures,
    stray_figures,
)
from graphfit.checks.boxes.potentials import has_needless_bend, potential_failure
from graphfit.checks.boxes.sizes_and_labels import label_failures, size_failures
from graphfit.checks.checker import BoundAudit, Checker
from graphfit.models.graph import degrees
from graphfit.models.problems.embedding import Embedding
from graphfit.models.problems.orthogonal import (
    OrthogonalProblem,
    backward_edges,
    counted_bends,
    extent_metrics,
    grid_metrics,
    is_simple,
)
from graphfit.models.result import Result

Step: TypeAlias = tuple[Hashable, Hashable]


def drawing_failures(result: Result) -> Iterator[str]:
    """One sentence for each fault of the drawing, or of the figures given with it."""
    whole, drawing = result.problem, result.drawing
    assert isinstance(whole, OrthogonalProblem) and drawing is not None
    ends = tuple((edge.source, edge.target) for edge in drawing.edges)
    if (whole.skips_invisible or whole.ranks) and ends != whole.graph.edges:
        yield "the edges are not listed as in the problem, so their looks would be mixed up"
        return
    if whole.ranks:
        yield from flow_failures(whole, drawing)
    result = _routed(result)
    problem, drawing = result.problem, result.drawing
    assert isinstance(problem, OrthogonalProblem) and drawing is not None
    boxes = BoxDrawing(drawing, frame_ends(problem))
    if malformed := list(boxes.form_failures(zero_length=False)):
        yield from malformed
        return
    yield from boxes.contact_failures(boxes_may_touch=False)
    yield from _detail_failures(problem, result)
    yield from _model_failures(_stated_model(result), boxes)
    yield from size_failures(problem, drawing)
    yield from label_failures(problem, boxes)
    if problem.framed:
        yield from frame_failures(problem, drawing)
    elif drawing.groups:
        yield "the drawing has frames, but the problem asks for none"
    if problem.ranks:
        yield from port_failures(problem, boxes)
    if problem.embedding:
        yield from boxes.embedding_failures(problem.embedding)
    if boxes.crossings and not _may_cross(problem):
        yield f"the graph is planar, but the drawing has {boxes.crossings} crossings"

    bends = [len(turns) for turns in boxes.turns]
    for index, count in enumerate(bends):
        if problem.max_bends is not None and count > problem.max_bends:
            yield f"{boxes.name(index)} has {count} bends, more than {problem.max_bends}"
    measured = {
        "bends": sum(bends),
        "most_bends_on_an_edge": max(bends, default=0),
        "crossings": boxes.crossings,
    }
    if problem.ranks:
        measured["backward_edges"] = backward_edges(problem, drawing)
    extent = extent_metrics(drawing) if problem.is_sized else {}
    yield from figure_failures(result, measured | grid_metrics(drawing) | extent, sum(bends))


def _routed(result: Result) -> Result:
    """Without the invisible edges, if the problem skips them. All figures are about the rest."""
    problem, drawing = result.problem, result.drawing
    assert isinstance(problem, OrthogonalProblem)
    if drawing is not None and problem.skips_invisible:
        drawing = replace(drawing, edges=tuple(drawing.edges[e] for e in problem.routed_edges))
    return replace(result, problem=problem.routed(), drawing=drawing)


def _stated_model(result: Result) -> str:
    """Where a result names no model, it is held to the widest that its problem allows."""
    assert isinstance(result.problem, OrthogonalProblem)
    if result.problem.ranks:
        return "ranks"
    stated = result.details.get("model", result.problem.model)
    return "tamassia" if stated == "tamassia" else "kandinsky"


def _detail_failures(problem: OrthogonalProblem, result: Result) -> Iterator[str]:
    allowed: dict[str, list[object]] = {
        "model": ["tamassia", "kandinsky"] if problem.model == "auto" else [problem.model],
        "embedding": ["given" if problem.embedding else "chosen"],
        "all_embeddings": [True, False],
    }
    if problem.ranks:
        allowed = {"model": ["ranks"]}
    for name, value in result.details.items():
        if name not in allowed:
            yield f"{name!r} is not a detail of this task"
        elif value not in allowed[name]:
            yield f"the {name} is said to be {value!r}, not {' or '.join(map(str, allowed[name]))}"


def _may_cross(problem: OrthogonalProblem) -> bool:
    return problem.framed or bool(problem.ranks) or not nx.is_planar(nx.Graph(problem.graph.edges))


def _model_failures(model: str, boxes: BoxDrawing) -> Iterator[str]:
    """An edge beside the middle of a side has a bend of its own, away from the middle.

    It is the first bend from that end, whether or not the edge is crossed on the way there.
    """
    for index, edge in enumerate(boxes.drawing.edges):
        route, turns, leaning = boxes.routes[index], boxes.turns[index], 0
        if any(x % 2 or y % 2 for x, y in route):
            yield f"{boxes.name(index)} has a point that is not integer"
        for end, node in ((0, edge.source), (1, edge.target)):
            leftward = boxes.leftward(2 * index + end)
            if not leftward or model == "ranks":
                continue
            leaning += 1
            if model == "tamassia":
                yield f"{boxes.name(index)} does not leave {node!r} in the middle of a side"
            elif leaning > len(turns) or turns[-end] * (-1 if end else 1) * leftward < 0:
                yield f"{boxes.name(index)} leaves {node!r} off-centre, without a bend for that"


def audit_bound(result: Result) -> BoundAudit:
    """Verify the bound for all embeddings if it is said to be that, and for the drawing's own."""
    result = _routed(result)
    problem, bound, own = result.problem, result.bound, dict(result.certificate or {})
    assert isinstance(problem, OrthogonalProblem) and bound is not None
    if problem.ranks:
        if bound or own:
            return BoundAudit(["in ranks, no bound above 0 and no certificate can be verified"])
        return BoundAudit(verified_by="counting, since no drawing has fewer than 0 bends")
    model, proof = _stated_model(result), own.pop("embeddings", None)
    if not result.details.get("all_embeddings") and proof is None:
        return _audit_in_embedding(result)
    if own != {"kind": "embeddings"} or proof is None:
        audit = _audit_in_embedding(replace(result, certificate=own or None))
        if audit.failures:
            return audit
    if proof is None:
        if bound > counted_bends(problem.graph):
            return BoundAudit(["the bound is said to hold for all embeddings, with no such proof"])
        return BoundAudit(verified_by="counting the edges at each node")
    if (proven := proven_bound(problem, proof, kandinsky=model == "kandinsky")) < bound:
        return BoundAudit([f"the certificate proves {proven} for all embeddings, not {bound}"])
    searched = any("steps" in part for part in proof["parts"])
    ground = "replaying the search through embeddings" if searched else "counting in short cycles"
    return BoundAudit((), ground, f"all embeddings in the {model.title()} model")


def _audit_in_embedding(result: Result) -> BoundAudit:
    """Verify the bound by its potentials or by counting; failing that, try to refute it."""
    problem, drawing, bound = result.problem, result.drawing, result.bound
    assert isinstance(problem, OrthogonalProblem) and drawing is not None and bound is not None
    model, cap = _stated_model(result), problem.max_bends
    scope = f"{'the given' if problem.embedding else 'this'} embedding in the {model.title()} model"
    if result.certificate is None:
        if bound <= counted_bends(problem.graph):
            return BoundAudit(verified_by="counting the edges at each node")
        if bound != result.objective:
            return BoundAudit(scope=scope)
    elif problem.embedding and not is_simple(problem.graph):
        return BoundAudit(["potentials do not cover the other places of loops and repeated edges"])

    boxes = BoxDrawing(drawing)
    faults = list(boxes.form_failures(zero_length=False))
    if result.metrics.get("crossings") != 0:
        faults += boxes.contact_failures(boxes_may_touch=False)
    if faults:
        return BoundAudit(faults)
    drawn = drawn_faces(boxes)
    if result.certificate is not None:
        kandinsky = model == "kandinsky"
        fault = potential_failure(
            result.certificate, drawn.faces, bound, kandinsky=kandinsky, cap=cap
        )
        return BoundAudit([fault]) if fault else BoundAudit((), "node potentials", scope)
    if has_needless_bend(boxes, drawn, cap):
        return BoundAudit([f"the bound {bound} is false: a flow saves a bend in this embedding"])
    return BoundAudit(scope=scope)


def certificate_failures(result: Result) -> Iterator[str]:
    """Replay the count that shows the cap on bends to be too low."""
    problem, certificate = _routed(result).problem, result.certificate
    assert isinstance(problem, OrthogonalProblem) and certificate is not None
    cap, kind, embedding = problem.max_bends, certificate["kind"], problem.embedding
    if cap is None:
        yield "without a cap on bends every graph has a drawing"
    elif certificate.keys() != {"kind", kind if kind in ("faces", "embeddings") else "nodes"}:
        yield f"the certificate does not have the fields of the kind {kind!r}"
    elif kind == "embeddings":
        proof, edges = certificate[kind], problem.graph.edges
        if proven_bound(problem, proof, kandinsky=problem.model != "tamassia") <= cap * len(edges):
            yield "the certificate does not prove more bends than the cap allows"
        named = (end for part in proof["parts"] for edge in part["edges"] for end in edges[edge])
        yield from refutation_failures(result, named)
    elif kind != "faces":
        nodes = [result.problem.graph.node_for(node) for node in certificate["nodes"]]
        if len(set(nodes)) < len(nodes) or not _is_obstacle(problem, cap, kind, frozenset(nodes)):
            yield f"the nodes of the certificate are no obstacle of the kind {kind!r}"
        yield from refutation_failures(result, nodes)
    elif embedding is None or (cap > 0 and problem.model != "tamassia"):
        yield "counting corners proves nothing unless the embedding and the model are fixed"
    else:
        steps = list(map(result.problem.graph.edge_for, certificate["faces"]))
        inside, needed = _faces_left_of(embedding, steps)
        if _most_left_turns(embedding, inside, cap) >= needed:
            yield "the faces of the certificate can get their corners"
        yield from refutation_failures(result, (u for u, _ in inside))


def _is_obstacle(
    problem: OrthogonalProblem, cap: int, kind: str, ends: frozenset[Hashable]
) -> bool:
    copies = Counter(map(frozenset, problem.graph.edges))
    if kind == "loop":
        return cap < 3 and len(ends) == 1 and ends in copies
    if kind == "parallel":
        # Of the two ways round a corner, each holds one edge, or two that cross each other.
        may_cross = cap == 1 and problem.model != "tamassia" and _may_cross(problem)
        return cap < 2 and len(ends) == 2 and copies[ends] > (4 if may_cross else cap + 1)
    if kind == "degree":
        return cap == 0 and len(ends) == 1 and degrees(problem.graph)[next(iter(ends))] > 4
    joined = all(frozenset(pair) in copies for pair in combinations(ends, 2))
    return kind == "triangle" and cap == 0 and len(ends) == 3 and joined


def _faces_left_of(embedding: Embedding, steps: list[Step]) -> tuple[set[Step], int]:
    """All steps of these faces, and how far the faces together must turn left."""
    outer, inside, needed = set(embedding.outer), set[Step](), 0
    for u, v in steps:
        needed += 4 * ((u, v) not in inside)
        while (u, v) not in inside:
            inside.add((u, v))
            needed -= 8 * ((u, v) in outer)
            around = embedding.around[v]
            u, v = v, around[around.index(u) - 1]
    return inside, needed


def _most_left_turns(embedding: Embedding, inside: set[Step], cap: int) -> int:
    """How far these faces together can turn left. Every angle is at least 90°."""
    # A bend between two of these faces turns one left and the other right, which gains nothing.
    possible = cap * sum((v, u) not in inside for u, v in inside)
    for node, corners in Counter(u for u, _ in inside).items():
        surrounded = corners == len(embedding.around[node])
        possible += 2 * corners - (4 if surrounded else corners)
    return possible


CHECKER = Checker(drawing_failures, certificate_failures, stray_figures, audit_bound)
