"""The metrics stage: compaction gives a shape its columns and rows, and then its points.

Read ``compaction`` first. It knows only variables and the gaps between them, and also serves
``sized`` and the visibility drawings. ``coarse_grid.on_grid`` is the entry point: it states a shape
in those terms, with each node as one point, and returns a ``GridDrawing``. ``fine_grid`` and
``fine_grid_lines`` do so for the few shapes with late bends.

``symmetries`` then turns each component, ``packing`` sets them side by side, and ``equal_boxes``
gives them boxes of one size. ``parts`` has the records that this last step shares with ``sized``.

The refinement of faces into rectangles is that of Tamassia, "On Embedding a Graph in the Grid with
the Minimum Number of Bends".
"""
