"""A panel for each case of a proof. All are on one axes, the first in the map's coordinates."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np
import shapely
from matplotlib.axes import Axes

from graphfit.explaining.steps import Step
from graphfit.geometry.contacts import Floats
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Scene
from graphfit.plot.maps.conflicts.cases import Case, cases_of
from graphfit.plot.maps.conflicts.margins import draw_margin, size_in_points
from graphfit.plot.maps.conflicts.painting import Painter
from graphfit.plot.maps.label_choice import region_labels, representatives
from graphfit.plot.maps.scene.sizes import usual_border
from graphfit.plot.names.draw import write_names
from graphfit.plot.names.label import Label
from graphfit.plot.names.page_growth import Medium

# More panels than these would each be too small on a paper's page.
_MOST_PANELS = 4
# Regions around the conflict are named only if they are few, and have this many square points for
# each letter.
_MOST_BYSTANDERS, _AREA_OF_A_LETTER = 30, 70
# A panel's title, a line of it, and the space between panels.
_TITLE_POINTS = 8.5
_LINE_POINTS = 1.25 * _TITLE_POINTS
_GAP_POINTS = 10
# The page suits a paper. A file's may grow by this factor for thin regions, and its PNG then gets
# coarser to stay near so many pixels.
_PAGE_INCHES, _LARGEST_GROWTH = (7.0, 5.5), 5
_PIXELS, _DPI = 5e6, (100, 200)
# How thick a typical region of the conflict is on the page: at least, and for lines in full.
_THINNEST_POINTS, _THICK_POINTS = 4.5, 12
_IN_CONFLICT: dict[str, Any] = {"facecolor": "white", "edgecolor": style.GREY, "linewidth": 0.6}
_AT_FAULT = _IN_CONFLICT | {"facecolor": style.ALERT_TINT, "edgecolor": style.ALERT}


class _Grid(NamedTuple):
    """``scale`` is the points in a unit of x. Each panel has ``band`` points under it."""

    scale: float
    columns: int
    band: float
    titles: list[str]


@dataclass
class Panels:
    """The picture of a proof whose steps narrow rooms."""

    result: Result
    steps: Sequence[Step]
    view: style.Bounds
    labels: bool
    colours: Mapping[Any, Any]

    def __post_init__(self) -> None:
        self._problem = problem = cast(FitProblem, self.result.problem)
        self._all_cases = cases_of(self.steps)
        self._cases = self._all_cases[:_MOST_PANELS]
        self._conflict = [problem.map.number(name) for name in self.steps[0].regions]
        self._shapes: Any = np.array([area.shape for area in problem.map.areas], dtype=object)
        self._aspect = style.aspect_of(self.view, geographic=problem.map.geographic)
        x0, y0, x1, y1 = self.view
        self._extent = x1 - x0, (y1 - y0) * self._aspect

    def scene(self, medium: Medium) -> Scene:
        """On a page of a paper's width, or larger where the regions are many and thin."""
        width, height = (72 * inches for inches in _PAGE_INCHES)
        height = min(
            height, 72 * (2.8 + 0.6 * (len(self._shown) * max(len(self._cases), 1)) ** 0.5)
        )
        most = _LARGEST_GROWTH if medium in ("png", "vector") else 2
        needed = _THINNEST_POINTS / (self._thickness * self._grid(width, height).scale)
        growth = min(max(needed, 1), most)
        width, height = self._size(self._grid(width * growth, height * growth))
        dpi = round(float(np.clip(72 * (_PIXELS / (width * height)) ** 0.5, *_DPI)))
        return Scene(
            (width / 72, height / 72), lambda ax: self.draw(ax, medium), dpi, self._height_at
        )

    def _height_at(self, inches: float) -> float:
        """On a narrow page the panels stand above each other."""
        most = max(_PAGE_INCHES[1], inches * _PAGE_INCHES[1] / _PAGE_INCHES[0])
        return float(self._size(self._grid(72 * inches, 72 * most))[1]) / 72

    def draw(self, ax: Axes, medium: Medium) -> None:
        """Draw on axes of any size."""
        grid = self._grid(*size_in_points(ax))
        units = np.array([1, 1 / self._aspect]) / grid.scale
        (width, height), (left, _, _, top) = self._size(grid) * units, self.view
        style.frame(ax, (left, top - height, left + width, top), aspect=self._aspect, margin=1e-3)
        painter = Painter(ax, self.view, float(np.clip(self._weight(grid), 0.35, 1)))
        pitch = (np.array(self._extent) * grid.scale + (_GAP_POINTS, grid.band)) * units
        names: list[Label] = []
        for number, case in enumerate(self._cases or [None]):
            painter.shift = pitch * (number % grid.columns, -(number // grid.columns))
            self._paint(painter, case)
            names += self._names(painter, case) if self.labels else []
            if grid.titles:
                x, y = painter.shift + self.view[:2] - units * (0, 2)
                style.write(ax, x, y, grid.titles[number], ha="left", va="top", size=_TITLE_POINTS)
        draw_margin(ax, list(painter.keys.values()), self._problem.map, self.view)
        style.caption(ax, self._caption())
        if names:
            marks = painter.dots, [4.5] * len(painter.dots), painter.lines
            write_names(ax, names, *marks, medium=medium, complete=medium != "axes")

    def _paint(self, painter: Painter, case: Case | None) -> None:
        regions, conflict = self._problem.map, self._shapes[self._conflict]
        look = {"edgecolor": "#c3c8cf", "linewidth": usual_border(len(self._shown))}
        roles = self.result.details.get("roles")
        gadgets = [n for n in self._shown if not roles or roles[n] != "filler"]
        painter.fill(self._shapes[gadgets], look | {"facecolor": style.FADED})
        painter.fill(conflict, *((_IN_CONFLICT,) if case else (_AT_FAULT, "in the conflict")))
        for name, colour in self.colours.items():
            painter.fill([regions[name]], look | {"facecolor": colour})
        if case:
            painter.case(self._problem, case, conflict)
        else:
            painter.doors(self.steps[0].doors)

    def _names(self, painter: Painter, case: Case | None) -> list[Label]:
        """The conflict as the sentences name it, and in grey its surroundings, if they are few."""
        problem, regions = self._problem, self._problem.map
        texts = {n: regions.label(regions.names[n]) for n in self._shown}
        texts |= {n: problem.graph.label(node) for node, n in representatives(problem).items()}
        named: dict[int, list[str]] = {number: [] for number in self._conflict}
        for node in self.steps[0].nodes:
            named[problem.region_of[node]].append(problem.graph.label(node))
        texts |= {number: ", ".join(names) for number, names in named.items()}
        chosen = self._shown if len(self._shown) <= len(named) + _MOST_BYSTANDERS else list(named)
        own = {regions.number(n): t for n, t in self.result.details.get("texts", {}).items()}
        if own:  # A formula's gadgets have too many parts to name.
            told = (*case.conditions, case.steps[-1]) if case else ()
            texts |= own
            chosen = [n for n in self._shown if n in own]
            chosen += sorted({problem.region_of[step.nodes[-1]] for step in told} - own.keys())
        labels = []
        size = 8 if len(chosen) <= 20 else 7
        for number in chosen:
            for label in region_labels(regions, self._shapes, [number], self.view):
                x, y = (label.point + painter.shift).tolist()
                look = (size, style.INK, 0) if number in named else (size - 1, style.GREY, 1)
                home = painter.moved([label.home])[0]
                fits = number in own or self._has_space(home, texts[number], painter.ax)
                if not fits and number in named:
                    painter.dots.append(np.array([x, y]))
                if fits or number in named:
                    labels.append(Label(texts[number], (x, y), home, fits, *look))
        return sorted(labels, key=lambda label: label.tier)

    def _has_space(self, home: Any, text: str, ax: Axes) -> bool:
        """If not, a region of the conflict has its name beside it, and any other has none."""
        area = float(home.area * style.page_units(ax)[0].prod())
        return area > _AREA_OF_A_LETTER * len(text)

    def _caption(self) -> str:
        verdict = self.steps[-1].gist
        verdict = verdict[0].upper() + verdict[1:]
        is_cut_short = any(step.kind == "summary" for step in self.steps)
        if len(self._cases) == 1 and not is_cut_short:
            return f"{verdict}: {self._cases[0].text}."
        if not self._cases:
            return f"{verdict}: {self.steps[-2].gist}. The proof is not shown."
        if is_cut_short or len(self._all_cases) > len(self._cases):
            return f"{verdict}: every case fails. Only the first cases are shown."
        return f"{verdict}: these cases cover all positions, and each fails."

    @cached_property
    def _shown(self) -> list[int]:
        return np.flatnonzero(shapely.intersects(shapely.box(*self.view), self._shapes)).tolist()

    @cached_property
    def _thickness(self) -> float:
        shapes = self._shapes[self._conflict]
        return float(np.median(2 * shapely.area(shapes) / shapely.length(shapes)))

    def _weight(self, grid: _Grid) -> float:
        return self._thickness * grid.scale / _THICK_POINTS

    def _grid(self, width: float, height: float) -> _Grid:
        """The arrangement that leaves the panels largest."""
        count, (across, up), grids = max(len(self._cases), 1), self._extent, []
        texts = [f"({'abcd'[n]}) {case.text}." for n, case in enumerate(self._cases)]
        for columns in range(1, count + 1):
            rows = math.ceil(count / columns)
            scale = max(width - (columns - 1) * _GAP_POINTS, width / 2) / columns / across
            # A narrower panel needs more lines of text, which leave it less height.
            for _ in range(4):
                letters = max(12, int(scale * across / (0.55 * _TITLE_POINTS)))
                titles = [textwrap.fill(text, letters) for text in texts] if count > 1 else []
                lines = max((title.count("\n") + 1 for title in titles), default=0)
                band = lines * _LINE_POINTS + _GAP_POINTS * bool(lines)
                scale = min(scale, max(height / rows - band, height / rows / 3) / up)
            grids.append(_Grid(scale, columns, band, titles))
        return max(grids, key=lambda grid: grid.scale)

    def _size(self, grid: _Grid) -> Floats:
        """In points."""
        rows = math.ceil(max(len(self._cases), 1) / grid.columns)
        across, up = (side * grid.scale for side in self._extent)
        width = grid.columns * (across + _GAP_POINTS) - _GAP_POINTS
        return np.array([width, rows * (up + grid.band)])
