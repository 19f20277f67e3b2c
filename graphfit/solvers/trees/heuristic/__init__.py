"""The methods that draw a tree by simulated annealing. The entry point is
``pipeline.TreePipeline``.

1. Each tree is given to a part of the polygon: a ``polygon_part``, with less detail by
   ``simplifying``.
2. A start is made off the grid. For ``auto``, ``growing`` undoes the levels of ``coarsening``, and
   spreads each by ``density_flow`` and ``leaf_jumps``. For ``skeleton`` and ``anneal``, ``starts``
   uses ``skeleton_mapping`` or chance. ``routing`` leads edges round the border.
3. ``onto_grid`` moves every node and bend to a grid point.
4. ``cooling`` anneals on the grid.

All moves are those of ``annealer``; read that first, and then ``growing``. Lengths are mostly in
*units*, the distance between evenly spread nodes, so one set of weights serves every size and
level. The weights are a matter of looks and not of validity, since the check verifies every
drawing.

The papers are Bagheri and Razzazi, "Drawing Free Trees on 2D Grids Which are Bounded by Simple
Polygons", and Davidson and Harel, "Drawing Graphs Nicely Using Simulated Annealing".
"""
