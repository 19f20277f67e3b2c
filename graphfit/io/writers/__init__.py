"""A writer for each output format.

``io.outputs`` is the entry point, and picks a writer by the file's ending. A function
``result_<format>`` returns the content and leaves the file to its caller.

- For GIS: ``geojson`` makes the rows, which ``geopackage``, ``geodataframes`` and ``maps`` share.
- For editors of diagrams: ``dot`` and ``graphml``, which share ``exports``.
- For papers: ``tikz``, and ``pictures`` for what Matplotlib draws.
- For other solvers and proof checkers: ``formal_models``.
- For the map of a formula: ``reductions``.
"""
