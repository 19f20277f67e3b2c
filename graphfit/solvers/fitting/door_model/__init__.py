"""Deciding the door model, and certifying and centring its answers.

Read ``models.formal.door_model`` first, which defines splits, pencils and lemmas. The model is
exact for one vertex per convex region, and a relaxation of any other problem. The entry point is
``decide.decide``.

1. ``refinement`` is the loop, in integers. It takes values for the splits from ``backends``, and
   adds lemmas and splits until it has positions or the lemmas are unsatisfiable.
2. Where that is slow, ``proposals`` and ``wedge_search`` guess positions in doubles.
3. ``refutation`` turns unsatisfiable lemmas into a minimal conflict with its certificate.
4. ``centring`` moves a solution away from borders, with ``clearances`` and ``linear_systems``.

``relaxation`` applies all this to maps that are convex for the most part.
"""
