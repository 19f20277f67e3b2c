"""Fitting as many edges as possible, and drawing the others beside them.

The entry point is ``solving.fit_partly``, and these are its stages:

1. ``parts`` and ``places`` put each vertex somewhere, and ``choosing`` picks edges that fit there.
   From then on, ``state.PartialState`` holds a drawing that can be returned.
2. With one vertex per region, the full solvers take the edges that have a door. Among clusters,
   ``moving`` moves vertices, ``detours`` adds edges with bends, and the full solvers may try a
   planar subgraph.
3. ``obstructions`` collects the reasons why edges cannot fit, which give the bound.
4. ``curves`` draws the unfitted edges.
"""
