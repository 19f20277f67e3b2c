"""The parsers of ``graphs`` and of ``maps``, and the ``tables`` that both may come in.

A parser returns plain data: a ``Draft`` of a graph, or a ``Layer`` of features. The
entry points in ``io.graphs`` and ``io.maps`` finish these, and add the file's name to any message.
"""
