"""Second opinions on the least 2-visibility drawing: the Boolean model, and planted drawings."""

import math
import random
from itertools import product

import numpy as np

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Run
from graphfit.solvers.visibility.cell_model import CellModel
from graphfit.solvers.visibility.plans import Plan


def cell_model_fits(nodes, edges, size, kept=()):
    status = CellModel(nodes, edges, size, kept, Run()).solve(math.inf)[0]
    assert status in ("optimal", "infeasible")
    return status == "optimal"


def cell_model_beats(problem, value):
    """Is there a drawing with a smaller objective? No counting is used but a cell for each node."""
    nodes, kept = problem.graph.nodes, []
    edges = [(nodes.index(u), nodes.index(v)) for u, v in problem.graph.edges]
    if problem.embedding:
        kept = kept_parts(problem.embedding, nodes, edges)
    grids = [(w, h) for h in range(1, value) for w in range(h, value) if w * h >= len(nodes)]
    grids = {grid for grid in grids if problem.value(*grid) < value}
    largest = sorted((w, h) for w, h in grids if not {(w + 1, h), (w, h + 1)} & grids)
    return any(cell_model_fits(len(nodes), edges, grid, kept) for grid in largest)


def kept_parts(embedding, nodes, edges):
    """The whole embedding once for each outer face, with the first copy of each edge."""
    dart, numbers = {}, []
    for number, (u, v) in enumerate(edges):
        if (u, v) not in dart:
            dart[u, v], dart[v, u] = len(dart), len(dart) + 1
            numbers.append(number)
    around = [embedding.around[node] for node in nodes]
    rotations = [[dart[u, nodes.index(v)] for v in others] for u, others in enumerate(around)]
    outer = [dart[nodes.index(u), nodes.index(v)] for u, v in embedding.outer]
    return [(PlaneGraph.from_rotations(list(filter(None, rotations)), d), numbers) for d in outer]


def planted_plan(seed, most_cells):
    """Random boxes that nearly fill a grid, with random edges along their lines of sight."""
    rng = random.Random(seed)
    height = rng.randint(2, 4)
    width = rng.randint(2, most_cells // height)
    cells, owner, boxes = list(product(range(width), range(height))), {}, []
    for x, y in rng.sample(cells, len(cells) - rng.randint(0, len(cells) // 4)):
        right, top = x + rng.choice((0, 0, 0, 1, 2)), y + rng.choice((0, 0, 0, 1, 2))
        box = list(product(range(x, right + 1), range(y, top + 1)))
        if right >= width or top >= height or owner.keys() & box:
            box = [(x, y)]
        if (x, y) not in owner:
            owner |= dict.fromkeys(box, len(boxes))
            boxes.append((x, y, *box[-1]))

    edges, share, may_repeat = [], rng.choice((0.7, 0.9, 1)), rng.random() < 0.4
    for ((x, y), u), axis in rng.sample(list(product(owner.items(), (0, 1))), 2 * len(owner)):
        ray = [cell for cell in cells if cell > (x, y) and cell[~axis] == (x, y)[~axis]]
        stop = next((place for place, cell in enumerate(ray) if cell in owner), None)
        v = u if stop is None else owner[ray[stop]]
        is_repeat = any({u, v} == set(edge[:2]) for edge in edges)
        if v not in (u, "edge") and rng.random() < share and (may_repeat or not is_repeat):
            owner |= dict.fromkeys(ray[:stop], "edge")
            edges.append((u, v, axis, x if axis else y))
    table = np.array(edges, np.int64).reshape(-1, 4)
    return Plan(np.array(boxes).reshape(-1, 4), table[:, :2].copy(), table[:, 2], table[:, 3])
