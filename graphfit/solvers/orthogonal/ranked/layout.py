"""A drawing in ranks: each piece is laid out, turned back onto the page, and packed."""

from itertools import pairwise

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.diagrams.looks import Flow
from graphfit.models.drawing import Drawing
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.orthogonal.ranked.geometry.along import Along
from graphfit.solvers.orthogonal.ranked.geometry.straightening import settled_across
from graphfit.solvers.orthogonal.ranked.order.rows import Rows
from graphfit.solvers.orthogonal.ranked.piece import Piece, on_page, parts_of, pieces_of
from graphfit.solvers.orthogonal.schedule import Schedule
from graphfit.solvers.orthogonal.sized.assembling import packed
from graphfit.solvers.orthogonal.sized.plan import LabelNeed, Placed, Rectangle

# The search for an order may use this share of the time. The rest is for the flows.
_ORDER_SHARE = 0.5


def ranked_drawing(problem: OrthogonalProblem, effort: float, schedule: Schedule) -> Drawing:
    """An edge that is not routed has no points. Pieces that are alike are laid out once.

    If boxes must be equal and their ends have enlarged some, all get the largest size and are laid
    out again.
    """
    parts = parts_of(problem)
    pieces, texts = zip(*pieces_of(problem, parts), strict=True) if parts else ((), ())
    kinds = list(dict.fromkeys(pieces))
    sizes = [len(piece.links) + len(piece.boxes) for piece in kinds]
    schedule.run.report("ordering the ranks")
    turns = enumerate(schedule.turns(sizes, effort, _ORDER_SHARE))
    rows = [Rows(kinds[kind], share, run) for kind, (share, run) in turns]
    schedule.run.report("compacting")
    while True:
        turns = enumerate(schedule.turns(sizes, effort, 1.0))
        across = [settled_across(rows[kind], run.deadline) for kind, (_, run) in turns]
        found = {outfit.size for own in across for outfit in own.outfits}
        if problem.sizes == "own" or len(found) < 2:
            break
        size = max(width for width, _ in found), max(height for _, height in found)
        for own in rows:
            boxes = tuple(box._replace(size=size, is_square=False) for box in own.piece.boxes)
            own.piece = own.piece._replace(boxes=boxes)
    placed = {
        piece: _clipped(piece, Along(own, schedule.run.deadline).placed)
        for piece, own in zip(kinds, across, strict=True)
    }
    turned = [
        _on_page(placed[piece], list(own), problem.diagram.flow, max(piece.gaps))
        for piece, own in zip(pieces, texts, strict=True)
    ]
    return packed(problem, parts, turned, texts)


def _clipped(piece: Piece, placed: Placed) -> Placed:
    """An edge that ends at a frame stops where it first leaves that."""
    paths = []
    for edge, path in enumerate(placed.paths):
        for end in piece.ends[2 * edge : 2 * edge + 2]:
            path = (_outside(path, placed.frames[end.frame]) if end.frame >= 0 else path)[::-1]
        paths.append(path)
    return placed._replace(paths=paths)


def _outside(path: list[Pair], frame: Rectangle) -> list[Pair]:
    (left, top), (right, bottom) = frame
    for at, (_, (x, y)) in enumerate(pairwise(path), 1):
        if not (left < x < right and top < y < bottom):
            return [(min(max(x, left), right), min(max(y, top), bottom)), *path[at:]]
    return path


def _on_page(placed: Placed, labels: list[LabelNeed], flow: Flow, gap: int) -> Placed:
    """Turned, and moved so that it has half the ``gap`` around it from the origin on."""
    corners = [
        on_page(p, flow) for own in (*placed.boxes, *placed.paths, *placed.frames) for p in own
    ]
    for need in labels:
        x, y = on_page(placed.labels[need[:2]], flow)
        corners += [(x + s * need.size[0] // 2, y + s * need.size[1] // 2) for s in (-1, 1)]
    (left, right), (bottom, top) = ((min(own), max(own)) for own in zip(*corners, strict=True))

    def moved(point: Pair) -> Pair:
        x, y = on_page(point, flow)
        return x - left + gap // 2, y - bottom + gap // 2

    return Placed(
        [(moved(a), moved(b)) for a, b in placed.boxes],
        [list(map(moved, path)) for path in placed.paths],
        [(moved(a), moved(b)) for a, b in placed.frames],
        {key: moved(point) for key, point in placed.labels.items()},
        (right - left + gap, top - bottom + gap),
    )
