"""The bound on the bends of an island, which is about its edges alone and not its frames.

Erasing the frames from a drawing leaves a drawing with the same bends, so a bound for that holds
with frames too, and has the usual certificate.
"""

from collections.abc import Iterator

from graphfit.geometry.plane_graphs.plane import PlaneGraph, components
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.orthogonal.embedding.planarisation import Component, Planarisation
from graphfit.solvers.orthogonal.groups.islands import Island
from graphfit.solvers.orthogonal.groups.network import FramedPlane
from graphfit.solvers.orthogonal.shape.dual_potentials import Proof
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules

# As for a graph without frames: beyond this, the program takes longer than the drawing.
_MOST_DARTS_FOR_LINEAR_PROGRAM = 4_000


def unframed_proof(unframed: Planarisation, rules: Rules, deadline: Deadline) -> Proof:
    """The best proof that is found in time."""
    network = BendNetwork(unframed, rules)
    proof = Proof.by_counting(network)
    try:
        relaxed = network.relaxation(deadline)
        assert relaxed is not None, "the drawing is a flow"
        proof = proof.with_flow(relaxed, deadline)
        is_small = len(network.tail) <= _MOST_DARTS_FOR_LINEAR_PROGRAM
        if proof.bound < relaxed.solution.bends and rules.kandinsky and is_small:
            proof = proof.with_linear_program(deadline)
    except OutOfTimeError:
        pass
    return proof


def without_frames(
    island: Island, framed: FramedPlane
) -> Iterator[tuple[Component, Planarisation]]:
    """What hangs together, at nodes or at crossings, once the frames are gone."""
    plane, limit, edges = framed.plane, framed.edge_darts, island.graph.edges
    tail, chains = plane.tail, framed.chains[: len(edges)]
    parts = components(plane.size, plane.edges[: limit // 2])
    part_of = {vertex: index for index, part in enumerate(parts) for vertex in part}
    members: list[list[int]] = [[] for _ in parts]
    for edge, (source, _) in enumerate(edges):
        members[part_of[source]].append(edge)
    outer = _first_seen(plane, limit, part_of)
    on_frame = set(tail[limit:])
    for index, (part, numbers) in enumerate(zip(parts, members, strict=True)):
        name, starts, count = dict[int, int](), list[int](), 0
        for edge in numbers:
            starts.append(count)
            for dart in chains[edge]:
                name[dart], name[dart + 1] = count, count + 1
                count += 2 * (tail[dart + 1] not in on_frame)
        rotations = [[name[d] for d in plane.rotations[v]] for v in part if v not in on_frame]
        local = {node: place for place, node in enumerate(part) if node < framed.real}
        component = Component(
            [island.nodes[node] for node in local],
            [island.edge_numbers[edge] for edge in numbers],
            tuple((local[edges[edge][0]], local[edges[edge][1]]) for edge in numbers),
            None,
        )
        own = PlaneGraph.from_rotations(rotations, name[outer[index]])
        yield component, Planarisation(own, len(local), starts)


def _first_seen(plane: PlaneGraph, limit: int, part_of: dict[int, int]) -> dict[int, int]:
    """Coming from outside, the first dart met of each part lies on that part's outer face."""
    faces, seen, first = [plane.outer_face], {plane.outer_face}, dict[int, int]()
    for face in faces:
        for dart in plane.faces[face]:
            if dart < limit:
                first.setdefault(part_of[plane.tail[dart]], dart)
            if (beyond := plane.face_of[dart ^ 1]) not in seen:
                seen.add(beyond)
                faces.append(beyond)
    return first
