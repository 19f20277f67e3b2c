"""Choosing the cuts that share a cluster out between the two halves of an L.

This is the balancing problem of Alam, Kaufmann, Kobourov and Mchedlidze, "Fitting Planar Graphs on
Planar Maps"; docs/clusters.md has the rules. The entry point is ``balanced.fit_balanced``. From the
bottom up: ``separators`` finds how a shortest path can divide a cluster (Lemma 5), ``tables`` keeps
each L's best cut for each pair of ends, and ``chains`` chooses ends that agree along shared doors
(Lemma 6 and Theorem 4). The paper takes the embedding as given. ``plans`` searches the orders in
the doors, and with ``embeddings`` the flips of each cluster. ``balanced`` draws the best plan by
the construction of Theorem 3, and ``cut_drawing`` spreads it.
"""
