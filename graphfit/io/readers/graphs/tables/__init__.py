"""Graphs from rows of cells, which ``readers.tables`` splits.

``edges.parse_edges`` reads an edge table or a bare edge list; ``headers`` decides whether its first
row is a header, a title or already an edge. It passes on ``matrices`` with names along both sides,
``trips`` between coordinates, and ``lines``, which any layer of a GIS may hold too.
``nodes.add_node_table`` puts the rows of a second table on the nodes of a graph in any format.
"""
