"""Fitting as many edges as possible, and drawing the others beside them."""
