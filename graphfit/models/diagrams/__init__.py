"""What a diagram has besides its graph: looks, texts, sizes and groups.

Start at ``diagram.Diagram``. It holds the ``looks`` that all outputs draw, and the ``originals``,
which are the input's own attributes, kept for exports. ``members`` writes both to result files.
``ranks`` and ``ports`` are what a drawing that flows is asked for besides.

A box's size is worked out in one chain: ``models.labels`` measures a line by a fixed table,
``wrapping`` breaks long lines, ``contents`` puts an outline around the text, and ``sizes`` adds the
given and the least sizes. Solvers, checks, pictures and exports all use that chain. It loads no
font and measures in integers, so a verdict is the same on every machine.
"""
