"""Checks of fittings: drawings, proofs that there is none, and bounds.

``drawing`` and ``partial`` are the entry points, and ``door_passages`` has the rule for one edge.
``proofs`` lists the kinds of certificate. All take the doors from ``borders``, which finds them in
the polygons. What they share with the solvers is listed in docs/checking.md, and an import contract
holds them to that. Where a function here has a twin in a solver, the copy is deliberate.
"""
