"""The third stage: proving what the reduction's gadgets do.

``lemmas`` states them as ``Gadget`` objects, and ``instance_lemmas`` states them again at the
lengths of one map. ``parts`` offers them bare, to build with. ``ranges`` bounds where each vertex
can lie, with the help of ``free_space``.
"""
