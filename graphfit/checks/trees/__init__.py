"""Checks of trees in polygons: the drawing on its grid, and the proofs that there is none."""
