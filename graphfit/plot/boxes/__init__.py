"""Pictures of orthogonal and visibility drawings, whose nodes are boxes.

1. ``page.page_of`` turns a result into a ``Page`` in points. For a visibility drawing, which is
   in grid cells, ``visibility_spacing`` first makes room for the texts. DOT and GraphML are
   written from the page.
2. ``marks.marks`` turns the page into polygons, lines and text, with the shapes of ``outlines``
   and the edge ends of ``routes``. Matplotlib, TikZ and the interactive page all paint those.
3. ``draw.scene``, the entry point, paints them with Matplotlib. ``infeasible`` shows why a result
   has no drawing.
"""
