"""One step of a proof, as a sentence and the shapes that go with it.

These records are what pictures are given, so this module imports no solver.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_to_json

Kind: TypeAlias = Literal["given", "suppose", "follows", "contradiction", "conclusion", "summary"]
Position: TypeAlias = tuple[float, float]
Path: TypeAlias = tuple[Position, ...]
Polygon: TypeAlias = tuple[Path, ...]
"""Closed rings: the outer one counter-clockwise, and then the holes clockwise."""
Box: TypeAlias = tuple[float, float, float, float]


class Room(NamedTuple):
    """Where a node can still lie after a step.

    ``left`` and ``ruled_out`` together are its region. ``lost`` is the share of ``ruled_out`` that
    this step took. A node with a ``pin`` has no area left, only that point.
    """

    node: Hashable
    region: Hashable
    left: tuple[Polygon, ...]
    ruled_out: tuple[Polygon, ...]
    lost: tuple[Polygon, ...] = ()
    pin: Position | None = None

    def to_json(self) -> Json:
        """The fields by name, in JSON types."""
        shapes = {name: _lists(getattr(self, name)) for name in self._fields[2:]}
        return {"node": key_to_json(self.node), "region": key_to_json(self.region), **shapes}


class Link(NamedTuple):
    """Lines that belong to two nodes: the door between them, or their edge."""

    source: Hashable
    target: Hashable
    paths: tuple[Path, ...]

    def to_json(self) -> Json:
        """The fields by name, in JSON types."""
        ends = {"source": key_to_json(self.source), "target": key_to_json(self.target)}
        return ends | {"paths": _lists(self.paths)}


@dataclass(frozen=True)
class Step:
    """A step holds all that is needed to draw it, in the map's coordinates.

    Attributes
    ----------
    kind
        ``given`` sets the scene. ``suppose`` opens a case, ``follows`` narrows a room, and
        ``contradiction`` leaves a node none. ``conclusion`` closes a case or the proof.
        ``summary`` stands for steps that are left out.
    text
        Plain text, with the user's names in it.
    depth
        How many suppositions are in force.
    nodes, regions
        What the sentence is about. Where it narrows a room, that room's node comes last.
    rooms
        Every room that is narrowed by a pin, an area or the steps in force, and those of ``nodes``.
    doors
        The doors that the step uses.
    sight_lines, in_sight
        The limits of sight from a room, and what else than the two rooms lies between them.
        Sentences call the rooms that are left green.
    edges
        Edges at fault. Unless their ends are pinned, the paths are only examples.
    box
        What to zoom to, as left, bottom, right and top; None if there is nothing to draw on.
    gist
        What the step supposes or finds, as a clause that a caption can use; or nothing.
    needed
        In a contradiction, where the last node would have to be. Sentences call that yellow.

    Examples
    --------
    >>> import graphfit
    >>> step = graphfit.proof_steps(graphfit.fit_map(graphfit.two_wheel_map()))[1]
    >>> step.kind, step.depth, step.nodes
    ('suppose', 1, ('bridge',))
    """

    kind: Kind
    text: str
    depth: int = 0
    nodes: tuple[Hashable, ...] = ()
    regions: tuple[Hashable, ...] = ()
    rooms: tuple[Room, ...] = ()
    doors: tuple[Link, ...] = ()
    sight_lines: tuple[Path, ...] = ()
    in_sight: tuple[Polygon, ...] = ()
    edges: tuple[Link, ...] = ()
    box: Box | None = None
    gist: str = ""
    needed: tuple[Polygon, ...] = ()

    def __repr__(self) -> str:
        return f"<Step {self.kind}: {self.text}>"

    def to_json(self) -> Json:
        """The fields by name, in JSON types. Keys are written as in a result file."""
        return {
            "kind": self.kind,
            "text": self.text,
            "depth": self.depth,
            "nodes": [key_to_json(node) for node in self.nodes],
            "regions": [key_to_json(name) for name in self.regions],
            "rooms": [room.to_json() for room in self.rooms],
            "doors": [door.to_json() for door in self.doors],
            "sight_lines": _lists(self.sight_lines),
            "in_sight": _lists(self.in_sight),
            "edges": [edge.to_json() for edge in self.edges],
            "box": _lists(self.box),
            "gist": self.gist,
            "needed": _lists(self.needed),
        }


class Explanation(NamedTuple):
    """What a picture shows in place of a drawing. A result that has a drawing needs none of it."""

    steps: Sequence[Step] = ()
    attempt: Drawing | None = None
    """The solver's best attempt; or, in the widget, the last fitting with the new pins."""
    stand_in: Drawing | None = None

    @property
    def drawing(self) -> Drawing | None:
        """The graph to show, if there is one. It is not a fitting."""
        return self.attempt or self.stand_in


def narrows_rooms(steps: Sequence[Step]) -> bool:
    """Is this proof about where vertices can lie, and not about edges at fault?"""
    has_rooms = all(step.rooms for step in steps if step.kind == "contradiction")
    return bool(steps[0].box and not steps[0].edges and has_rooms)


def _lists(value: object) -> object:
    return [_lists(item) for item in value] if isinstance(value, tuple) else value
