"""A module per task, and the graph, formula and embedding that they hold."""
