"""Which names the picture of a map or a fitting has, and how each is set."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import cast

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Indices
from graphfit.geometry.maps.map import Map
from graphfit.models.graph import GraphData
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.marks import GraphMarks, Layer
from graphfit.plot.names.label import Label, font_size

# The names of faint nodes are there to be searched for, and read when zoomed in.
_FAINT_POINTS = 4
# The hubs of a large network can be read from afar.
_HUBS, _HUB_POINTS, _LARGE_NETWORK = 30, 10, 150
# A network has hubs if some node has this many times the median degree.
_HUB_DEGREE = 5
# Tiers: the earlier ones choose their places first.
_FIRST, _NODES, _REGIONS, _FAINT = range(4)


def region_labels(
    regions: Map, shapes: Sequence[Shape], numbers: Iterable[int], view: style.Bounds
) -> list[Label]:
    """Labels in the middle of what the view shows of these regions, the largest first.

    The middle is the centroid of the largest part. In a crooked part that may lie outside or near
    the border, and the centre of the largest inscribed circle is then taken instead.
    """
    chosen = np.fromiter(numbers, dtype=np.intp)
    shown, frame = np.array(shapes, dtype=object)[chosen], shapely.box(*view)
    cut = ~shapely.covers(frame, shapely.envelope(shown))
    shown[cut] = shapely.intersection(shown[cut], frame)
    parts, owners = shapely.get_parts(shown, return_index=True)
    areas = shapely.area(parts)
    order = np.argsort(-areas, kind="stable")[: np.count_nonzero(areas)]
    order = order[np.sort(np.unique(owners[order], return_index=True)[1])]
    homes, middles = parts[order], shapely.centroid(parts[order])
    crooked = areas[order] < 0.99 * shapely.area(shapely.convex_hull(homes))
    circles = shapely.maximum_inscribed_circle(homes[crooked], areas[order][crooked] ** 0.5 / 30)
    depths = shapely.distance(middles[crooked], shapely.boundary(homes[crooked]))
    is_deep = shapely.contains(homes[crooked], middles[crooked])
    is_deep &= depths > 0.7 * shapely.length(circles)
    middles[crooked] = np.where(is_deep, middles[crooked], shapely.get_point(circles, 0))
    size, points = font_size(len(homes)), shapely.get_coordinates(middles).tolist()
    return [
        Label(regions.label(regions.names[number]), (x, y), home, True, size)
        for number, (x, y), home in zip(chosen[owners[order]].tolist(), points, homes, strict=True)
    ]


def fitting_labels(
    result: Result, marks: GraphMarks, shapes: Sequence[Shape], view: style.Bounds
) -> tuple[list[Label], list[Label]]:
    """The nodes, hubs first, with in grey each region that none stands for; and the faint nodes."""
    problem = cast(FitProblem, result.problem)
    counts = np.bincount(marks.ends.ravel(), minlength=len(marks.points))
    graph, regions, region_of = problem.graph, problem.map, problem.region_of
    population = Counter(region_of.values())
    texts = [graph.label(node) for node in graph.nodes]
    spoken_for = set(representatives(problem).values())
    for node, text in zip(graph.nodes, texts, strict=True):
        label = regions.label(problem.region_name(node))
        # A region's bare number says nothing beside the name of its only node.
        if text == label or (label.isdigit() and population[region_of[node]] == 1):
            spoken_for.add(region_of[node])
    others = (number for number in range(len(regions)) if number not in spoken_for)
    of_regions = region_labels(regions, shapes, others, view)
    size = font_size(int((~marks.faint).sum()) + len(of_regions))
    labels = [x._replace(size=size, colour=style.GREY, tier=_REGIONS) for x in of_regions]
    points, faint = marks.points.tolist(), marks.faint.tolist()
    looks = (size, style.INK, _NODES), (_FAINT_POINTS, style.GREY, _FAINT)
    for number in _by_rank(marks, counts).tolist():
        home, (x, y) = shapes[region_of[graph.nodes[number]]], points[number]
        labels.append(Label(texts[number], (x, y), home, False, *looks[faint[number]]))
    nodes, of_regions, faint = (
        [x for x in labels if x.tier == tier] for tier in (_NODES, _REGIONS, _FAINT)
    )
    if result.network.positions and len(nodes) >= _LARGE_NETWORK and _has_hubs(counts):
        nodes[:_HUBS] = [label._replace(size=_HUB_POINTS, tier=_FIRST) for label in nodes[:_HUBS]]
    return nodes + of_regions, faint


def representatives(problem: FitProblem) -> dict[Hashable, int]:
    """The nodes that have their region's own name as their key, with its number."""
    pairs = problem.region_of.items()
    return {node: n for node, n in pairs if str(node) == str(problem.map.names[n])}


def tree_labels(graph: GraphData, marks: GraphMarks) -> list[Label]:
    """The names of a tree's nodes, those of large subtrees first."""
    assert marks.tree is not None
    order, points = np.argsort(-marks.tree.subtree_sizes, kind="stable"), marks.points.tolist()
    texts = list(map(graph.label, graph.nodes))
    if len(roots := marks.tree.roots) == 1 and any(texts):
        texts[roots[0]] = texts[roots[0]] or "root"
    named = [(texts[n], points[n]) for n in order.tolist() if texts[n]]
    size = min(8, font_size(len(named)))
    return [Label(text, (x, y), None, False, size) for text, (x, y) in named]


def _by_rank(marks: GraphMarks, degrees: Indices) -> Indices:
    """The nodes' numbers: the ends of edges at fault, then the largest, then the busiest."""
    sizes = scale.shares() if (scale := marks.scales.get("node_size")) else degrees
    at_fault = np.isin(np.arange(len(degrees)), marks.ends[marks.layers == Layer.AT_FAULT])
    return np.lexsort((-degrees, -sizes, ~at_fault))


def _has_hubs(degrees: Indices) -> bool:
    return bool(degrees.any() and degrees.max() >= _HUB_DEGREE * np.median(degrees[degrees > 0]))
