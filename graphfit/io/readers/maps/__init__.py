"""Readers of maps and polygons.

Every source becomes a ``features.Layer``. ``sources`` asks ``gis_formats`` whether a file is for
``gis`` or ``geoparquet``. Text goes through ``map_texts``, which tells the format from its start
and passes on to ``kml``, ``geometry_tables``, ``corner_tables`` (with ``corner_columns``) or, by
way of ``features``, to ``topojson`` and ``rectangles``. Python objects go through
``features.layer_of``. ``layers`` picks one layer of a file, and ``crs`` reads its coordinate
system. ``selecting`` keeps the features with some ``properties``, and ``dissolving`` joins
namesakes.

``sizes`` refuses a text that is past a limit before it is parsed.

``shapes`` then makes a Shapely polygon of each feature, valid or not, so that mending sees what the
file said. ``names`` gives each a key and a label, and ``placing`` joins a map that 180 degrees cuts
in two. ``io.maps`` calls these stages in turn.
"""
