"""The door model: where vertices can lie in the real plane, as clauses.

Take an edge ``uv``, an end of its straight door, and any line through that end. The edge passes
the door only if ``u`` or ``v`` is on the side of the line that holds the door. A *split* is a
Boolean for one such line: true says that ``u`` is on that side, false that ``v`` is. A *lemma* says
that some choices leave a vertex no room. Every fitting satisfies all lemmas, so if they are
unsatisfiable there is no fitting, whatever splits were made.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from graphfit.geometry.areas import Corner, clip_left, convex_hull, sides_of
from graphfit.geometry.cells import Cell, Line, Spot, left_of, spot_of
from graphfit.geometry.maps.doors import DoorPiece, straight_door
from graphfit.geometry.predicates import Point, exact, orientation, plainest
from graphfit.models.formal.forms import Cnf, FormalModel, LinearProgram, Row, Variable, binary
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Deadline


@dataclass(eq=False, slots=True)
class Pencil:
    """The lines through one end of an edge's door, and the splits made among them.

    Seen from that end, a point has the slope ``along / across``: its offset toward the door's
    other end over its signed distance from the door, positive on the side of ``u``. The edge
    passes this end if the slope of ``u`` exceeds that of ``v``.
    """

    edge: int
    u: int
    v: int
    end: int
    corner: Corner
    apex: Spot
    """The same corner, in integers."""
    along: Line
    across: Line
    slopes: list[Fraction] = field(default_factory=list)
    variables: list[int] = field(default_factory=list)

    def line(self, rise: int, run: int) -> Line:
        """The door's side of the line with slope ``rise / run``, where ``run`` is positive."""
        (a0, b0, c0), (a1, b1, c1) = self.along, self.across
        return run * a0 - rise * a1, run * b0 - rise * b1, run * c0 - rise * c1

    def other(self, vertex: int) -> int:
        """The edge's other end."""
        return self.v if vertex == self.u else self.u

    def slope_of(self, spot: Spot) -> tuple[int, int]:
        """The slope of a point off the door's line, as a rise and a positive run."""
        (a0, b0, c0), (a1, b1, c1), (x, y, w) = self.along, self.across, spot
        rise, run = a0 * x + b0 * y + c0 * w, a1 * x + b1 * y + c1 * w
        return (rise, run) if run > 0 else (-rise, -run)

    def sight_line(self, vertex: int, other: Spot) -> Line:
        """Where a vertex must lie to pass this door end, if the edge's far end is at ``other``."""
        (x0, y0, w0), (x1, y1, w1) = other, self.apex
        if (vertex == self.u) == (self.end == 0):
            return y1 * w0 - w1 * y0, w1 * x0 - x1 * w0, x1 * y0 - y1 * x0
        return y0 * w1 - w0 * y1, w0 * x1 - x0 * w1, x0 * y1 - y0 * x1

    def passes(self, at_u: Spot, at_v: Spot) -> bool:
        """Does the edge between these points pass this end on the door's side?"""
        (a, b, c), (x, y, w) = self.sight_line(self.u, at_v), at_u
        return a * x + b * y + c * w > 0

    def reach(self, vertex: int, cell: Cell) -> Fraction | None:
        """A cell's steepest slope for ``u``, or its shallowest for ``v``; None if unbounded."""
        side = 1 if vertex == self.u else -1
        (a0, b0, c0), (a1, b1, c1) = self.along, self.across
        best_rise, best_run = -1, 0
        for x, y, w in cell.corners:
            rise, run = a0 * x + b0 * y + c0 * w, side * (a1 * x + b1 * y + c1 * w)
            if run == 0 and rise > 0:
                return None
            if rise * best_run > best_rise * run:
                best_rise, best_run = rise, run
        return Fraction(side * best_rise, best_run)

    def first_unreachable(self, vertex: int, cell: Cell) -> int:
        """The weakest literal about the vertex that no point of the cell satisfies, or 0."""
        reach = self.reach(vertex, cell)
        if reach is None:
            return 0
        if vertex == self.u:
            position = bisect_left(self.slopes, reach)
            return self.variables[position] if position < len(self.slopes) else 0
        position = bisect_right(self.slopes, reach)
        return -self.variables[position - 1] if position else 0


class Split(NamedTuple):
    """True if ``pencil.u`` is in the half-plane ``line``; otherwise ``pencil.v`` is."""

    pencil: Pencil
    slope: Fraction
    line: Line


class CycleStep(NamedTuple):
    """A vertex of a cycle, a ``side`` of its domain, and a fan of lines toward the next vertex.

    The fan runs between two ``slopes`` of the pencil, with this ``weight`` on the second.
    """

    vertex: int
    side: int
    pencil: Pencil
    slopes: tuple[Fraction, Fraction]
    weight: Fraction


class Lemma(NamedTuple):
    """No position of ``vertex`` is in the half-planes of all these literals.

    With a ``cycle``, they are two literals of one pencil, and no positions of its vertices are.
    """

    vertex: int
    choices: tuple[int, ...]
    cycle: tuple[CycleStep, ...] = ()

    @property
    def vertices(self) -> list[int]:
        """Those whose domains it rests on."""
        return [step.vertex for step in self.cycle] or [self.vertex]

    @property
    def clause(self) -> list[int]:
        """The lemma as a clause."""
        return [-literal for literal in self.choices]


class DoorModel(FormalModel):
    """The splits and lemmas found so far for a problem. Vertices are numbered in graph order.

    The model is exact for convex regions. Otherwise it is a relaxation: a vertex ranges over a
    convex hull, and edges with crooked doors are left out.
    """

    def __init__(
        self,
        problem: FitProblem,
        deadline: Deadline | None = None,
        chord: Callable[[Sequence[DoorPiece]], tuple[Corner, Corner] | None] | None = None,
    ) -> None:
        """``chord`` may give segments to stand for crooked doors. Such a model proves nothing."""
        deadline = deadline or Deadline()
        self.problem = problem
        self.nodes = problem.graph.nodes
        self.pencils: list[Pencil] = []
        self.pencils_at: list[list[Pencil]] = [[] for _ in self.nodes]
        self.splits: list[Split] = []
        self.lemmas: list[Lemma] = []
        number = {node: index for index, node in enumerate(self.nodes)}
        walls: list[list[tuple[Corner, Corner]]] = [[] for _ in self.nodes]
        for edge, (source, target) in enumerate(problem.graph.edges):
            deadline.check()
            door = (chord or straight_door)(problem.door(source, target))
            if door:
                u, v = number[source], number[target]
                walls[u].append(door)
                walls[v].append((door[1], door[0]))
                for pencil in pencils_of(edge, u, v, door):
                    self.pencils.append(pencil)
                    self.pencils_at[u].append(pencil)
                    self.pencils_at[v].append(pencil)
        self.domains: list[Cell | None] = []
        for node, doors in zip(self.nodes, walls, strict=True):
            deadline.check()
            # A convex region lies behind its own doors, but a chord may cut through it.
            is_behind = not chord and problem.area_of(node).is_convex
            self.domains.append(_domain(problem, node, [] if is_behind else doors))
        self.lemmas += [Lemma(i, ()) for i, domain in enumerate(self.domains) if domain is None]

    @property
    def is_exact(self) -> bool:
        """Does every solution of the model give a fitting?"""
        return not self.problem.is_clustered and self.problem.is_convex

    def split(self, literal: int) -> Split:
        """The split behind a literal. Variables count from 1."""
        return self.splits[abs(literal) - 1]

    def pencils_in(self, lemma: Lemma) -> list[Pencil]:
        """Those whose edges a lemma rests on."""
        return [s.pencil for s in lemma.cycle] or [self.split(x).pencil for x in lemma.choices]

    def add_split(self, pencil: Pencil, slope: Fraction) -> int:
        """The variable of the split at this slope, made if it is new."""
        position = bisect_left(pencil.slopes, slope)
        if pencil.slopes[position : position + 1] != [slope]:
            self.splits.append(Split(pencil, slope, pencil.line(*slope.as_integer_ratio())))
            pencil.slopes.insert(position, slope)
            pencil.variables.insert(position, len(self.splits))
        return pencil.variables[position]

    def free_cell(self, vertex: int, spots: Mapping[int, Spot]) -> Cell | None:
        """Where a vertex passes its doors to all those neighbours that ``spots`` places."""
        cell = self.domains[vertex]
        for pencil in self.pencils_at[vertex]:
            if pencil.other(vertex) in spots:
                cell = cell and cell.cut(pencil.sight_line(vertex, spots[pencil.other(vertex)]))
        return cell

    def order_clauses(self, variables: Iterable[int]) -> Iterator[list[int]]:
        """Clauses saying that a steeper split implies a shallower one, among these variables."""
        wanted = set(variables)
        for pencil in dict.fromkeys(self.split(variable).pencil for variable in sorted(wanted)):
            for shallow, steep in pairwise(v for v in pencil.variables if v in wanted):
                yield [shallow, -steep]

    def cnf(self) -> Cnf:
        """The model as clauses. If they are unsatisfiable, there is no fitting."""
        count = len(self.splits)
        comments = ["graphfit door model: if it is unsatisfiable, there is no fitting"] + [
            f"{number}: edge {self.nodes[pencil.u]!a} - {self.nodes[pencil.v]!a}, "
            f"door end {pencil.end}, slope {slope}"
            for number, (pencil, slope, _) in enumerate(self.splits, start=1)
        ]
        cnf = Cnf(count, comments=comments)
        cnf.families["order"] = list(self.order_clauses(range(1, count + 1)))
        cnf.families["lemma"] = [lemma.clause for lemma in self.lemmas]
        return cnf

    def linear_program(self, *, only_split_vertices: bool = False) -> LinearProgram:
        """The model with a binary per split, and positions ``x<i>``, ``y<i>``.

        A position runs from 0 to 1 across the box of its vertex's domain, which keeps the
        coefficients near 1 at any scale. Half-planes are closed here; the lemmas come along as
        cuts and supply the strictness.
        """
        program = LinearProgram.of(self.cnf())
        sides = program.families["region"] = []
        choices = program.families["split"] = []
        boxes = {
            vertex: _Box(vertex, domain)
            for vertex, domain in enumerate(self.domains)
            if domain
            and (not only_split_vertices or any(p.slopes for p in self.pencils_at[vertex]))
        }
        for box in boxes.values():
            program.variables |= {box.x: Variable(0, 1), box.y: Variable(0, 1)}
            sides += [box.row(line) for line in box.domain.lines]
        for variable, (pencil, _, line) in enumerate(self.splits, start=1):
            for vertex, literal in ((pencil.u, variable), (pencil.v, -variable)):
                if vertex in boxes:
                    choices.append(boxes[vertex].row(line, literal))
        return program


class _Box:
    """Writes half-planes as rows over one vertex's scaled position."""

    def __init__(self, vertex: int, domain: Cell) -> None:
        self.x, self.y, self.domain = f"x{vertex}", f"y{vertex}", domain
        xs, ys = ([Fraction(c[axis], c[2]) for c in domain.corners] for axis in (0, 1))
        self._left, self._bottom = min(xs), min(ys)
        self._width, self._height = max(xs) - min(xs), max(ys) - min(ys)

    def row(self, line: Line, literal: int = 0) -> Row:
        """The half-plane as a row, which binds only if ``literal`` is true or absent."""
        a, b, c = line
        exactly = a * self._width, b * self._height, a * self._left + b * self._bottom + c
        scale = max(map(abs, exactly)) or 1
        dx, dy, offset = (float(value / scale) for value in exactly)
        terms = {self.x: dx, self.y: dy}
        if not literal:
            return Row(terms, ">=", -offset)
        big_m = max(0.0, -(offset + min(dx, 0) + min(dy, 0)))
        terms[binary(abs(literal))] = -big_m if literal > 0 else big_m
        return Row(terms, ">=", -offset - big_m * (literal > 0))


def pencils_of(edge: int, u: int, v: int, door: tuple[Corner, Corner]) -> Iterator[Pencil]:
    """The pencils at the start and the end of a door that has ``u`` on its left."""
    spots = spot_of(door[0]), spot_of(door[1])
    a, b, _ = left_of(*spots)
    divisor = gcd(a, b)
    a, b = a // divisor, b // divisor
    for end, (x, y, w) in enumerate(spots):
        dx, dy = (b, -a) if end == 0 else (-b, a)
        along, across = (dx * w, dy * w, -dx * x - dy * y), (a * w, b * w, -a * x - b * y)
        yield Pencil(edge, u, v, end, door[end], spots[end], along, across)


def _domain(
    problem: FitProblem, node: Hashable, doors: Sequence[tuple[Point, Point]]
) -> Cell | None:
    """A convex set with every position of the node: it must be left of each of its doors."""
    if node in problem.pins:
        pin = problem.pins[node]
        reachable = problem.area_of(node).part_holding(pin) in problem.host_parts(node)
        return (
            Cell.of([pin]) if reachable and all(orientation(*d, pin) > 0 for d in doors) else None
        )
    area = problem.area_of(node)
    limits = list(doors)
    if node in problem.within:
        limits += sides_of(problem.within[node].hull)
    hull = area.hull
    if not area.is_convex:
        corners: list[Point] = []
        for part in problem.host_parts(node):
            ring: Sequence[Point] = area.parts[part][0]
            for a, b in limits:
                ring = clip_left([exact(corner) for corner in ring], a, b)
            corners += [(plainest(x), plainest(y)) for x, y in ring]
        hull = convex_hull(corners)
    cell = Cell.of(hull) if len(hull) > 2 else None
    for a, b in limits:
        cell = cell and cell.cut(left_of(spot_of(a), spot_of(b)))
    return cell
