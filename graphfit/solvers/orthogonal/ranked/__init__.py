"""Topology and shape for a diagram that flows. The entry point is ``layout.ranked_drawing``.

Ranks and an order within them take the place of the planarisation, and of Tamassia's network. The
sizes of boxes and texts, the compaction by min-cost flow and the packing are those of ``sized``.

1. ``piece`` cuts the problem into parts, each turned so that it flows down the page.
2. ``order`` gives each node a rank and each long edge a column, and orders them left to right.
3. ``geometry`` puts the ends of edges on the sides of boxes, and finds x and then y.

Within this package x runs across the flow and y along it, downward. An edge is straight but for a
*jog* sideways below its upper end and another above its lower end, so it has four bends at most,
unless a port or a knot among jogs forces more.

The stages are those of Sugiyama, Tagawa and Toda, "Methods for Visual Understanding of Hierarchical
System Structures". Ranks and x are the linear programs of Gansner, Koutsofios, North and Vo, "A
Technique for Drawing Directed Graphs".
"""
