"""The DOT language, as Graphviz's page "DOT Language" defines it.

``tokens`` cuts the text into words. ``parser.parse_dot``, the entry point, applies default
attributes, subgraphs and ``strict`` as Graphviz does. ``attributes`` then turns labels into their
text, and keeps how they were written, so that the DOT writer can give them back.
"""
