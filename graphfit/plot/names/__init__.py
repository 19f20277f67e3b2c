"""Where names go on a map or a tree, for Matplotlib and TikZ alike. Lengths are in points.

This is point-feature label placement, done greedily. ``label`` has the records, and ``page_growth``
chooses a page on which most names can lie at their points. ``candidates`` prices the places around
each point by the drawing alone. ``placer.place``, the entry point, gives each name its cheapest
place that ``occupancy`` still has free. What finds no room goes into the ``key``.
``draw.write_names`` runs the placer for Matplotlib's axes, and paints the outcome.
"""
