"""How a fitting problem is to be solved."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal, TypeAlias, get_args

from graphfit.errors import InputError
from graphfit.solvers.engines.clauses import Engine

Method: TypeAlias = Literal["auto", "sat", "ilp", "construct"]
BendMethod: TypeAlias = Literal["fewest", "one", "two"]


@dataclass(frozen=True)
class Options:
    """The arguments of ``fit_map`` that choose a method, and leave the problem as it is.

    ``solver`` holds the argument ``method``.
    """

    solver: str = "auto"
    bend_method: str = "fewest"
    shrink: bool = True
    effort: float = 1.0

    def __post_init__(self) -> None:
        effort = self.effort
        if isinstance(effort, bool) or not isinstance(effort, Real) or not effort >= 0:
            raise InputError(f"the effort must be a number from 0 up, not {effort!r}")
        for name, value, known in (
            ("method", self.solver, get_args(Method)),
            ("bend method", self.bend_method, get_args(BendMethod)),
        ):
            if value not in known:
                raise InputError(f"unknown {name} {value!r}; choose from {', '.join(known)}")

    @property
    def engine(self) -> Engine:
        """The engine for whichever formal model comes up."""
        return "ilp" if self.solver == "ilp" else "sat"
