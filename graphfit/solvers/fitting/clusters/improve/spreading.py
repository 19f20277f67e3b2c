"""Spreading a valid sketch through its regions, by moves that keep it valid.

Near points and segments repel through a logarithmic barrier, and edges pull weakly. Gauss-Newton
steps move all points at once, so a cluster that is a dot grows by a constant factor each step. A
step is shortened wherever it would break a rule.

The two centrings for one vertex per region cannot do this. That of the door model knows no
crossings, and that of the local search moves one point at a time, while in a dot each vertex is
hemmed in by its neighbours.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import csr_array, diags_array, eye_array, kron
from scipy.sparse.linalg import splu

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Flags, Sketch
from graphfit.solvers.fitting.clusters.improve.near_pairs import Gaps, NearPairs, gaps
from graphfit.solvers.fitting.rooms import room_of

SPREADING_STEPS = 60
"""A blown-up dot grows by a constant factor a step, so it needs dozens. Others settle sooner."""

# Points repel up to this many times the side of their share of the region: a little over 1, so that
# they fill it. The pull keeps edges short; a stronger one would hold a cluster together.
_REACH = 1.1
_PULL = 0.25
# Damping by a share of the second-order terms. Less overshoots, and more makes steps timid.
_CURVATURE_SHARE = 0.4
# A region rests once its gaps have grown by less than this, on average, for so many steps in a row.
_SETTLED = 0.02
_PATIENCE = 3
# How firmly a point that ran into something is held back in the next step.
_DRAG = 3.0
# A step is halved in the regions at fault. The last six tries stop those regions altogether.
_MOST_SHORTENINGS = 24
# A fixed effort, so that the drawing of a large graph does not depend on the machine's speed.
_MOST_MOVES = 350_000


@dataclass(frozen=True)
class Restraints:
    """Points that must not move, must stay in less than their region, or are drawn somewhere."""

    frozen: Collection[int] = ()
    rooms: Mapping[int, Area] = field(default_factory=dict)
    lures: Mapping[int, Floats] = field(default_factory=dict)
    """Places that some points are drawn to, with the force ``luring``."""
    luring: float = 0.0

    @classmethod
    def of(cls, clusters: Clusters) -> "Restraints":
        """A problem's own pins and areas."""
        problem, number = clusters.problem, clusters.number
        rooms, known = {}, {}
        for node, area in problem.within.items():
            # A margin gives all nodes of a cluster one area.
            key = problem.region_of[node], id(area), *problem.host_parts(node)
            if key not in known:
                known[key] = Area(room_of(problem, node))
            rooms[number[node]] = known[key]
        return cls([number[node] for node in problem.pins], rooms)


def spread(
    sketch: Sketch, restraints: Restraints, run: Run, *, steps: int, tension: float = 1.0
) -> Sketch:
    """The sketch after up to ``steps`` steps. Edges with bends pull ``tension`` times as hard."""
    if not len(sketch.points):
        return sketch
    spreader = _Spreader(sketch, restraints, tension)
    points, last_seconds = sketch.points, 0.0
    for step in range(steps):
        started = run.deadline.elapsed
        if run.deadline.remaining <= 2 * last_seconds or spreader.settled:
            break
        run.report(f"spreading vertices, step {step + 1}")
        points = spreader.advanced(points)
        last_seconds = run.deadline.elapsed - started
    return replace(sketch, points=points)


class _Spreader:
    def __init__(self, sketch: Sketch, restraints: Restraints, tension: float) -> None:
        self._sketch, count = sketch, len(sketch.points)
        population = np.bincount(sketch.region, minlength=len(sketch.borders.shapes))
        room_each = shapely.area(sketch.borders.shapes) / np.maximum(population, 1)
        self._spacing = _REACH * np.sqrt(room_each)[sketch.region]
        self._near_pairs = NearPairs(sketch, restraints.rooms, self._spacing)
        self._movable = np.ones(count, dtype=bool)
        self._movable[list(restraints.frozen)] = False
        self._springs = sketch.segments[: sum(len(path) - 1 for path in sketch.paths)]
        strengths = [tension if len(p) > 2 else 1 for p in sketch.paths for _ in pairwise(p)]
        self._pulls = (
            _PULL * np.array(strengths) / self._spacing[self._springs].max(axis=1, initial=0)
        )
        self._lures, self._luring = sketch.points.copy(), np.zeros(count)
        for point, lure in restraints.lures.items():
            self._lures[point], self._luring[point] = lure, restraints.luring
        self._luring /= self._spacing**2
        self._triples: Indices = np.zeros((0, 3), dtype=int)
        self._reaches: Floats = np.zeros(0)
        self._drag: Floats = np.zeros(count)
        self._moves = 0
        self._calm = np.zeros(len(population), dtype=int)
        self._patience = _PATIENCE if tension == 1 else math.inf

    @property
    def settled(self) -> bool:
        return not self._movable.any() or self._moves > _MOST_MOVES

    def advanced(self, points: Floats) -> Floats:
        """The points after one valid step."""
        sketch = self._sketch
        self._moves += int(self._movable.sum())
        self._triples, self._reaches = self._near_pairs.triples(points, self._movable)
        before = self._gaps(points)
        wanted = self._direction(points, before)
        wanted *= np.minimum(1, self._spacing / np.maximum(np.hypot(*wanted.T), 1e-300))[:, None]
        step, changed = wanted.copy(), self._movable.copy()
        blocked = np.zeros(len(points), dtype=bool)
        for attempt in range(_MOST_SHORTENINGS):
            trial = points + step
            blamed = self._squeezed(trial, before) | (
                self._near_pairs.strays(trial) & self._movable
            )
            if not blamed.any():
                suspects = np.asarray(changed[sketch.segments].any(axis=1))
                blamed[sketch.segments[sketch.faults(trial, sketch.segments, suspects)]] = True
                if not blamed.any():
                    break
                changed[:] = False
                blocked |= blamed
            # Shortening single points would shear a cluster, so all of it is shortened.
            whole = np.isin(sketch.region, sketch.region[blamed & self._movable])
            step[whole] *= 0.5 if attempt < _MOST_SHORTENINGS - 6 else 0
            changed |= whole
        else:
            trial = points
        # What ran into something unforeseen is held back next time, so the rest moves around it.
        moved = np.maximum(np.hypot(*(trial - points).T), np.hypot(*wanted.T) / 64)
        self._drag = np.where(
            blocked & (moved > 0),
            self._drag + _DRAG / np.maximum(moved, 1e-100) ** 2,
            self._drag / 4,
        )
        self._rest(before, self._gaps(trial))
        return trial

    def _rest(self, before: Gaps, after: Gaps) -> None:
        """Leave alone the regions in which neither the usual gap nor a narrow one still grows."""
        region, count = self._sketch.region, len(self._calm)
        point, start = self._triples[:, 0], self._triples[:, 1]
        homes = region[np.where(point < len(region), point, start)]
        old, new = (np.clip(gap.lengths / self._reaches, 1e-100, 1) for gap in (before, after))
        gains = np.log(new / old)
        growing = np.bincount(homes, gains - _SETTLED, count) > 0
        # One narrow gap that still opens fast keeps its region going, whatever the average.
        growing[homes[(old < 0.05) & (gains > 0.15)]] = True
        self._calm = np.where(growing, 0, self._calm + 1)
        self._movable &= self._calm[region] < self._patience

    def _gaps(self, points: Floats) -> Gaps:
        return gaps(np.concatenate([points, self._near_pairs.corners]), self._triples)

    def _spring_lengths(self, points: Floats) -> Floats:
        lengths: Floats = np.hypot(*(points[self._springs[:, 0]] - points[self._springs[:, 1]]).T)
        return lengths

    def _squeezed(self, trial: Floats, before: Gaps) -> Flags:
        """The points of gaps that would close by too much, or be passed through."""
        after = self._gaps(trial)
        passed = np.einsum("ij,ij->i", before.offsets, after.offsets) < 0
        # A gap may lose most of its width in one step, but not so much that the barrier's model
        # fails.
        shrunk = after.lengths < 0.3 * np.minimum(before.lengths, self._reaches)
        involved = self._triples[passed | shrunk].ravel()
        squeezed = np.zeros(len(trial), dtype=bool)
        squeezed[involved[involved < len(trial)]] = True
        return squeezed

    def _direction(self, points: Floats, gap: Gaps) -> Floats:
        count, near = len(points), gap.lengths < self._reaches
        triples, shares, reaches = self._triples[near], gap.shares[near], self._reaches[near]
        lengths = np.maximum(gap.lengths[near], 1e-100 * reaches)
        normals = gap.offsets[near] / lengths[:, None]
        places = np.concatenate([points, self._near_pairs.corners])
        spans = np.maximum(np.hypot(*(places[triples[:, 1]] - places[triples[:, 2]]).T), lengths)

        def rows(indices: Indices, values: Floats, width: int) -> csr_array:
            starts = np.arange(len(indices) + 1) * indices.shape[1]
            shape = len(indices), width * len(places)
            return csr_array((values.ravel(), indices.ravel(), starts), shape=shape)[
                :, : width * count
            ]

        relative = np.column_stack([np.ones(len(shares)), shares - 1, -shares])
        slopes = relative[:, :, None] * (normals / lengths[:, None])[:, None, :]
        barrier = rows(np.stack([2 * triples, 2 * triples + 1], axis=2).reshape(-1, 6), slopes, 2)
        # What Gauss-Newton leaves out is bounded by relative motion, so clusters still move freely.
        damping = np.sqrt(_CURVATURE_SHARE / lengths / spans)[:, None]
        sliding = rows(triples, relative * damping, 1)
        turning = rows(triples[:, 1:], damping * [1, -1], 1)
        stiffness = np.sqrt(self._pulls / np.maximum(self._spring_lengths(points), 1e-150))
        springs = rows(self._springs, stiffness[:, None] * [1, -1], 1)
        pulling = springs.T @ springs
        isotropic = sliding.T @ sliding + turning.T @ turning + pulling
        # The last two terms keep the system regular where nothing holds a point, and against
        # rounding.
        isotropic += diags_array(
            self._luring + self._drag + 0.02 / self._spacing**2 + 1e-13 * isotropic.diagonal()
        )
        hessian = (barrier.T @ barrier + kron(isotropic, eye_array(2), "csc")).tocsc()
        force = barrier.T @ (1 - lengths / reaches) - (pulling @ points).ravel()
        force += (self._luring[:, None] * (self._lures - points)).ravel()

        free = np.flatnonzero(np.repeat(self._movable, 2))
        step = np.zeros(2 * count)
        if len(free):
            matrix = hessian if self._movable.all() else hessian[free][:, free]
            factors = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
            step[free] = factors.solve(force[free])
        return np.nan_to_num(step, posinf=0, neginf=0).reshape(-1, 2)
