"""From what a file or a NetworkX graph says to the looks and groups of a diagram.

Graphviz's attribute names are the common language, and there are two stages.

1. While a file is read, ``yed``, ``gml_graphics`` and ``cytoscape`` translate its graphics into
   those names, and ``dot_labels`` and ``html_labels`` parse labels into the rows of ``fields``.
   All that a NetworkX graph has no place for travels with it as ``remarks``.
2. ``collecting.described``, the entry point, makes a ``Diagram`` of any graph. ``items`` merges
   each item's attributes with the remark on it, ``styles`` makes a look of them with ``colours``
   and ``vocabulary``, and ``grouping`` nests the groups. ``ranking`` reads ranks and ports.

Both stages name what pictures will leave out, in dictionaries that serve as ordered sets, so that
one note can tell it all.
"""
