"""Maps: their regions, the doors between them, and mending them.

``map.Map`` is the entry point. It puts all sides into arrays (``linework``), joins corners that
miss a side only by rounding (``junctions``), and refuses overlaps. On demand it finds the shared
borders (``doors``) and those that are narrowly missed (``gaps``). ``stretches`` orders the doors
around a region.

Reading uses ``geographic`` and ``antimeridian`` for longitudes and ``mending`` for faulty regions,
and records what it did in a ``provenance``. Solvers cut single regions up with ``trapezoids`` and
``triangulation``, and place points along an outline with ``measured_border``.
"""
