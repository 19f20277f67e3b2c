"""The necessary conditions for fitting a clustered graph, which hold with bends too.

The entry point is ``examination.Examination``. It tests that each edge has a door, that the graph
is planar, and that each cluster can have its outgoing edges on its outside. Then ``intervals`` says
which orders of those edges a cluster allows, and ``door_orders`` finds an order in every door that
suits all clusters. The constructions start from that order. A failure is a certificate, unless the
map leaves the order of doors open. ``theorems`` says which of the paper's sufficient conditions
hold.
"""
