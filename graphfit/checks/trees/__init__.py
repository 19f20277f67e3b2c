"""Checks of trees in polygons: the drawing on its grid, and the proofs that there is none.

The entry point is ``drawing.CHECKER``. ``drawing`` tests the points and the figures, and finds
crossings in integers by ``grid_crossings``. ``proofs`` replays the certificates, against the
clauses that ``clauses`` derives from the rules and the order of equal subtrees that ``symmetries``
justifies. Those two repeat the solver's model on purpose, so that a fault in it gets its proof
refused.
"""
