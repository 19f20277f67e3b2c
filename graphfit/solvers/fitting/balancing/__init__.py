"""Choosing the cuts that share a cluster out between the two halves of an L."""
