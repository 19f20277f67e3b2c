"""Gadgets: building them, and deciding what they do over the real plane.

Start at ``gadget.Gadget``. It is composed by ``outlines`` and ``joining``, and ``claimed_tables``
reads what it claims. Each combination of states is one of the ``cases``: fitting problems whose
vertices have exact ``confinements``. Their checked results are gathered as ``claims``, or with no
claim as ``truth_tables``.
"""
