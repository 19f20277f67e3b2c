"""Checks of orthogonal and 2-visibility drawings, which share the geometry of boxes."""
