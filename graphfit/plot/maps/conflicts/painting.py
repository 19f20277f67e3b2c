"""One case on the map: what is ruled out, through which doors, and who has no room."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from graphfit.explaining.steps import Link, Path, Polygon, Step
from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.models.problems.fitting import FitProblem
from graphfit.plot.base import style
from graphfit.plot.maps.conflicts.cases import Case
from graphfit.plot.maps.conflicts.margins import DOOR, line_key, patch_key

_LEFT: dict[str, Any] = {"facecolor": "#86cf9a", "linewidth": 0}
_RULED_OUT: dict[str, Any] = {"facecolor": "#fbdcd7", "linewidth": 0}
_NEEDED: dict[str, Any] = {"facecolor": "#ffd84d", "linewidth": 0}
_LAST_ROOM: dict[str, Any] = {"facecolor": "#f0a05a", "linewidth": 0}
_NO_ROOM: dict[str, Any] = {"facecolor": "none", "edgecolor": style.ALERT, "linewidth": 1.7}
_SUPPOSED: dict[str, Any] = {"facecolor": "none", "edgecolor": "#7b3fb5", "linewidth": 1.7}
_SIGHT: dict[str, Any] = {"color": "#4a4332", "linewidth": 0.6, "linestyle": (0, (4, 2))}
_BLOCKED: dict[str, Any] = {"color": style.ALERT, "linewidth": 1.4, "linestyle": (0, (3, 1.5))}
_PIN: dict[str, Any] = {"color": style.INK, "marker": "o", "markersize": 5, "linestyle": "none"}
_BADGE: dict[str, Any] = {"color": DOOR["color"], "marker": "o", "linestyle": "none"}
# A badge has room for one digit.
_BADGE_POINTS, _MOST_NUMBERED = 8.5, 9
# A room that was all of its region, up to rounding, is not worth a colour of its own.
_NEARLY_ALL = 0.999


@dataclass
class Painter:
    """Paints on the part of the axes that shows ``view``, moved by ``shift``.

    It collects the legend's ``keys``, and the ``dots`` and ``lines`` that names must avoid.
    ``weight`` thins the lines where regions are small on the page.
    """

    ax: Axes
    view: style.Bounds
    weight: float
    shift: Floats = field(default_factory=lambda: np.zeros(2))
    keys: dict[str, Artist] = field(default_factory=dict)
    dots: list[Floats] = field(default_factory=list)
    lines: list[Floats] = field(default_factory=list)

    def moved(self, shapes: Sequence[Shape]) -> Any:
        """What the view shows of each shape, where it is drawn."""
        frame, shown = shapely.box(*self.view), np.array(shapes, dtype=object)
        cut = ~shapely.covers(frame, shapely.envelope(shown))
        shown[cut] = shapely.intersection(shapely.make_valid(shown[cut]), frame)
        return shapely.transform(shown, lambda points: points + self.shift)

    def fill(self, shapes: Sequence[Shape], look: dict[str, Any], meaning: str = "") -> None:
        """Areas. Each call paints over those before."""
        parts = shapely.get_parts(shapely.get_parts(self.moved(shapes)))
        if not len(parts := shapely.orient_polygons(parts[shapely.area(parts) > 0])):
            return
        # What was supposed and what failed must stand out on a map of any size.
        weight = 1 if look in (_SUPPOSED, _NO_ROOM) else self.weight
        pen = {"linewidth": look["linewidth"] * weight, "zorder": 2}
        pen["edgecolor"] = look.get("edgecolor", "none")
        style.fill_shapes(self.ax, parts, [look["facecolor"]], **pen)
        if meaning:
            self.keys.setdefault(meaning, patch_key(meaning, look))

    def stroke(self, paths: Iterable[Path], look: dict[str, Any], meaning: str) -> None:
        """Lines, over all areas."""
        shown = shapely.get_parts(self.moved([shapely.LineString(path) for path in paths]))
        if lines := [shapely.get_coordinates(line) for line in shown if line.length]:
            pen = look | {"linewidth": look["linewidth"] * self.weight, "zorder": 3}
            self.ax.add_collection(LineCollection(lines, **pen), autolim=False)
            self.keys.setdefault(meaning, line_key(meaning, look))
            self.lines += lines

    def doors(self, doors: Iterable[Link]) -> None:
        """The borders that edges must pass."""
        self.stroke((path for door in doors for path in door.paths), DOOR, "door")

    def case(self, problem: FitProblem, case: Case, conflict: Sequence[Shape]) -> None:
        """The state in which a case fails."""
        last = case.steps[-1]
        rooms = {room.node: room for step in case.steps for room in step.rooms}
        free = [room for room in rooms.values() if not room.pin]
        self.fill(_shapes(p for room in free for p in room.ruled_out), _RULED_OUT, "ruled out")
        self.fill(_shapes(p for room in free for p in room.left), _LEFT, "room left")
        stuck = rooms[last.nodes[-1]]
        home = problem.map[stuck.region]
        if not stuck.pin:
            if not shapely.area(_shapes(stuck.lost)).sum() > _NEARLY_ALL * home.area:
                self.fill(_shapes(stuck.lost), _LAST_ROOM, "left before the last door")
            self.fill(_shapes(last.needed), _NEEDED, "needed for the last door")
        self.fill(conflict, {"facecolor": "none", "edgecolor": style.GREY, "linewidth": 0.6})
        for step in case.conditions:
            part = _shapes(next(room for room in step.rooms if room.node == step.nodes[0]).left)
            self.fill(part, _SUPPOSED, "supposed")
            self.lines += [shapely.get_coordinates(x.exterior) + self.shift for x in part]
        self.fill([home], _NO_ROOM, "no room")
        if self.weight < 1:  # A name would hide so thin a region.
            self.lines += [
                shapely.get_coordinates(x) for x in shapely.get_parts(self.moved([home.boundary]))
            ]
        steps = case.deductions
        self.doors(door for step in steps for door in step.doors)
        self.stroke((x for step in steps for x in step.sight_lines), _SIGHT, "limit of sight")
        self.stroke((x for edge in last.edges for x in edge.paths), _BLOCKED, "blocked edge")
        for pin in (room.pin for room in rooms.values() if room.pin):
            self.dots.append(pin + self.shift)
            self.ax.plot(*self.dots[-1], zorder=4, scalex=False, scaley=False, **_PIN)
            self.keys.setdefault("pin", line_key("pin", _PIN))
        self._number(steps)

    def _number(self, steps: Sequence[Step]) -> None:
        """The order of the deductions, on their doors, if there are few and each has its own."""
        doors = [door for step in steps for door in step.doors]
        if not 1 < len({frozenset(door[:2]) for door in doors}) == len(doors) <= _MOST_NUMBERED:
            return
        for number, door in enumerate(doors, start=1):
            longest = max(map(shapely.LineString, door.paths), key=shapely.length)
            middle = longest.interpolate(0.5, normalized=True).coords[0] + self.shift
            look: dict[str, Any] = _BADGE | {"markersize": _BADGE_POINTS, "zorder": 4}
            self.ax.plot(*middle, scalex=False, scaley=False, **look)
            x, y = middle.tolist()
            style.write(self.ax, x, y, str(number), color="white", size=6.5, va="center_baseline")
            self.dots.append(middle)
        self.keys["door"] = line_key("door, in order of use", DOOR)


def _shapes(polygons: Iterable[Polygon]) -> list[Shape]:
    return [shapely.Polygon(rings[0], rings[1:]) for rings in polygons]
