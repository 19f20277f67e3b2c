"""Which bound on bends does a result prove, and can it be shown to be false?

The certificate is a solution to the dual of Tamassia's network. The check builds that network from
the drawing, gives each vertex its best potential, and requires the sum to be exactly the bound.
Without a certificate, an optimum is refuted if the drawing's own flow has a cycle that saves a
bend.
"""

from itertools import chain

import numpy as np

from graphfit.checks.boxes.bend_network import Prices, can_save_a_bend, proven_bends
from graphfit.checks.boxes.drawn_faces import DrawnFaces, Faces
from graphfit.checks.boxes.geometry import BoxDrawing
from graphfit.models.encoding import Json
from graphfit.models.wording import counted

# Sums of a few prices then stay within 64 bits.
_LARGEST_PRICE = 2**56


def potential_failure(
    certificate: Json, faces: Faces, bound: float, *, kandinsky: bool, cap: int | None
) -> str | None:
    """Why the certificate does not prove exactly this bound. It may raise if malformed."""
    unknown = certificate.keys() - {"kind", "potentials", "tolls", "denominator"}
    if unknown or certificate["kind"] != "potentials":
        return "the certificate is not one of potentials"
    darts = np.bincount(faces.directed_edge >> 1).tolist()
    rows, unit = certificate["potentials"], certificate.get("denominator", 1)
    tolls = certificate.get("tolls", [0] * len(darts))
    if [len(row) for row in rows] != darts or len(tolls) != len(darts):
        return "the certificate does not have the edges and crossings of the drawing"
    values = list(chain.from_iterable(rows))
    numbers = chain(values, tolls, [unit])
    if not all(type(v) is int and abs(v) < _LARGEST_PRICE for v in numbers) or unit < 1:
        return "the certificate has a number that is not whole, or is out of range"
    potential = np.zeros(len(faces.is_outer), np.int64)
    potential[faces.face] = values
    if (potential[faces.face] != values).any():
        return "the certificate gives one face two potentials"
    prices = Prices(potential, np.array(tolls, np.int64), unit)
    proven = proven_bends(faces, prices, kandinsky=kandinsky, cap=cap)
    if proven is None:
        return "the potentials prove nothing: they give a bend a negative cost"
    if proven != bound:
        return f"the potentials prove {counted(proven, 'bend')}, but the bound is given as {bound}"
    return None


def has_needless_bend(boxes: BoxDrawing, drawn: DrawnFaces, cap: int | None) -> bool:
    """Does a flow save a bend, without touching those of the edges that leave off-centre?

    Where such edges and crossings occur together, the new shape might have no drawing.
    """
    owned = np.zeros(2 * len(boxes.routes), np.int64)
    for port in range(len(owned)):
        if leftward := boxes.leftward(port):
            if boxes.crossings:
                return False
            owned[port ^ (leftward > 0)] += 1
    return can_save_a_bend(drawn, owned[drawn.faces.directed_edge], cap)
