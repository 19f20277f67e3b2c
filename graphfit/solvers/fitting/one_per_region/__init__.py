"""Fitting one vertex per region with straight edges.

Edges that keep to their two regions cannot cross here, so each edge constrains only its own two
ends. The entry point is ``solve.fit_single``. It hands convex regions to the door model. For others
it tries that model as a relaxation, and then ``non_convex`` runs the local search and the barrier
model.

``one_cycle`` needs no solver. It is the first step of Lemma 4 in Alam, Kaufmann, Kobourov and
Mchedlidze, "Fitting Planar Graphs on Planar Maps", and serves the method ``construct`` and the
blow-up of clusters.
"""
