"""A drawing without crossings, grown from the root level by level.

Each node of a coarse level takes room in proportion to the nodes that it stands for, so the
polygon is divided as the tree is. A new leaf starts beside its parent and a new link on its edge,
and no move makes a crossing, so there is never one to remove.
"""

import math
from contextlib import suppress

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.trees.heuristic.annealer.costs import BEND, NODE, CostWeights
from graphfit.solvers.trees.heuristic.annealer.moves import (
    BLOCKED_AT,
    PULL,
    ROLE,
    SIZE,
    WAITING,
    MoveSettings,
)
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.coarsening import Level, coarsen
from graphfit.solvers.trees.heuristic.cooling import CoolingSchedule
from graphfit.solvers.trees.heuristic.density_flow import DensityFlow
from graphfit.solvers.trees.heuristic.leaf_jumps import jump_leaf
from graphfit.solvers.trees.heuristic.polygon_part import NoPlaceError, PolygonPart
from graphfit.solvers.trees.heuristic.simplifying import simplified

# Repulsion against tension sets the length of an edge. The horizon takes in the nearest ring of
# nodes; a wider one slows every move. The margin of half a unit gives a node at the border the room
# of any other. A bend costs as much as five units of length, so it stays only where it saves a
# detour.
PLANAR = CostWeights(
    repulsion=3.0,
    horizon=1.6,
    border=6.0,
    margin=0.5,
    edge_repulsion=6.0,
    clearance=0.7,
    steep=False,
    tension=1.6,
    spring=0.0,
    crossing=math.inf,
    bend=8.0,
)
# The spring to a vertex's goal downstream. If weak, tension keeps the tree from far parts of the
# polygon; if strong, edges grow long.
_FLOW_PULL = 2.5
# A jump triangulates the space between all edges, and matters only while leaves are heavy.
_MOST_FOR_JUMPS = 250
# Levels up to this size are cheap enough to grow several times over.
_COARSE_NODES, _COARSE_TRIALS = 32, 4
# The levels may lag by this share of the time, so that only a short limit changes the drawing.
_SLACK = 0.3
# By then the discs have shrunk to nothing beside a unit.
_PLACING_ATTEMPTS = 100
# First and last of a level. It starts warm enough to reorder neighbours, but not whole branches.
_TEMPERATURES, _REACHES = (0.4, 0.03), (0.6, 0.3)
# In shares of a level's cooling. Leaves jump once the flow has had its chance, and both they and
# new bends come early enough to be smoothed out.
_JUMPS_FROM, _JUMPS_UNTIL, _BENDS_UNTIL = 0.35, 0.65, 0.8


def grow(part: PolygonPart, parents: list[int], run: Run, annealing: Deadline) -> Workpiece:
    """Draw the tree whose node 0 is the root, off the grid.

    Levels are only annealed until ``annealing``; the run's own deadline raises ``OutOfTimeError``.
    """
    levels = coarsen(parents)
    growth = _Growth(part, len(parents), run)
    annealing = annealing.share(1)  # The schedule starts now.
    coarse = [level for level in levels[1:] if len(level.nodes) <= _COARSE_NODES] or levels
    fine = [level for level in levels if len(level.nodes) > len(coarse[-1].nodes)]
    total, done = sum(map(_effort, coarse * _COARSE_TRIALS + fine)), 0

    def advance(level: Level) -> None:
        nonlocal done
        run.report(f"annealing {len(level.nodes):,} of {len(parents):,} nodes")
        growth.add(level)
        done += _effort(level)
        due = (annealing.elapsed + annealing.remaining) * (_SLACK + (1 - _SLACK) * done / total)
        growth.relax(
            level, annealing.after(max(due - annealing.elapsed, 0) if annealing.remaining else 0)
        )

    # Which branch goes where is settled early and for good, so that is tried a few times.
    root, trials = growth.workpiece, []
    for _ in range(_COARSE_TRIALS):
        growth.workpiece = root.copy()
        for level in coarse:
            advance(level)
        trials.append((growth.cost(coarse[-1]), growth.workpiece))
        if part.hurried:
            break
    growth.workpiece = min(trials, key=lambda trial: trial[0])[1]
    for level in fine:
        advance(level)
    growth.workpiece.confine(part.shape)
    return growth.workpiece


def _stages(level: Level) -> int:
    """Coarse levels are cheap and decide the most, so they get more stages than fine ones."""
    nodes = len(level.nodes)
    return round(min(8 + nodes, 22, max(4, 22 * (120 / nodes) ** 0.3)))


def _effort(level: Level) -> int:
    """The time that a level takes, in visits. Each stage has a fixed cost too, for its flow."""
    return _stages(level) * (len(level.nodes) + 60)


class _Growth:
    def __init__(self, part: PolygonPart, nodes: int, run: Run) -> None:
        self.part, self.deadline = part, run.deadline
        self.random = np.random.default_rng(run.seed)
        self._nodes, self._nodes_for_border = nodes, min(max(nodes, 50), 200)
        self.workpiece = Workpiece(simplified(part.shape, part.unit(self._nodes_for_border)), nodes)
        start = shapely.get_coordinates(shapely.maximum_inscribed_circle(self.workpiece.shape))[:1]
        self.workpiece.vertex_of[:1] = self.workpiece.add(
            start, np.array([len(self.workpiece.xy)]), NODE
        )
        self._flows: dict[int, DensityFlow] = {}

    def add(self, level: Level) -> None:
        """Draw the nodes that are new in this level."""
        self.workpiece.compact()
        # The border gains detail as nodes come closer. It only ever grows, so all stays inside.
        if len(level.nodes) > self._nodes_for_border:
            self._nodes_for_border = min(10 * self._nodes_for_border, self._nodes)
            finer = simplified(self.part.shape, self.part.unit(self._nodes_for_border))
            both = finer.union(self.workpiece.shape)
            self.workpiece.confine(both if isinstance(both, shapely.Polygon) else self.part.shape)
        if level.links:
            self._add_links(level)
        if level.leaves:
            self._add_leaves(level)
        # Area goes with mass, within limits, so that no node vanishes or reaches far past the
        # horizon.
        sizes = np.sqrt(level.masses / level.masses.mean())
        self.workpiece.traits[self.workpiece.vertex_of[level.nodes], SIZE] = np.clip(
            sizes, 0.4, 1.3
        )
        self.workpiece.traits[:, PULL] = 0
        self._place_waiting(self.part.unit(len(level.nodes)))

    def _add_links(self, level: Level) -> None:
        workpiece = self.workpiece
        nodes, children = np.array(level.links).T
        below = workpiece.vertex_of[children]
        bent = workpiece.bends[workpiece.up[below]]
        halves = np.full((~bent).sum(), 0.5)
        workpiece.vertex_of[nodes[~bent]] = workpiece.split(below[~bent], halves, NODE)
        for node, vertex in zip(nodes[bent], below[bent], strict=True):
            bends = workpiece.bends_above(vertex)
            workpiece.vertex_of[node] = bends[len(bends) // 2]
            workpiece.links[workpiece.vertex_of[node], ROLE] = NODE

    def _add_leaves(self, level: Level) -> None:
        workpiece = self.workpiece
        leaves, parents, hosts = np.array(level.leaves).T
        above, beside = workpiece.vertex_of[parents], workpiece.vertex_of[hosts]
        # A leaf that belongs beside another follows that one's bends, if there is time for it.
        following = (hosts != parents) & workpiece.bends[workpiece.up[beside]]
        if self.part.hurried:
            beside[following], following[:] = above[following], False
        places: list[int] = []
        ups: list[int] = []
        for number in np.flatnonzero(following):
            for bend in reversed(workpiece.bends_above(beside[number])):
                ups.append(above[number])
                above[number] = len(workpiece.xy) + len(places)
                places.append(bend)
        workpiece.add(workpiece.xy[places], np.array(ups, dtype=np.int64), BEND, WAITING)
        workpiece.vertex_of[leaves] = workpiece.add(workpiece.xy[beside], above, NODE, WAITING)

    def _place_waiting(self, unit: float) -> None:
        """Look for places in ever smaller discs: first where each belongs, then at its parent."""
        workpiece = self.workpiece
        # A bend starts with a small disc, or it would stray from the edge that it follows.
        failures = np.where(workpiece.bends, 5, 0)
        while (waiting := workpiece.state == WAITING).any():
            ready = waiting & ~waiting[workpiece.up]
            attempt = int(failures[ready].min())
            if attempt > _PLACING_ATTEMPTS:
                raise NoPlaceError
            ready &= failures == attempt
            if attempt == 8:
                workpiece.xy[ready] = workpiece.xy[workpiece.up[ready]]
            # The disc shrinks through eight attempts, and then starts again, in time ever smaller.
            reach = 0.8 * 0.4 ** (attempt % 8) / 2 ** (attempt // 16)
            settings, moves = self._settings(unit, reach), 4 if self.part.hurried else 16
            workpiece.anneal(PLANAR, settings, self.random, self.deadline, moves=moves, only=ready)
            failures[ready] += 1

    def relax(self, level: Level, deadline: Deadline) -> None:
        """Anneal a level, with the flow worked out anew for each stage."""
        with suppress(OutOfTimeError):
            deadline.check()
            workpiece, unit, flow = (
                self.workpiece,
                self.part.unit(len(level.nodes)),
                self._flow(level),
            )
            jumping = int(workpiece.movable.sum()) <= _MOST_FOR_JUMPS
            schedule = CoolingSchedule(_stages(level), 2, _TEMPERATURES, _REACHES)
            for progress, settings in schedule.stage_settings(
                self._settings(unit, 0.0), self.part, deadline
            ):
                if jumping and _JUMPS_FROM < progress < _JUMPS_UNTIL:
                    jumping = jump_leaf(workpiece, self._masses(level), flow, unit, self.part.tiny)
                drift = self._follow(flow, level, unit)
                if progress < _BENDS_UNTIL:
                    self._bend_blocked_edges(drift, unit)
                workpiece.anneal(PLANAR, settings, self.random, deadline, sweeps=schedule.sweeps)
                workpiece.anneal(
                    PLANAR, settings._replace(hops=0.5, unbends=0.7), self.random, deadline
                )
            return
        self.part.hurried = True

    def cost(self, level: Level) -> float:
        """Long edges, bends and uneven density, in one number."""
        workpiece, drawn = self.workpiece, np.flatnonzero(self.workpiece.movable)
        length = np.hypot(*(workpiece.xy[drawn] - workpiece.xy[workpiece.up[drawn]]).T).sum()
        unevenness = self._flow(level).unevenness(workpiece.xy[drawn], self._masses(level)[drawn])
        unit = self.part.unit(len(level.nodes))
        return float(length / unit + 3 * workpiece.bends.sum() + 4 * unevenness)

    def _flow(self, level: Level) -> DensityFlow:
        nodes = len(level.nodes)
        if nodes > _COARSE_NODES:
            self._flows.clear()
        if nodes not in self._flows:
            # About two mesh points per node, but enough for the polygon's form and few enough to
            # solve.
            pitch = self.part.unit(min(max(2 * nodes, 200), 6000))
            self._flows[nodes] = DensityFlow(self.workpiece.shape, pitch, self.part.unit(nodes))
        return self._flows[nodes]

    def _masses(self, level: Level) -> Floats:
        masses = np.zeros(len(self.workpiece.xy))
        masses[self.workpiece.vertex_of[level.nodes]] = level.masses / level.masses.mean()
        return masses

    def _follow(self, flow: DensityFlow, level: Level, unit: float) -> Floats:
        """Give every vertex its goal downstream, and return how far off that is, in units."""
        workpiece, masses = self.workpiece, self._masses(level)
        moving = np.flatnonzero(workpiece.movable)
        shifts = flow.displacements(workpiece.xy[moving], masses[moving])
        drift = np.zeros(len(workpiece.xy))
        drift[moving] = np.hypot(*shifts.T) / unit
        # A goal is at most three units off, and a bend, which has no mass, is pulled only faintly.
        workpiece.aim(
            moving, workpiece.xy[moving] + shifts / np.maximum(drift[moving] / 3, 1)[:, None]
        )
        workpiece.traits[:, PULL] = _FLOW_PULL * np.clip(masses, 0.05, 2)
        return drift

    def _bend_blocked_edges(self, drift: Floats, unit: float) -> None:
        """Bend the edges that keep their ends from following the flow round a corner."""
        workpiece = self.workpiece
        blocked_at = workpiece.traits[:, BLOCKED_AT].copy()
        workpiece.traits[:, BLOCKED_AT] = 0
        lengths = np.hypot(*(workpiece.xy - workpiece.xy[workpiece.up]).T)
        pulled = np.maximum(drift, drift[workpiece.up]) > 0.5
        chosen = np.flatnonzero(
            workpiece.movable & (blocked_at > 0) & pulled & (lengths > 0.7 * unit)
        )
        workpiece.split(chosen, np.clip(blocked_at[chosen], 0.1, 0.9), BEND)

    def _settings(self, unit: float, reach: float) -> MoveSettings:
        return MoveSettings(unit, self.part.tiny, reach)
