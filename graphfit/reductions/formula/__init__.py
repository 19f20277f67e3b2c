"""The first stage: from a planar formula to a rectilinear layout.

``requirements`` refuses what is not planar 3-SAT, and ``layouts`` says what a layout is.
``ordering.find_layout``, the entry point, looks for one. Where there is none, ``rewiring`` makes an
equisatisfiable formula that has one.

Planar 3-SAT is from Lichtenstein, "Planar Formulae and Their Uses", and its rectilinear form from
Knuth and Raghunathan, "The Problem of Compatible Representatives".
"""
