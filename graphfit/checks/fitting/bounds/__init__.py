"""Verifying the lower bound of a fitting that has an objective.

``bends.audit_bends`` replays conflicts, and a branch-and-bound proof of how many edges hit them
all. ``unfitted.audit_unfitted`` adds counting arguments to that, for partial fittings. The bound on
imbalance has no certificate: ``balance.audit_balance`` computes the best cuts again, from what
``cut_shapes`` reads off the drawing's coordinates.
"""
