"""Replaying the proofs that a problem has no fitting. docs/checking.md has their formats.

The entry point is ``kinds.proof_failures``, which picks a module by the certificate's kind.
``obstructions`` has the short proofs. The others work alike: they derive or verify each clause from
the geometry, and ``checks.rup`` then replays the refutation by unit propagation, after Goldberg and
Novikov, "Verification of Proofs of Unsatisfiability for CNF Formulas".

Read ``door_proofs`` first, and then ``part_proofs``, ``door_orders`` and ``orientation_proofs``.
``barrier_proofs`` is the longest, and rests on ``tilings`` and ``barrier_rooms``. ``minimality``
checks that a conflict has no region to spare.
"""
