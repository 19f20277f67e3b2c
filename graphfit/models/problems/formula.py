"""A Boolean formula in conjunctive normal form."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Formula:
    """A Boolean formula in conjunctive normal form.

    Attributes
    ----------
    variables
        How many there are; they are numbered from 1.
    clauses
        The literals of each clause, as written; ``-v`` is the negation of variable ``v``.
    lines
        For a formula from a file, the line on which each clause starts.

    Examples
    --------
    >>> from graphfit import reduce_formula
    >>> reduce_formula(Formula(2, ((1, 2), (-1,)))).solve().status
    'feasible'
    """

    variables: int
    clauses: tuple[tuple[int, ...], ...]
    lines: tuple[int, ...] = field(default=(), compare=False)
