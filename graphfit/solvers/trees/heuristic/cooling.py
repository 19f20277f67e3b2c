"""Annealing on the grid by a cooling schedule that speeds up when time is short."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.trees.heuristic.annealer.costs import CostWeights
from graphfit.solvers.trees.heuristic.annealer.moves import MoveSettings
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.polygon_part import PolygonPart


class CoolingSchedule(NamedTuple):
    """Stages of some sweeps each. Temperature and reach fall geometrically, first to last."""

    stages: int
    sweeps: int
    temperatures: tuple[float, float]
    reaches: tuple[float, float]
    hops: float = 0.0
    unbends: float = 0.0

    def stage_settings(
        self, settings: MoveSettings, part: PolygonPart, deadline: Deadline
    ) -> Iterator[tuple[float, MoveSettings]]:
        """For each stage, how far the cooling has come, from 0 to 1, and its settings."""
        # Progress is that of the stages or of the clock, whichever is further, so the end is cold.
        allowed = deadline.remaining + deadline.elapsed + 1e-9
        for stage in range(1, self.stages + 1):
            late = min(deadline.elapsed / allowed, 1.0)
            part.hurried |= late > stage / self.stages
            progress = max(late, stage / self.stages)
            temperature, reach = (
                first * (last / first) ** progress
                for first, last in (self.temperatures, self.reaches)
            )
            yield (
                progress,
                settings._replace(
                    temperature=temperature,
                    # A shorter move would round back to the same grid point.
                    reach=max(reach, 1.5 * settings.pitch / settings.unit),
                    hops=self.hops,
                    unbends=self.unbends,
                ),
            )


def cool(
    workpiece: Workpiece,
    part: PolygonPart,
    weights: CostWeights,
    schedule: CoolingSchedule,
    settings: MoveSettings,
    random: np.random.Generator,
    run: Run,
) -> Workpiece:
    """The cheapest state at the end of any stage that time allowed. ``workpiece`` is used up."""
    best, cost, lowest = workpiece.copy(), 0.0, 0.0
    with suppress(OutOfTimeError):
        for progress, stage in schedule.stage_settings(settings, part, run.deadline):
            run.report(f"annealing on the grid, {progress:.0%}")
            cost += workpiece.anneal(weights, stage, random, run.deadline, sweeps=schedule.sweeps)
            if cost < lowest:
                best, lowest = workpiece.copy(), cost
        return best
    part.hurried = True
    return best
