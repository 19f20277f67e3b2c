"""The compiled annealer that all heuristic methods share. The entry point is ``Workpiece.anneal``.

``workpiece`` holds a drawing in arrays, with the polygon's border as fixed segments. ``moves``
visits each vertex and tries a few places for it. ``costs`` prices a place, and ``cells`` finds the
segments nearby. Read them in that order.

Repulsion ends at a fixed distance, so a move is priced from its surroundings alone, in a time that
does not grow with the tree. Numba renews its cache only for the file that changed, so delete
``__pycache__`` after editing ``costs`` or ``cells``.
"""
