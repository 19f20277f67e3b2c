"""Steps for the proofs about fittings that need no lines of sight: missing doors and crossings."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from graphfit.explaining.shapes import box_around, doors_of, polygons_of, regions_of, room_from
from graphfit.explaining.steps import Kind, Link, Step
from graphfit.explaining.words import (
    RULE,
    joined,
    kuratowski_clause,
    limits_of,
    node_name,
    path_name,
    region_name,
    sentence,
)
from graphfit.geometry.areas import Shape
from graphfit.geometry.predicates import segments_meet
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import counted
from graphfit.solvers.fitting.part_model import joined_parts, possible_parts

Edge = tuple[Hashable, Hashable]

# The steps for pairs of paths are all alike, so a reader needs only the first few.
_MOST_DEMANDS = 8
# The kinds of proof that depend on pins and areas, and so must show them.
_OF_PLACES = ("orientations", "parts", "pins")
_DOORS = "An edge between two regions must pass their door: the border that the two share."
_NO_CROSSING = "In a fitting, no two edges cross."
_APART = "In a fitting, edges meet only at their ends, and no two vertices coincide."
# What each kind of proof contradicts.
_DEMANDS = {
    **dict.fromkeys(("no-door", "no-part", "parts"), "every edge between regions has a door"),
    **dict.fromkeys(("non-planar", "enclosed", "door-order"), "no two edges cross"),
    **dict.fromkeys(("pins", "orientations"), "edges pass their doors and meet only at ends"),
}


class Obstructions:
    """Tells a certificate that has passed the check. ``stand_in`` has paths for its edges."""

    def __init__(
        self, problem: FitProblem, certificate: Json, stand_in: Callable[[], Drawing | None]
    ) -> None:
        self._problem, self._graph, self._certificate = problem, problem.graph, certificate
        drawing = None if certificate["kind"] in ("no-part", "parts") else stand_in()
        self._paths = {(e.source, e.target): e.points for e in (drawing.edges if drawing else ())}

    def tell(self) -> list[Step]:
        """The scene, the argument, and the verdict."""
        kind = self._certificate["kind"]
        steps = list(
            {
                "no-door": self._no_door,
                "no-part": self._no_part,
                "parts": self._parts,
                "pins": self._pins,
                "non-planar": self._non_planar,
                "enclosed": self._enclosed,
                "door-order": self._door_order,
                "orientations": self._orientations,
            }[kind]()
        )
        gist = "there is no fitting"
        gist += {"orientations": " with straight edges", "pins": " at these pins"}.get(
            kind, ", even if edges bend"
        )
        text = f"In a fitting, {_DEMANDS[kind]}. But {steps[-1].gist}. So {gist}."
        return [*steps, replace(steps[-1], kind="conclusion", text=text, gist=gist)]

    def _no_door(self) -> Iterator[Step]:
        problem, region = self._problem, self._problem.region_of
        u, v = edge = self._graph.edge_for(self._certificate["edge"])
        yield self._step("given", _DOORS, [edge])
        homes = " and ".join(region_name(problem, region[end]) for end in edge)
        touch = problem.area_of(u).shape.intersects(problem.area_of(v).shape)
        fault = "meet only in a point" if touch else "do not touch"
        gist = f"the edge {path_name(self._graph, edge)} has no door, as its regions {fault}"
        text = f"But the regions {homes} {fault}, so {path_name(self._graph, edge)} has no door."
        yield self._step("contradiction", text, [edge], gist)
        others = [
            (a, b)
            for a, b in self._graph.edges
            if region[a] != region[b] and not problem.door(a, b) and {a, b} != {u, v}
        ]
        if others:
            names = joined((path_name(self._graph, other) for other in others), 3)
            gist += f"; nor {'has' if len(others) == 1 else 'have'} "
            gist += counted(len(others), "more edge")
            text = f"There is no door for {names} either."
            yield self._step("contradiction", text, [edge, *others], gist)

    def _no_part(self) -> Iterator[Step]:
        problem, node = self._problem, self._graph.node_for(self._certificate["node"])
        name, polygons = node_name(self._graph, node), problem.area_of(node).polygons
        edges = [(other, node) for other in problem.neighbours[node] if problem.door(node, other)]
        text = f"The region of {name} has {len(polygons):,} parts, and the vertex lies in one."
        yield self._step("given", f"{_DOORS} {text}", edges)
        parts = {n: set(range(len(problem.area_of(n).polygons))) for edge in edges for n in edge}
        yield from self._narrowing(edges, parts)

    def _parts(self) -> Iterator[Step]:
        problem = self._problem
        edges = list(map(self._graph.edge_for, self._certificate["edges"]))
        parts = {end: possible_parts(problem, end) for edge in edges for end in edge}
        text = f"{_DOORS} A vertex lies in one part of its region, and its edges leave from there."
        yield self._step("given", text + limits_of(problem, list(parts)), edges)
        yield from self._narrowing([arc for u, v in edges for arc in ((u, v), (v, u))], parts)
        if all(parts.values()):
            gist = "whichever parts the vertices lie in, one of these edges has no door"
            text = f"But {gist}. The cases are left out."
            yield self._step("summary", text, edges, gist)

    def _narrowing(self, arcs: Sequence[Edge], parts: dict[Hashable, set[int]]) -> Iterator[Step]:
        """Strike out the parts of each arc's head that have no door to those of its tail."""
        problem, asked = self._problem, defaultdict(list)

        def shape(node: Hashable, numbers: set[int]) -> Shape:
            polygons = problem.area_of(node).polygons
            return shapely.MultiPolygon([polygons[number] for number in sorted(numbers)])

        waiting = deque(arcs)
        while waiting and all(parts.values()):
            other, node = arc = waiting.popleft()
            bordering = {a for a, b in joined_parts(problem, node, other) if b in parts[other]}
            lost, parts[node] = parts[node] - bordering, parts[node] & bordering
            if not lost:
                continue
            waiting += (onward for onward in arcs if onward[0] == node)
            name, neighbour = node_name(self._graph, node), node_name(self._graph, other)
            asked[node].append(neighbour)
            text = f"To have a door to {neighbour}, {name} must be in a green part."
            step = self._step("follows", text, [arc])
            if not parts[node]:
                names = joined(dict.fromkeys(asked[node]))
                gist = f"no one part of the region of {name} has doors to {names}"
                if self._certificate["kind"] == "parts":
                    gist = f"no part in which {name} may lie has doors to where {names} may lie"
                text = f"But from there {name} has no door to {neighbour}. It has no room left."
                step = self._step("contradiction", text, [arc], gist)
            room = room_from(problem, node, shape(node, parts[node]))
            in_sight = polygons_of(shape(node, bordering - parts[node]))
            yield replace(
                step,
                rooms=(room._replace(lost=polygons_of(shape(node, lost))),),
                in_sight=in_sight,
                needed=() if parts[node] else in_sight,
            )

    def _pins(self) -> Iterator[Step]:
        problem = self._problem
        edges = list(map(self._graph.edge_for, self._certificate["edges"]))
        if len(edges) > 1:
            gist = f"at their pins, {self._named(edges[0])} meets {self._named(edges[1])}"
        elif edges:
            gist = f"at its pins, {self._named(edges[0])} meets a vertex, or a border that it may "
            gist += "not pass"
        else:
            crowded = Counter(problem.pins.values()).most_common(1)[0][0]
            edges = [(node, node) for node, pin in problem.pins.items() if pin == crowded]
            gist = f"{joined(map(self._named, edges))} are pinned at the same point"
        ends = [*dict.fromkeys(end for edge in edges for end in edge)]
        text = f"An edge stays in the regions of its ends, and passes their door once. {_APART}"
        yield self._step("given", text + limits_of(problem, ends), edges)
        yield self._step("contradiction", f"But {gist}.", edges, gist)

    def _non_planar(self) -> Iterator[Step]:
        edges = list(map(self._graph.edge_for, self._certificate["edges"]))
        yield self._step("given", f"{_NO_CROSSING} Look at these {len(edges):,} edges.", edges)
        gist = kuratowski_clause(self._graph, edges)
        yield self._step("contradiction", sentence(gist), edges, gist)

    def _enclosed(self) -> Iterator[Step]:
        problem, edges = self._problem, list(map(self._graph.edge_for, self._certificate["edges"]))
        home = region_name(problem, problem.region_of[edges[0][0]])
        leaving = [(u, v) for u, v in edges if problem.region_of[u] != problem.region_of[v]]
        names = joined(node_name(self._graph, u) for u in dict.fromkeys(u for u, _ in leaving))
        text = f"{_NO_CROSSING} Edges between the vertices of {home} stay inside that region."
        yield self._step("given", text, edges)
        text = f"Edges lead out of it from {names}, so the edges inside must enclose none of those."
        yield self._step("follows", text, leaving or edges)
        gist = f"without a crossing, the edges inside {home} enclose one of {names}, which must "
        gist += "all have a way out"
        text = (
            "But every drawing of these edges without a crossing encloses one of them: with a "
            "vertex added for the outside, they would not be planar."
        )
        yield self._step("contradiction", text, edges, gist)

    def _door_order(self) -> Iterator[Step]:
        problem, lemmas = self._problem, self._certificate["lemmas"]
        pairs = [
            [[*map(self._graph.node_for, path)] for path in lemma["paths"]] for lemma in lemmas
        ]
        edges = [edge for pair in pairs for path in pair for edge in pairwise(path)]
        text = f"{_DOORS} Two paths through a region cross if their ends alternate around it."
        yield self._step("given", f"{_NO_CROSSING} {text}", edges)
        for paths in pairs[:_MOST_DEMANDS]:
            home = region_name(problem, problem.region_of[paths[0][1]])
            names = " and ".join(path_name(self._graph, path) for path in paths)
            own = [edge for path in paths for edge in pairwise(path)]
            if len(pairs) == 1:
                gist = f"the ends of {names} alternate around {home}, so these paths must cross"
                text = f"But the order of the doors makes the ends of {names} alternate around "
                text += f"{home}. They share no vertex there, so they must cross."
                yield self._step("contradiction", text, own, gist)
                return
            beyond = Counter(problem.region_of[path[end]] for path in paths for end in (0, -1))
            doors = [region_name(problem, other) for other, count in beyond.items() if count > 1]
            text = f"In {home}, the paths {names} must not cross."
            if doors:
                text += f" That limits the order in which their edges pass to {joined(doors)}."
            yield self._step("follows", text, own)
        if len(pairs) > _MOST_DEMANDS:
            more = counted(len(pairs) - _MOST_DEMANDS, "more such pair")
            yield self._step("summary", f"The steps for {more} of paths are left out.", edges)
        homes = dict.fromkeys(region_name(problem, problem.region_of[p[0][1]]) for p in pairs)
        gist = "in whatever order the edges pass their doors, two paths cross in one of "
        gist += joined(homes)
        text = "No order of the edges in the doors meets all these demands."
        yield self._step("contradiction", text, edges, gist)

    def _orientations(self) -> Iterator[Step]:
        problem, lemmas = self._problem, self._certificate["lemmas"]
        nodes = [self._graph.node_for(node) for node in self._certificate["nodes"]]
        named = [
            (lemma["rule"], [nodes[point] for point in lemma["points"] if point < len(nodes)])
            for lemma in lemmas
        ]
        apart = [
            ((a, b), (c, d)) for rule, ends in named if rule == "apart" for a, b, c, d in [ends]
        ]
        for pair in apart:
            pins = [problem.pins[end] for edge in pair for end in edge if end in problem.pins]
            if len(pins) == 4 and segments_meet(*pins):
                ends = [*dict.fromkeys((*pair[0], *pair[1]))]
                yield self._step("given", _APART + limits_of(problem, ends), pair)
                gist = f"at their pins, {self._named(pair[0])} meets {self._named(pair[1])}"
                yield self._step("contradiction", f"But {gist}.", pair, gist)
                return
        passing = [(ends[0], ends[1]) for rule, ends in named if rule == "door"]
        edges = [*passing, *(edge for pair in apart for edge in pair)]
        used = [*dict.fromkeys(end for edge in edges for end in edge)]
        yield self._step("given", f"{RULE} No edges may cross.{limits_of(problem, used)}", edges)
        demands = []
        if passing:
            names = joined(dict.fromkeys(path_name(self._graph, edge) for edge in passing), 3)
            yield self._step("follows", f"There is a door to pass for {names}.", passing)
            demands.append("pass their doors")
        if apart:
            names = " and ".join(map(self._named, apart[0]))
            more = f", nor may {counted(len(apart) - 1, 'other pair')}" if apart[1:] else ""
            text = sentence(f"{names} must not meet{more}")
            yield self._step("follows", text, [edge for pair in apart for edge in pair])
            demands.append("avoid each other")
        gist = f"no positions let these edges {' and '.join(demands)}"
        text = (
            f"But {gist}. The proof goes through the ways in which every three of their ends and "
            f"the corners can turn, with {counted(len(lemmas), 'lemma')}. Its steps are left out."
        )
        yield self._step("summary", text, edges, gist)

    def _named(self, edge: Edge) -> str:
        u, v = edge
        return node_name(self._graph, u) if u == v else f"the edge {path_name(self._graph, edge)}"

    def _step(self, kind: Kind, text: str, edges: Sequence[Edge], gist: str = "") -> Step:
        problem = self._problem
        nodes = tuple(dict.fromkeys(end for edge in edges for end in edge))
        rooms = tuple(
            room_from(problem, node, problem.area_of(node).shape & limit.shape)
            # The other proofs hold wherever the vertices are.
            for node in (nodes if self._certificate["kind"] in _OF_PLACES else ())
            if node in problem.pins or node in problem.within
            for limit in [problem.within.get(node, problem.area_of(node))]
        )
        return Step(
            kind,
            text,
            nodes=nodes,
            regions=regions_of(problem, nodes),
            rooms=rooms,
            doors=doors_of(problem, edges),
            edges=tuple(self._drawn_anyway(edges)),
            box=box_around(problem, nodes),
            gist=gist,
        )

    def _drawn_anyway(self, edges: Iterable[Edge]) -> Iterator[Link]:
        pins = self._problem.pins
        for u, v in {frozenset(edge): edge for edge in edges if edge[0] != edge[1]}.values():
            path = self._paths.get((u, v)) or self._paths.get((v, u), ())[::-1]
            if u in pins and v in pins and not path:
                path = pins[u], pins[v]
            if path:
                yield Link(u, v, (tuple((float(x), float(y)) for x, y in path),))
