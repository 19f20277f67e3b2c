"""Searching for positions on regions of any shape."""
