"""Checking a bound on bends that holds for every embedding. Start at ``parts.proven_bound``.

A vertex of degree *d* has at least *d* - 4 edge ends that lean, each with a bend of its own. Those
are its *spare* leans. The *excess* of some edges is their bends, less their leans at each vertex up
to its spare number. So a drawing has at least all spare leans, plus the excesses of any disjoint
sets of edges.

``parts`` reads those sets. ``cases`` goes through all plane embeddings of one, and ``prices``
values each case by the potentials that the certificate gives for it. None of the solver's code is
used: embeddings are enumerated here, and a case that the certificate leaves out fails it.
"""
