"""One thin adapter for each solving engine, which adds a deadline, Ctrl-C and determinism.

``sat`` (with ``proof_file``), ``minisat`` and ``maxsat`` wrap PySAT, ``ilp`` wraps HiGHS, and
``clauses`` lets either solve a growing formula. ``flow`` and ``cpsat`` wrap OR-Tools, and
``export`` turns their models into linear programs for the user. ``worker`` is the thread on which
they search. ``compiling`` has Numba's decorators, and ``kernel_cache`` keeps their machine code.
"""
