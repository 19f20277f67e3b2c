"""Fitting one vertex per region with as few bends as can be found, and a bound on the fewest.

The entry point is ``bending.fit_with_bends``. Convex regions go to ``convex``. On others, the local
search draws most edges straight, ``completing`` routes the rest, the search takes bends out again,
and ``bounding`` collects conflicts for the bound. ``routing`` and ``corridors`` are the two halves
of the exact router, which cannot fail. ``ordered`` uses it for clusters, which need the map's order
of doors.

Both bounds alternate between finding conflicts and hitting them, as in Davies and Bacchus, "Solving
MAXSAT by Solving a Sequence of Simpler SAT Instances".
"""
