"""The straight skeleton of a polygon."""
