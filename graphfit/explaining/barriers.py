"""The barriers of a certificate, as marks on the pieces of each region.

A barrier says that one end of an edge or the other satisfies one of its claims. Regions are cut
until each piece does so wholly or not at all. Two pieces can then see each other only if, between
them, they have the marks of all barriers on their edge, which is a test on bits.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from graphfit.checks.fitting.proofs.tilings import Tiling
from graphfit.explaining.pieces import Effort, Piece, Space, allowed, opposite
from graphfit.geometry.cells import Cell, Line, point_of, value_at
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem


class _Escape(NamedTuple):
    """How one end satisfies a barrier: in one of these triangles, or in one of the half-planes."""

    mark: int
    triangles: int
    lines: list[Line]


class Barriers:
    """The barriers of straight edges in a certificate that has passed the check."""

    def __init__(self, problem: FitProblem, certificate: Json, effort: Effort) -> None:
        self._problem, self._effort = problem, effort
        self._meshes = {problem.graph.node_for(m["node"]): m for m in certificate.get("meshes", ())}
        self._marks: dict[frozenset[Hashable], int] = defaultdict(int)
        self._escapes: dict[Hashable, list[_Escape]] = defaultdict(list)
        self._windows: dict[int, list[Line]] = {}
        for number, barrier in enumerate(certificate.get("barriers", ())):
            if barrier["bends"]:
                continue
            ends, mark = [problem.graph.node_for(end) for end in barrier["edge"]], 1 << number
            self._marks[frozenset(ends)] |= mark
            crossed = [barrier["crossed"]] if "crossed" in barrier else []
            self._windows[mark] = [_line(x) for x in (*barrier.get("window", ()), *crossed)]
            claims = [certificate["claims"][claim - 1] for claim in barrier["claims"]]
            for end in ends:
                own = [
                    c for c in claims if "node" in c and problem.graph.node_for(c["node"]) == end
                ]
                triangles = 0
                for claim in own:
                    triangles |= 0 if "line" in claim else int(claim["triangles"], 16)
                lines = [_line(claim["line"]) for claim in own if "line" in claim]
                self._escapes[end].append(_Escape(mark, triangles, lines))

    def __contains__(self, node: Hashable) -> bool:
        return node in self._escapes

    def space_of(self, node: Hashable) -> Space:
        """All marked pieces of a node that has barriers."""
        mesh = self._meshes[node]
        self._effort.spend(4 * len(mesh["triangles"]))
        tiling = Tiling(self._problem.area_of(node), mesh["parts"], mesh["triangles"])
        cells = [Cell.of(outline) for outline in tiling.outlines]
        found = list(allowed(self._problem, node, cells, self._effort))
        parts = self._problem.host_parts(node)
        if node not in self._problem.pins and not set(parts) >= set(mesh["parts"]):
            part_holding = self._problem.area_of(node).part_holding
            found = [
                (t, cell) for t, cell in found if part_holding(point_of(cell.centre())) in parts
            ]
        return Space(piece for t, cell in found for piece in self._marked(node, t, cell))

    def marks_at(self, node: Hashable) -> list[int]:
        """The mark of each barrier on a node's edges."""
        return [escape.mark for escape in self._escapes.get(node, ())]

    def seen(self, ends: frozenset[Hashable], source: Space, target: Space) -> Space:
        """The pieces of the target that satisfy all barriers with some piece of the source."""
        if not (needed := self._marks.get(ends, 0)):
            return target
        lacking = {needed & ~piece.marks for piece in source.pieces}
        offered = {needed & piece.marks for piece in target.pieces}
        self._effort.spend(len(lacking) * len(offered) / 40)
        enough = {marks for marks in offered if any(not lack & ~marks for lack in lacking)}
        return target.only(piece for piece in target.pieces if needed & piece.marks in enough)

    def lines_between(self, ends: frozenset[Hashable], source: Space, target: Space) -> list[Line]:
        """The lines of the barriers that alone take most from the target, in that order."""
        unmet = self._marks.get(ends, 0)
        for piece in source.pieces:
            unmet &= ~piece.marks
        lines: list[Line] = []
        while marks := [mark for mark in self._windows if mark & unmet]:
            left = {m: target.only(p for p in target.pieces if p.marks & m) for m in marks}
            best = min(marks, key=lambda mark: (left[mark].area, len(left[mark])))
            if left[best] is target or len(lines) > 1:
                break
            lines += self._windows[best]
            target, unmet = left[best], unmet & ~best
        return lines

    def _marked(self, node: Hashable, triangle: int, cell: Cell) -> list[Piece]:
        pieces = [Piece(cell)]
        for escape in self._escapes[node]:
            self._effort.spend(len(pieces) * (1 + len(escape.lines)) / 4)
            if escape.triangles >> triangle & 1:
                pieces = [Piece(cell, marks | escape.mark) for cell, marks in pieces]
            elif escape.lines:
                pieces = [part for piece in pieces for part in _parted(piece, escape)]
        return pieces


def _parted(piece: Piece, escape: _Escape) -> Iterator[Piece]:
    rest = piece.cell
    # A pin on the line satisfies the claim.
    if any(all(value_at(line, corner) >= 0 for corner in rest.corners) for line in escape.lines):
        yield Piece(rest, piece.marks | escape.mark)
        return
    for line in escape.lines:
        if inside := rest.cut(line):
            yield Piece(inside, piece.marks | escape.mark)
            if not (outside := rest.cut(opposite(line))):
                return
            rest = outside
    yield Piece(rest, piece.marks)


def _line(entry: Any) -> Line:
    a, b, c = (int(str(number)) for number in entry)
    return a, b, c
