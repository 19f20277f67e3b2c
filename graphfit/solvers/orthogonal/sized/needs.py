"""The sizes that the boxes and the texts of a problem call for."""

from collections.abc import Sequence

from graphfit.models.diagrams.contents import caption
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.orthogonal.sized.plan import TITLE, BoxNeed, LabelNeed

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
    if problem.sizes == "equal" and sizes:
        return [BoxNeed((max(w for w, _ in sizes), max(h for _, h in sizes)))] * len(sizes)
    looks, tucks = map(problem.diagram.node, problem.graph.nodes), tucks_loops(problem)
    return [
        BoxNeed(size, look.is_round, _USABLE.get(look.outline, _USABLE_IF_CURVED), tucks)
        for size, look in zip(sizes, looks, strict=True)
    ]


def label_needs(
    problem: OrthogonalProblem, edges: Sequence[int], groups: Sequence[int]
) -> dict[LabelNeed, str]:
    """The labels of these edges and the titles of these groups, with their texts as shown."""
    diagram, found = problem.diagram, {}
    wanted = [
        (owner, role, text)
        for owner, edge in enumerate(edges)
        for role, text in enumerate(diagram.edge(edge).texts)
    ]
    for owner, group in enumerate(diagram.groups[number] for number in groups):
        wanted.append((owner, TITLE, "" if group.look.invisible else group.label))
    for owner, role, text in wanted:
        if text:
            shown, width, height = caption(text)
            found[LabelNeed(owner, role, (width, height))] = shown
    return found
