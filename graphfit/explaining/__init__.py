"""Why there is no drawing: a proof as steps that a reader can follow on the map.

``proofs.proof_steps`` is the entry point, and ``steps`` has the records that it returns. Pictures
get the steps from ``explanation``, with a graph from ``stand_ins`` to show in place of a drawing.
They import only the records, so this file must import nothing.

A certificate about doors or barriers is a list of clauses, which nobody can follow. So a second,
readable proof is found, in four stages:

1. ``pieces`` holds where a vertex can lie, exactly. ``sight`` has the one rule that narrows it, and
   ``barriers`` applies that rule where borders are in the way.
2. ``search`` finds a proof by cases.
3. ``replay`` verifies that proof, and drops the moves that it can do without.
4. ``pacing`` groups the moves into steps, and ``telling`` gives each its sentence (``words``) and
   its shapes (``shapes``, ``views``).

The other certificates are short enough to be told as they are, by ``obstructions`` for fittings and
by ``other_tasks``. No verdict rests on this package: ``checks`` replays the certificate itself.
"""
