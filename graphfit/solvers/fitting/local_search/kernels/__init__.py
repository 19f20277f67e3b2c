"""The compiled inner loops. They allocate nothing, and what they accept is exactly valid."""
