"""The compiled inner loops. They allocate nothing, and what they accept is exactly valid.

``sight`` tests points and segments against borders, and ``sampling`` draws points worth trying. On
these stand the three loops that ``layout.SearchState`` calls: ``untangling.untangle`` mends faulty
segments, ``linking.link`` routes one edge with bends, and ``centring.centre`` moves points away
from borders.

Numba renews its cache only when a loop's own file changes. So delete ``__pycache__`` here and in
``door_model`` after editing a function that another file calls.
"""
