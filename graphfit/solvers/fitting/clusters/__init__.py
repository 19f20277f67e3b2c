"""The methods for graphs with many vertices in a region. Those vertices form a *cluster*.

The entry point is ``fitting.solve_clustered.fit_clusters``, one level up because it also calls
``balancing``. The folders are its stages, in the order of reading:

1. ``core``: the clustered graph, a drawing in the making, and how to draw a disc.
2. ``diagnosis``: the necessary conditions, and an order of the edges in each door.
3. ``construct``: the constructions of Alam, Kaufmann, Kobourov and Mchedlidze, "Fitting Planar
   Graphs on Planar Maps".
4. ``small``: searches for small instances that no construction covers.
5. ``improve``: taking out bends, and spreading vertices.

``with_bends`` joins a construction to the solver for bends, for a drawing that is always found.
"""
