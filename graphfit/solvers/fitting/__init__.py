"""Fitting a graph on a map: each vertex in its region, each edge through its door, no crossing.

The problem is from Alam, Kaufmann, Kobourov and Mchedlidze, "Fitting Planar Graphs on Planar Maps".
All numbered lemmas and theorems below this package are theirs. A *door* is the border that two
regions share, and docs/fitting.md has the exact rules.

The entry point is ``solve.solve_network``. It rules out edges without a door, and then picks a
method by the kind of problem. Read in this order:

1. ``one_per_region``, for one vertex in each region. It uses ``door_model``, which decides convex
   regions, and for other polygons ``local_search`` and then ``barrier_model``.
2. ``bends``, for the same with as few bends as can be found. ``bounds`` proves the lower bound.
3. ``solve_clustered``, for many vertices in a region. Its methods are in ``clusters`` and
   ``balancing``.
4. ``partial``, which also draws the edges that do not fit, and ``refit``, which mends a fitting
   after a pin has moved.
5. ``resizing``, which moves the walls of a map of rectangles until it fits. It has its own entry
   point, as has ``margins``, which turns a margin into areas before any of this.

Where a method ends without a verdict, ``obstructions`` may still give one from parts or pins.
``part_model`` and ``rooms`` choose among the parts of a region, ``certifying`` has what all proofs
share, ``outcomes`` makes the result, and ``pacing`` leaves time to check it. Results leave this
package unchecked; the caller hands them to ``graphfit.checks``.
"""
