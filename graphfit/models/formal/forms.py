"""Formal models in the two forms that other solvers read: CNF and integer linear programs."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from graphfit.models.tables import text_table
from graphfit.models.wording import counted

Clause: TypeAlias = Sequence[int]


@dataclass(repr=False)
class Cnf:
    """Clauses in named families. A literal is a variable's number, negative for its negation.

    Attributes
    ----------
    variables
        How many there are; they are numbered from 1.
    families
        The clauses of each kind of constraint.
    comments
        Lines for the head of a DIMACS file.
    choices
        For the families made by ``exactly_one``, their groups of variables.

    Examples
    --------
    >>> cnf = Cnf(2, {"differ": [[1, 2], [-1, -2]]})
    >>> cnf.clauses
    [[1, 2], [-1, -2]]
    """

    variables: int = 0
    families: dict[str, list[Clause]] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    choices: dict[str, list[range]] = field(default_factory=dict)

    def __repr__(self) -> str:
        return _outline(f"CNF with {counted(self.variables, 'variable')}", "Clauses", self.families)

    @property
    def clauses(self) -> list[Clause]:
        """All clauses, family by family."""
        return [clause for family in self.families.values() for clause in family]

    def new_variables(self, count: int) -> range:
        """Reserve some fresh variables."""
        self.variables += count
        return range(self.variables - count + 1, self.variables + 1)

    def exactly_one(self, family: str, count: int) -> range:
        """Fresh variables of which exactly one is true, by a sequential counter."""
        options, so_far = self.new_variables(count), self.new_variables(count)
        clauses = self.families.setdefault(family, [])
        self.choices.setdefault(family, []).append(options)
        clauses.append(list(options))
        clauses += [[-option, seen] for option, seen in zip(options, so_far, strict=True)]
        for seen, option, next_seen in zip(so_far, options[1:], so_far[1:], strict=False):
            clauses += [[-seen, next_seen], [-seen, -option]]
        return options


class Variable(NamedTuple):
    """A bounded variable of a linear program."""

    low: float
    high: float
    integer: bool = False


class Row(NamedTuple):
    """A linear constraint: coefficients by variable name, a relation and a constant."""

    terms: dict[str, float]
    relation: Literal["<=", "==", ">="]
    constant: float


@dataclass(repr=False)
class LinearProgram:
    """A mixed integer program.

    Attributes
    ----------
    variables
        By name: ``low``, ``high``, and whether it is an ``integer``.
    families
        The rows of each kind of constraint: ``terms``, ``relation`` and ``constant``.
    objective
        The coefficients of the sum to minimise.

    Examples
    --------
    >>> LinearProgram.of(Cnf(2, {"implies": [[-1, 2]]})).families["implies"]
    [Row(terms={'b1': -1, 'b2': 1}, relation='>=', constant=0)]
    """

    variables: dict[str, Variable] = field(default_factory=dict)
    families: dict[str, list[Row]] = field(default_factory=dict)
    objective: dict[str, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        integers = sum(variable.integer for variable in self.variables.values())
        title = (
            f"Linear program with {counted(len(self.variables), 'variable')}, {integers:,} integer"
        )
        return _outline(title, "Rows", self.families)

    @classmethod
    def of(cls, cnf: Cnf) -> "LinearProgram":
        """The same clauses over binaries named by ``binary``."""
        variables = {binary(v): Variable(0, 1, integer=True) for v in range(1, cnf.variables + 1)}
        families = {
            name: [
                Row(dict.fromkeys(map(binary, group), 1), "==", 1) for group in cnf.choices[name]
            ]
            if name in cnf.choices
            else [_clause_row(clause) for clause in clauses]
            for name, clauses in cnf.families.items()
        }
        return cls(variables, families)


class FormalModel(ABC):
    """What a result's ``model`` offers. It prints as its size and its families of constraints.

    Examples
    --------
    >>> import graphfit, networkx
    >>> model = graphfit.orthogonal(networkx.cycle_graph(3)).model
    >>> model.cnf(), list(model.linear_program().families)
    (None, ['full_circles', 'closed_faces', 'leans', 'caps'])
    """

    def __repr__(self) -> str:
        return repr(self.cnf() or self.linear_program())

    def cnf(self) -> Cnf | None:
        """The model as clauses, if it has that form."""
        return None

    @abstractmethod
    def linear_program(self) -> LinearProgram:
        """The model as an integer program."""


class ClauseModel(FormalModel):
    """A formal model that is nothing but clauses, which are made when they are asked for."""

    def __init__(self, build: Callable[[], Cnf]) -> None:
        self._build = build

    def cnf(self) -> Cnf:
        """The clauses."""
        return self._build()

    def linear_program(self) -> LinearProgram:
        """The clauses as rows over binaries."""
        return LinearProgram.of(self.cnf())


class ProgramModel(FormalModel):
    """A formal model that is an integer program, which is made when it is asked for."""

    def __init__(self, build: Callable[[], LinearProgram]) -> None:
        self._build = build

    def linear_program(self) -> LinearProgram:
        """The program."""
        return self._build()


def binary(variable: int) -> str:
    """The name of a Boolean variable in a linear program."""
    return f"b{variable}"


def _outline(title: str, noun: str, families: Mapping[str, Sized]) -> str:
    rows = [("Family", noun), *((name, len(family)) for name, family in families.items())]
    return f"{title}\n{text_table(rows)}"


def _clause_row(clause: Clause) -> Row:
    terms: dict[str, float] = {}
    for literal in clause:
        name = binary(abs(literal))
        terms[name] = terms.get(name, 0) + (1 if literal > 0 else -1)
    return Row(terms, ">=", 1 - sum(literal < 0 for literal in clause))
