"""The compiled annealer that all heuristic methods share."""
