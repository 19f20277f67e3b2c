"""Random planar formulas."""

import random
from itertools import pairwise

from graphfit.errors import InputError


def random_planar_formula(
    variables: int, clauses: int, *, widths: tuple[int, ...] = (1, 2, 3), seed: int = 0
) -> list[list[int]]:
    """Clauses that nest above and below a hidden order of the variables, with random signs.

    Each clause is drawn into one face of the layout so far, and takes its variables from those on
    that face. So no two clauses cross, and the formula is planar.

    Parameters
    ----------
    variables, clauses
        How many there are. A variable may stay unused.
    widths
        Each clause's number of variables is drawn from these, and is less where no more fit.
    seed
        Fixes the random choices.

    Examples
    --------
    >>> len(random_planar_formula(4, 6, seed=1))
    6
    """
    if variables < 1 or clauses < 0 or not widths or not set(widths) <= {1, 2, 3}:
        raise InputError("a formula needs at least 1 variable, and clause widths from 1 to 3")
    rng = random.Random(seed)
    order = rng.sample(range(1, variables + 1), variables)
    # The variables on each face. At first the faces are the two half-planes.
    faces, formula = [order, list(order)], []
    for _ in range(clauses):
        width = rng.choice(widths)
        # The tiny weight lets a smaller face be chosen where none is large enough.
        weights = [max(0, len(face) - width + 1) + 1e-9 for face in faces]
        face = faces.pop(rng.choices(range(len(faces)), weights)[0])
        picks = sorted(rng.sample(range(len(face)), min(width, len(face))))
        formula.append([rng.choice((1, -1)) * face[pick] for pick in picks])
        faces += [face[a : b + 1] for a, b in pairwise(picks)]
        faces.append(face[: picks[0] + (len(picks) > 1)] + face[picks[-1] :])
    return formula
