"""2-visibility drawings: boxes joined by single horizontal or vertical segments.

The entry point is ``solve.solve``. It embeds each component, or returns a Kuratowski subgraph. Each
method then makes a ``plans.Plan``, which is a drawing in whole cells; read that first.

- ``angles`` is the method ``flow``: a min-cost flow for the fewest angles of zero.
- ``stretching`` has ``one``, ``local`` and ``uniform``, which start from shapes with one bend per
  edge.
- ``canonical`` builds a staircase in canonical order.
- ``search`` has ``auto`` and ``exact``, which improve on the flow's drawing with the compiled
  searches of ``cells``. With parallel edges, ``grid_questions`` also asks ``cell_model``.

The first three get their coordinates from ``coordinates``, which uses the compaction of orthogonal
drawings. ``narrowing`` then imposes a maximum width, and ``labels`` places the labels of edges.
``refutations`` has the results for graphs without a drawing.

Numbers of sections and theorems refer to the paper "2-Visibility Drawings of Planar Graphs".
"""
