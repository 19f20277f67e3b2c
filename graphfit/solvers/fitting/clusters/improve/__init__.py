"""Improving a valid sketch, by moves that keep it valid.

The constructions leave clusters pressed against their doors, or shrunk to dots.
``spreading.spread`` lets them fill their regions, with the forces between the pairs that
``near_pairs`` finds. ``straightening.straightened`` runs the same steps with bent edges pulled
taut, and drops the bends that are then needless. Both may stop at any step, since every step is a
fitting.
"""
