"""Deciding one vertex per region on polygons of any shape: the barrier model."""
