"""Graphs in JSON.

``graphs`` tells the dialects apart, and reads lists of nodes and links and trees of nested
children. ``elk`` reads the Eclipse Layout Kernel's, whose ``children`` are the nodes of a group and
not those of a tree. ``members`` finds an object's members however they are spelled.
"""
