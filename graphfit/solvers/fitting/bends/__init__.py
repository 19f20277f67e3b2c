"""Fitting with bends."""
