"""One thin adapter for each solving engine, which adds a deadline, Ctrl-C and determinism.

``sat`` and ``minisat`` wrap PySAT, ``ilp`` wraps HiGHS, and ``clauses`` lets either solve a growing
formula. ``flow`` and ``cpsat`` wrap OR-Tools, and ``export`` turns their models into linear
programs for the user. ``compiling`` has Numba's decorators.
"""
