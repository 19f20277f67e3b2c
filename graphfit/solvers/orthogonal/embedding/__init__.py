"""The topology stage: a connected graph as a plane graph, with a vertex at each crossing.

``planarisation`` has that type and splits a graph into components; read it first. ``crossings``
draws a non-planar block with few crossings. ``local_search`` picks an initial embedding and anneals
over the others, for any cost. ``parallel_pairs`` serves one special case of a cap on bends. The
stage is driven by ``minimise.fewest_crossings.planarise`` and ``minimise.fewest_bends``.
"""
