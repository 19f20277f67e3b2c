"""The picture of a conflict: close up, with the reason on the map.

``scenes`` is the entry point. A proof about edges at fault is a chart with a caption. A proof that
narrows rooms is split into ``cases``; ``panels`` arranges the first few, and ``painting`` shows
each at its contradiction. ``margins`` adds the legend and a small map that locates the view.
"""
