"""Edges carried on from the bounding boxes to the outlines, without crossing on the way."""

import shapely

from graphfit.plot.boxes.outlines import Spot, outline, reaching
from graphfit.plot.boxes.page import Page, PageNode


def routes(page: Page) -> list[list[Spot]]:
    """The points of each edge.

    Edges from two sides of a box can meet in the corner outside a curved or slanted outline.
    Those take the shortest way to it instead, and no two shortest ways cross.
    """
    found = [list(edge.points) for edge in page.edges]
    ends: list[tuple[int, int, PageNode]] = []
    stubs: list[tuple[Spot, Spot]] = []
    is_straight: list[bool] = []
    for index, edge in enumerate(page.edges):
        for end, inner, place in ((0, 1, edge.source), (-1, -2, edge.target)):
            node = page.nodes[place]
            is_shown = not (edge.look.invisible or edge.at_frames[end])
            if node.look.outline not in ("box", "plain") and is_shown:
                longer = reaching([edge.points[inner], edge.points[end]], node.look, node.box)
                if longer[-1] != edge.points[end]:
                    ends.append((index, end, node))
                    stubs.append((edge.points[end], longer[-1]))
                    is_straight.append(len(longer) == 2)
    while crossing := [number for number in _meeting(stubs) if is_straight[number]]:
        for number in crossing:
            node, start = ends[number][2], shapely.Point(stubs[number][0])
            way = shapely.shortest_line(start, shapely.LinearRing(outline(node.look, node.box)))
            stubs[number], is_straight[number] = (stubs[number][0], way.coords[1]), False
    for (index, end, _), (border, tip), straight in zip(ends, stubs, is_straight, strict=True):
        if end:
            found[index][-1:] = [tip] if straight else [border, tip]
        else:
            found[index][:1] = [tip] if straight else [tip, border]
    return found


def _meeting(stubs: list[tuple[Spot, Spot]]) -> list[int]:
    if not stubs:
        return []
    lines = shapely.linestrings(stubs)
    one, other = shapely.STRtree(lines).query(lines, predicate="intersects")
    return sorted(set(one[one != other].tolist()))
