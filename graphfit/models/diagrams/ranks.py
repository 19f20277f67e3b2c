"""What a drawing in ranks is asked for besides its flow: shared ranks, lengths and ports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from graphfit.errors import InputError
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.ports import COMPASS, Port
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData

RankKind: TypeAlias = Literal["same", "min", "source", "max", "sink"]
FIRST, LAST = ("min", "source"), ("max", "sink")
# In ranks. A longer edge is taken for a mistake, since each rank that it passes costs time.
LONGEST_EDGE = 100


class SharedRank(NamedTuple):
    """Nodes on one rank. As in Graphviz, ``source`` and ``sink`` leave no other node on it."""

    kind: RankKind
    nodes: tuple[int, ...]


@dataclass(frozen=True)
class Ranks:
    """Nodes, edges and groups are known by their places in the problem.

    The *end* ``2 * e`` is edge ``e`` at its source, and ``2 * e + 1`` at its target.

    Attributes
    ----------
    shared
        No node is in two of them. At most one is first, and one last.
    lengths
        The fewest ranks that an edge descends, if not 1. None leaves it free to point any way.
    ports
        Where an end meets its box.
    frames
        The group at whose frame an end stops. It holds that end's node, and not the other.
    ordered
        Nodes whose outgoing edges keep their order even at the cost of crossings.
    """

    shared: tuple[SharedRank, ...] = ()
    lengths: Mapping[int, int | None] = field(default_factory=dict)
    ports: Mapping[int, Port] = field(default_factory=dict)
    frames: Mapping[int, int] = field(default_factory=dict)
    ordered: tuple[int, ...] = ()

    def require_fit(self, graph: GraphData, diagram: Diagram) -> None:
        """Refuse what is not about this graph, or contradicts itself."""
        nodes, edges, ends = len(graph.nodes), len(graph.edges), 2 * len(graph.edges)
        placed = [node for rank in self.shared for node in rank.nodes]
        kinds: list[str] = [rank.kind for rank in self.shared]
        lengths = [length for length in self.lengths.values() if length is not None]
        is_sound = (
            _are_below([*placed, *self.ordered], nodes)
            and len(set(placed)) == len(placed)
            and all(rank.nodes and rank.kind in get_args(RankKind) for rank in self.shared)
            and all(sum(map(kinds.count, extreme)) < 2 for extreme in (FIRST, LAST))
            and _are_below(list(self.lengths), edges)
            and _are_below(lengths, LONGEST_EDGE + 1)
            and _are_below([*self.ports, *self.frames], ends)
            and _are_below(list(self.frames.values()), len(diagram.groups))
        )
        if not is_sound:
            raise InputError("the ranks name what the graph lacks, or a node twice")
        for end, (cell, compass) in self.ports.items():
            rows = diagram.node(graph.edges[end >> 1][end & 1]).rows
            is_cell = cell is None or (
                _are_below(cell[:1], len(rows)) and _are_below(cell[1:], len(rows[cell[0]]))
            )
            if not is_cell or compass not in ("", *COMPASS):
                raise InputError(f"edge {end >> 1} has a port that its node lacks")

    def of_edges(self, place: Mapping[int, int]) -> "Ranks":
        """For some of the edges, which get these new places."""
        ends = {2 * old + end: 2 * new + end for old, new in place.items() for end in (0, 1)}
        return replace(
            self,
            lengths={place[e]: length for e, length in self.lengths.items() if e in place},
            ports={ends[end]: port for end, port in self.ports.items() if end in ends},
            frames={ends[end]: group for end, group in self.frames.items() if end in ends},
        )

    def to_json(self) -> Json:
        """Only the members that say anything."""
        members = {
            "shared": [[kind, list(nodes)] for kind, nodes in self.shared],
            "lengths": [list(item) for item in self.lengths.items()],
            "ports": [[end, p.cell and list(p.cell), p.compass] for end, p in self.ports.items()],
            "frames": [list(item) for item in self.frames.items()],
            "ordered": list(self.ordered),
        }
        return {name: value for name, value in members.items() if value}

    @classmethod
    def from_json(cls, data: Json) -> "Ranks":
        """The inverse of ``to_json``."""
        if unknown := data.keys() - cls.__annotations__.keys():
            raise InputError(f"the ranks have an unknown member {min(unknown)!r:.60}")
        return cls(
            tuple(SharedRank(kind, tuple(nodes)) for kind, nodes in data.get("shared", ())),
            dict(data.get("lengths", ())),
            {
                end: Port(None if cell is None else (cell[0], cell[1]), compass)
                for end, cell, compass in data.get("ports", ())
            },
            dict(data.get("frames", ())),
            tuple(data.get("ordered", ())),
        )


def _are_below(numbers: Sequence[Any], limit: int) -> bool:
    return all(type(number) is int and 0 <= number < limit for number in numbers)
