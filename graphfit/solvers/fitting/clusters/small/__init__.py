"""Two searches for small clustered instances that no construction covers.

``orientation_sat.OrientationSearch`` comes first. SAT chooses how each triple of points turns, in
the model of ``models.formal.orientation_model``, and ``orientation_repair`` tries to draw that. It
finds fittings with thin triangles, and it can refute. ``grid_search.GridSearch`` comes last. It
proves nothing, but it takes more vertices, and it sees the true shape of a region where the other
sees only the hull.
"""
