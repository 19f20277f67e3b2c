"""A formula's map, and the translations between assignments and fittings."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx

from graphfit.checks.report import check_result, verified
from graphfit.errors import CheckError, InputError
from graphfit.geometry.maps.map import Map
from graphfit.models.assignments import assignment_details
from graphfit.models.collector import collector_paused
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem, as_point
from graphfit.models.problems.formula import Formula
from graphfit.models.result import Result
from graphfit.models.run import (
    DEFAULT_TIME_LIMIT,
    Deadline,
    OutOfTimeError,
    Progress,
    Run,
    TimeLimit,
)
from graphfit.models.wording import counted
from graphfit.reductions.construct.assembly import blueprint_for, filled
from graphfit.reductions.construct.blueprint import Blueprint, Dimensions, Role
from graphfit.reductions.construct.fillers import Tiling
from graphfit.reductions.construct.switches import Switches
from graphfit.reductions.construct.witness import positions_for
from graphfit.reductions.formula import requirements
from graphfit.reductions.formula.layouts import Layout, completed
from graphfit.reductions.formula.ordering import find_layout
from graphfit.reductions.formula.rewiring import rewired, without_empty_clauses
from graphfit.reductions.gadgets.claims import Claim, Verification
from graphfit.reductions.verify.instance_lemmas import verify_instance_lemmas
from graphfit.reductions.verify.lemmas import verify_lemmas
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.one_per_region.solve import fit_single
from graphfit.solvers.fitting.pacing import OUT_OF_TIME

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Assignment: TypeAlias = Mapping[int, bool] | Iterable[int]

_WHY_REWIRED = {
    "none exists": "the formula is planar but has no rectilinear layout as it stands",
    "none found": "no rectilinear layout of the formula was found, though one may exist",
}


@dataclass(frozen=True, repr=False)
class Reduction:
    """A rectangle tiled by rectangles, whose dual has a fitting just if ``formula`` is satisfiable.

    Attributes
    ----------
    formula
        The formula as it was given.
    encoded
        The formula that the gadgets stand for. It is ``formula`` unless ``notes`` say otherwise,
        and then it is equisatisfiable, with further variables and clauses at the end.
    layout
        The layout of ``encoded``.
    map, roles
        The rectangles, and each one's role, by name.
    notes
        Why and how ``encoded`` differs from ``formula``, if it does.

    Examples
    --------
    >>> from graphfit import reduce_formula
    >>> reduction = reduce_formula([[1, -2]])
    >>> reduction.roles["C1"], reduction.decode(reduction.fit([1, 2]))
    ('clause', {1: True, 2: True})
    """

    formula: Formula
    encoded: Formula
    layout: Layout
    map: Map
    roles: dict[str, Role]
    notes: list[str]
    _blueprint: Blueprint = field(compare=False)
    _tiling: Tiling = field(compare=False)
    _originals: dict[int, int] = field(compare=False)

    def __repr__(self) -> str:
        return f"<Reduction of {self.summary}>"

    @property
    def summary(self) -> str:
        """The sizes, in a few words."""
        x0, y0, x1, y1 = self.map.bounds()
        return (
            f"{counted(self.formula.variables, 'variable')} and "
            f"{counted(len(self.formula.clauses), 'clause')} to "
            f"{counted(len(self.map), 'rectangle')} ({len(self._tiling.fillers):,} fillers) "
            f"in {x1 - x0:,.0f} by {y1 - y0:,.0f}"
        )

    @property
    def dimensions(self) -> Dimensions:
        """The gadgets' sizes."""
        return self._blueprint.sizes

    @property
    def graph(self) -> "nx.Graph[Any]":
        """The graph to fit: the map's whole dual."""
        return self.map.dual()

    @cached_property
    def legend(self) -> Json:
        """Each region's role, in map order, and the texts that pictures show."""
        texts = {
            w.part("hub"): requirements.literal_text(w.literal) for w in self._blueprint.wheels
        }
        texts |= {clause.name: clause.name for clause in self._blueprint.clauses}
        return {"roles": list(self.roles.values()), "texts": texts}

    @property
    def __geo_interface__(self) -> Json:
        collection = self.map.__geo_interface__
        for feature in collection["features"]:
            name, geometry = feature["properties"]["name"], feature["geometry"]
            feature["properties"]["role"] = self.roles[name]
            geometry["coordinates"] = [[[int(x), int(y)] for x, y in geometry["coordinates"][0]]]
        return collection

    def fit(self, assignment: Assignment) -> Result:
        """The checked fitting for a satisfying assignment, by construction.

        ``assignment`` is a dictionary from variables to values, or a list of true literals.
        The result has it in ``details["assignment"]``, and its pictures show it.
        """
        deadline, values = Deadline(), self._satisfying(assignment)
        positions = positions_for(self._blueprint, self.map, self._tiling, values)
        drawing = Drawing.straight(positions, self._problem.graph.edges)
        return self._finished(outcomes.fitted(self._problem, drawing, "construction"), deadline)

    def decode(self, fitting: Result | Mapping[Any, Any]) -> dict[int, bool]:
        """The satisfying assignment in any fitting of the map.

        ``fitting`` is a result, or positions by name. A result may be of a copy of the map whose
        regions have other names or another order.
        """
        positions = self._positions(fitting)
        drawing = Drawing.straight(positions, self._problem.graph.edges)
        if not (report := check_result(Result(self._problem, "feasible", drawing))):
            raise InputError(f"this is not a fitting of the map: {report.failures[0]}")
        values = self._switches.values(positions)
        values = {variable: values[variable] for variable in range(1, self.formula.variables + 1)}
        if number := requirements.first_false_clause(self.formula, values):
            raise InputError(
                f"these dimensions break the reduction: the fitting leaves clause {number} false"
            )
        return values

    def solve(
        self, *, time_limit: TimeLimit = DEFAULT_TIME_LIMIT, progress: Progress | None = None
    ) -> Result:
        """A fitting from a SAT solver's assignment; failing that, the exact verdict on the map.

        ``time_limit`` and ``progress`` are as for ``verify_lemmas``.
        """
        return self._solve(Run(Deadline.of(time_limit), progress=progress))[1]

    def verify(
        self, *, time_limit: TimeLimit = DEFAULT_TIME_LIMIT, progress: Progress | None = None
    ) -> Verification:
        """Verify the lemmas, also at each length in this map, and the map against a SAT solver.

        ``time_limit`` and ``progress`` are as for ``verify_lemmas``.
        """
        run = Run(Deadline.of(time_limit), progress=progress)
        lemmas = verify_lemmas(self.dimensions, time_limit=run.deadline, progress=progress)
        satisfiable, result = self._solve(run)
        kind = {True: "satisfiable ", False: "unsatisfiable ", None: ""}[satisfiable]
        claim = Claim(f"this {kind}formula's map", "the map", bool(satisfiable), (result,))
        lemmas = lemmas.including(verify_instance_lemmas(self._blueprint, run))
        return Verification((*lemmas.claims, claim))

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        labels: bool = True,
        assignment: Assignment | None = None,
        page_width: str | None = None,
    ) -> "Axes":
        """Draw the map, with gadgets coloured by role and fillers faded.

        It goes on ``ax``, or on a new figure. ``labels`` names the wheels and the clauses. With an
        ``assignment`` as for ``fit``, the true literals are bright. ``page_width``, such as
        ``"17cm"``, is that of a new figure.
        """
        from graphfit.plot.maps.gadget_roles import roles_scene

        legend = self._legend_with(assignment)
        return roles_scene(self.map, legend, labels=labels, page_width=page_width).plot(ax)

    def save(
        self,
        path: str | PathLike[str],
        *,
        assignment: Assignment | None = None,
        page_width: str | None = None,
    ) -> None:
        """Write the map to ``path``: ``.geojson``, a picture, TikZ or ``.html``.

        ``assignment`` and ``page_width`` are as for ``plot``.
        """
        from graphfit.io.writers.reductions import save_reduction

        save_reduction(self, self._legend_with(assignment), path, page_width)

    def explore(self, assignment: Assignment | None = None, **options: Any) -> Any:
        """A widget with the fitting of ``assignment``, or of any, whose wheels can be flipped.

        ``assignment`` is as for ``fit``, and ``options`` are those of ``Result.explore``.
        """
        result = self.solve() if assignment is None else self.fit(assignment)
        from graphfit.api.exploring import explore

        return explore(result, self._switches, **options)

    def _repr_png_(self) -> bytes:
        from graphfit.plot.maps.gadget_roles import roles_scene

        return roles_scene(self.map, self.legend).for_notebook()

    @property
    def _switches(self) -> Switches:
        return Switches(self._blueprint, self.map, self._tiling, self.formula.variables)

    @cached_property
    def _problem(self) -> FitProblem:
        return FitProblem.of_dual(self.map)

    def _solve(self, run: Run) -> tuple[bool | None, Result]:
        try:
            assignment = requirements.satisfying_assignment(self.formula, run.deadline)
        except OutOfTimeError:
            return None, outcomes.undecided(self._problem, OUT_OF_TIME, "sat")
        if assignment is not None:
            try:
                result = self.fit(assignment)
            except InputError:  # Other dimensions can defeat the construction and still fit.
                if self.dimensions == Dimensions():
                    raise
            else:
                if self.decode(result) != assignment:
                    raise CheckError(
                        "a fitting did not decode to its assignment, a bug in graphfit"
                    )
                return True, result
        # Fillers never change the verdict, and a refutation without them holds for the whole map.
        gadgets = self._problem.restricted_to(self._blueprint.rectangles)
        result = fit_single(gadgets, "sat", run, shrink=False)
        if result.status == "infeasible":
            result = replace(result, problem=self._problem)
        else:
            result = fit_single(self._problem, "sat", run, shrink=False)
        return assignment is not None, self._finished(result, run.deadline)

    def _finished(self, result: Result, deadline: Deadline) -> Result:
        result = replace(result, details=result.details | self.legend)
        return replace(verified(self._switches.with_assignment(result)), runtime=deadline.elapsed)

    def _satisfying(self, assignment: Assignment) -> dict[int, bool]:
        """The values of the encoded formula's variables."""
        values = self._values(assignment)
        if number := requirements.first_false_clause(self.formula, values):
            raise InputError(f"the assignment leaves clause {number} false, so it gives no fitting")
        return values | {copy: values[original] for copy, original in self._originals.items()}

    def _legend_with(self, assignment: Assignment | None) -> Json:
        if assignment is None:
            return self.legend
        values = self._satisfying(assignment)
        return self.legend | assignment_details(values, self.formula.variables)

    def _values(self, assignment: Assignment) -> dict[int, bool]:
        if not isinstance(assignment, Mapping):
            literals = set(assignment)
            if any(isinstance(x, bool) or not x or -x in literals for x in literals):
                raise InputError("a list must give each variable's true literal, such as [1, -2]")
            assignment = {abs(literal): literal > 0 for literal in literals}
        used = {abs(literal) for clause in self.formula.clauses for literal in clause}
        if missing := sorted(used - assignment.keys()):
            raise InputError(f"the assignment gives variable {missing[0]} no value")
        return {v: bool(assignment.get(v)) for v in range(1, self.formula.variables + 1)}

    def _positions(self, fitting: Result | Mapping[Any, Any]) -> dict[Hashable, Any]:
        if isinstance(fitting, Result):
            if fitting.drawing is None or not isinstance(fitting.problem, FitProblem):
                raise InputError(f"there is no fitting to decode: the status is {fitting.status}")
            names = {shape.bounds: name for name, shape in self.map.items()}
            area_of = fitting.problem.area_of
            fitting = {
                names.get(area_of(n.id).shape.bounds): n.centre for n in fitting.drawing.nodes
            }
        if missing := [name for name in self.map if name not in fitting]:
            raise InputError(f"this is not a fitting of the map: {missing[0]!r} has no vertex")
        return {name: as_point(fitting[name], f"the position in {name!r}") for name in self.map}


def build_reduction(
    formula: Formula, layout: Layout | None, dimensions: Dimensions, run: Run
) -> Reduction:
    """Lay the formula out, and build its map.

    The search for a layout gets half the time. The rest is built whatever the clock says, since
    there is nothing to return without it.
    """
    requirements.require_planar_3sat(formula)
    encoded, notes = formula, []
    originals: dict[int, int] = {}
    try:
        found = completed(formula, layout) if layout else find_layout(formula, run.share(0.5))
    except OutOfTimeError:
        found = "none found"
    if isinstance(found, str):
        encoded, layout, originals = rewired(formula)
        notes.append(
            f"{_WHY_REWIRED[found]}; the map is of an equisatisfiable formula with "
            f"{counted(len(originals), 'further variable')} and "
            f"{counted(len(encoded.clauses) - len(formula.clauses), 'further clause')}"
        )
    else:
        layout = found
    if not all(encoded.clauses):
        encoded, layout = without_empty_clauses(encoded, layout)
        notes.append(
            f"an empty clause stands as the clauses x{encoded.variables} and ¬x{encoded.variables}"
        )

    run.report("placing the gadgets and filling the map")
    blueprint = blueprint_for(encoded, layout, dimensions)
    with collector_paused(len(blueprint.rectangles)):
        regions, tiling = filled(blueprint)
    roles: dict[str, Role] = {
        name: blueprint.roles.get(name, "filler") for name in map(str, regions)
    }
    return Reduction(formula, encoded, layout, regions, roles, notes, blueprint, tiling, originals)
