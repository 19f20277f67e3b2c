"""The combinatorial stages: ``cycles`` turns edges back, ``ranking`` gives ranks, and ``search``
orders the ``blocks`` from left to right with the moves of ``sifting``. ``rows`` runs them all.
"""
