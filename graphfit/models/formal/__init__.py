"""Clauses and linear programs, and the models that are written in them.

``forms`` has the two forms, ``Cnf`` and ``LinearProgram``, and ``FormalModel``, by which a result
hands either out. Each other module states one model and says why every drawing satisfies it:
``door_model`` and ``orientation_model`` for positions on a map, ``order_model`` for the order of
edges in doors, ``minmax`` for balancing, and ``tree_placement`` for trees on a grid.
"""

from graphfit.models.formal.forms import (
    Clause,
    ClauseModel,
    Cnf,
    FormalModel,
    LinearProgram,
    ProgramModel,
    Row,
    Variable,
    binary,
)

__all__ = [
    "Clause",
    "ClauseModel",
    "Cnf",
    "FormalModel",
    "LinearProgram",
    "ProgramModel",
    "Row",
    "Variable",
    "binary",
]
