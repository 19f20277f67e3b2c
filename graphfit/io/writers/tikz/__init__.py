"""Drawings as TikZ, for a LaTeX that has no other package.

``document`` has the entry points, for a picture to include and for a whole document. The task's
record picks ``boxes`` or ``maps`` to fill a ``picture.TikzPicture``, which keeps within TeX's
limits. ``text`` escapes what users wrote.
"""
