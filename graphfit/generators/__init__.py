"""Random and named maps, graphs and formulas."""
