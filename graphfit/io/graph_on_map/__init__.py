"""Putting a graph on a map: the region and the position of each node.

``placing.placed_on`` is the entry point. ``coordinates`` brings the nodes' positions into the map's
system, and ``courses`` finds them at the ends of edges if need be.
A node's region is then its attribute, the region of its name or code (``region_keys``), or
the one that holds its point (``locating``). Last, parallel edges are merged into one line. Without
a graph, ``dual.placed_dual`` gives the map's own dual in the same form.
"""
