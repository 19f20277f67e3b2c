"""The problem of drawing a tree on the grid points inside a polygon."""

import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, Literal, TypeAlias, get_args

import numpy as np

from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.grids import Grid, Integers
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData
from graphfit.models.problems.forests import RootedTree, rooted_trees
from graphfit.models.problems.problem import Displayed

Method: TypeAlias = Literal["auto", "exact", "skeleton", "anneal"]


def require_method(method: object) -> None:
    """Refuse what is not the name of a method."""
    if not isinstance(method, str) or method not in get_args(Method):
        raise InputError(f"unknown method {method!r:.60}; use one of {', '.join(get_args(Method))}")


@dataclass(frozen=True)
class TreeProblem(Displayed):
    """Draw a forest strictly inside ``area``, nodes on distinct grid points, bends on grid points.

    Attributes
    ----------
    graph, area
        The forest, and the polygon after any mending.
    step
        The grid's spacing from the origin.
    method
        What was asked for, which also says what a drawing must satisfy: ``auto`` allows bends but
        no crossing, ``exact`` neither, and ``skeleton`` and ``anneal`` both.
    geographic
        Whether coordinates are longitude and latitude. This only sets a picture's aspect.

    Examples
    --------
    >>> import graphfit, networkx, shapely
    >>> path, room = networkx.path_graph(2), shapely.box(0, 0, 5, 2)
    >>> graphfit.tree_in_polygon(path, room, step=1, method="exact").problem.allows_bends
    False
    """

    task: ClassVar[str] = "trees"
    file_version: ClassVar[int] = 1

    graph: GraphData
    area: Area = field(repr=False)
    step: float
    method: Method = "auto"
    geographic: bool = False

    def __post_init__(self) -> None:
        require_method(self.method)
        object.__setattr__(self, "step", self.grid.step)
        if not self.trees:
            raise InputError("the tree has no nodes")

    @cached_property
    def grid(self) -> Grid:
        """The grid over the polygon."""
        return Grid(self.area, self.step)

    @cached_property
    def trees(self) -> list[RootedTree]:
        """The trees of the forest, largest first."""
        return rooted_trees(self.graph)

    @property
    def allows_bends(self) -> bool:
        """May an edge bend?"""
        return self.method != "exact"

    @property
    def allows_crossings(self) -> bool:
        """May edges cross?"""
        return self.method in ("skeleton", "anneal")

    def with_step(self, step: float) -> "TreeProblem":
        """The same problem on another grid."""
        twin = copy.copy(self)  # This keeps the rooted trees, which take long to find.
        vars(twin).update(step=step, grid=Grid(self.area, step))
        return twin

    def shortage(self, points: Integers) -> str | None:
        """Why these, all the grid points inside, are too few for any drawing, if they are."""
        nodes, largest = len(self.graph.nodes), len(self.trees[0].nodes)
        if len(points) < nodes:
            return f"the nodes ({nodes:,}) outnumber the grid points inside ({len(points):,})"
        most = int(np.bincount(self.grid.parts_of(points)).max())
        if most < largest:
            return (
                f"a tree has {largest:,} nodes, and no part of the polygon has more than "
                f"{most:,} of the grid points"
            )
        return None

    def to_json(self) -> Json:
        """The problem as a result file holds it."""
        return {
            "method": self.method,
            "step": self.step,
            "geographic": self.geographic,
            "polygon": self.area.to_json(),
            "graph": self.graph.to_json(),
        }

    @classmethod
    def from_json(cls, data: Json) -> "TreeProblem":
        """The inverse of ``to_json``."""
        graph, area = GraphData.from_json(data["graph"]), Area.from_json(data["polygon"])
        return cls(graph, area, data["step"], data["method"], bool(data["geographic"]))
