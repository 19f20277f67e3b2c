"""What all methods for clusters share.

``clustered_graph`` numbers the vertices, edges and doors, and defines an ``Arrangement``: the order
of the edges around each region. ``sketch`` holds a drawing in doubles and tests it. ``discs``
embeds a cluster with its outgoing edges in a given order, and ``tutte`` draws that embedding, after
Tutte, "How to Draw a Graph", and Floater, "Mean Value Coordinates".
"""
