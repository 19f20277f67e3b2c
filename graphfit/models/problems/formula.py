"""A Boolean formula in conjunctive normal form."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Formula:
    """Clauses over the variables 1 to ``variables``.

    Attributes
    ----------
    clauses
        The literals of each clause, as written; ``-v`` is the negation of variable ``v``.
    lines
        For a formula from a file, the line on which each clause starts.
    """

    variables: int
    clauses: tuple[tuple[int, ...], ...]
    lines: tuple[int, ...] = field(default=(), compare=False)
