"""The Kandinsky model at crossings, where an edge may be crossed before the bend of its lean.

Such a bend is late. It is recorded as a lean of the dart that it lies on, which starts at a
crossing. Every drawing meets the model here, so its optimum is a bound; but a solution counts
only once it has been drawn.

The face between two edges on one side of a box is a *sliver*, as narrow as one lane. A late bend
lets it run on past crossings. Whether all slivers can be that narrow at once is a matter of
lengths, which a shape does not have. So the model holds only necessary conditions, and
``grid.fine_grid`` is the test.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines import cpsat
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.grid.fine_grid import on_fine_grid
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Solution
from graphfit.solvers.orthogonal.shape.integer_model import BendModel, Outcome

# Shapes to try. Each that has no drawing costs another solve, for a gain of a bend or two.
_MOST_SHAPES = 4
# The linear relaxation is nearly tight, so what delays it is cut short.
_LINEAR_SEARCH = {
    "linearization_level": 2,
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
}


def allows_late_bends(network: BendNetwork) -> bool:
    """Can a drawing have fewer bends than the network knows of?"""
    return network.rules.kandinsky and network.planarised.crossings > 0


def late_darts(network: BendNetwork, solution: Solution) -> Integers:
    """The darts that hold a late bend."""
    return np.flatnonzero((solution.leans_right | solution.leans_left) & ~network.is_real)


def with_late_bends(network: BendNetwork, known: Outcome, run: Run, work: float) -> Outcome:
    """Improve on ``known`` from both sides. Of two equal shapes, fewer late bends are better.

    Shapes that cannot be drawn are ruled out one after another, while ``work`` lasts.

    Only the first solve gives a bound, since the later ones exclude shapes that might have a
    drawing.
    """
    best, bound = known
    try:
        model = LateBendModel(network, known, run)
    except OutOfTimeError:
        return known
    # An edge has at most two late bends, so one bend outweighs all of them.
    late, weight = sum(model.late), 2 * len(network.planarised.starts) + 1
    model.model.minimize(weight * sum(model.turns) + late)
    if best is not None:
        model.model.clear_hints()
        model.model.add(sum(model.turns) < best.bends)
    settings = _LINEAR_SEARCH | {"search_branching": cpsat.library().LP_SEARCH}
    for attempt in range(_MOST_SHAPES):
        answer = cpsat.solve(model.model, run, work=work, **settings)
        if attempt == 0 and answer.status == "infeasible":
            bound = bound if best is None else best.bends
        elif attempt == 0:
            proven = answer.bound // weight
            bound = max(bound, proven if best is None else min(proven, best.bends))
        if not answer.values:
            break
        found, work = model.solution(answer.values), work - answer.work
        if on_fine_grid(network.planarised, found, run.deadline, passes=0):
            return Outcome(found, bound)
        if work <= 0:
            break
        if attempt == 0:
            model.keep_to_plain_slivers()
        else:
            chosen = [lean for lean in model.late if answer.values[lean.index]]
            model.model.add(sum(chosen) < len(chosen))
    return Outcome(best, bound)


class LateBendModel(BendModel):
    """The integer model in which the bend of a lean is its edge's first, on any piece."""

    def _may_lean(self) -> list[bool]:
        chains = self.network.planarised.chains
        self.chain_from = {chain[0]: chain for chain in chains}
        self.chain_from |= {chain[-1] ^ 1: [dart ^ 1 for dart in chain[::-1]] for chain in chains}
        return [True] * len(self.plane.tail)

    @property
    def late(self) -> list[Any]:
        """The variables of all late bends."""
        darts = np.flatnonzero(~self.network.is_real).tolist()
        return [row[dart] for dart in darts for row in (self.right, self.left)]

    def _leans(self) -> None:
        model, turns, right, left = self.model, self.turns, self.right, self.left
        self._hairpins: dict[int, Any] = {}
        for dart, chain in self.chain_from.items():
            beside = self.chain_from[self.plane.after[dart]]
            closing = sum(right[d] for d in chain) + sum(left[d] for d in beside)
            model.add(self.angle[dart] + closing >= 1)
            model.add(self.angle[dart] + 4 * closing <= 4)
            model.add(closing <= 1)
            model.add(sum(right[d] + left[d] for d in chain) <= 1)
            for place, piece in enumerate(chain):
                model.add(right[piece] + left[piece ^ 1] <= turns[piece])
                if later := [right[d] + left[d] for d in chain[place + 1 :]]:
                    model.add(turns[piece] + turns[piece ^ 1] <= self.most * (1 - sum(later)))
            self._sliver_ends(chain, beside, plainly=False)

    def keep_to_plain_slivers(self) -> None:
        """Rule out slivers that can seldom be drawn. The optimum is then no longer a bound."""
        for dart, chain in self.chain_from.items():
            self._sliver_ends(chain, self.chain_from[self.plane.after[dart]], plainly=True)

    def _sliver_ends(self, chain: list[int], beside: list[int], *, plainly: bool) -> None:
        """A reflex bend must end the sliver between two edges on one side of a box.

        No box fits in, and one that blocked it would make both edges straight. So going outwards,
        past the edges that cross both, the first thing met is a bend of one of the two, of an edge
        that has just crossed one, or of a hairpin; unless the two cross each other.
        """
        late = [self.right[d] for d in chain[1:]] + [self.left[d] for d in beside[1:]]
        if not late:
            return
        plane, ends = self.plane, list[Any]()
        for dart, other in zip(chain, beside, strict=False):
            if plane.tail[dart ^ 1] == plane.tail[other ^ 1] >= self.network.planarised.real:
                return
            onward, inward = plane.before[dart ^ 1], plane.after[other ^ 1] ^ 1
            ends += self.turns[dart], self.turns[other ^ 1]
            if not plainly:
                ends += [self.turns[onward]] * (dart != chain[-1])
                ends += [self.turns[inward]] * (other != beside[-1])
                ends.append(self._hairpin(plane.face_of[dart]))
            elif onward == inward and (dart == chain[-1] or other == beside[-1]):
                ends.append(self.right[onward] if dart == chain[-1] else self.left[onward ^ 1])
            if onward != inward:
                break
        self.model.add(sum(late) <= sum(ends))

    def _hairpin(self, face: int) -> Any:
        """A variable that is 0 unless some piece has two bends that are reflex in this face."""
        if face not in self._hairpins:
            doubles = list(self._doubles(face))
            self._hairpins[face] = self.model.new_bool_var("")
            self.model.add(self._hairpins[face] <= sum(doubles))
        return self._hairpins[face]

    def _doubles(self, face: int) -> Iterator[Any]:
        for dart in self.plane.faces[face]:
            double = self.model.new_bool_var("")
            self.model.add(2 * double <= self.turns[dart])
            yield double
