"""Planarity, embeddings and canonical orders.

Read ``plane`` first, for darts and the one type of plane graph. ``planarity.embed`` finds an
embedding, after Brandes, "The Left-Right Planarity Test", and ``kuratowski`` a proof that there is
none. ``canonical`` triangulates and orders the vertices, after de Fraysseix, Pach and Pollack, "How
to Draw a Planar Graph on a Grid", and Kant and He, "Regular Edge Labeling of 4-Connected Plane
Graphs and Its Applications in Graph Drawing Problems".
"""
