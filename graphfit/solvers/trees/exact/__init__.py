"""The exact method: a straight-line drawing with the largest smallest distance between nodes.

The entry point is ``search.search``, which solves the formula of ``models.formal.tree_placement``
for growing distances. ``canonical_numbering`` first makes it independent of the order of the input,
and ``dispersion`` bounds the distance from the points alone. ``proofs`` then solves the decisive
formula once more, to record a proof that the check can replay.
"""
