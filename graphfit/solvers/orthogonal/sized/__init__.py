"""From the coarse grid to points, where boxes, labels and frames have sizes of their own.

The shape is given, and no bend or crossing is added. The entry point is
``assembling.assemble_sized``. One ``layout.SizedLayout`` is made in these steps, which are also the
order of reading:

1. ``needs`` measures boxes and texts, and ``plan`` takes a grid drawing apart into segments.
2. ``spots`` chooses the segment and the side for each label.
3. ``lanes`` spaces the edges on each side of a box, which may enlarge it.
4. ``bodies`` makes everything a rectangle with the margins of ``spacing``, in a loose valid
   drawing.
5. ``compaction`` draws that together, one axis at a time.

Before that, ``shape_search`` uses rough layouts to choose among the shapes with equal bends.
"""
