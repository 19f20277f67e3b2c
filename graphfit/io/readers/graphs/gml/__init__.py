"""GML, after Himsolt, "GML: A Portable Graph File Format".

``blocks`` parses the syntax into nested keys and values. ``parser.parse_gml``, the entry point,
reads those as yEd, OGDF and igraph mean them. NetworkX gives the same keys other meanings, so its
files go to ``networkx_dialect``.
"""
