"""Searching the embeddings for the best cuts: the orders in the doors, and each L's own faces.

The imbalance of an L depends only on its own embedding, and neighbours constrain that only through
the order of the edges in its doors. So for each such order, every L gets one table over all its
embeddings, and ``chains`` chooses among the tables. Whenever an effort or the time cuts this short,
``complete`` turns false, and the result speaks only of the embedding drawn.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

import networkx as nx

from graphfit.geometry.maps.stretches import stretches
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.fitting.balancing.chains import Choice, best_choice
from graphfit.solvers.fitting.balancing.embeddings import embeddings
from graphfit.solvers.fitting.balancing.tables import Cutter, Table
from graphfit.solvers.fitting.clusters.construct.corner_assignment import Outline, Placement
from graphfit.solvers.fitting.clusters.construct.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.core.clustered_graph import Arrangement, Clusters, Door
from graphfit.solvers.fitting.clusters.core.discs import Faces
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination

# Effort is the number of vertices, summed over what is tried. Embeddings and orders both grow
# exponentially, so higher limits would cover every embedding of only slightly larger clusters.
_EFFORT_ON_EMBEDDINGS = 20_000
_EFFORT_ON_TABLES = 300_000
_MOST_ARRANGEMENTS = 256


class Plan(NamedTuple):
    """An order for each door, and an embedding and a cut for each L."""

    arrangement: Arrangement
    choice: Choice


class Planner:
    """Starts from the embedding of ``perimeter``, which has an outline for every L."""

    def __init__(self, clusters: Clusters, examination: Examination, perimeter: Perimeter) -> None:
        assert examination.arrangement
        self._clusters, self._examination = clusters, examination
        self._perimeter, self._arrangement = perimeter, examination.arrangement
        self.cutters = {
            region: Cutter(outline.border, clusters.members[region])
            for region, outline in perimeter.outlines.items()
            if outline.border.diagonal
        }
        self.complete = False
        """Whether the last search covered every embedding."""
        self._effort = 0
        self._tables: dict[tuple[int, ...], Table] = {}
        self._embeddings: dict[tuple[int, ...], list[list[Faces]]] = {}

    def as_embedded(self, deadline: Deadline, settled: Collection[Placement] = ()) -> Plan | None:
        """The best cuts in the first embedding."""
        outlines = self._perimeter.outlines
        tables = {
            region: cutter.table([(outlines[region], [outlines[region].faces])], deadline)
            for region, cutter in self.cutters.items()
        }
        choice = best_choice(tables, deadline, settled)
        return Plan(self._arrangement, choice) if choice else None

    def search(self, deadline: Deadline) -> Plan | None:
        """The best cuts in the embeddings tried. Clusters that no edges join are independent."""
        clusters, orders, whole = self._clusters, dict(self._arrangement.orders), Choice({}, [])
        self.complete = all(len(stretches(clusters.map, *door)) == 1 for door in orders)
        graph: nx.Graph[int] = nx.empty_graph(clusters.members)
        graph.add_edges_from(clusters.bundles)
        for part in nx.connected_components(graph):
            if shapes := sorted(part.intersection(self.cutters)):
                doors = [door for door in orders if door[0] in part]
                plan = self._search_part(shapes, doors, deadline)
                if plan is None:
                    return None
                orders |= {door: plan.arrangement.orders[door] for door in doors}
                options, models, proven = plan.choice
                whole = Choice(
                    whole.options | options, whole.models + models, whole.proven & proven
                )
        return Plan(Arrangement(self._arrangement.rings, orders), whole)

    def _search_part(
        self, shapes: Sequence[int], doors: Sequence[Door], deadline: Deadline
    ) -> Plan | None:
        best = None
        with suppress(OutOfTimeError):
            for number, arrangement in enumerate(self._arrangements(shapes, doors, deadline)):
                if number and (number >= _MOST_ARRANGEMENTS or self._effort > _EFFORT_ON_TABLES):
                    break
                tables = {region: self._table(region, arrangement, deadline) for region in shapes}
                choice = best_choice(tables, deadline)
                self.complete &= choice is None or choice.proven
                if choice and (best is None or choice.largest < best.choice.largest):
                    best = Plan(arrangement, choice)
                if best and not best.choice.largest:
                    return best
            else:
                return best
        self.complete = False
        return best

    def _arrangements(
        self, shapes: Sequence[int], doors: Sequence[Door], deadline: Deadline
    ) -> Iterator[Arrangement]:
        """Every order of the edges in the doors of these L-shapes."""
        first = self._arrangement
        yield first
        # An outer cycle can only be mirrored and turned. Three doors allow neither.
        rigid = {region for region in shapes if len(first.rings[region]) > 2}
        free = [d for d in doors if set(shapes).intersection(d) and rigid.isdisjoint(d)]
        if len(doors) == 1:
            edges = first.orders[doors[0]]
            turns = (way[i:] + way[:i] for way in (edges, edges[::-1]) for i in range(len(edges)))
            for order in list(dict.fromkeys(map(tuple, turns)))[1:]:
                yield Arrangement(first.rings, first.orders | {doors[0]: list(order)})
        elif free:
            yield from self._examination.other_arrangements(free, deadline)

    def _table(self, region: int, arrangement: Arrangement, deadline: Deadline) -> Table:
        key = region, *arrangement.around(region)
        if key not in self._tables:
            groups = self._embeddings_of(region, arrangement, deadline)
            self._effort += len(self._clusters.members[region]) * sum(map(len, groups))
            outlines = ((self._outline(region, arrangement, own[0]), own) for own in groups)
            self._tables[key] = self.cutters[region].table(outlines, deadline)
        return self._tables[key]

    def _embeddings_of(
        self, region: int, arrangement: Arrangement, deadline: Deadline
    ) -> list[list[Faces]]:
        """An L's embeddings with its outgoing edges in this cyclic order, by outer cycle."""
        clusters, around = self._clusters, arrangement.around(region)
        start = around.index(min(around)) if around else 0
        key = region, *chain(around[start:], around[:start])
        if key not in self._embeddings:
            outline = self._outline(region, arrangement, None)
            exits = {outline.local[clusters.end_in(region, edge)] for edge in around}
            vertices = sum(len(clusters.members[shape]) for shape in self.cutters)
            most = max(1, _EFFORT_ON_EMBEDDINGS // vertices)
            found = list(islice(embeddings(outline.faces, exits, deadline), most + 1))
            self.complete &= len(found) <= most
            groups = defaultdict(list)
            for faces in found[:most]:
                groups[faces.cycle].append(faces)
            self._embeddings[key] = list(groups.values())
        return self._embeddings[key]

    def _outline(self, region: int, arrangement: Arrangement, faces: Faces | None) -> Outline:
        return Outline(self._clusters, arrangement, region, self._perimeter.routes, faces)
