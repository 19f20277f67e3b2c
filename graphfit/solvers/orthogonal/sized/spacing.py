"""Margins in points. Two things keep the sum of their margins apart."""

BOX = 10
LINE = 5
LABEL = 3
# A label is nearer to its own line than to any other.
LABEL_TO_OWN_LINE = 3
# Edges on one side of a box keep the usual distance, and on a large box spread up to the second.
LANE = 2 * LINE
WIDEST_LANE = 26
# From a box's corner to the outermost edge, and to the ends of a loop that goes round it.
CORNER = 5
LOOP_TO_CORNER = 14
