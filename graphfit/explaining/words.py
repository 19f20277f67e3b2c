"""Names and places, as the sentences of a proof say them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from graphfit.geometry.areas import Shape
from graphfit.geometry.plane_graphs.kuratowski import subdivision_kind
from graphfit.models.graph import GraphData
from graphfit.models.problems.fitting import FitProblem

RULE = (
    "Each vertex must lie in its region and see its neighbours: a straight edge must stay in the "
    "two regions, and so pass their door, the border that they share."
)
_SIDES = {
    False: (("left", "right"), ("lower", "upper")),
    True: (("west", "east"), ("south", "north")),
}
# A room that is exactly one half must still be called so after rounding.
_SLACK = 1e-6


def quoted(text: str) -> str:
    """A user's text, set off from the sentence."""
    return "“" + " ".join(text.split()) + "”"


def node_name(graph: GraphData, node: Hashable) -> str:
    """A node as pictures name it."""
    return quoted(graph.label(node).strip() or str(node))


def path_name(graph: GraphData, nodes: Iterable[Hashable]) -> str:
    """An edge, or a path by its first and last few nodes."""
    names = [node_name(graph, node) for node in nodes]
    return "\N{EN DASH}".join([*names[:2], "…", *names[-2:]] if len(names) > 6 else names)


def region_name(problem: FitProblem, region: int) -> str:
    """A region as pictures name it."""
    return quoted(problem.map.label(problem.map.names[region]))


def joined(names: Iterable[str], most: int = 5) -> str:
    """A list in words.

    >>> joined("abc"), joined("abcdef", 3)
    ('a, b and c', 'a, b, c and 3 more')
    """
    items = list(names)
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def limits_of(problem: FitProblem, nodes: Sequence[Hashable]) -> str:
    """What holds these nodes before any step, as sentences that each follow a space."""
    text, graph = "", problem.graph
    if pinned := [node_name(graph, node) for node in nodes if node in problem.pins]:
        text += f" {joined(pinned)} {'is' if len(pinned) == 1 else 'are'} pinned."
    free = [node for node in nodes if node not in problem.pins]
    if fenced := [node_name(graph, node) for node in free if node in problem.fences]:
        text += f" {joined(fenced)} must stay within the area{'s' * (len(fenced) > 1)} given."
    if problem.margin and any(node in problem.within for node in free):
        text += f" Each vertex must keep the margin of {problem.margin:g} from its border."
    if any(len(problem.host_parts(n)) < len(problem.area_of(n).polygons) for n in free):
        text += " A part of a region that lacks one of the doors is ruled out."
    return text


def kuratowski_clause(graph: GraphData, edges: Sequence[tuple[Hashable, Hashable]]) -> str:
    """Why a subgraph that is not planar has a crossing."""
    degrees = Counter(end for edge in edges for end in edge)
    branches = [node for node, degree in degrees.items() if degree > 2]
    names = joined(node_name(graph, node) for node in branches)
    shape = sorted(degrees[node] for node in branches)
    if shape not in ([4] * 5, [3] * 6):
        return "these edges are not planar, so two of them cross in every drawing"
    how = "each to all the others" if len(shape) == 5 else "three to each of the other three"
    return (
        f"separate paths join {names}, {how}; such a {subdivision_kind(edges)} has a "
        "crossing in every drawing"
    )


def sentence(clause: str) -> str:
    """A clause with a capital and a full stop. One that begins with a name begins with a quote."""
    return f"{clause[0].upper()}{clause[1:]}."


def place_of(room: Shape, region: Shape, *, geographic: bool) -> str:
    """Where a room lies in the box of its region, such as "in the left half"; or nothing.

    Only a side that is at least half as long as the other is described. A room within 35% of one
    end is at that end. In a long region, one that keeps 15% from both is away from the ends.
    """
    own, whole = room.bounds, region.bounds
    sizes = [whole[axis + 2] - whole[axis] for axis in (0, 1)]
    places = []
    for axis in (axis for axis in (0, 1) if sizes[axis] >= max(sizes) / 2):
        low, high = ((own[end] - whole[axis]) / sizes[axis] for end in (axis, axis + 2))
        for reach, side in zip((high, 1 - low), _SIDES[geographic][axis], strict=True):
            if reach <= 0.5 + _SLACK:
                words = f"at the {side} end" if reach <= 0.35 else f"in the {side} half"
                places.append((reach, words))
        if min(low, 1 - high) >= 0.15 and sizes[axis] >= 2 * min(sizes):
            places.append((1, "away from the ends"))
    return min(places, default=(0, ""))[1]
