"""A rank for each node, so that edges are short and groups span few ranks."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from graphfit.models.diagrams.ranks import FIRST, LAST
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.orthogonal.grid.compaction import least_values, tight_gaps
from graphfit.solvers.orthogonal.ranked.order.cycles import turned_back
from graphfit.solvers.orthogonal.ranked.piece import Piece
from graphfit.solvers.orthogonal.sized import spacing

# Leaves are staggered once one rank of them would be wider than this, in points. It is about what a
# page shows at a legible size. Fewer leaves of one node, as in a decision tree, stay side by side.
_WIDEST_ROW, _FEWEST_LEAVES = 1_200, 4
# More rows would save little, since each leaf keeps a lane.
_MOST_ROWS_OF_LEAVES = 6
# Into so many a rank may be split. More would make a tower.
_SPLITS = 2, 4


def ranks_of(piece: Piece, deadline: Deadline) -> list[int]:
    """The least total length is the dual of a min-cost flow, as it is in compaction."""
    size = len(piece.boxes)
    leader = list(range(size))
    for rank in piece.shared:
        for node in rank.nodes:
            leader[node] = rank.nodes[0]
    arcs = _downward_arcs(piece, leader)
    weights = np.zeros(size + 2 * len(piece.parents), np.int64)
    for u, v, _ in arcs:
        weights[u] -= 1
        weights[v] += 1
    for kind, (node, *_) in piece.shared:
        others, gap = set(leader) - {node}, int(kind in ("source", "sink"))
        if kind != "same":
            arcs += [(node, v, gap) if kind in FIRST else (v, node, gap) for v in sorted(others)]
    # Each group has a variable above all its members, and one below them.
    weights[size::2], weights[size + 1 :: 2] = -1, 1
    members = [(leader[node], leader[node], box.group) for node, box in enumerate(piece.boxes)]
    members += [(size + 2 * g, size + 2 * g + 1, outer) for g, outer in enumerate(piece.parents)]
    for top, bottom, group in members:
        if group >= 0:
            arcs += [(size + 2 * group, top, 0), (bottom, size + 2 * group + 1, 0)]
    if not arcs:
        return [0] * size
    gaps, unlimited = np.array(arcs, np.int64), deadline.after(None)
    ranks = least_values(gaps, len(weights), unlimited)
    with suppress(OutOfTimeError):
        ranks = least_values(tight_gaps(weights, gaps, ranks, deadline), len(weights), deadline)
    return [int(ranks[node]) for node in leader]


def other_ranks(piece: Piece, ranks: list[int]) -> Iterator[list[int]]:
    """Ranks with longer edges, which may cross less: all nodes high, all low, and each rank split.

    There are none for a piece whose input has wishes about its ranks.
    """
    if piece.shared or piece.parents or any(link.length != 1 for link in piece.links):
        return
    size = len(ranks)
    arcs = [sorted(piece.nodes_of(e), key=ranks.__getitem__) for e in range(len(piece.links))]
    gaps = np.array([(u, v, 1) for u, v in arcs if u != v], np.int64)
    highest, depths = (least_values(g, size, Deadline()) for g in (gaps, gaps[:, [1, 0, 2]]))
    yield highest.tolist()
    yield (depths.max() - depths).tolist()
    inflow = np.bincount(gaps[:, 1], minlength=size) - np.bincount(gaps[:, 0], minlength=size)
    rows = defaultdict(list)
    for node in np.argsort(inflow, kind="stable").tolist():
        rows[ranks[node]].append(node)
    for parts in _SPLITS:
        finer = np.zeros(size, np.int64)
        for rank, row in rows.items():
            finer[row] = rank * parts + np.arange(len(row)) * parts // len(row)
        yield np.unique(finer, return_inverse=True)[1].tolist()


def _downward_arcs(piece: Piece, leader: list[int]) -> list[tuple[int, int, int]]:
    """Each edge that binds the ranks, from its upper node to its lower, with its least length."""
    first, last = ({r.nodes[0] for r in piece.shared if r.kind in kinds} for kinds in (FIRST, LAST))
    arcs, lengths, staggered = [], [], _staggered(piece)
    for edge, link in enumerate(piece.links):
        u, v = (leader[node] for node in piece.nodes_of(edge))
        if link.length is not None and u != v:
            u, v = (v, u) if link.is_reversed else (u, v)
            arcs.append((v, u) if v in first or u in last else (u, v))
            lengths.append(link.length + staggered.get(edge, 0))
    turned = turned_back(len(leader), arcs)
    return [
        (v, u, length) if back else (u, v, length)
        for (u, v), length, back in zip(arcs, lengths, turned, strict=True)
    ]


def _staggered(piece: Piece) -> dict[int, int]:
    """Further ranks for the edges to some leaves of a hub, which then fill several rows."""
    degrees = Counter(end.node for end in piece.ends)
    bound = {node for rank in piece.shared for node in rank.nodes}
    fans = defaultdict(list)
    for number, end in enumerate(piece.ends):
        if degrees[end.node] == 1 and end.node not in bound and piece.links[number >> 1].length:
            fans[piece.ends[number ^ 1].node, number & 1].append(number)
    large = [fan for fan in fans.values() if len(fan) >= _FEWEST_LEAVES]
    if 2 * sum(map(len, large)) < sum(map(len, fans.values())):
        return {}  # The other leaves would keep the drawing wide, and it would only grow higher.
    widths = [
        sum(piece.boxes[piece.ends[end].node].size[0] + piece.gaps[0] for end in fan)
        for fan in large
    ]
    found: dict[int, int] = {}
    wanted = min(sum(widths) // _WIDEST_ROW + 1, _MOST_ROWS_OF_LEAVES)
    for fan, width in zip(large, widths, strict=True):
        rows = min(wanted, width // (2 * spacing.LANE * len(fan)), len(fan))
        found |= {end >> 1: place % max(rows, 1) for place, end in enumerate(fan)}
    return found
