"""The picture of a conflict: close up, with the reason on the map."""
