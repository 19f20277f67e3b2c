"""The best potentials where bends may be late, which no flow gives: a linear program's dual.

An edge that leans may be crossed before it bends. So the bend that a lean needs can lie on any
piece of its edge, and the rule ties together arcs between different faces. That is linear but no
network. The program has an equation for each face and each node, and these inequalities: a directed
edge has a right turn for each lean that claims one, a corner is closed at most once, and an edge
keeps its cap. Only the duals of the faces and of the caps are returned, in doubles;
``dual_potentials`` makes them exact.
"""

import numpy as np
from numpy.typing import NDArray

from graphfit.checks.boxes.drawn_faces import Faces
from graphfit.models.run import Deadline
from graphfit.solvers.engines.ilp import row_duals


def best_potentials(
    faces: Faces, cap: int | None, deadline: Deadline
) -> tuple[NDArray[np.float64], NDArray[np.float64]] | None:
    """The potentials by face and the tolls by edge, or None without a solution in time."""
    from scipy.sparse import block_array, coo_array, eye_array, vstack

    def marks(rows: NDArray[np.int64], count: int) -> "coo_array[np.float64]":
        """A column for each entry, with a 1 in that row."""
        return coo_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (count, len(rows)))

    tail, face, directed_edge = faces.tail, faces.face, faces.directed_edge
    corners, directed_edges = np.flatnonzero(tail < faces.nodes), int(directed_edge.max()) + 1
    at_node, in_face = marks(tail[corners], faces.nodes), marks(face[corners], len(faces.is_outer))
    turning = marks(face, len(faces.is_outer))
    turning -= marks(face[np.arange(len(face)) ^ 1], len(faces.is_outer))
    # The columns: right turns by dart; by corner, its widening and the leans of its two edges.
    equations = block_array(
        [[turning, in_face, -in_face, -in_face], [None, at_node, -at_node, -at_node]]
    )
    needs = np.bincount(face) + np.where(faces.is_outer, 4, -4)
    spare = 4 - np.bincount(tail[corners])
    owners = (
        marks(directed_edge[corners], directed_edges),
        marks(directed_edge[faces.after[corners]] ^ 1, directed_edges),
    )
    each = eye_array(len(corners))
    rows = [[-marks(directed_edge, directed_edges), None, *owners], [None, 0 * each, each, each]]
    limits = [np.zeros(directed_edges), np.ones(len(corners))]
    if cap is not None:
        rows.append([marks(directed_edge >> 1, directed_edges // 2), None, None, None])
        limits.append(np.full(directed_edges // 2, cap))
    sums, most = np.concatenate((needs, spare)), np.concatenate(limits)
    duals = row_duals(
        np.repeat([1.0, 0.0], [len(tail), 3 * len(corners)]),
        vstack([equations, block_array(rows)], format="csr"),
        np.concatenate((sums, np.full(len(most), -np.inf))),
        np.concatenate((sums, most)),
        deadline,
    )
    if duals is None:
        return None
    return duals[: len(needs)], np.zeros(directed_edges // 2) if cap is None else -duals[
        -directed_edges // 2 :
    ]
