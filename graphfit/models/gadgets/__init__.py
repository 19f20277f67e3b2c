"""Gadgets as plain data, for the code that must not reach a solver.

``record`` is what a gadget file holds and the check reads. ``case_tables`` is what tables and their
figures show. The ``Gadget`` that users build is in ``reductions.gadgets``.
"""
