"""Crossing minimisation for one non-planar block. The entry point is ``search.few_crossings``.

1. ``core`` reduces the block to its non-planar core, a smaller graph with weighted edges.
2. ``subgraph`` finds a large planar subgraph of the core.
3. The other edges are inserted along shortest paths in the dual graph.
4. Simulated annealing moves one vertex at a time, with all its edges, to another face.
5. The core's drawing, a ``CrossingOrders``, is expanded to one of the block.

Steps 3 and 4 are in ``table`` and ``moves``, written so that they run both as plain Python and
compiled. ``annealer`` wraps them and decides when to load ``machine_code``. Read ``search`` first,
then ``moves``.

The move is the star insertion of Chimani, Ilsen and Wiedera, "Star-Struck by Fixed Embeddings:
Modern Crossing Number Heuristics".
"""
