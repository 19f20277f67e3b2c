"""The third stage: proving what gadgets do, over the real plane.

Start at ``gadgets.Gadget``. Its ``truth_tables`` become ``cases``, each a fitting problem whose
vertices have exact ``confinements``. The checked results are gathered as ``claims``. ``lemmas``
states the reduction's own gadgets, and ``instance_lemmas`` states them again at the lengths of one
map. ``ranges`` bounds where each vertex can lie, with the help of ``free_space``.
"""
