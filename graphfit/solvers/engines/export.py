"""CP-SAT models and flow networks as linear programs, to inspect them or hand them on."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from graphfit.models.formal import LinearProgram, Row, Variable

if TYPE_CHECKING:
    from graphfit.solvers.engines.flow import FlowNetwork


class Families:
    """Remembers where each named family of a CP-SAT model's constraints ends."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._ends: list[tuple[str, int]] = []

    def close(self, name: str) -> None:
        """Give this name to the constraints added since the last one."""
        self._ends.append((name, len(self._model.proto.constraints)))

    def linear_program(self) -> LinearProgram:
        """The same model, with a big M for each linear constraint that has a condition."""
        proto, program, start = self._model.proto, LinearProgram(), 0
        for index, variable in enumerate(proto.variables):
            domain = list(variable.domain)
            program.variables[f"v{index}"] = Variable(domain[0], domain[-1], integer=True)
        for name, end in self._ends:
            rows = program.families.setdefault(name, [])
            for index in range(start, end):
                rows += _rows(proto.constraints[index], program.variables)
            start = end
        if proto.has_objective():
            terms = zip(proto.objective.vars, proto.objective.coeffs, strict=True)
            program.objective = {f"v{index}": weight for index, weight in terms}
        return program


def network_program(network: "FlowNetwork") -> LinearProgram:
    """A variable for each arc, and a row for each node."""
    program = LinearProgram()
    balances: list[dict[str, float]] = [{} for _ in network.supplies]
    arcs = zip(*(column.tolist() for column in network[:4]), strict=True)
    for number, (tail, head, capacity, cost) in enumerate(arcs):
        name = f"f{number}"
        program.variables[name], program.objective[name] = Variable(0, capacity), cost
        balances[tail][name], balances[head][name] = 1, -1
    supplies = network.supplies.tolist()
    program.families["conservation"] = [
        Row(terms, "==", supply) for terms, supply in zip(balances, supplies, strict=True)
    ]
    return program


def side_by_side(programs: Sequence[LinearProgram]) -> LinearProgram:
    """Independent programs as one, whose objective is the sum of theirs."""
    whole = LinearProgram()
    for number, program in enumerate(programs):

        def renamed(entries: dict[str, Any], prefix: str = f"c{number}_") -> dict[str, Any]:
            return {prefix + name: value for name, value in entries.items()}

        whole.variables |= renamed(program.variables)
        whole.objective |= renamed(program.objective)
        for family, rows in program.families.items():
            whole.families.setdefault(family, []).extend(
                r._replace(terms=renamed(r.terms)) for r in rows
            )
    return whole


def _rows(constraint: Any, variables: dict[str, Variable]) -> Iterator[Row]:
    # A negative literal -i - 1 stands for 1 - v_i. Each row below says: the terms sum to at least.
    excuses = [-literal - 1 for literal in constraint.enforcement_literal]
    if constraint.has_bool_or():
        yield _at_least([(x, 1) for x in (*constraint.bool_or.literals, *excuses)], 1)
    elif constraint.has_bool_and():
        yield from (
            _at_least([(x, 1) for x in (own, *excuses)], 1) for own in constraint.bool_and.literals
        )
    elif constraint.has_at_most_one():
        yield _at_least([(x, -1) for x in constraint.at_most_one.literals], -1)
    elif constraint.has_exactly_one():
        yield _at_least([(x, 1) for x in constraint.exactly_one.literals], 1)._replace(
            relation="=="
        )
    else:
        linear = constraint.linear
        low, high = linear.domain
        for sign, limit in ((1, low), (-1, -high)):
            terms = [
                (index, sign * weight)
                for index, weight in zip(linear.vars, linear.coeffs, strict=True)
            ]
            least = sum(min(weight * end for end in variables[f"v{i}"][:2]) for i, weight in terms)
            if least < limit:
                yield _at_least([*terms, *((x, limit - least) for x in excuses)], limit)


def _at_least(terms: Sequence[tuple[int, float]], limit: float) -> Row:
    weights: dict[str, float] = {}
    for literal, weight in terms:
        name = f"v{max(literal, -literal - 1)}"
        weights[name] = weights.get(name, 0) + (weight if literal >= 0 else -weight)
        limit -= weight * (literal < 0)
    return Row(weights, ">=", limit)
