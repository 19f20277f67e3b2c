"""Readers of graphs and trees.

Read ``graph_formats`` first: it has a record for each format, by which ``recognising`` tells a
file's. The parser lists the file's graphs, of which ``choosing`` picks one. For that it fills a
``draft.Draft`` with nodes, edges, groups and graphics in file order.
``Draft.finish`` then finds labels, regions and positions in the same way for all formats, and
builds the NetworkX graph.

NetworkX reads several of these formats too. The parsers here also keep groups and graphics, take
the dialects of other programs, name the line of an error, and need no recursion for deep files.
"""
