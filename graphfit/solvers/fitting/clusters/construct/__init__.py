"""The constructions of Alam, Kaufmann, Kobourov and Mchedlidze, "Fitting Planar Graphs on Planar
Maps".

There are two, and both start from the order of edges that the diagnosis found.

- Lemma 3 and Theorem 3 put the ends of outgoing edges along their doors. The entry point is
  ``perimeter.Perimeter``, and ``one_cluster`` draws each cluster. In an L, a T or a Z,
  ``corner_assignment`` gives the corners their vertices, and ``cutting`` divides the inside into
  convex pieces.
- Lemma 4 fits the cluster graph, which has one vertex for each cluster, and blows each point up.
  The entry point is ``cluster_graph.blown_up``, and ``blow_up`` does the work.

Where the paper says "close enough" or "small enough", these halve a distance until the sketch is
valid. So they are also tried outside the theorems' conditions, and give None if they fail.
"""
