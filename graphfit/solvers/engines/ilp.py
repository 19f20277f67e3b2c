"""HiGHS to solve linear programs, and PuLP 3 or 4 to write them."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from graphfit.models.formal import LinearProgram
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.worker import Worker

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[np.float64]"


def solve_program(
    program: LinearProgram, deadline: Deadline, *, seed: int = 0
) -> dict[str, float] | None:
    """The best values found, or None if HiGHS finds none: a floating-point verdict, not a proof.

    Raises ``OutOfTimeError`` if the deadline comes first. Threads may call this side by side.
    """
    import highspy

    deadline.check()
    highs = highspy.Highs()
    highs.silent()
    if highs.passModel(_highs_model(program, deadline)) == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused its model")
    options = {"time_limit": min(deadline.remaining, 1e9), "random_seed": seed}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    _run(highs)
    if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
        raise OutOfTimeError
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    return dict(zip(program.variables, highs.getSolution().col_value[1:], strict=True))


def row_duals(
    costs: Floats, matrix: Any, lows: Floats, highs: Floats, deadline: Deadline
) -> "Floats | None":
    """The duals of the cheapest ``x >= 0`` whose product with a CSR matrix is within the bounds.

    None if there is no such ``x``, or if the deadline comes first.
    """
    import highspy
    import numpy as np

    solver, count = highspy.Highs(), len(costs)
    solver.silent()
    solver.addVars(count, np.zeros(count), np.full(count, math.inf))
    solver.changeColsCost(count, np.arange(count), costs)
    solver.addRows(len(lows), lows, highs, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    solver.setOptionValue("time_limit", min(deadline.remaining, 1e9))
    _run(solver)
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.array(solver.getSolution().row_dual)


def small_optimum(
    costs: Floats,
    columns: tuple[Any, Any, Floats],
    limits: Floats,
    bounds: Floats,
    deadline: Deadline,
) -> "tuple[Floats, Floats] | None":
    """The cheapest ``x`` within its two columns of bounds whose rows are at most their limits.

    ``columns`` are the starts, rows and values of a CSC matrix. The duals of the rows come second.
    This is for thousands of programs that take milliseconds, on which SciPy's ``linprog`` spends
    twice as long as the solver. None if there is no such ``x``, or if the deadline comes first.
    """
    import highspy
    import numpy as np

    solver, count = highspy.Highs(), len(costs)
    solver.silent()
    solver.setOptionValue("presolve", "off")
    solver.setOptionValue("time_limit", min(deadline.remaining, 1e9))
    solver.addRows(
        len(limits), np.full(len(limits), -math.inf), limits, 0, [0] * len(limits), [], []
    )
    solver.addCols(count, costs, *bounds.T, len(columns[2]), *columns)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    solution = solver.getSolution()
    return np.array(solution.col_value), np.array(solution.row_dual)


def _run(highs: Any) -> None:
    """Solve. The ``startSolve`` of highspy has a thread too, but all instances share one lock."""

    def solve() -> None:
        highs.run()
        highs.resetGlobalScheduler(False)  # That of this thread, whose end might wait for it.

    highs.HandleUserInterrupt = True
    Worker(highs.cancelSolve).finish(solve)


def _highs_model(program: LinearProgram, deadline: Deadline) -> Any:
    """Column 0 is fixed at 0, as HiGHS judges no model without columns. The variables follow."""
    import highspy

    column = {name: number for number, name in enumerate(program.variables, start=1)}
    lows, highs, starts = [], [], [0]
    columns: list[int] = []
    values: list[float] = []
    for rows in program.families.values():
        for terms, relation, constant in rows:
            deadline.check()
            lows.append(-math.inf if relation == "<=" else constant)
            highs.append(math.inf if relation == ">=" else constant)
            columns += map(column.__getitem__, terms)
            values += terms.values()
            starts.append(len(columns))
    model, variables = highspy.HighsLp(), program.variables.values()
    model.num_col_, model.num_row_ = len(column) + 1, len(lows)
    model.col_cost_ = [0, *(program.objective.get(name, 0) for name in column)]
    model.col_lower_ = [0, *(variable.low for variable in variables)]
    model.col_upper_ = [0, *(variable.high for variable in variables)]
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    model.integrality_ = [kinds[0], *(kinds[variable.integer] for variable in variables)]
    model.row_lower_, model.row_upper_ = lows, highs
    matrix = model.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = starts, columns, values
    return model


def program_text(program: LinearProgram, kind: Literal["lp", "mps"]) -> str:
    """The program as an LP or MPS file."""
    import tempfile

    problem = _pulp_problem(program)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model.{kind}")
        (problem.writeLP if kind == "lp" else problem.writeMPS)(str(path))
        return path.read_text()


def _pulp_problem(program: LinearProgram) -> Any:
    import pulp

    problem = pulp.LpProblem("graphfit", pulp.LpMinimize)
    variables = {
        name: problem.add_variable(name, low, high, "Integer" if integer else "Continuous")
        for name, (low, high, integer) in program.variables.items()
    }
    # File formats have no way to write a row or an objective without a variable.
    zero = problem.add_variable("zero", 0, 0)

    def total(terms: dict[str, float]) -> Any:
        return pulp.lpSum([variables[name] * k for name, k in terms.items() if k] or [zero])

    problem += total(program.objective)
    for family, rows in program.families.items():
        for number, (terms, relation, constant) in enumerate(rows):
            left = total(terms)
            if relation == "==":
                row = left == constant
            else:
                row = left >= constant if relation == ">=" else left <= constant
            problem += row, f"{family}_{number}"
    return problem
