"""The second stage: from a layout to a map, and from an assignment to a fitting.

Read ``blueprint`` first, for the gadgets and how they work, and then ``fillers``, for the
rectangles between them. ``assembly``, the entry point, puts both together for a formula.
``witness`` constructs the fitting of a satisfying assignment, and ``switches`` reads the assignment
in a fitting and lets the widget change it.
"""
