"""Searching in doubles for positions and bends, with one vertex in each region of any shape.

The entry points are in ``search``: ``first_layout`` places the vertices, ``improve`` reworks the
neighbourhood of each troubled edge, and ``settle`` centres the result. They act on a
``layout.SearchState``, whose drawn edges are always a fitting. That hands pieces of the drawing
(``nets``) and the borders (``walls``) to the compiled ``kernels``. A failure proves nothing.

The moves follow Minton, Johnston, Philips and Laird, "Minimizing Conflicts: A Heuristic Repair
Method for Constraint Satisfaction and Scheduling Problems". The weights on lasting faults follow
Morris, "The Breakout Method for Escaping from Local Minima".
"""
