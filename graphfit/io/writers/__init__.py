"""A writer per output format."""
