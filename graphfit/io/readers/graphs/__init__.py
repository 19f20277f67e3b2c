"""Readers of graphs and trees."""
