"""The fewest bends over all embeddings of a planar graph. Start at ``proving.Prover``.

Every edge end beyond the fourth at a vertex leans, and has a bend of its own. So a vertex of degree
*d* has *d* - 4 *spare* leans, which are counted once and for all. What remains is the *excess* of a
set of edges: its bends, less those that are spare leans. The excesses of disjoint sets add up to no
more than that of the whole, and trees that hang on the rest have none.

``parts`` cuts a graph into such sets: short cycles, then blocks, then larger unions. The first need
no search. For the others, ``search`` is a branch and bound that adds one ear after another in every
planar way. Its bound is the flow of ``partial_flow`` on what is placed so far, plus the excess of
the smaller parts that are still untouched. The tree of the search, with the dual of the flow at
each leaf, is the certificate that ``checks.boxes.all_embeddings`` replays.
"""
