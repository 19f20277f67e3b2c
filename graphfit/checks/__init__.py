"""Is this drawing or proof right? Decided in exact arithmetic, without any solver's code.

``report.check_result`` is the entry point. It holds a result to the ``form`` that all tasks share,
and then to the ``checker.Checker`` of its task, from ``fitting``, ``boxes`` or ``trees``. A drawing
is measured against the problem. For a proof, the checker derives the clauses from the problem
itself, and ``rup`` replays their refutation. Code here that resembles a solver's is a copy on
purpose: a fault in shared code could make a wrong answer pass.
"""
