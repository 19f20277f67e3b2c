"""From ordered blocks to points.

``sides`` chooses the side of its box for each end of an edge, and ``boxes`` spaces the ends along
each side. ``across`` finds x by min-cost flow, and the three take turns, since the best side
depends on x. ``jogs`` then stacks the horizontal segments, and ``along`` compacts y.
"""
