"""Turning faulty regions into a valid map with the borders that were meant."""
