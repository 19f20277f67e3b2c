"""Checks of orthogonal and 2-visibility drawings, which share the geometry of boxes.

The entry points are the ``CHECKER`` of ``orthogonal`` and of ``visibility``. Both start from
``geometry.BoxDrawing``, which reads sides, turns and crossings from the coordinates alone.
``sizes_and_labels`` and ``frames`` add the rules of diagrams.

A bound on bends is checked in three steps: ``drawn_faces`` recovers the planarisation,
``potentials`` reads the certificate, and ``bend_network`` works out what it proves. These trace
faces and build Tamassia's network ("On Embedding a Graph in the Grid with the Minimum Number of
Bends") a second time on purpose, so that no fault of the solver can hide in the check.
"""
