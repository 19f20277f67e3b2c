"""Formats that list a graph by numbered rows or by neighbours.

Each has its own entry point: ``pajek`` for Pajek's networks, with ``pajek_lines`` for the looks on
a line; ``matrix_market`` for Matrix Market; and ``weights`` for GAL, GWT and libpysal's objects. In
all of them a symmetric matrix is an undirected graph; ``adjacency`` tests that for the first two.
"""
