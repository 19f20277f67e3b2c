"""The fewest bends of a small connected graph, by trying every rotation system and outer face."""

import math
from itertools import permutations, product

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Run
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.minimise.fewest_bends import fewest_bends_shape
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules


def rotation_systems(graph):
    return math.prod(math.factorial(max(degree - 1, 0)) for _, degree in graph.degree)


def plane_embeddings(graph):
    """One of each that differs by more than the names of its vertices."""
    ends = [end for u, v in graph.edges() for end in (u, v)]
    darts = [[d for d, end in enumerate(ends) if end == node] for node in graph]
    orders = ([(first, *rest) for rest in permutations(others)] for first, *others in darts)
    seen = set()
    for rotations in product(*orders):
        plane = PlaneGraph.from_rotations(rotations)
        if len(graph) - len(ends) // 2 + len(plane.faces) == 2:
            for face in plane.faces:
                if (code := min(_code(plane, dart) for dart in face)) not in seen:
                    seen.add(code)
                    yield PlaneGraph.from_rotations(rotations, face[0])


def _code(plane, start):
    number, darts, code = {start: 0}, [start], []
    for dart in darts:
        for other in (dart ^ 1, plane.after[dart]):
            if number.setdefault(other, len(darts)) == len(darts):
                darts.append(other)
            code.append(number[other])
    return tuple(code)


def fewest_bends(planes, kandinsky, cap):
    """Infinite if no embedding meets the cap."""
    rules, run, least = Rules(kandinsky, cap), Run(), math.inf
    for planarised in map(Planarisation.of, planes):
        relaxed = BendNetwork(planarised, rules).relaxation(run.deadline)
        if relaxed and relaxed.solution.bends < least:
            shaped = fewest_bends_shape(planarised, rules, "exact", 1, run, run.deadline)
            least = min(least, shaped.solution.bends if shaped.solution else math.inf)
    return least
