"""Readers of graphs and trees.

Read ``graph_formats`` first: it has a record for each format, and recognises a file. The format's
parser fills a ``draft.Draft`` with nodes, edges, groups and graphics in file order.
``Draft.finish`` then finds labels, regions and positions in the same way for all formats, and
builds the NetworkX graph.

NetworkX reads several of these formats too. The parsers here also keep groups and graphics, take
the dialects of other programs, name the line of an error, and need no recursion for deep files.
"""
