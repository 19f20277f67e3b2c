"""From ordered blocks to points.

``sides`` chooses the side of its box for each end of an edge, and ``boxes`` spaces the ends along
each side. ``across`` finds x by min-cost flow, for the ``items`` of each level. ``straightening``
lets them take turns, since the best side and the best ``label_spots`` depend on x.
``jogs`` then stacks the horizontal segments, and ``along`` compacts y.
"""
