"""From a search's best positions to a fitting, or to a small conflict with its certificate.

The resisting edges take turns, so that one whose refinement never ends cannot hide a plain conflict
at another. Each attempt leaves the other resisting edges out of account, and breaks none that is
whole. So a success leaves one resisting edge fewer, and a refutation of some edges is one of the
problem.
"""

from collections.abc import Collection, Sequence
from itertools import cycle

from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting.barrier_model.certificates import certificate_of
from graphfit.solvers.fitting.barrier_model.model import EdgeBendLimit, RegionMeshes
from graphfit.solvers.fitting.barrier_model.neighbourhoods import Refuted, attempts
from graphfit.solvers.fitting.barrier_model.refinement import Placer, Start
from graphfit.solvers.fitting.door_model.refutation import CertifiedConflict, Fittings

# A subset whose near-fittings only touch may go on for ever; its vertex is then left in.
_WORK_PER_SUBSET = 30_000
# For all subsets together, so that a large conflict does not multiply that work.
_SHRINKING_WORK = 200_000


class Decision:
    """Takes the edges that some positions break in turn, a slice of work at a time.

    Attributes
    ----------
    start, resisting
        The best positions so far, and the only edges that they may break.
    """

    def __init__(
        self,
        meshes: RegionMeshes,
        start: Start,
        resisting: Sequence[int],
        exempt: Collection[int] = (),
    ) -> None:
        self._meshes, self._exempt = meshes, exempt
        self.start, self.resisting = start, list(resisting)
        self.work = 0

    def refuted(self, run: Run, most_work: float = float("inf")) -> Refuted | None:
        """A refutation; or None once no edge resists, or the work is done."""
        while self.resisting and self.work < most_work:
            allowance = dict.fromkeys([*self._exempt, *self.resisting])
            turns = {
                e: attempts(self._meshes, self.start, EdgeBendLimit(e), allowance, run)
                for e in self.resisting
            }
            for edge in cycle(turns):
                work, answer = next(turns[edge])
                self.work += work
                if isinstance(answer, Refuted):
                    return answer
                if answer is not None:
                    self.start = self.start.merged(answer)
                    # The others start afresh, and those that have not had their turn go first.
                    place = self.resisting.index(edge)
                    self.resisting = self.resisting[place + 1 :] + self.resisting[:place]
                if answer is not None or self.work >= most_work:
                    break
        return None


def certified(refuted: Refuted, start: Start, run: Run, *, shrink: bool) -> CertifiedConflict:
    """The certificate, for a conflict that is made minimal as far as time allows."""
    run.report("no fitting; writing the certificate")
    meshes = refuted.model.meshes
    certificate = certificate_of(refuted, run.deadline)
    fittings: Fittings = {}
    if shrink:
        smaller, fittings = _shrunk(refuted, start, run.share(0.6))
        try:
            if smaller is not refuted:
                certificate, refuted = certificate_of(smaller, run.deadline), smaller
        except OutOfTimeError:
            fittings = {}
    nodes = [meshes.nodes[vertex] for vertex in _vertices(refuted)]
    return CertifiedConflict(nodes, certificate).with_witnesses(fittings)


def _shrunk(refuted: Refuted, start: Start, run: Run) -> tuple[Refuted, Fittings]:
    """Try leaving out each vertex in turn, keeping all edges among the others."""
    meshes, work = refuted.model.meshes, 0
    fittings: Fittings = {}
    for vertex in _vertices(refuted):
        members = set(_vertices(refuted))
        if vertex not in members:
            continue
        run.report(f"shrinking the conflict: {len(members)} vertices")
        members.remove(vertex)
        edges = sorted({edge for member in members for edge in meshes.edges_at[member]})
        inner = [edge for edge in edges if members.issuperset(meshes.edges[edge])]
        try:
            with Placer(meshes, start, run.seed) as placer:
                unmet = [edge for edge in inner if not placer.meets(EdgeBendLimit(edge))]
            decision = Decision(meshes, start, unmet, set(edges) - set(inner))
            smaller = decision.refuted(run, min(_WORK_PER_SUBSET, _SHRINKING_WORK - work))
        except OutOfTimeError:
            return refuted, {}
        refuted, work = smaller or refuted, work + decision.work
        if not decision.resisting:
            points = decision.start.points
            fittings[meshes.nodes[vertex]] = {meshes.nodes[v]: points[v] for v in members}
    return refuted, fittings


def _vertices(refuted: Refuted) -> list[int]:
    return sorted(
        {end for limit in refuted.limits for end in refuted.model.meshes.edges[limit.edge]}
    )
