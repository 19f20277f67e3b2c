"""Deciding one vertex per region on polygons of any shape: the barrier model.

It works in integers, and runs only around the edges that the local search could not fit. Clauses
are generated lazily: SAT chooses claims about single points, the points move to obey them, and a
segment that still fails gives a new clause. An unsatisfiable set of clauses is a proof about all
real positions.

The entry points are ``decide.Decision`` and ``decide.certified``. Read ``model`` first, for the
clauses and why they hold. ``meshes`` and ``domains`` have its geometry, and ``barriers`` finds a
window that explains a failure. ``refinement`` is the loop, ``neighbourhoods`` picks the edges that
it runs on, and ``certificates`` writes the proof.
"""
