"""The two ways of choosing a value for every split of a door model: SAT and ILP."""

from collections.abc import Collection, Sequence
from typing import Literal, Protocol

from graphfit.models.formal import binary
from graphfit.models.formal.door_model import DoorModel, Lemma
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines.ilp import solve_program
from graphfit.solvers.engines.sat import SatEngine


class Chooser(Protocol):
    """Follows a growing model and satisfies its clauses."""

    def choose(self, deadline: Deadline) -> Sequence[bool] | None:
        """A value for each split, in order, or None if there seems to be none."""

    def prefer(self, literals: Sequence[int]) -> None:
        """Take these values unless the clauses forbid it."""


class SatChooser:
    """Chooses with an incremental SAT solver. Its None is a proof.

    With ``guarding``, a lemma holds only while the *guards* of its vertex, or of its edges, are
    true. One solver, with all it has learnt, can then answer for any subset of them.
    """

    def __init__(
        self,
        model: DoorModel,
        engine: SatEngine,
        guarding: Literal["vertices", "edges"] | None = None,
    ) -> None:
        self._model, self._engine, self._guarding = model, engine, guarding
        sizes = {"vertices": len(model.nodes), "edges": len(model.problem.graph.edges), None: 0}
        self._guards = sizes[guarding]
        self._assumptions: list[int] = []
        self._splits_seen = self._lemmas_seen = 0

    def restrict(self, numbers: Collection[int]) -> None:
        """From now on, keep only these of the guarded vertices or edges."""
        kept = set(numbers)
        self._assumptions = [n + 1 if n in kept else -n - 1 for n in range(self._guards)]

    def core(self) -> set[int]:
        """The guarded vertices or edges that the last refutation needed."""
        return {literal - 1 for literal in self._engine.core() if literal > 0}

    def choose(self, deadline: Deadline) -> Sequence[bool] | None:
        """A value for each split, in order, or None if there is none."""
        self._catch_up()
        if not self._engine.solve(deadline, self._assumptions):
            return None
        values = [literal > 0 for literal in self._engine.model()[self._guards :]]
        return values + [False] * (self._splits_seen - len(values))

    def prefer(self, literals: Sequence[int]) -> None:
        """Take these values unless the clauses forbid it."""
        self._engine.prefer(self._shifted(literals))

    def _catch_up(self) -> None:
        model, add = self._model, self._engine.add
        for variable in range(self._splits_seen + 1, len(model.splits) + 1):
            order = model.split(variable).pencil.variables
            position = order.index(variable)
            if position:
                add(self._shifted([order[position - 1], -variable]))
            if position + 1 < len(order) and order[position + 1] <= self._splits_seen:
                add(self._shifted([variable, -order[position + 1]]))
        for lemma in model.lemmas[self._lemmas_seen :]:
            add(self._shifted(lemma.clause) + [-number - 1 for number in self._guards_of(lemma)])
        self._splits_seen, self._lemmas_seen = len(model.splits), len(model.lemmas)

    def _guards_of(self, lemma: Lemma) -> list[int]:
        if self._guarding == "edges":
            return [pencil.edge for pencil in self._model.pencils_in(lemma)]
        return lemma.vertices if self._guarding else []

    def _shifted(self, literals: Sequence[int]) -> list[int]:
        return [x + self._guards if x > 0 else x - self._guards for x in literals]


class IlpChooser:
    """Chooses with the integer program. Its None is a floating-point verdict, not a proof.

    HiGHS also has continuous positions, but only its binaries are used. They go through the same
    exact cutting as SAT's, so its tolerances cannot spoil a drawing.
    """

    def __init__(self, model: DoorModel, run: Run) -> None:
        self._model, self._seed = model, run.seed
        self._preferred: dict[int, bool] = {}

    def choose(self, deadline: Deadline) -> Sequence[bool] | None:
        """Values close to the last ones, so that settled vertices stay where they are."""
        if not self._model.splits:
            return None if self._model.lemmas else []
        program = self._model.linear_program(only_split_vertices=True)
        program.objective = {binary(v): -1 if true else 1 for v, true in self._preferred.items()}
        solution = solve_program(program, deadline, seed=self._seed)
        if solution is None:
            return None
        values = [solution[binary(v)] > 0.5 for v in range(1, len(self._model.splits) + 1)]
        self._preferred = dict(enumerate(values, start=1))
        return values

    def prefer(self, literals: Sequence[int]) -> None:
        """Take these values unless the rows forbid it."""
        self._preferred |= {abs(literal): literal > 0 for literal in literals}
