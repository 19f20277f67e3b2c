"""Certified lower bounds from conflicts, for bends and for the unfitted edges of a partial fitting.

A *conflict* is a set of edges of which one must bend, or stay unfitted. So the size of a smallest
set that hits every conflict is a lower bound. The entry point is ``conflicts.bend_bound``, which
writes the certificate. ``hitting_set`` proves that size by branch and bound, in a form that
``checks.fitting.bounds.bends`` replays in integers.
"""
