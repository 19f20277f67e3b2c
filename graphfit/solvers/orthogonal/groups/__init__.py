"""Orthogonal drawings of clustered graphs, with a rectangular frame around each group.

A frame is a cycle of the planarisation, which an edge crosses just if it has one end inside.
``grouping.Grouping`` is the entry point that divides the work and joins the results.

1. ``islands`` splits the graph into what edges and frames hold together.
2. ``crossings`` planarises each island. It starts from ``planar_subgraph``, adds the other edges by
   ``edge_insertion``, and anneals with ``moves``. All work on a ``framed_planarisation``; read that
   first.
3. ``shaping`` minimises bends with the flow of ``network``, in which frames come out as rectangles,
   and with ``integer_model``.
4. ``bounds`` proves a bound for the same drawing without its frames.
5. ``nesting`` puts each compacted island into the frame around it.

The crossings are not annealed by ``embedding.crossings``, which works block by block on a reduced
core. Frames join blocks to each other, and forbid most routes.
"""
