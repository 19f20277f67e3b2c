"""Drawing a tree or a forest evenly inside a polygon, on a grid. The entry point is
``solve.solve``.

``grid_step`` chooses the grid if none is given. ``exact`` maximises the smallest distance between
nodes by SAT, and proves its verdicts, for a few dozen nodes at most. ``heuristic`` has the three
methods that anneal. ``solve`` chooses between them and refines a grid that is too coarse, and
``outcomes`` words the result.

The problem is from Bagheri and Razzazi, "Drawing Free Trees on 2D Grids Which are Bounded by Simple
Polygons".
"""
