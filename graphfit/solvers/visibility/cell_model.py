"""Does a graph have a 2-visibility drawing on a given grid? A Boolean model for CP-SAT.

A box is an interval on each axis, in the order encoding of ``_Span``. An edge chooses a heading and
a line that both its boxes cover, and occupies the cells of that line between them. A crossing would
be two occupants of one cell, so planarity needs no embedding.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.formal import LinearProgram
from graphfit.models.result import Status
from graphfit.models.run import Run
from graphfit.solvers.engines import cpsat
from graphfit.solvers.engines.export import Families
from graphfit.solvers.visibility.plans import Kept, Plan

# The model is all clauses, on which these features cost more than they save.
_PLAIN_SAT = {
    "linearization_level": 0,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "use_sat_inprocessing": False,
}


def cell_program(plan: Plan, kept: Sequence[Kept]) -> LinearProgram:
    """The model for the grid of this plan."""
    edges = [(u, v) for u, v in plan.ends.tolist()]
    return CellModel(len(plan.boxes), edges, plan.size, kept, Run()).families.linear_program()


class _Span:
    """The cells of a box on one axis: it has begun by cell i, lasts to cell i, or both."""

    def __init__(self, model: Any, length: int) -> None:
        self.begun, self.lasts, self.covers = (
            [model.new_bool_var("") for _ in range(length)] for _ in range(3)
        )
        model.add_bool_and(self.begun[-1], self.lasts[0])
        for i, j in pairwise(range(length)):
            model.add_implication(self.begun[i], self.begun[j])
            model.add_implication(self.lasts[j], self.lasts[i])
            model.add_bool_or(self.begun[i], self.lasts[j])
        for begun, lasts, covers in zip(self.begun, self.lasts, self.covers, strict=True):
            model.add_bool_or(~begun, ~lasts, covers)
            model.add_bool_and(begun, lasts).only_enforce_if(covers)


class CellModel:
    """Each cell holds at most one box or edge. Raises ``OutOfTimeError`` while it is built."""

    def __init__(
        self, nodes: int, edges: Sequence[Pair], size: Pair, kept: Sequence[Kept], run: Run
    ) -> None:
        self.model, self.edges, self.size, self.run = cpsat.new_model(), edges, size, run
        self.families = Families(self.model)
        self.spans = [[_Span(self.model, length) for length in size] for _ in range(nodes)]
        self.occupants: dict[Pair, list[Any]] = {
            (x, y): [] for x, y in product(range(size[0]), range(size[1]))
        }
        # For each edge, a variable for every heading and line.
        self.options: list[dict[Pair, Any]] = []
        self._boxes_fill_cells()
        self.families.close("boxes")
        for u, v in edges:
            self._edge_sees_both_ends(u, v)
        self.families.close("sight")
        for occupants in self.occupants.values():
            self.model.add_at_most_one(occupants)
        self._parallel_edges_differ(first_is_bound=bool(kept))
        self.families.close("no_overlap")
        self._no_turned_copies(mirror=not kept)
        self.families.close("symmetry")
        for plane, numbers in kept:
            self._embedding_is_kept(plane, numbers)
            self.families.close("embedding")

    def solve(self, work: float) -> tuple[Status, Plan | None]:
        """The verdict, with a drawing if there is one."""
        answer = cpsat.solve(self.model, self.run, work=work, **_PLAIN_SAT)
        if not answer.values:
            return answer.status, None
        plan = Plan.empty(len(self.spans), len(self.edges))
        for vertex, axis in product(range(len(self.spans)), (0, 1)):
            cells = np.flatnonzero(
                [answer.values[c.index] for c in self.spans[vertex][axis].covers]
            )
            plan.boxes[vertex, axis::2] = cells[0], cells[-1]
        for edge, options in enumerate(self.options):
            chosen = next(key for key, option in options.items() if answer.values[option.index])
            plan.ends[edge], (plan.heading[edge], plan.line[edge]) = self.edges[edge], chosen
        x, y = plan.boxes[:, :2].min(axis=0)
        line = plan.line - np.where(plan.heading & 1, x, y)
        return answer.status, plan._replace(boxes=plan.boxes - np.array((x, y, x, y)), line=line)

    def _new_occupant(self) -> dict[Pair, Any]:
        self.run.deadline.check()
        holds = {cell: self.model.new_bool_var("") for cell in self.occupants}
        for cell, variable in holds.items():
            self.occupants[cell].append(variable)
        return holds

    def _boxes_fill_cells(self) -> None:
        for columns, rows in self.spans:
            for (x, y), holds in self._new_occupant().items():
                self.model.add_bool_or(~columns.covers[x], ~rows.covers[y], holds)

    def _edge_sees_both_ends(self, u: int, v: int) -> None:
        model, holds, options = self.model, self._new_occupant(), {}
        for heading in range(4):
            axis, (near, far) = heading & 1, (v, u) if heading & 2 else (u, v)
            passed, reached = self.spans[near][axis].lasts, self.spans[far][axis].begun
            heads = model.new_bool_var("")
            for step in range(self.size[axis]):
                model.add_bool_or(~heads, ~passed[step], ~reached[step])
            for line in range(self.size[1 - axis]):
                option = options[heading, line] = model.new_bool_var("")
                covering = [self.spans[end][1 - axis].covers[line] for end in (u, v)]
                model.add_bool_and(heads, *covering).only_enforce_if(option)
                for step in range(self.size[axis]):
                    cell = (line, step) if axis else (step, line)
                    model.add_bool_or(~option, passed[step], reached[step], holds[cell])
        model.add_exactly_one(options.values())
        self.options.append(options)

    def _parallel_edges_differ(self, *, first_is_bound: bool) -> None:
        """Between touching boxes an edge holds no cell, so its line is counted here.

        Copies can trade places, and so are put in order, but not one that an embedding binds.
        """
        lines: dict[frozenset[int], list[Any]] = {}
        for ends, options in zip(self.edges, self.options, strict=True):
            line = sum(line * option for (_, line), option in options.items())
            lines.setdefault(frozenset(ends), []).append(line)
        for group in lines.values():
            for lower, higher in pairwise(group[first_is_bound:]):
                self.model.add(lower < higher)
            for other in group[1:] if first_is_bound else ():
                is_below = self.model.new_bool_var("")
                self.model.add(other < group[0]).only_enforce_if(is_below)
                self.model.add(other > group[0]).only_enforce_if(~is_below)

    def _no_turned_copies(self, *, mirror: bool) -> None:
        """Break symmetry: the first edge heads east, or north too if the grid is not square.

        If the drawing may be mirrored, that edge also lies in the lower half.
        """
        for (heading, line), option in self.options[0].items() if self.edges else ():
            upper_half = 2 * line >= self.size[~heading & 1]
            if heading > (self.size[0] != self.size[1]) or (mirror and upper_half):
                self.model.add(option == 0)

    def _embedding_is_kept(self, plane: PlaneGraph, numbers: list[int]) -> None:
        """Going round a box, the places of its edges drop once; the outer face turns right."""
        model, longest = self.model, 2 * max(self.size)
        sides, places = [], []
        for dart in range(len(plane.tail)):
            options = self.options[numbers[dart >> 1]].items()
            keyed = [(heading ^ 2 * (dart & 1), line, o) for (heading, line), o in options]
            sides.append(sum(side * option for side, _, option in keyed))
            places.append(sum((s * longest + (-i if s in (1, 2) else i)) * o for s, i, o in keyed))
        wraps = [model.new_bool_var("") for _ in places]
        for darts in plane.rotations:
            model.add_exactly_one(wraps[dart] for dart in darts)
        for dart, following in enumerate(plane.after):
            model.add(places[dart] < places[following]).only_enforce_if(~wraps[dart])
        outside = plane.faces[plane.outer_face]
        angles = (sides[plane.after[dart]] - sides[dart] + 4 * wraps[dart] for dart in outside)
        model.add(sum(2 - angle for angle in angles) == -4)
