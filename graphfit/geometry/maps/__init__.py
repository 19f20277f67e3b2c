"""Maps: their regions, the doors between them, and mending them."""
