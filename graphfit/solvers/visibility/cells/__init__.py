"""Compiled searches that lay boxes and edges on a board of cells.

- ``board`` holds a partial drawing, and can take changes back.
- ``moves`` lists the ways to add one edge, and ``backtracking`` tries them in turn.
- ``exhaustion`` backtracks over whole drawings, in ``orders`` of the nodes. It proves bounds.
- ``rebuilding`` backtracks over a few nodes of a drawing, and ``shrinking`` anneals with that.
- ``machine_code`` compiles all this outside the time limit.

Importing any of these loads Numba.
"""
