"""What a written SVG shows, read with none of the code that placed it."""

import re
from functools import cache
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
import shapely
from fontTools.ttLib import TTFont
from matplotlib.font_manager import findfont


class Written(NamedTuple):
    text: str
    box: shapely.Polygon
    colour: str


class FramedPlanarisation(NamedTuple):
    """In points, with y pointing down."""

    size: np.ndarray
    texts: list[Written]
    dots: np.ndarray
    leaders: list[shapely.LineString]


@cache
def _advances():
    with TTFont(findfont("DejaVu Sans")) as font:
        unit, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[name][0] / unit for code, name in font.getBestCmap().items()}


def _strokes(path):
    numbers = (re.findall(r"-?[\d.]+", part) for part in path.get("d").split("M")[1:])
    return [np.array(part, dtype=float).reshape(-1, 2) for part in numbers]


def _written(element, look):
    size = float(look["font-size"].removesuffix("px"))
    width = size * sum(_advances().get(letter, 1) for letter in element.text)
    before = {"start": 0, "middle": 0.5, "end": 1}[look.get("text-anchor", "start")]
    left, y = float(element.get("x")) - before * width, float(element.get("y"))
    box = shapely.box(left, y - 0.76 * size, left + width, y + 0.22 * size)
    return Written(element.text, box, look.get("fill"))


def read_sheet(path):
    root = ElementTree.parse(path).getroot()
    texts, dots, leaders, stack = [], [], [], [(root, {}, "")]
    while stack:
        element, look, ids = stack.pop()
        look = look | dict(re.findall(r"([\w-]+): ([^;]+)", element.get("style", "")))
        tag, ids = element.tag.split("}")[1], f"{ids} {element.get('id', '')}"
        if tag == "text" and element.get("x"):
            texts.append(_written(element, look))
        elif tag == "use" and "PathCollection" in ids:
            dots.append((float(element.get("x")), float(element.get("y"))))
        elif tag == "path" and "PathCollection" in ids:
            corners = _strokes(element)[0]
            dots.append((corners.min(axis=0) + corners.max(axis=0)) / 2)
        elif tag == "path" and " dots" in ids:
            dots += [stroke.mean(axis=0) for stroke in _strokes(element)]
        elif tag == "path" and " leaders" in ids:
            leaders += map(shapely.LineString, _strokes(element))
        stack += [
            (child, look, ids) for child in reversed(element) if tag != "defs" != child.tag[-4:]
        ]
    size = np.array(root.get("viewBox").split()[2:], dtype=float)
    return FramedPlanarisation(size, texts, np.reshape(dots, (-1, 2)), leaders)


def overlapping(texts):
    boxes = [text.box for text in texts]
    pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
    return [(texts[a].text, texts[b].text) for a, b in pairs if a < b]


def on_sheet(sheet, points):
    """Where points are drawn, given that the dots are just these points."""
    points = np.array(points, dtype=float) * (1, -1)
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    drawn = (points - low) / span * np.ptp(sheet.dots, axis=0) + sheet.dots.min(axis=0)
    tree = shapely.STRtree(shapely.points(sheet.dots))
    assert tree.query_nearest(shapely.points(drawn), return_distance=True)[1].max() < 0.05
    return drawn


def how_named(sheet, spots):
    """For each name: beside, leader, number or near. It fails if a reader could be misled."""
    assert not overlapping(sheet.texts)
    assert shapely.box(0, 0, *sheet.size).contains([text.box for text in sheet.texts]).all()
    by_text = {text.text: text for text in sheet.texts}
    blue = [text for text in sheet.texts if text.colour == "#0b5cad"]
    marks = shapely.STRtree([text.box for text in blue])
    dots = shapely.STRtree(shapely.points(sheet.dots))
    leaders = shapely.STRtree(sheet.leaders)
    boxes = shapely.STRtree([text.box for text in sheet.texts])
    assert not boxes.query(dots.geometries, "intersects").size
    assert not boxes.query(leaders.geometries, "crosses").size
    assert not leaders.query(leaders.geometries, "crosses").size
    floor, ways = sheet.dots[:, 1].max(), {}
    for name, spot in spots.items():
        box, own, way = by_text[name].box, shapely.Point(spot), None
        left, top, _, bottom = box.bounds
        before = marks.query(shapely.Point(left - 0.9 * (bottom - top), (top + bottom) / 2))
        if top > floor and len(before) and blue[before[0]].box.bounds[1] == top:
            mark = blue[before[0]]
            if mark.text.startswith("near "):
                ways[name] = "near"
                continue
            (box,) = [text.box for text in blue if text.text == mark.text and text is not mark]
            way = "number"
        led = [sheet.leaders[n] for n in leaders.query(own, "dwithin", 0.1)]
        if any(box.distance(shapely.Point(line.coords[-1])) < 5 for line in led):
            ways[name] = way or "leader"
            continue
        for part in (box, box.centroid):
            nearest = dots.query_nearest(part, return_distance=True)[1].min()
            assert part.distance(own) <= nearest + 0.3, name
        assert box.distance(own) < 15, name
        ways[name] = way or "beside"
    return ways
