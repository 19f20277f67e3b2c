"""Checks of fittings: drawings, proofs that there is none, and bounds.

The entry points are the ``CHECKER`` of ``drawing``, and for partial fittings that of ``partial``.
Read ``door_passages`` first, for the rule of one edge, and then ``crossings``. ``proofs`` replays
the certificates of ``infeasible``, and ``bounds`` those of lower bounds. ``metrics`` and
``attempts`` hold a result's other statements to the truth, and ``resizing`` a resized map to its
original. The rest take the doors from ``borders``, which finds them in the polygons, and the parts
that a vertex may lie in from ``overlaps``.

What they share with the solvers is listed in docs/checking.md, and an import contract holds them to
that. Where a function here has a twin in a solver, the copy is deliberate.
"""
