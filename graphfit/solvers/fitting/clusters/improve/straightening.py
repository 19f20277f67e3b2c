"""Getting rid of bends: pull the bent edges taut, and drop each bend that can be cut off."""

from dataclasses import replace

import numpy as np

from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.improve.spreading import Restraints, spread

# The pull rises only when a weaker one drops no more bends, since a strong one squeezes clusters.
_TENSIONS = (2, 8, 30, 100, 300, 1000)
# Few steps between looks for needless bends, since each bend dropped frees its neighbours.
_STEPS_PER_PULL = 4


def straightened(sketch: Sketch, vertices: int, restraints: Restraints, run: Run) -> Sketch:
    """A valid sketch with no more bends. The first ``vertices`` points are not bends."""
    sketch = _without_needless_bends(sketch, vertices, run)
    for tension in _TENSIONS:
        bends = 0
        while sketch.bends not in (0, bends) and not run.deadline.expired:
            bends = sketch.bends
            run.report(f"straightening {bends} bends")
            quiet = Run(run.deadline, run.seed)
            sketch = spread(sketch, restraints, quiet, steps=_STEPS_PER_PULL, tension=tension)
            sketch = _without_needless_bends(sketch, vertices, run)
    return sketch


def _without_needless_bends(sketch: Sketch, vertices: int, run: Run) -> Sketch:
    place = 1
    while place < max(map(len, sketch.paths), default=0) - 1 and not run.deadline.expired:
        # Edges that run side by side can only be cut together, so all are tried at once.
        cutting = {edge for edge, path in enumerate(sketch.paths) if len(path) > place + 1}
        while cutting:
            paths = [
                [*path[:place], *path[place + 1 :]] if edge in cutting else path
                for edge, path in enumerate(sketch.paths)
            ]
            trial = _compacted(replace(sketch, paths=paths), vertices)
            edge_of = np.repeat(range(len(paths)), [len(path) - 1 for path in paths])
            suspects = np.zeros(len(trial.segments), dtype=bool)
            suspects[: len(edge_of)] = np.isin(edge_of, list(cutting))
            faulty = trial.faults(trial.points, trial.segments, suspects)
            if not faulty.any():
                sketch = trial
                break
            blocked = cutting.intersection(edge_of[faulty[: len(edge_of)]].tolist())
            cutting = cutting - blocked if blocked else set()
        place += not cutting
    return sketch


def _compacted(sketch: Sketch, vertices: int) -> Sketch:
    """The sketch without the points that are on no edge any more."""
    kept = [*range(vertices), *(bend for path in sketch.paths for bend in path[1:-1])]
    renamed = {old: new for new, old in enumerate(kept)}
    paths = [
        path if len(path) == 2 else [renamed[point] for point in path] for path in sketch.paths
    ]
    return replace(sketch, points=sketch.points[kept], region=sketch.region[kept], paths=paths)
