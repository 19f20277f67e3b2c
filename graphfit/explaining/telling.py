"""A replayed proof by cases, told as steps."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import cast

from graphfit.explaining.pacing import shown_count, step_groups
from graphfit.explaining.pieces import Space
from graphfit.explaining.replay import Close, Event, Look, Rooms, Suppose, room_of
from graphfit.explaining.shapes import (
    box_around,
    door_between,
    doors_of,
    polygons_of,
    regions_of,
    room_from,
    shape_of,
    without,
)
from graphfit.explaining.sight import Sight
from graphfit.explaining.steps import Kind, Link, Step
from graphfit.explaining.views import View, view_between
from graphfit.explaining.words import RULE, joined, limits_of, node_name, place_of
from graphfit.geometry.areas import Shape
from graphfit.models.wording import counted

NO_FITTING = "there is no fitting with straight edges"
SEEING = "In a fitting, every vertex sees all its neighbours."
_GREEN = "in the green part"
# The verdict must stay a few lines.
_MOST_REASONS = 3


class Teller:
    """Turns the events of one proof into steps."""

    def __init__(self, sight: Sight) -> None:
        self._sight, self._problem = sight, sight.problem
        self._shape = cache(shape_of)
        self._room = cache(lambda node, space: room_from(sight.problem, node, self._shape(space)))
        self._held: list[Hashable] = []
        self._rooms: Rooms = {}
        self._causes: dict[Hashable, tuple[Hashable, ...]] = {}
        """For each node that is narrowed, the neighbours that did it; itself for a supposition."""
        self._dead_ends: list[str] = []

    def tell(self, events: Sequence[Event]) -> list[Step]:
        """The scene, the argument, and the verdict."""
        looks = [event.move for event in events if isinstance(event.move, Look)]
        involved = {end for look in looks for end in look}
        nodes = [node for node in self._problem.graph.nodes if node in involved]
        self._held = [n for n in nodes if n in self._problem.pins or n in self._problem.within]
        text = f"{RULE} These {len(nodes):,} vertices cannot all do that."
        scene = self._step("given", text + limits_of(self._problem, nodes), 0, nodes)
        scene = replace(scene, doors=doors_of(self._problem, looks))
        told = step_groups(events)
        shown = shown_count(told)
        steps = [scene, *self._argument(told[:shown])]
        if first := next((n for n, step in enumerate(steps) if step.sight_lines), 0):
            text = f"{steps[first].text} A dashed line is the limit of sight past a corner."
            steps[first] = replace(steps[first], text=text)
        if rest := [event for group in told[shown:] for event in group]:
            text = (
                f"The proof goes on like this through {counted(len(rest), 'more deduction')}, to "
                f"{counted(sum(not event.after for event in rest), 'more contradiction')}. "
                "Those steps are left out."
            )
            steps.append(replace(scene, kind="summary", text=text, gist="every case fails"))
        return [*steps, self._verdict(scene, steps[-1], events)]

    def _verdict(self, scene: Step, last: Step, events: Sequence[Event]) -> Step:
        """What a fitting needs, against what was found in each case."""
        failures = [cast(Look, event.move) for event in events if not event.after]
        # Of the cases whose steps were left out, only the last door is known.
        untold = (f"{self._name(x.node)} cannot see {self._name(x.source)}" for x in failures)
        reasons = [*self._dead_ends, *list(untold)[len(self._dead_ends) :]]
        cases = [event.move.node for event in events if isinstance(event.move, Suppose)]
        if len(cases) == 1:
            text = (
                f"{self._name(cases[0])} must lie in one of two parts of its region. But with "
                f"it in the first, {reasons[0]}; and with it in the other, {reasons[1]}."
            )
        elif cases:
            distinct = [*dict.fromkeys(reasons)]
            text = f"{SEEING} But in each of the {len(failures):,} cases one cannot: "
            text += "; or ".join(distinct[:_MOST_REASONS])
            text += "; and so on." if distinct[_MOST_REASONS:] else "."
        else:
            text = f"{SEEING} But from the places that are left to them, {reasons[0]}."
        text += f" So {NO_FITTING}."
        if cases:
            rooms = (self._room(cases[0], Space(())),)
            return replace(scene, kind="conclusion", text=text, rooms=rooms, gist=NO_FITTING)
        return replace(last, kind="conclusion", text=text, gist=NO_FITTING, box=scene.box)

    def _argument(self, told: Sequence[Sequence[Event]]) -> Iterator[Step]:
        outside = []
        for group in told:
            move = group[0].move
            if isinstance(move, Suppose):
                outside.append((dict(self._rooms), dict(self._causes)))
            elif isinstance(move, Close):
                self._rooms, self._causes = outside.pop()
            if isinstance(move, Look):
                steps = [self._look(cast(Look, event.move), event) for event in group]
                yield self._run(steps, group) if len(group) > 1 else steps[0]
            else:
                yield self._case(group[0])

    def _case(self, event: Event) -> Step:
        node = event.move.node
        self._rooms[node], self._causes[node] = event.after, (node,)
        name, place = self._name(node), self._place(event)
        if isinstance(event.move, Suppose):
            text = f"Suppose {'also ' * (event.depth > 1)}that {name} is {place}."
        else:
            text = f"So that supposition was wrong, and {name} must be {place}."
        kind: Kind = "suppose" if isinstance(event.move, Suppose) else "conclusion"
        step = self._step(kind, text, event.depth, [node], [event])
        return replace(step, gist=f"{name} is {place.replace(_GREEN, 'in one part')}")

    def _look(self, look: Look, event: Event) -> Step:
        room = room_of(self._sight, self._rooms, look.source)
        view = view_between(self._sight, look, room, event.before, self._shape)
        text, gist = self._deduction(look, event) if event.after else self._dead_end(look, view)
        self._dead_ends += [] if event.after else [gist]
        self._rooms[look.node] = event.after
        self._causes[look.node] = (*self._causes.get(look.node, ()), look.source)
        kind: Kind = "follows" if event.after else "contradiction"
        step = self._step(kind, text, event.depth, look, [event])
        edges: tuple[Link, ...] = ()
        if room.is_pin and event.before.is_pin:
            edges = (Link(*look, ((room.outlines[0][0], event.before.outlines[0][0]),)),)
        doors = (door_between(self._problem, *look),)
        step = step if event.after else replace(step, needed=polygons_of(view.visible))
        return replace(
            step, doors=doors, sight_lines=view.lines, in_sight=view.beam, edges=edges, gist=gist
        )

    def _run(self, steps: Sequence[Step], group: Sequence[Event]) -> Step:
        """One step for several deductions."""
        narrowed = [*dict.fromkeys(event.move.node for event in reversed(group))][::-1]
        text = "In the same way, each in turn must see the one before: that keeps "
        if any(step.nodes[0] != other.nodes[1] for other, step in pairwise(steps)):
            text = "In the same way, the need to see their neighbours keeps "
        text += f"{joined(map(self._name, narrowed), 3)} to the green parts."
        sources = (step.nodes[0] for step in steps if step.nodes[0] not in narrowed)
        nodes = [*dict.fromkeys(sources), *narrowed]
        return replace(
            self._step("follows", text, group[0].depth, nodes, group),
            doors=tuple(door for step in steps for door in step.doors),
            sight_lines=tuple(line for step in steps for line in step.sight_lines),
        )

    def _deduction(self, look: Look, event: Event) -> tuple[str, str]:
        source, gist = (
            self._name(look.source),
            f"{self._name(look.node)} must be {self._place(event)}",
        )
        if look.source in self._problem.pins:
            return f"To see {source} at its pin through their door, {gist}.", gist
        if look.source in self._rooms:
            return f"Then, to see {source} through their door, {gist}.", gist
        return f"To see {source} through their door, wherever that vertex is, {gist}.", gist

    def _dead_end(self, look: Look, view: View) -> tuple[str, str]:
        source, name, pins = self._name(look.source), self._name(look.node), self._problem.pins
        causes = [*dict.fromkeys((*self._causes.get(look.node, ()), look.source))]
        others = [self._name(node) for node in causes if node != look.node]
        gist = f"{name} cannot see {['', 'both ', 'all of '][min(len(others), 3) - 1]}"
        gist += joined(others, 4)
        if look.source in pins:
            source += " at its pin"
        elif look.source not in self._rooms:
            source += ", wherever that vertex is"
        if look.node in pins:
            return f"But from its pin, {name} cannot see {source}.", gist
        if not view.visible.area:
            return f"But {name} has no place from which to see {source}.", gist
        place = self._where(look.node, view.visible)
        text = f"But to see {source}, {name} would have to be in the yellow part"
        text += f", {place} of its region." if place else " of its region."
        return f"{text} That is ruled out already, so it has no room left.", gist

    def _step(
        self,
        kind: Kind,
        text: str,
        depth: int,
        nodes: Sequence[Hashable],
        events: Sequence[Event] = (),
    ) -> Step:
        shown = *self._held, *self._rooms, *nodes
        spaces = {node: room_of(self._sight, self._rooms, node) for node in shown}
        drawn = {node: self._room(node, space) for node, space in spaces.items()}
        for node, before in {e.move.node: e.before for e in reversed(events)}.items():
            lost = without(self._shape(before), self._shape(spaces[node]))
            drawn[node] = drawn[node]._replace(lost=polygons_of(lost))
        regions, box = regions_of(self._problem, nodes), box_around(self._problem, nodes)
        return Step(kind, text, depth, tuple(nodes), regions, tuple(drawn.values()), box=box)

    def _name(self, node: Hashable) -> str:
        return node_name(self._problem.graph, node)

    def _where(self, node: Hashable, shape: Shape) -> str:
        region = self._problem.area_of(node).shape
        return place_of(shape, region, geographic=self._problem.map.geographic)

    def _place(self, event: Event) -> str:
        node, room = event.move.node, self._shape(event.after)
        place, region = self._where(node, room), self._problem.area_of(node).shape
        if not place or place == self._where(node, self._shape(event.before)):
            return f"{_GREEN} of its region"
        is_half = place.endswith("half") and math.isclose(2 * room.area, region.envelope.area)
        return f"{place} of its region" if is_half else f"{_GREEN}, {place} of its region"
