"""From what a file or a NetworkX graph says to the looks and groups of a diagram."""
