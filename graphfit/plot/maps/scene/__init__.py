"""What the picture of a map or a polygon shows, as plain data in the map's coordinates.

Every colour, width, dash and fading is decided here, once. Matplotlib, TikZ and the interactive
page only render it. Read ``marks`` first, which has the records. ``fitting`` and ``trees`` fill
them from a result, and ``regions`` tints a map or colours a reduction's gadgets. Widths depend on
how large the picture is drawn, so ``sizes`` works them out for a given scale, and ``legend`` says
what they and the colours mean.
"""
