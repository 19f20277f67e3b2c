"""The searches that drive the stages, each judging one stage's choices by the next one's result.

In the order in which ``solve`` calls them:

1. ``fewest_crossings.planarise`` draws the blocks of a non-planar component and joins them.
2. ``fewest_bends`` anneals the embedding, and then finds a shape and a bound. Read it first.
3. ``late_bends`` extends that to edges that are crossed before the bend of their lean.
4. ``loops_and_repeats`` tries the places that a kept embedding leaves open.
5. ``shape_variants`` compacts several shapes with equal bends. For a shape with late bends, those
   come from ``late_bend_network``.
"""
