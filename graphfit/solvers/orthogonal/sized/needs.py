"""The sizes that the boxes and the texts of a problem call for."""

from graphfit.models.diagrams.contents import caption
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.sized import spacing
from graphfit.solvers.orthogonal.sized.plan import OUTER, TITLE, BoxNeed, LabelNeed

# In a picture, edges go on from the box to its outline. Any further out, they could meet there.
# So edges use only this percentage of a side, around its middle.
_USABLE = dict.fromkeys(("box", "rounded", "plain", "note", "folder", "point"), 100)
_USABLE |= {"diamond": 40, "triangle": 40}
_USABLE_IF_CURVED = 58


def tucks_loops(problem: OrthogonalProblem) -> bool:
    """From the middle of one side to that of the next, a loop on a large box would be large."""
    may_lean = problem.sizes == "own" and problem.model != "tamassia"
    return may_lean and any(u == v for u, v in problem.graph.edges)


def box_needs(problem: OrthogonalProblem) -> list[BoxNeed]:
    """One for each node."""
    sizes = problem.least_sizes()
    largest = max((w for w, _ in sizes), default=0), max((h for _, h in sizes), default=0)
    across, upright = problem.gaps or (2 * spacing.BOX, 2 * spacing.BOX)
    margins = max(spacing.LINE, (across + 1) // 2), max(spacing.LINE, (upright + 1) // 2)
    needs, tucks = [], tucks_loops(problem)
    for node, size in zip(problem.graph.nodes, sizes, strict=True):
        look = problem.diagram.node(node)
        need = BoxNeed(size, look.is_round, _USABLE.get(look.outline, _USABLE_IF_CURVED), tucks)
        if problem.sizes == "equal":
            need = BoxNeed(largest, usable=need.usable if problem.ranks else 100)
        outer = caption(look.outer_label)[1:] if look.outer_label else None
        needs.append(need._replace(margins=margins, outer_label=outer))
    return needs


def label_needs(problem: OrthogonalProblem, part: Part) -> dict[LabelNeed, str]:
    """The labels of a part's edges, frames and boxes, in that order, with their texts as shown."""
    diagram, found = problem.diagram, {}
    wanted = [
        (owner, role, text)
        for owner, edge in enumerate(part.edges)
        for role, text in enumerate(diagram.edge(edge).texts)
    ]
    for owner, group in enumerate(diagram.groups[number] for number in part.groups):
        wanted.append((owner, TITLE, "" if group.look.invisible else group.label))
    for owner, node in enumerate(part.nodes):
        wanted.append((owner, OUTER, diagram.node(problem.graph.nodes[node]).outer_label))
    for owner, role, text in wanted:
        if text:
            shown, width, height = caption(text)
            found[LabelNeed(owner, role, (width, height))] = shown
    return found
