"""Putting a graph on a map: the region and the position of each node."""
