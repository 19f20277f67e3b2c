"""Moving the walls of a map of rectangles until it has a straight-line fitting.

This is the open problem of Alam et al., and docs/resizing.md has the rules. The entry point is
``solve.fit_resized``.

1. ``walls`` reads the map as walls that can move without changing its outline or its neighbours.
2. ``conflicts`` fits all edges but one of each conflict, by the exact door model.
3. ``descent`` brings one of those edges into its door, by a sequence of linear programs over the
   inequalities of ``rules``. Only walls at that edge's conflict may move.
4. ``search`` does so for each, and then takes back what it can.

The search is in doubles and local, so it proves neither that less would not do, nor that there is
no resizing. Its outcome is judged exactly.
"""
