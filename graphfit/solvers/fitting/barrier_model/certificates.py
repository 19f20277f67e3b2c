"""Writing down the part of a barrier model that a refutation needs.

The model has many clauses that the refutation never used. An unsatisfiable core is kept, its claims
are numbered anew, and a fresh solver writes the proof. The triangles go into the certificate too,
so that the check verifies a tiling and need not trust a triangulation.
"""

from collections.abc import Sequence

import numpy as np

from graphfit.geometry.areas import Area
from graphfit.geometry.cells import Line
from graphfit.geometry.maps.triangulation import Triangle
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.barrier_model.domains import Claim, bits
from graphfit.solvers.fitting.barrier_model.model import (
    Barrier,
    BarrierModel,
    EdgeBendLimit,
    RegionMeshes,
)
from graphfit.solvers.fitting.barrier_model.neighbourhoods import Refuted
from graphfit.solvers.fitting.certifying import rup_proof, unsatisfiable_core


def certificate_of(refuted: Refuted, deadline: Deadline) -> Json:
    """The certificate of the kind ``barriers``."""
    model, meshes = refuted.model, refuted.model.meshes
    barriers, lemmas = _needed(refuted, deadline)
    claims = list(dict.fromkeys(claim for barrier in barriers for claim in barrier.claims))
    number = {claim: variable for variable, claim in enumerate(claims, 1)}
    clauses = [[number[claim] for claim in barrier.claims] for barrier in barriers]
    clauses += [[-number[claim] for claim in lemma] for lemma in lemmas]
    proof = rup_proof(clauses, deadline)
    vertices = sorted({end for b in barriers for end in meshes.edges[b.segment.limit.edge]})
    return {
        "kind": "barriers",
        "meshes": [_mesh(meshes, vertex) for vertex in vertices],
        "claims": [_claim(model, claim) for claim in claims],
        "barriers": [
            _barrier(meshes, barrier) | {"claims": own}
            for barrier, own in zip(barriers, clauses, strict=False)
        ],
        "lemmas": [[number[claim] for claim in lemma] for lemma in lemmas],
        "proof": proof,
    }


def _needed(refuted: Refuted, deadline: Deadline) -> tuple[list[Barrier], list[Sequence[Claim]]]:
    """An unsatisfiable core of the clauses. It is not minimal, so a second pass may shrink it."""
    model, limits = refuted.model, set(refuted.limits)
    barriers = [barrier for barrier in model.barriers if barrier.segment.limit in limits]
    lemmas: list[Sequence[Claim]] = list(model.lemmas)
    for _ in range(2):
        # A claim that no barrier offers can be false, so its lemmas are of no use.
        offered = {claim for barrier in barriers for claim in barrier.claims}
        lemmas = [lemma for lemma in lemmas if offered.issuperset(lemma)]
        clauses = [[claim.variable for claim in barrier.claims] for barrier in barriers]
        clauses += [[-claim.variable for claim in lemma] for lemma in lemmas]
        core = unsatisfiable_core([[clause] for clause in clauses], len(model.claims), deadline)
        lemmas = [lemmas[k - len(barriers)] for k in core if k >= len(barriers)]
        barriers = [barriers[k] for k in core if k < len(barriers)]
    offered = {claim for barrier in barriers for claim in barrier.claims}
    return barriers, [lemma for lemma in lemmas if offered.issuperset(lemma)]


def _mesh(meshes: RegionMeshes, vertex: int) -> Json:
    mesh, node = meshes.mesh(vertex), meshes.nodes[vertex]
    triangles = [tuple(mesh.corners[c] for c in triangle) for triangle in mesh.triangles.tolist()]
    entry = {"node": key_to_json(node), "parts": list(mesh.parts)}
    entry["triangles"] = _numbered(mesh.area, triangles)
    if node in meshes.fences:
        entry["fence"] = _numbered(meshes.problem.within[node], meshes.fences[node])
    return entry


def _numbered(area: Area, triangles: Sequence[Triangle]) -> list[list[int]]:
    """Each corner by the number of a side that starts there."""
    number = {(x, y): side for side, (x, y) in enumerate(area.sides[:, 0].tolist())}
    return [[number[corner] for corner in triangle] for triangle in triangles]


def _claim(model: BarrierModel, claim: Claim) -> Json:
    meshes, domain = model.meshes, model.domain(claim.point)
    if claim.point in model.bends:
        limit, place = model.bends[claim.point]
        entry = _limit(meshes, limit) | {"bend": place}
    else:
        entry = {"node": key_to_json(meshes.nodes[claim.point])}
    if claim.line:
        return entry | {"line": _line(claim.line)}
    if claim.point in model.bends:
        return entry | {"triangles": f"{claim.some:x}"}
    chosen = np.zeros(len(meshes.mesh(claim.point).triangles), dtype=bool)
    chosen[[domain.homes[piece][1] for piece in domain.allowed([claim]).tolist()]] = True
    return entry | {"triangles": f"{bits(chosen):x}"}


def _barrier(meshes: RegionMeshes, barrier: Barrier) -> Json:
    entry = _limit(meshes, barrier.segment.limit) | {"segment": barrier.segment.step}
    if window := barrier.window:
        entry["window"] = list(map(_line, window.lines))
        entry |= {"crossed": _line(window.crossed)} if window.crossed else {}
    return entry


def _limit(meshes: RegionMeshes, limit: EdgeBendLimit) -> Json:
    ends = meshes.problem.graph.edges[limit.edge]
    return {"edge": list(map(key_to_json, ends)), "bends": limit.bends}


def _line(line: Line) -> list[str]:
    """As text, because other readers of JSON would round such long integers."""
    return list(map(str, line))
