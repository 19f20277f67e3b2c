"""A map's own dual as the graph to fit. It needs no NetworkX, which is slow to import."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from graphfit.geometry.maps.map import Map
from graphfit.io.text.messages import note
from graphfit.models.graph import GraphData
from graphfit.models.near_misses import near_miss_notes
from graphfit.models.network import Network, plain_table
from graphfit.models.wording import counted, edge_name, listed

PARTIAL = "--partial (partial=True in Python)"


class Placed(NamedTuple):
    """A simple graph, its nodes' regions, and all else that it came with."""

    graph: GraphData
    region_of: dict[Hashable, int]
    network: Network


def placed_dual(regions: Map, *, partial: bool) -> Placed:
    """A node per region, with its properties. A partial fitting gets the minor borders too."""
    borders, minor = regions.major_borders(), regions.minor_borders()
    if partial:
        borders = sorted(borders + minor, key=lambda border: regions.number(border[0]))
    elif left_out := [edge_name(*border) for border in minor]:
        note(
            "the dual joins the largest part of each region, which leaves out "
            f"{counted(len(left_out), 'border')}: {listed(left_out, len(left_out))}"
            f"; {PARTIAL} draws every border"
        )
    for text in near_miss_notes(regions):
        note(text)
    region_of = {name: number for number, name in enumerate(regions)}
    labels = {n: regions.label(n) for n in regions if str(n) in regions.provenance.labels}
    rows = [properties_for(regions, region_of[n], n, labels.get(n)) for n in regions]
    network = Network(dict(zip(regions, plain_table(rows), strict=True)))
    return Placed(GraphData(tuple(regions), tuple(borders), False, labels), region_of, network)


def properties_for(regions: Map, number: int, node: Hashable, label: str | None) -> dict[Any, Any]:
    """What a node takes from the region that it stands for: all but a name that it has already."""
    records = regions.provenance.records
    row = dict(records[number][1]) if records else {}
    if str(row.get("name")) in (str(node), label):
        row.pop("name", None)
    return row
