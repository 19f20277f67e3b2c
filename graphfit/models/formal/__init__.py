"""Clauses and linear programs, and the models that are written in them."""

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
