"""Drawings as DOT, with every position fixed.

``document.result_dot``, the entry point, writes the statements and all geometry. The other
attributes come from ``originals`` if the input was DOT, so that they return as they were written,
and else from ``looks``. ``syntax`` quotes and escapes them.
"""
