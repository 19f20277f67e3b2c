"""The straight skeleton of a polygon.

As all sides move inward at one speed, the corners trace the skeleton; see Aichholzer, Aurenhammer,
Alberts and Gärtner, "A Novel Type of Skeleton for Polygons". ``wavefront`` simulates that, event by
event. ``skeleton.straight_skeleton``, the entry point, collects the traces into faces and tests
them. Unlike most of this layer it works in doubles, since a skeleton only guides the drawing of a
tree.
"""
