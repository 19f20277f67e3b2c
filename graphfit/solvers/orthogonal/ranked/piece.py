"""The parts of a problem that are drawn by themselves, turned so that they flow down the page."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from graphfit.geometry.plane_graphs.plane import Pair, components
from graphfit.models.diagrams.looks import Flow
from graphfit.models.diagrams.ports import EAST, NORTH, SOUTH, WEST, port_stretches
from graphfit.models.diagrams.ranks import SharedRank
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.sized.needs import box_needs, label_needs
from graphfit.solvers.orthogonal.sized.plan import TITLE, LabelNeed

LEFT, RIGHT, TOP, BOTTOM = range(4)
# A side of a box, and a stretch of it as shares from -1/2 to 1/2.
Reach: TypeAlias = tuple[int, Fraction, Fraction]

# Between boxes in a rank, and between ranks, where an arrow should still have a shaft.
USUAL_GAPS = 20, 26
# For each flow: the sides of the page that are left, right, top and bottom here.
_SIDES = {
    "down": (WEST, EAST, NORTH, SOUTH),
    "up": (WEST, EAST, SOUTH, NORTH),
    "right": (NORTH, SOUTH, WEST, EAST),
    "left": (NORTH, SOUTH, EAST, WEST),
}
_POINTED = ("diamond", "point", "circle", "doublecircle")


class Box(NamedTuple):
    """A node. ``group`` is the one directly around it, or -1.

    Edges may use the ``usable`` percentage of a side. A ``pointed`` outline touches its box only
    in the middle of each side. One that ``stretches`` looks right at any width.
    """

    size: Pair
    usable: int
    is_square: bool
    pointed: bool
    stretches: bool
    outer_label: Pair | None
    group: int
    ordered: bool


class End(NamedTuple):
    """An end of an edge. Without ``reaches`` it may lie anywhere. ``frame`` is where it stops."""

    node: int
    reaches: tuple[Reach, ...] = ()
    label: Pair | None = None
    frame: int = -1


class Link(NamedTuple):
    """An edge. ``length`` is the fewest ranks that it descends, or None if it is free."""

    length: int | None
    label: Pair | None
    hidden: bool
    is_reversed: bool


class Piece(NamedTuple):
    """Edge ``e`` has the ends ``2 * e`` and ``2 * e + 1``. Groups come after their ``parents``.

    If ``is_level``, the flow is horizontal on the page, whose top is then the left here.
    """

    boxes: tuple[Box, ...]
    links: tuple[Link, ...]
    ends: tuple[End, ...]
    shared: tuple[SharedRank, ...]
    parents: tuple[int, ...]
    titles: tuple[Pair | None, ...]
    gaps: Pair
    is_level: bool
    has_long_arrows: bool

    def lineage(self, group: int) -> list[int]:
        """A group and those around it, innermost first."""
        found = []
        while group >= 0:
            found.append(group)
            group = self.parents[group]
        return found

    def nodes_of(self, edge: int) -> Pair:
        """The source and the target."""
        return self.ends[2 * edge].node, self.ends[2 * edge + 1].node


def on_page(point: Pair, flow: Flow) -> Pair:
    """Where a point of a piece lies on the page, whose y points up."""
    x, y = point
    return {"down": (x, -y), "up": (x, y), "right": (y, -x), "left": (-y, -x)}[flow]


def parts_of(problem: OrthogonalProblem) -> list[Part]:
    """Edges, frames and shared ranks hold nodes together. A first or last rank holds them all."""
    assert problem.ranks is not None
    graph, size = problem.graph, len(problem.graph.nodes)
    groups = problem.diagram.groups if problem.framed else ()
    number = {node: place for place, node in enumerate(graph.nodes)}
    slot = {group.id: size + place for place, group in enumerate(groups)}
    edges = graph.numbered_edges()
    ties = [*edges, *((number[node], slot[group.id]) for group in groups for node in group.members)]
    ties += [(slot[group.id], slot[group.parent]) for group in groups if group.parent is not None]
    for kind, nodes in problem.ranks.shared:
        ties += pairwise(nodes if kind == "same" else range(size))
    at = graph.edges_at()
    return [
        Part(
            [item for item in items if item < size],
            sorted({edge for item in items if item < size for edge in at[item]}),
            (),
            [item - size for item in items if item >= size],
        )
        for items in components(size + len(groups), ties)
    ]


def pieces_of(
    problem: OrthogonalProblem, parts: Sequence[Part]
) -> Iterator[tuple[Piece, dict[LabelNeed, str]]]:
    """Each part, with the texts that its labels show."""
    graph, diagram, ranks = problem.graph, problem.diagram, problem.ranks
    assert ranks is not None
    needs, numbered, ordered = box_needs(problem), graph.numbered_edges(), set(ranks.ordered)
    is_level = diagram.flow in ("left", "right")
    shared_by_first = {rank.nodes[0]: rank for rank in ranks.shared}
    has_long_arrows = any(
        {look.second_source_arrow, look.second_target_arrow} != {"none"} or look.pen.width > 2
        for look in diagram.edges.values()
    )

    def turned(size: Pair) -> Pair:
        return (size[1], size[0]) if is_level else size

    for part in parts:
        texts = label_needs(problem, part)
        labels = {need[:2]: turned(need.size) for need in texts}
        local = {node: place for place, node in enumerate(part.nodes)}
        groups = [diagram.groups[group] for group in part.groups]
        slot = {group.id: place for place, group in enumerate(groups)}
        home = {node: slot[group.id] for group in groups for node in group.members}
        boxes = []
        for node in part.nodes:
            need, look = needs[node], diagram.node(graph.nodes[node])
            is_plain = look.outline in ("box", "rounded") and not (look.rows or look.width)
            boxes.append(
                Box(
                    *(turned(need.size), need.usable, need.is_square, look.outline in _POINTED),
                    stretches=is_plain and problem.sizes == "own",
                    outer_label=need.outer_label and turned(need.outer_label),
                    group=home.get(graph.nodes[node], -1),
                    ordered=node in ordered,
                )
            )
        links, ends = [], []
        for owner, edge in enumerate(part.edges):
            original = diagram.originals.edges.get(edge)
            is_hidden = problem.skips_invisible and diagram.edge(edge).invisible
            is_reversed = bool(original and original.reversed)
            links.append(
                Link(ranks.lengths.get(edge, 1), labels.get((owner, 0)), is_hidden, is_reversed)
            )
            for role, node in enumerate(numbered[edge]):
                end = 2 * edge + role
                frame = slot[diagram.groups[ranks.frames[end]].id] if end in ranks.frames else -1
                label = labels.get((owner, 1 + role))
                ends.append(End(local[node], _reaches(problem, end), label, frame))
        shared = tuple(
            rank._replace(nodes=tuple(local[node] for node in rank.nodes))
            for rank in filter(None, map(shared_by_first.get, part.nodes))
        )
        parents = tuple(slot.get(group.parent, -1) for group in groups)
        titles = tuple(labels.get((place, TITLE)) for place in range(len(groups)))
        items = tuple(boxes), tuple(links), tuple(ends)
        gaps = problem.spacing or USUAL_GAPS
        yield Piece(*items, shared, parents, titles, gaps, is_level, has_long_arrows), texts


def _reaches(problem: OrthogonalProblem, end: int) -> tuple[Reach, ...]:
    assert problem.ranks is not None
    port = problem.ranks.ports.get(end)
    if port is None or end in problem.ranks.frames:
        return ()
    look = problem.diagram.node(problem.graph.edges[end >> 1][end & 1])
    sides, found = _SIDES[problem.diagram.flow], []
    for on_the_page, (low, high) in port_stretches(port, look, wrap=problem.sizes == "own").items():
        side = sides.index(on_the_page)
        ahead = sides[BOTTOM if side in (LEFT, RIGHT) else RIGHT]
        found.append((side, low, high) if ahead in (EAST, NORTH) else (side, -high, -low))
    return tuple(sorted(found))
