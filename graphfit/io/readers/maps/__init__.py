"""Readers of maps and polygons.

Every source becomes a ``features.Layer``. Text files go through ``map_texts``, which tells their
format from their start and passes on to ``kml`` or, by way of ``features``, to ``topojson``.
Shapefiles and GeoPackages go through ``gis``, and Python objects through ``features.layer_of``.
``layers`` picks one layer of a file, and ``crs`` reads its coordinate system.

``shapes`` then makes a Shapely polygon of each feature, valid or not, so that mending sees what the
file said. ``names`` gives each a key and a label, and ``placing`` joins a map that 180 degrees cuts
in two. ``io.maps`` calls these stages in turn.
"""
