"""Readers of maps and polygons."""
