"""Exact predicates, polygons, maps and plane graphs. Nothing here knows of a task.

Read ``predicates`` first: its ``orientation`` is exact for integers, doubles and fractions, and the
tests of segments follow from it. ``areas`` builds a valid polygon on that. ``contacts`` and
``chains`` filter segments in doubles, and may only keep too many, so that the exact tests run on
few. ``cells`` (convex polygons under cuts), ``rationals`` and ``grids`` serve the solvers.

The folders are ``maps``, with their doors and their mending; ``plane_graphs``; and
``straight_skeleton``.
"""
