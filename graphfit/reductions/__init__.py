"""Planar-3-SAT to map fitting: a map that has a fitting just if a formula is satisfiable.

This is Theorem 1 of Alam, Kaufmann, Kobourov and Mchedlidze, "Fitting Planar Graphs on Planar
Maps", with coordinates. The entry point is ``reduction.build_reduction``, and the stages are the
folders. ``formula`` puts the variables on a line and nests the clauses above and below it.
``construct`` turns that layout into rectangles, and an assignment into a fitting. ``verify`` proves
the gadgets' lemmas, or a user's own, with the exact solver of fittings.
"""
