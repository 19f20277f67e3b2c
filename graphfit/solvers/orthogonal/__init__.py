"""Orthogonal drawings by the topology-shape-metrics approach. The entry point is ``solve.solve``.

Each connected component passes through three stages.

1. Topology, in ``embedding``: planarisation gives a plane graph with a vertex at each crossing.
2. Shape, in ``shape``: a min-cost flow gives angles and bends, and its dual proves a bound.
3. Metrics, in ``grid``: compaction gives columns and rows. ``grid.equal_boxes`` turns those into
   points, or ``sized`` does where boxes, labels and frames have sizes of their own.

For a diagram that flows, ``ranked`` replaces the first two, and shares the rest with ``sized``.

``shaping`` runs the first two, with the searches of ``minimise`` and the bound of
``all_embeddings``; ``groups`` replaces them where edges cross frames. ``infeasibility`` refutes a
cap on bends, ``schedule`` shares out the time, ``diagonal_fallback`` draws when too little is left,
and ``outcomes`` words the verdict. Read ``solve``, ``shape.representation``, ``shape.flow_network``
and ``grid.compaction`` first.

Darts, corners and faces are those of ``PlaneGraph``. Crossings cut an edge into *pieces*. A dart is
one direction of a piece, and a *directed edge* is one direction of a whole edge. Searches are
limited by counted work, which ``effort`` multiplies, so a seed fixes the result unless a deadline
cuts in.

The papers are Tamassia, "On Embedding a Graph in the Grid with the Minimum Number of Bends", and
for degrees above 4, Fößmeier and Kaufmann, "Drawing High Degree Graphs with Low Bend Numbers".
"""
